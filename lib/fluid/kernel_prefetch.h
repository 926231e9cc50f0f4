/* Fetches the next tile from main memory, bit by bit, while this one is worked on. The processor
 * does not foresee 19 streams that the links keep interrupting, and a burst of requests stalls it.
 */
#ifndef SHEARBED_FLUID_KERNEL_PREFETCH_H
#define SHEARBED_FLUID_KERNEL_PREFETCH_H

#include "fluid/kernel_vector.h"
#include "fluid/links.h"

/* A piece is as many cache lines as arrive in the time of one pass over a pack of links. */
enum {
    PIECE_BYTES = 2 * CACHE_LINE,
    MOST_PIECES = LATTICE_DIRECTIONS * (TILE_BYTES / PIECE_BYTES + 1),
};

/* Where a tile's pieces lie, in values from its first cell. */
typedef struct {
    int32_t offsets[MOST_PIECES];
    int count;
} PrefetchSchedule;

static void schedule_prefetch(PrefetchSchedule *schedule, const Field *field, int tile_cells)
{
    schedule->count = 0;
    for (int cell = 0; cell < tile_cells; cell += PIECE_BYTES / REAL_BYTES)
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            schedule->offsets[schedule->count++] =
                (int32_t)field->arriving[q] + cell + CACHE_LINE / REAL_BYTES - 1;
}

typedef struct {
    const Real *tile;
    const int32_t *next, *end;
} Prefetch;

KERNEL_INLINE void prefetch_lines(const void *start, int bytes)
{
    UNROLLED for (int byte = 0; byte < bytes; byte += CACHE_LINE)
        __builtin_prefetch((const char *)start + byte);
}

KERNEL_INLINE void prefetch_piece(Prefetch *prefetch)
{
    if (prefetch->next < prefetch->end)
        prefetch_lines(prefetch->tile + *prefetch->next++, PIECE_BYTES);
}

#endif
