/* Treats a tile's links, in four short passes over a few packs at a time. A pack's work is one long
 * chain of dependent operations; cut into passes, many packs are under way at once. A pass never
 * reads as a vector what it has stored lane by lane, or the reverse, since that stalls. */
#ifndef SHEARBED_FLUID_KERNEL_LINKS_H
#define SHEARBED_FLUID_KERNEL_LINKS_H

#include "fluid/kernel_bounce.h"
#include "fluid/kernel_prefetch.h"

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
    Places *places; /* of all its packs */
    int32_t per_y, per_q,
        per_z; /* the field's strides; that of q is negative while it is shifted */
    bool shifted;
    const char *next_links; /* what is left to fetch of the next tile's block */
} LinkWork;

typedef struct {
    Rays rays[BATCH];
    Obstacle *obstacles[BATCH];
    Crossing crossings[BATCH];
    Reals values[BATCH]; /* f*(x − c), and then f̄(x) */
    LinkLoad loads[BATCH];
    ptrdiff_t first, count;
} Batch;

/* Also fetches the next tile's links, which leaves no time for its populations. `shifted` is a
 * constant. */
ALWAYS_INLINE void locate_batch(LinkWork *shared, Batch *restrict batch, bool shifted)
{
    const LinkWork work = *shared;
    const Link *links = work.tile->links + batch->first * LANES;
    const PackHead *heads = work.tile->heads + batch->first;
    Places *places = work.places + batch->first;
    /* More than a pack, since the next tile may have more of them. */
    const ptrdiff_t count = batch->count, block_step = (ptrdiff_t)whole_lines(pack_bytes(LANES));
    /* The resting values of the halo row y = −1 stay 0. */
    const int32_t nowhere = -(work.corner.y + 1) * work.per_y;
    for (ptrdiff_t k = 0; k < count; k++) {
        prefetch_lines(work.next_links + k * block_step, (int)block_step);
        const LinkFields link = link_fields(links + k * LANES);
        const Ints cell = link.y * work.per_y + link.x + ((link.q == 0) & nowhere);
        const Ints step = link.cx + link.cy * work.per_y + link.cz * work.per_z;
        const Ints offset = shifted ? link.q * work.per_q - step : link.q * work.per_q;
        *(Ints *)places[k].along = cell + offset;
        *(Ints *)places[k].against = cell - offset;
        batch->obstacles[k] = &work.obstacles[head_sphere(heads[k])];
        batch->rays[k] = find_rays(&link, batch->obstacles[k], work.corner);
    }
    shared->next_links += count * block_step;
}

/* The gather fills the wait for root and quotient. */
ALWAYS_INLINE void gather_batch(const LinkWork *work, Batch *batch, Prefetch *ahead)
{
    const Real *row = work->row;
    const Places *places = work->places + batch->first;
    const Prefetch prefetch = *ahead;
    for (ptrdiff_t k = 0, count = batch->count; k < count; k++) {
        prefetch_piece(&prefetch, k);
        batch->crossings[k] = find_crossing(&batch->rays[k]);
        reals_gather(&batch->values[k], row, places[k].along);
    }
    prefetch_advance(ahead, batch->count);
}

ALWAYS_INLINE void bounce_batch(const LinkWork *work, Batch *restrict batch, Prefetch *ahead)
{
    const Reals *kept = (const Reals *)work->tile->values + 2 * batch->first;
    const Prefetch prefetch = *ahead;
    for (ptrdiff_t k = 0, count = batch->count; k < count; k++) {
        prefetch_piece(&prefetch, k);
        batch->values[k] = bounce(&batch->rays[k], &batch->crossings[k], batch->obstacles[k],
                                  kept[2 * k], kept[2 * k + 1], batch->values[k], &batch->loads[k]);
    }
    prefetch_advance(ahead, batch->count);
}

ALWAYS_INLINE void deliver_batch(const LinkWork *work, const Batch *restrict batch, Prefetch *ahead)
{
    Real *row = work->row;
    const Places *places = work->places + batch->first;
    const Prefetch prefetch = *ahead;
    for (ptrdiff_t k = 0, count = batch->count; k < count; k++) {
        prefetch_piece(&prefetch, k);
        obstacle_push(batch->obstacles[k], &batch->loads[k]);
        reals_scatter(row, places[k].against, &batch->values[k]);
    }
    prefetch_advance(ahead, batch->count);
}

/* Before the tile collides. */
KERNEL_PASS void bounce_links(LinkWork *work, Prefetch *ahead)
{
    _Alignas(CACHE_LINE) Batch batch;
    const ptrdiff_t packs = work->tile->count;
    for (batch.first = 0; batch.first < packs; batch.first += BATCH) {
        batch.count = packs - batch.first < BATCH ? packs - batch.first : BATCH;
        if (work->shifted)
            locate_batch(work, &batch, true);
        else
            locate_batch(work, &batch, false);
        gather_batch(work, &batch, ahead);
        bounce_batch(work, &batch, ahead);
        deliver_batch(work, &batch, ahead);
    }
}

/* After it: collision has left each value where its opposite arrived. */
KERNEL_PASS void keep_link_values(const LinkWork *work, Prefetch prefetch)
{
    Reals *kept = work->tile->values;
    const Real *row = work->row;
    const Places *places = work->places;
    const ptrdiff_t pieces = prefetch.end - prefetch.next;
    for (ptrdiff_t k = 0, count = work->tile->count; k < count; k++) {
        if (k < pieces)
            prefetch_piece(&prefetch, k);
        reals_gather(&kept[2 * k], row, places[k].against);
        reals_gather(&kept[2 * k + 1], row, places[k].along);
    }
}

#endif
