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
    return (double)cells_with_halo(size) * sizeof(Cover) + CACHE_LINE;
}

static void set_lane(SolidMask *mask, Cell cell, bool fluid)
{
    uint16_t *lanes = solid_mask_row_lanes(mask, cell.y, cell.z) +
                      (cell.x >> __builtin_ctz((unsigned)mask->lanes));
    const unsigned bit = 1U << (cell.x & (mask->lanes - 1));
    *lanes = (uint16_t)(fluid ? *lanes | bit : *lanes & ~bit);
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
    mask->covers = memory_map((size_t)solid_mask_bytes(size), what, error);
    mask->fluid_lanes = memory_try((size_t)size[1] * (size_t)size[2] * (size_t)mask->vectors,
                                   sizeof(uint16_t), what, error);
    if (!mask->covers || !mask->fluid_lanes)
        return false;
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        mask->towards[q] = (ptrdiff_t)solid_mask_index(mask, cell_towards((Cell){0}, q)) -
                           (ptrdiff_t)solid_mask_index(mask, (Cell){0});
    for (int z = -1; z <= size[2]; z++) {
        const bool wall = (z < 0 && has_floor) || (z == size[2] && has_lid);
        const Cover cover = wall ? WALL : OPEN_CELL | (Cover)solid_mask_walls(mask, z);
        for (int y = -1; y <= size[1]; y++) {
            for (int x = -1; x <= size[0]; x++) {
                const Cell cell = {x, y, z};
                mask->covers[solid_mask_index(mask, cell)] = cover;
                if (cell_inside(cell, size))
                    set_lane(mask, cell, true);
            }
        }
    }
    return true;
}

void solid_mask_free(SolidMask *mask)
{
    if (mask->covers)
        memory_unmap(mask->covers, (size_t)solid_mask_bytes(mask->size));
    free(mask->fluid_lanes);
    *mask = (SolidMask){0};
}

Directions solid_mask_fluid_around(const SolidMask *mask, Cell cell)
{
    const Cover *cover = mask->covers + solid_mask_index(mask, cell);
    Directions fluid = 0;
    if (!cell_inside(cell, mask->size)) {
        FOR_EACH_OF (directions_into(mask->size, cell), q)
            fluid |= cover_is_fluid(cover[mask->towards[q]]) ? directions_of(q) : 0;
        return fluid;
    }
#pragma GCC unroll 19
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        fluid |= q != REST && cover_is_fluid(cover[mask->towards[q]]) ? directions_of(q) : 0;
    return fluid;
}

Directions solid_mask_set(SolidMask *mask, Cell cell, SphereIndex sphere)
{
    Cover *cover = mask->covers + solid_mask_index(mask, cell);
    const bool inside = cell_inside(cell, mask->size), was_fluid = cover_is_fluid(*cover);
    const Directions fluid = inside && was_fluid ? ALL_DIRECTIONS & ~cover_neighbours(*cover)
                                                 : solid_mask_fluid_around(mask, cell);
    const Directions in_box = fluid & directions_into(mask->size, cell);
    FOR_EACH_OF (was_fluid != (sphere == FLUID) ? in_box : 0, q)
        cover[mask->towards[q]] ^= (Cover)directions_of(opposite(q));
    *cover = sphere == FLUID ? OPEN_CELL | (Cover)(ALL_DIRECTIONS & ~fluid) : sphere;
    if (inside)
        set_lane(mask, cell, sphere == FLUID);
    return in_box;
}
