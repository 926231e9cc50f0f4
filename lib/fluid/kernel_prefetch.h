/* Fetches the next tile from main memory, bit by bit, while this one is worked on. The processor
 * does not foresee 19 streams that the links keep interrupting, and a burst of requests stalls it.
 */
#ifndef SHEARBED_FLUID_KERNEL_PREFETCH_H
#define SHEARBED_FLUID_KERNEL_PREFETCH_H

#include "fluid/kernel_vector.h"
#include "fluid/links.h"

enum {
    BATCH = VECTOR_BYTES == 64 ? 8 : 16, /* packs of links that go through a pass together */

    /* As much as arrives in the time of one pass over a pack. */
    PIECE_BYTES = (VECTOR_BYTES == 64 || REAL_BYTES == 8 ? 2 : 1) * CACHE_LINE,

    /* So much of one sheet is asked for before the next. Memory gives lines faster if they follow
     * each other, but whole sheets in turn are slower again. */
    RUN_BYTES = 4 * CACHE_LINE,

    /* Requests are not checked one by one, so they run on past a tile's last piece. */
    MOST_PIECES = LATTICE_DIRECTIONS * (TILE_BYTES / PIECE_BYTES + 1),
    SPARE_PIECES = TILE_BYTES / VECTOR_BYTES + 4 * BATCH,
};

/* Where a tile's pieces lie, in bytes from its first cell. */
typedef struct {
    ptrdiff_t offsets[MOST_PIECES + SPARE_PIECES];
} PrefetchSchedule;

static void schedule_prefetch(PrefetchSchedule *schedule, const Field *field, int tile_cells)
{
    int count = 0;
    for (int run = 0; run < tile_cells * REAL_BYTES; run += RUN_BYTES)
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            for (int byte = run; byte < run + RUN_BYTES; byte += PIECE_BYTES)
                schedule->offsets[count++] =
                    field->arriving[q] * REAL_BYTES + byte + CACHE_LINE - 1;
    for (int spare = 0; spare < SPARE_PIECES; spare++)
        schedule->offsets[count + spare] = schedule->offsets[count - 1];
}

/* How many of them hold a tile of so many vectors. */
ALWAYS_INLINE int pieces_for(int vectors)
{
    const int runs = (vectors * VECTOR_BYTES + RUN_BYTES - 1) / RUN_BYTES;
    return runs * LATTICE_DIRECTIONS * (RUN_BYTES / PIECE_BYTES);
}

typedef struct {
    const char *tile;
    const ptrdiff_t *next, *end;
} Prefetch;

ALWAYS_INLINE void prefetch_lines(const void *start, int bytes)
{
    UNROLLED for (int byte = 0; byte < bytes; byte += CACHE_LINE)
        __builtin_prefetch((const char *)start + byte);
}

/* The one that is so many after the next. */
ALWAYS_INLINE void prefetch_piece(const Prefetch *prefetch, ptrdiff_t later)
{
    prefetch_lines(prefetch->tile + prefetch->next[later], PIECE_BYTES);
}

ALWAYS_INLINE void prefetch_advance(Prefetch *prefetch, ptrdiff_t pieces)
{
    prefetch->next +=
        pieces < prefetch->end - prefetch->next ? pieces : prefetch->end - prefetch->next;
}

#endif
