#include "fluid/solid_mask.h"

#include "base/memory.h"

#include <stdlib.h>

static size_t cells_with_halo(const int size[3])
{
    return (size_t)(size[0] + 2) * (size_t)(size[1] + 2) * (size_t)(size[2] + 2);
}

double cover_bytes(const int size[3])
{
    return (double)cells_with_halo(size) * sizeof(Occupant);
}

bool cover_create(Cover *cover, const int size[3], bool has_floor, bool has_lid, int lanes,
                  Error *error)
{
    *cover = (Cover){.size = {size[0], size[1], size[2]},
                     .has_floor = has_floor,
                     .has_lid = has_lid,
                     .lanes = lanes,
                     .vectors = (size[0] + lanes - 1) / lanes};
    const char *what = "the map of the grains";
    cover->occupants = memory_map((size_t)cover_bytes(size), what, error);
    cover->fluid_lanes = memory_try((size_t)size[1] * (size_t)size[2] * (size_t)cover->vectors,
                                    sizeof(uint16_t), what, error);
    if (!cover->occupants || !cover->fluid_lanes)
        return false;
    for (int z = -1; z <= size[2]; z++) {
        const bool wall = (z < 0 && has_floor) || (z == size[2] && has_lid);
        for (int y = -1; y <= size[1]; y++)
            for (int x = -1; x <= size[0]; x++)
                cover_set(cover, (Cell){x, y, z}, wall ? WALL : FLUID);
    }
    return true;
}

void cover_free(Cover *cover)
{
    if (cover->occupants)
        memory_unmap(cover->occupants, (size_t)cover_bytes(cover->size));
    free(cover->fluid_lanes);
    *cover = (Cover){0};
}

void cover_set(Cover *cover, Cell cell, Occupant occupant)
{
    cover->occupants[cover_index(cover, cell)] = occupant;
    if (!cell_inside(cell, cover->size))
        return;
    uint16_t *lanes = cover_row_lanes(cover, cell.y, cell.z) + cell.x / cover->lanes;
    const unsigned bit = 1U << (cell.x % cover->lanes);
    *lanes = (uint16_t)(occupant == FLUID ? *lanes | bit : *lanes & ~bit);
}
