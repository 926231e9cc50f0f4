#include "fluid/solid_mask.h"

#include "base/memory.h"

#include <stdlib.h>

static size_t cells_with_halo(const int size[3])
{
    return (size_t)(size[0] + 2) * (size_t)(size[1] + 2) * (size_t)(size[2] + 2);
}

double solid_mask_bytes(const int size[3])
{
    /* With room to read a whole vector from the last cell on. */
    return (double)cells_with_halo(size) * sizeof(SphereIndex) + CACHE_LINE;
}

bool solid_mask_create(SolidMask *mask, const int size[3], bool has_floor, bool has_lid, int lanes,
                       Error *error)
{
    *mask = (SolidMask){.size = {size[0], size[1], size[2]},
                        .has_floor = has_floor,
                        .has_lid = has_lid,
                        .lanes = lanes,
                        .vectors = (size[0] + lanes - 1) / lanes};
    const char *what = "the map of the grains";
    mask->spheres = memory_map((size_t)solid_mask_bytes(size), what, error);
    mask->fluid_lanes = memory_try((size_t)size[1] * (size_t)size[2] * (size_t)mask->vectors,
                                   sizeof(uint16_t), what, error);
    if (!mask->spheres || !mask->fluid_lanes)
        return false;
    for (int z = -1; z <= size[2]; z++) {
        const bool wall = (z < 0 && has_floor) || (z == size[2] && has_lid);
        for (int y = -1; y <= size[1]; y++)
            for (int x = -1; x <= size[0]; x++)
                solid_mask_set(mask, (Cell){x, y, z}, wall ? WALL : FLUID);
    }
    return true;
}

void solid_mask_free(SolidMask *mask)
{
    if (mask->spheres)
        memory_unmap(mask->spheres, (size_t)solid_mask_bytes(mask->size));
    free(mask->fluid_lanes);
    *mask = (SolidMask){0};
}

void solid_mask_set(SolidMask *mask, Cell cell, SphereIndex sphere)
{
    mask->spheres[solid_mask_index(mask, cell)] = sphere;
    if (!cell_inside(cell, mask->size))
        return;
    uint16_t *lanes = solid_mask_row_lanes(mask, cell.y, cell.z) + cell.x / mask->lanes;
    const unsigned bit = 1U << (cell.x % mask->lanes);
    *lanes = (uint16_t)(sphere == FLUID ? *lanes | bit : *lanes & ~bit);
}
