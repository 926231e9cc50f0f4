/* Follows which cell centres a moving sphere holds. */
#ifndef SHEARBED_COUPLING_SURFACE_CELLS_H
#define SHEARBED_COUPLING_SURFACE_CELLS_H

#include "base/memory.h"
#include "fluid/solid_mask.h"

/* The cells from `low` to `high`, both included. */
typedef struct {
    Cell low, high;
} CellRange;

typedef struct {
    int16_t x, y, z;
    int16_t inside;
} SurfaceCell;

/* The cells near a sphere's surface. */
typedef struct {
    LIST(SurfaceCell) cells;
    Sphere listed, checked; /* the sphere when they were listed, and last looked at */
    double slack;           /* none was then closer to its surface than this */
} SurfaceCells;

/* A cell that a sphere has entered or left. */
typedef struct {
    Cell cell;
    SphereIndex sphere;
    bool entered;
} Passage;

typedef LIST(Passage) Passages;

static inline bool sphere_holds(const Sphere *sphere, Cell cell)
{
    const Vec3 p = sphere_to_cell(sphere, cell);
    return vec3_dot(p, p) <= sphere->radius * sphere->radius;
}

/* The cells of `range` that may lie within `distance` of a sphere's centre. */
CellRange range_around(const Sphere *sphere, double distance, CellRange range);

void surface_cells_start(SurfaceCells *surface, const Sphere *sphere, CellRange range);

/* If the sphere is moving, it will soon need its cells. */
ALWAYS_INLINE void surface_cells_prefetch(const SurfaceCells *surface)
{
    if (vec3_dot(surface->checked.velocity, surface->checked.velocity) <
        surface->slack * surface->slack)
        return;
    for (size_t k = 0; k < surface->cells.count; k += CACHE_LINE / sizeof(SurfaceCell))
        __builtin_prefetch(surface->cells.items + k);
}

/* Appends the passages since the last call, with only `cell` and `entered` set. */
void surface_cells_follow(SurfaceCells *surface, const Sphere *sphere, CellRange range,
                          Passages *passages);

#endif
