/* Treats a tile's links, in short passes over a few packs at a time. The passes that move single
 * values stay apart from those that work on vectors, so that neither waits for the other's stores.
 */
#ifndef SHEARBED_FLUID_KERNEL_LINKS_H
#define SHEARBED_FLUID_KERNEL_LINKS_H

#include "fluid/kernel_bounce.h"
#include "fluid/kernel_fetch.h"

enum { BATCH = 16 /* packs */, LINK_PASSES = 5 };

#define KERNEL_PASS static __attribute__((noinline))

/* Where the two directions of a pack's links arrive at their cells, from the tile's first row. */
typedef struct {
    int32_t along[LANES], against[LANES];
} Places;

typedef struct {
    const Tile *tile;
    Cell corner;
    Real *row; /* the resting value of x = 0 in the tile's first row */
    Obstacle *obstacles;
    Places *places;                 /* of all its packs */
    int32_t per_y, per_q, per_c[3]; /* the field's arriving offsets, as a linear function */
    const char *next_links;         /* what is left to fetch of the next tile's block */
} LinkWork;

typedef struct {
    Crossing crossings[BATCH];
    Reals values[BATCH]; /* f*(x − c), and then f̄(x) */
    ptrdiff_t first, count;
} Batch;

KERNEL_PASS void find_crossings(LinkWork *shared, Batch *restrict batch, Fetch *ahead)
{
    const LinkWork work = *shared;
    const Link *links = work.tile->links + batch->first * LANES;
    const PackHead *heads = work.tile->heads + batch->first;
    Places *places = work.places + batch->first;
    /* A little more than a pack, since the next tile may have more of them. */
    const ptrdiff_t count = batch->count, block_step = (ptrdiff_t)pack_bytes(LANES) * 9 / 8;
    /* The resting values of the halo row y = −1 stay 0. */
    const int32_t nowhere = -(work.corner.y + 1) * work.per_y;
    Fetch fetch = *ahead;
    for (ptrdiff_t k = 0; k < count; k++) {
        fetch_piece(&fetch);
        fetch_lines(work.next_links + k * block_step, (int)block_step);
        const LinkFields link = link_fields(links + k * LANES);
        const Ints cell = link.y * work.per_y + link.x + ((link.q == 0) & nowhere);
        const Ints offset = link.q * work.per_q + link.cx * work.per_c[0] +
                            link.cy * work.per_c[1] + link.cz * work.per_c[2];
        *(Ints *)places[k].along = cell + offset;
        *(Ints *)places[k].against = cell - offset;
        batch->crossings[k] = find_crossing(&link, &work.obstacles[heads[k].sphere], work.corner);
    }
    shared->next_links += count * block_step;
    *ahead = fetch;
}

KERNEL_PASS void gather_behind(const LinkWork *work, Batch *batch, Fetch *ahead)
{
    const Real *row = work->row;
    const Places *places = work->places + batch->first;
    Fetch fetch = *ahead;
    for (ptrdiff_t k = 0, count = batch->count; k < count; k++) {
        fetch_piece(&fetch);
        reals_gather(&batch->values[k], row, places[k].along);
    }
    *ahead = fetch;
}

KERNEL_PASS void bounce_batch(const LinkWork *work, Batch *restrict batch, Fetch *ahead)
{
    const Reals *kept = (const Reals *)work->tile->values + 2 * batch->first;
    const PackHead *heads = work->tile->heads + batch->first;
    Obstacle *obstacles = work->obstacles;
    Fetch fetch = *ahead;
    for (ptrdiff_t k = 0, count = batch->count; k < count; k++) {
        fetch_piece(&fetch);
        batch->values[k] = bounce(&batch->crossings[k], &obstacles[heads[k].sphere], kept[2 * k],
                                  kept[2 * k + 1], batch->values[k]);
    }
    *ahead = fetch;
}

KERNEL_PASS void scatter_returned(const LinkWork *work, const Batch *batch, Fetch *ahead)
{
    Real *row = work->row;
    const Places *places = work->places + batch->first;
    Fetch fetch = *ahead;
    for (ptrdiff_t k = 0, count = batch->count; k < count; k++) {
        fetch_piece(&fetch);
        reals_scatter(row, places[k].against, &batch->values[k]);
    }
    *ahead = fetch;
}

/* Before the tile collides. */
static void bounce_links(LinkWork *work, Fetch *ahead)
{
    _Alignas(CACHE_LINE) Batch batch;
    const ptrdiff_t packs = work->tile->count;
    for (batch.first = 0; batch.first < packs; batch.first += BATCH) {
        batch.count = packs - batch.first < BATCH ? packs - batch.first : BATCH;
        find_crossings(work, &batch, ahead);
        gather_behind(work, &batch, ahead);
        bounce_batch(work, &batch, ahead);
        scatter_returned(work, &batch, ahead);
    }
}

/* After it: collision has left each value where its opposite arrived. */
KERNEL_PASS void keep_link_values(const LinkWork *work, Fetch fetch)
{
    Reals *kept = work->tile->values;
    const Real *row = work->row;
    const Places *places = work->places;
    for (ptrdiff_t k = 0, count = work->tile->count; k < count; k++) {
        fetch_piece(&fetch);
        reals_gather(&kept[2 * k], row, places[k].against);
        reals_gather(&kept[2 * k + 1], row, places[k].along);
    }
}

#endif
