/* What covers each cell of a rank's box and its halo: fluid, a wall, or a moving sphere. */
#ifndef SHEARBED_FLUID_SOLID_MASK_H
#define SHEARBED_FLUID_SOLID_MASK_H

#include "base/error.h"
#include "base/inline.h"
#include "fluid/directions.h"

#include <stddef.h>
#include <stdint.h>

/* An index into the caller's spheres, or one of the values below. */
typedef int32_t SphereIndex;
enum { FLUID = -1, WALL = -2 };

/* A sphere as the fluid sees it. Its centre is split into whole cells and a fraction, so that a
 * cell's distance from it rounds alike on every rank and for every periodic image. */
typedef struct {
    Cell anchor; /* the cell that holds the centre */
    Vec3 offset; /* from the centre to that cell's centre */
    double radius;
    Vec3 velocity, spin;
} Sphere;

/* From the sphere's centre to the cell's. */
static inline Vec3 sphere_to_cell(const Sphere *sphere, Cell cell)
{
    const Vec3 whole = {cell.x - sphere->anchor.x, cell.y - sphere->anchor.y,
                        cell.z - sphere->anchor.z};
    return vec3_add(whole, sphere->offset);
}

static inline Vec3 sphere_velocity_at(const Sphere *sphere, Cell cell)
{
    return vec3_add(sphere->velocity, vec3_cross(sphere->spin, sphere_to_cell(sphere, cell)));
}

/* What a cell holds: its sphere, or WALL, or for fluid OPEN_CELL and the directions of its solid
 * neighbours. In the halo those directions mean nothing. */
typedef int32_t Cover;
#define OPEN_CELL INT32_MIN

static inline bool cover_is_fluid(Cover cover)
{
    return cover < WALL;
}

static inline Directions cover_neighbours(Cover fluid)
{
    return (Directions)fluid & ALL_DIRECTIONS;
}

typedef struct {
    int size[3];
    bool has_floor, has_lid;
    Cover *covers;                         /* with the halo */
    ptrdiff_t towards[LATTICE_DIRECTIONS]; /* from a cover to its neighbours */
    int lanes, vectors;                    /* cells in a vector, and vectors in a row */
    uint16_t *fluid_lanes;                 /* [z][y][vector], a bit for each cell */
} SolidMask;

double solid_mask_bytes(const int size[3]);

/* All fluid, but for the walls in the halo. */
bool solid_mask_create(SolidMask *mask, const int size[3], bool has_floor, bool has_lid, int lanes,
                       Error *error);
void solid_mask_free(SolidMask *mask);

static inline size_t solid_mask_index(const SolidMask *mask, Cell cell)
{
    const size_t row = (size_t)(cell.z + 1) * (size_t)(mask->size[1] + 2) + (size_t)(cell.y + 1);
    return row * (size_t)(mask->size[0] + 2) + (size_t)(cell.x + 1);
}

static inline SphereIndex solid_mask_at(const SolidMask *mask, Cell cell)
{
    const Cover cover = mask->covers[solid_mask_index(mask, cell)];
    return cover_is_fluid(cover) ? FLUID : cover;
}

/* Of a fluid cell of the box: where it has spheres or walls beside it. */
static inline Directions solid_mask_around(const SolidMask *mask, Cell cell)
{
    return cover_neighbours(mask->covers[solid_mask_index(mask, cell)]);
}

/* Where the cells of a plane have a wall beside them. */
static inline Directions solid_mask_walls(const SolidMask *mask, int z)
{
    return (mask->has_floor && z == 0 ? directions_along(2, -1) : 0) |
           (mask->has_lid && z == mask->size[2] - 1 ? directions_along(2, 1) : 0);
}

static inline uint16_t *solid_mask_row_lanes(const SolidMask *mask, int y, int z)
{
    return mask->fluid_lanes +
           ((size_t)z * (size_t)mask->size[1] + (size_t)y) * (size_t)mask->vectors;
}

/* The rows around a cell. Between two steps the sweep has pushed them out of the caches. */
ALWAYS_INLINE void solid_mask_prefetch(const SolidMask *mask, Cell cell)
{
    if (!cell_inside(cell, mask->size))
        return;
    const Cover *cover = mask->covers + solid_mask_index(mask, cell);
#pragma GCC unroll 19
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        if (LATTICE[q][0] == 0)
            __builtin_prefetch(cover + mask->towards[q]);
    __builtin_prefetch(solid_mask_row_lanes(mask, cell.y, cell.z));
}

/* The directions of a cell's fluid neighbours; for one of the halo, only those in the box. */
Directions solid_mask_fluid_around(const SolidMask *mask, Cell cell);

/* Returns the directions of the fluid cells of the box beside it. */
Directions solid_mask_set(SolidMask *mask, Cell cell, SphereIndex sphere);

/* A change of what covers a cell. */
typedef struct {
    Cell cell;
    SphereIndex before, after;
} CellChange;

/* Fetches the mask around a change that comes long enough after the k-th for memory to answer. */
ALWAYS_INLINE void solid_mask_prefetch_later(const SolidMask *mask, const CellChange *changes,
                                             size_t k, size_t count)
{
    enum { CHANGES_AHEAD = 6 };
    if (k + CHANGES_AHEAD < count)
        solid_mask_prefetch(mask, changes[k + CHANGES_AHEAD].cell);
}

#endif
