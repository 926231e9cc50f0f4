/* One pass over memory does all of a fluid step. Tile by tile, it puts in what arrives through the
 * faces in x and from the spheres, collides, and takes out what leaves the same ways. A tile reads
 * and writes only the values that arrive at its own cells, so the tiles' order is free.
 *
 * Solid cells that share a vector with fluid collide too. Nothing reads their results. */
#ifndef SHEARBED_FLUID_KERNEL_SWEEP_H
#define SHEARBED_FLUID_KERNEL_SWEEP_H

#include "fluid/kernel.h"
#include "fluid/kernel_collide.h"
#include "fluid/kernel_links.h"

#include <stdlib.h>
#include <string.h>

/* A tile's cells are one run in each sheet: either whole rows, or a part of one. */
typedef struct {
    Tile *tile;
    Cell corner;
    int rows;
    bool has_end[2]; /* whether it holds the first and the last cell of its rows */
    int first_vector, vectors;
    Real *row; /* the resting value of x = 0 in its first row */
} Patch;

typedef struct {
    Mask too_fast;
    Fluid *fluid;
    LinkWork links;
    Collision collision;
    PrefetchSchedule schedule;
} Sweep;

static Patch patch_at(const Fluid *fluid, Tile *tile, Cell corner)
{
    const Field *field = &fluid->field;
    const int *size = fluid->links.tile_size, rows_left = field->size[1] - corner.y;
    const int rows = rows_left < size[1] ? rows_left : size[1], first = corner.x / LANES;
    const bool last = corner.x + size[0] >= field->size[0];
    return (Patch){tile,
                   corner,
                   rows,
                   {corner.x == 0, last},
                   first,
                   last ? rows * fluid->mask.vectors - first : size[0] / LANES,
                   (Real *)field->values + field_index(field, (Cell){0, corner.y, corner.z})};
}

/* The last is followed by itself. */
static Patch patch_after(const Fluid *fluid, const Patch *patch)
{
    Cell corner = patch->corner;
    corner.x += fluid->links.tile_size[0];
    if (corner.x >= fluid->field.size[0])
        corner = (Cell){0, corner.y + fluid->links.tile_size[1], corner.z};
    if (corner.y >= fluid->field.size[1])
        corner = (Cell){0, 0, corner.z + 1};
    return corner.z < fluid->field.size[2] ? patch_at(fluid, patch->tile + 1, corner) : *patch;
}

/* Directions with c_x = 1; they arrive at a row's first cell and leave from its last. */
static const int EASTWARD[FACE_DIRECTIONS] = {3, 7, 10, 13, 17};

ALWAYS_INLINE void copy_row_ends(const Field *field, const Patch *patch, bool arriving)
{
    const ptrdiff_t first = (ptrdiff_t)patch->corner.z * field->size[1] + patch->corner.y;
    const ptrdiff_t stride = field->row, rows = patch->rows;
    UNROLLED for (int end = 0; end < 2; end++)
    {
        if (!patch->has_end[end])
            continue;
        Real *cell = patch->row + (end == 0 ? 0 : field->size[0] - 1);
        Real *values[FACE_DIRECTIONS], *faces[FACE_DIRECTIONS];
        UNROLLED for (int k = 0; k < FACE_DIRECTIONS; k++)
        {
            const int inwards = end == 0 ? EASTWARD[k] : opposite(EASTWARD[k]);
            values[k] = cell + field->arriving[inwards];
            faces[k] = (Real *)(arriving ? field->face_arriving[inwards]
                                         : field->face_leaving[opposite(inwards)]) +
                       first;
            __builtin_prefetch(faces[k] + rows + CACHE_LINE / REAL_BYTES);
        }
        for (ptrdiff_t y = 0; y < rows; y++) {
            UNROLLED for (int k = 0; k < FACE_DIRECTIONS; k++)
            {
                if (arriving)
                    values[k][y * stride] = faces[k][y];
                else
                    faces[k][y] = values[k][y * stride];
            }
        }
    }
}

/* A vector of cells that holds fluid. */
typedef struct {
    int32_t bytes_on; /* from the one before */
    int32_t fluid_lanes;
} Stop;

/* Fetches `pieces` more of the next tile. */
ALWAYS_INLINE void collide_cells(Sweep *sweep, const Patch *patch, Prefetch *ahead, int pieces,
                                 bool forced)
{
    const Fluid *fluid = sweep->fluid;
    const uint16_t *fluid_lanes =
        solid_mask_row_lanes(&fluid->mask, patch->corner.y, patch->corner.z) + patch->first_vector;
    Stop stops[TILE_BYTES / VECTOR_BYTES], *end = stops;
    for (int k = 0, last = 0, vectors = patch->vectors; k < vectors; k++) {
        *end = (Stop){(k - last) * VECTOR_BYTES, fluid_lanes[k]};
        last = fluid_lanes[k] ? k : last;
        end += fluid_lanes[k] != 0;
    }
    prefetch_lines(fluid_lanes + 2 * (ptrdiff_t)patch->vectors, 2 * CACHE_LINE);

    Lines lines = lines_of(&fluid->field, patch->row + patch->corner.x);
    const Collision collision = sweep->collision;
    const int count = (int)(end - stops), rate = count > 0 ? (pieces + count - 1) / count : 0;
    Mask too_fast = sweep->too_fast;
    Prefetch prefetch = *ahead;
    for (const Stop *stop = stops; stop < end; stop++, prefetch.next += rate) {
        lines_advance(&lines, stop->bytes_on);
        prefetch_piece(&prefetch, 0);
        const Target unforced = find_target(&collision, &lines);
        const Target target = forced ? force_target(&collision, unforced) : unforced;
        too_fast |= ~(target.speed_squared < (Real)(FLUID_SPEED_LIMIT * FLUID_SPEED_LIMIT)) &
                    (RealBits)stop->fluid_lanes;
        lines_hide(&lines);
        relax(&collision, &lines, &target, forced, &prefetch);
    }
    sweep->too_fast = too_fast;
    prefetch_advance(ahead, pieces);
}

KERNEL_PASS void collide_unforced(Sweep *sweep, const Patch *patch, Prefetch *ahead, int pieces)
{
    collide_cells(sweep, patch, ahead, pieces, false);
}

KERNEL_PASS void collide_forced(Sweep *sweep, const Patch *patch, Prefetch *ahead, int pieces)
{
    collide_cells(sweep, patch, ahead, pieces, true);
}

static void *aligned_room(Scratch *scratch, size_t count, size_t size)
{
    scratch->count = count * size + CACHE_LINE;
    if (scratch->count > scratch->capacity)
        scratch->items = memory_reserve(scratch->items, &scratch->capacity, scratch->count, 1);
    return scratch->items + -(uintptr_t)scratch->items % CACHE_LINE;
}

static void sweep_patch(Sweep *sweep, const Patch *patch, const Patch *next)
{
    const Field *field = &sweep->fluid->field;
    LinkWork *links = &sweep->links;
    links_settle(&sweep->fluid->links, field->precision, patch->tile);
    const int packs = patch->tile->count;
    links->tile = patch->tile;
    links->corner = patch->corner;
    links->row = patch->row;
    links->places = aligned_room(&sweep->fluid->link_places, (size_t)packs, sizeof(Places));
    links->next_links = (const char *)(next->tile->heads ? next->tile : patch->tile)->heads;
    __builtin_prefetch(next->tile + 2);

    const ptrdiff_t *offsets = sweep->schedule.offsets;
    Prefetch prefetch = {(const char *)(next->row + next->corner.x), offsets,
                         offsets + pieces_for(next->vectors)};

    copy_row_ends(field, patch, true);
    const char *first_fetched = links->next_links;
    bounce_links(links, &prefetch);
    for (ptrdiff_t byte = links->next_links - first_fetched; byte < tile_bytes(next->tile);
         byte += CACHE_LINE)
        __builtin_prefetch(first_fetched + byte);
    /* Each pass over a pack fetches a piece, and the collision the others. */
    const int left = (int)(prefetch.end - prefetch.next), pieces = left > packs ? left - packs : 0;
    if (sweep->fluid->body_force == 0 && !sweep->fluid->sources)
        collide_unforced(sweep, patch, &prefetch, pieces);
    else
        collide_forced(sweep, patch, &prefetch, pieces);
    keep_link_values(links, prefetch);
    copy_row_ends(field, patch, false);
}

/* Once plane z is done, moves what its links gave to the spheres' loads and to the plane's. */
static void book_plane(Obstacle *obstacles, const Sphere *spheres, size_t count, int z,
                       SweepLoads loads)
{
    for (size_t i = 0; i < count; i++) {
        if (abs(z - spheres[i].anchor.z) > spheres[i].radius + 2 || obstacles[i].packs == 0)
            continue;
        const FixedLoad load = obstacle_load(&obstacles[i]);
        fixed_load_add(&loads.on_spheres[i], &load);
        fixed_load_add(&loads.from_planes[z], &load);
        memset(obstacles[i].load, 0, sizeof obstacles[i].load);
        obstacles[i].packs = 0;
    }
}

static bool sweep_box(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads)
{
    const Field *field = &fluid->field;
    Obstacle *obstacles = aligned_room(&fluid->obstacles, count, sizeof *obstacles);
    Sweep sweep = {.fluid = fluid,
                   .collision = collision_of(fluid->rates, fluid->body_force),
                   .links = {.obstacles = obstacles,
                             .per_y = (int32_t)field->row,
                             .per_q = (int32_t)(field->shifted ? -field->sheet : field->sheet),
                             .per_z = (int32_t)field->plane,
                             .shifted = field->shifted}};
    schedule_prefetch(&sweep.schedule, field,
                      fluid->links.tile_size[0] * fluid->links.tile_size[1]);
    for (size_t i = 0; i < count; i++) {
        obstacles[i] = obstacle_of(&spheres[i]);
        loads.on_spheres[i] = (FixedLoad){0};
    }

    const unsigned mode = flush_denormals();
    Patch patch = patch_at(fluid, fluid->links.tiles, (Cell){0});
    for (size_t t = 0; t < fluid->links.count; t++) {
        const Patch next = patch_after(fluid, &patch);
        if (patch.corner.x == 0 && patch.corner.y == 0)
            halo_await_plane(&fluid->halo, &fluid->field, &fluid->mask, patch.corner.z);
        if (fluid->sources)
            sweep.collision.mass_source = (Real)(fluid->sources[patch.corner.z] / 36);
        sweep_patch(&sweep, &patch, &next);
        if (loads.from_planes && (next.corner.z > patch.corner.z || next.tile == patch.tile))
            book_plane(obstacles, spheres, count, patch.corner.z, loads);
        patch = next;
    }
    restore_denormals(mode);

    for (size_t i = 0; i < count && !loads.from_planes; i++)
        loads.on_spheres[i] = obstacle_load(&obstacles[i]);
    bool stable = true;
    for (int lane = 0; lane < LANES; lane++)
        stable &= !(sweep.too_fast[lane] >> lane & 1);
    return stable;
}

#endif
