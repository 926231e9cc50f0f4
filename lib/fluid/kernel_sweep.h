/* One pass over memory does all of a fluid step. Tile by tile, it puts in what arrives through the
 * faces in x and from the spheres, collides, and takes out what leaves the same ways. A tile reads
 * and writes only the values that arrive at its own cells, so the tiles' order is free.
 *
 * Solid cells that share a vector with fluid collide too. Nothing reads their results. */
#ifndef SHEARBED_FLUID_KERNEL_SWEEP_H
#define SHEARBED_FLUID_KERNEL_SWEEP_H

#include "fluid/kernel.h"
#include "fluid/kernel_bounce.h"
#include "fluid/kernel_collide.h"

#include <stdlib.h>

_Static_assert(sizeof(Obstacle) <= KERNEL_SCRATCH_BYTES, "the scratch holds the obstacles");

enum { MOST_VECTORS = 1024, MOST_PACKS = 18 * 1024, MOST_LINES = 20 * 1024 };

/* A tile, ready to be swept. */
typedef struct {
    const Tile *tile;
    Cell corner;
    int rows;
    bool has_end[2];  /* whether it holds the first and the last cell of its rows */
    Real *row;        /* the resting value of x = 0 in its first row */
    int vector_count; /* those with fluid */
    int32_t vectors[MOST_VECTORS + 1];
    RealBits fluid_lanes[MOST_VECTORS + 1];
} Patch;

/* The next tile's memory, fetched bit by bit while this one is worked on. */
typedef struct {
    const Real *row;
    const int32_t *next, *end;
    int rate;
} Lookahead;

typedef struct {
    const Fluid *fluid;
    Collision collision;
    Obstacle *obstacles;
    int32_t per_q, per_c[3]; /* the field's arriving offsets, as a linear function */
    Mask too_fast;
    Lookahead ahead;
    int32_t line_offsets[24];
    int32_t lines[MOST_LINES + 64];
    int32_t along[MOST_PACKS * LANES], against[MOST_PACKS * LANES]; /* where they arrive */
    Patch patches[2];
} Sweep;

#ifndef HINT
#define HINT 3
#endif
KERNEL_INLINE void fetch_some(Lookahead *ahead)
{
    if (ahead->next >= ahead->end)
        return;
    for (int k = 0; k < ahead->rate; k++)
        __builtin_prefetch(ahead->row + ahead->next[k], 0, HINT);
    ahead->next += ahead->rate;
}

static void patch_prepare(Patch *patch, const Fluid *fluid, const Tile *tile, Cell corner)
{
    const Field *field = &fluid->field;
    const int *tile_size = fluid->links.tile_size;
    const int rows_left = field->size[1] - corner.y;
    patch->tile = tile;
    patch->corner = corner;
    patch->rows = rows_left < tile_size[1] ? rows_left : tile_size[1];
    patch->has_end[0] = corner.x == 0;
    patch->has_end[1] = corner.x + tile_size[0] >= field->size[0];
    patch->row = (Real *)field->values + field_index(field, (Cell){0, corner.y, corner.z});

    const int first = corner.x / LANES;
    const int end = patch->has_end[1] ? fluid->cover.vectors : first + tile_size[0] / LANES;
    int count = 0;
    for (int y = 0; y < patch->rows; y++) {
        const uint16_t *lanes = cover_row_lanes(&fluid->cover, corner.y + y, corner.z);
        for (int vector = first; vector < end; vector++) {
            patch->vectors[count] = (int32_t)(y * field->row) + vector * LANES;
            patch->fluid_lanes[count] = lanes[vector];
            count += lanes[vector] != 0;
        }
    }
    patch->vector_count = count;
}

static void look_ahead(Sweep *sweep, const Patch *now, const Patch *next)
{
    enum { LINE = CACHE_LINE / REAL_BYTES };
    int32_t *line = sweep->lines, covered = INT32_MIN;
    for (int k = 0; k < next->vector_count; k++) {
        const int32_t start = next->vectors[k];
        for (int q = 0; q < 24; q++)
            line[q] = start + sweep->line_offsets[q];
        const bool fresh = start >= covered;
        line += fresh ? LATTICE_DIRECTIONS : 0;
        covered = fresh ? start + LINE : covered;
    }
    const int chances = now->vector_count + 2 * now->tile->count + 1;
    const int rate = ((int)(line - sweep->lines) + chances - 1) / chances;
    sweep->ahead = (Lookahead){next->row, sweep->lines, line, rate < 32 ? rate : 32};

    const Tile *tile = next->tile;
    const char *end = (const char *)(tile->heads + tile->count);
    for (const char *byte = tile->values; tile->count > 0 && byte < end; byte += CACHE_LINE)
        __builtin_prefetch(byte, 0, HINT);
}

/* Directions with c_x = 1; they arrive at a row's first cell and leave from its last. */
static const int EASTWARD[FACE_DIRECTIONS] = {3, 7, 10, 13, 17};

KERNEL_INLINE void copy_row_ends(const Field *field, const Patch *patch, int end, bool arriving)
{
    if (!patch->has_end[end])
        return;
    const ptrdiff_t first = (ptrdiff_t)patch->corner.z * field->size[1] + patch->corner.y;
    UNROLLED for (int k = 0; k < FACE_DIRECTIONS; k++)
    {
        const int inwards = end == 0 ? EASTWARD[k] : opposite(EASTWARD[k]);
        Real *value = patch->row + (end == 0 ? 0 : field->size[0] - 1) + field->arriving[inwards];
        Real *face = (Real *)(arriving ? field->face_arriving[inwards]
                                       : field->face_leaving[opposite(inwards)]) +
                     first;
        for (int y = 0; y < patch->rows; y++) {
            if (arriving)
                value[y * field->row] = face[y];
            else
                face[y] = value[y * field->row];
        }
    }
}

static void bounce_links(Sweep *sweep, const Patch *patch)
{
    const Tile *tile = patch->tile;
    const int32_t row_stride = (int32_t)sweep->fluid->field.row;
    const Reals *kept = tile->values;
    Real *row = patch->row;
    Lookahead ahead = sweep->ahead;
    for (ptrdiff_t pack = 0; pack < tile->count; pack++) {
        fetch_some(&ahead);
        const LinkFields link = link_fields(tile->links + pack * LANES);
        const Ints cell = link.y * row_stride + link.x;
        const Ints offset = link.q * sweep->per_q + link.cx * sweep->per_c[0] +
                            link.cy * sweep->per_c[1] + link.cz * sweep->per_c[2];
        *(Ints *)(sweep->along + pack * LANES) = cell + offset;
        *(Ints *)(sweep->against + pack * LANES) = cell - offset;
    }
    for (ptrdiff_t pack = 0; pack < tile->count; pack++) {
        fetch_some(&ahead);
        const LinkFields link = link_fields(tile->links + pack * LANES);
        Obstacle *obstacle = &sweep->obstacles[tile->heads[pack].sphere];
        const Crossing crossing = crossing_of(&link, obstacle, patch->corner);
        const Reals returned = bounce(&crossing, obstacle, kept[2 * pack], kept[2 * pack + 1],
                                      reals_gather(row, sweep->along + pack * LANES));
        UNROLLED for (int lane = 0; lane < LANES; lane++) row[sweep->against[pack * LANES + lane]] =
            returned[lane];
    }
    sweep->ahead = ahead;
}

static void collide_cells(Sweep *sweep, const Patch *patch)
{
    const Collision collision = sweep->collision;
    const ptrdiff_t *arriving = sweep->fluid->field.arriving;
    Mask too_fast = sweep->too_fast;
    Lookahead ahead = sweep->ahead;
    for (int k = 0; k < patch->vector_count; k++) {
        fetch_some(&ahead);
        const Reals speed_squared = collide(&collision, patch->row + patch->vectors[k], arriving);
        too_fast |= ~(speed_squared < (Real)(FLUID_SPEED_LIMIT * FLUID_SPEED_LIMIT)) &
                    patch->fluid_lanes[k];
    }
    sweep->too_fast = too_fast;
    sweep->ahead = ahead;
}

/* Collision has left each value where its opposite arrived. */
static void keep_link_values(Sweep *sweep, const Patch *patch)
{
    Reals *kept = patch->tile->values;
    for (ptrdiff_t pack = 0; pack < patch->tile->count; pack++) {
        kept[2 * pack] = reals_gather(patch->row, sweep->against + pack * LANES);
        kept[2 * pack + 1] = reals_gather(patch->row, sweep->along + pack * LANES);
    }
}

static void sweep_patch(Sweep *sweep, const Patch *patch)
{
    const Field *field = &sweep->fluid->field;
    copy_row_ends(field, patch, 0, true);
    copy_row_ends(field, patch, 1, true);
    bounce_links(sweep, patch);
    collide_cells(sweep, patch);
    keep_link_values(sweep, patch);
    copy_row_ends(field, patch, 0, false);
    copy_row_ends(field, patch, 1, false);
}

static Cell next_corner(const Fluid *fluid, Cell corner)
{
    corner.x += fluid->links.tile_size[0];
    if (corner.x >= fluid->field.size[0])
        corner = (Cell){0, corner.y + fluid->links.tile_size[1], corner.z};
    return corner.y < fluid->field.size[1] ? corner : (Cell){0, 0, corner.z + 1};
}

static bool sweep_box(Fluid *fluid, const Sphere *spheres, size_t count, FixedLoad *loads)
{
    static Sweep storage;
    Sweep *sweep = &storage;
    const Field *field = &fluid->field;
    const unsigned mode = flush_denormals();
    sweep->fluid = fluid;
    sweep->collision = collision_of(fluid->rates);
    sweep->obstacles =
        (Obstacle *)((char *)fluid->scratch + -(uintptr_t)fluid->scratch % CACHE_LINE);
    sweep->too_fast = (Mask){0};
    const int32_t shift = field->shifted ? -1 : 0;
    sweep->per_q = (int32_t)(field->shifted ? -field->line : field->line);
    sweep->per_c[0] = shift;
    sweep->per_c[1] = shift * (int32_t)field->row;
    sweep->per_c[2] = shift * (int32_t)field->plane;
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        sweep->line_offsets[q] = (int32_t)field->arriving[q] + LANES;
    for (size_t i = 0; i < count; i++)
        sweep->obstacles[i] = obstacle_of(&spheres[i]);

    patch_prepare(&sweep->patches[0], fluid, fluid->links.tiles, (Cell){0});
    for (size_t t = 0; t < fluid->links.count; t++) {
        Patch *now = &sweep->patches[t % 2], *next = &sweep->patches[1 - t % 2];
        sweep->ahead = (Lookahead){0};
        if (t + 1 < fluid->links.count) {
            patch_prepare(next, fluid, now->tile + 1, next_corner(fluid, now->corner));
            look_ahead(sweep, now, next);
        }
        sweep_patch(sweep, now);
    }

    for (size_t i = 0; i < count; i++)
        loads[i] = obstacle_load(&sweep->obstacles[i]);
    restore_denormals(mode);
    bool stable = true;
    for (int lane = 0; lane < LANES; lane++)
        stable &= !(sweep->too_fast[lane] >> lane & 1);
    return stable;
}

#endif
