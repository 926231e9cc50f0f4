/* Which links give up interpolation, and meet their sphere half-way.
 *
 * A link that is very short damps next to nothing of a momentum that changes sign in every step. A
 * cell with fluid on one side sheds that momentum to its neighbours. A pinched cell, which has
 * solid on both sides in some direction, may not, and under the paper's rule the momentum can then
 * grow. */
#ifndef SHEARBED_FLUID_NARROW_GAPS_H
#define SHEARBED_FLUID_NARROW_GAPS_H

#include "fluid/directions.h"

#include <stdbool.h>

typedef enum {
    NARROW_GAPS_STABLE, /* all links of a pinched cell */
    NARROW_GAPS_PAPER,  /* only those that have no fluid cell behind them to interpolate from */
} NarrowGaps;

/* `solid` are the directions of a fluid cell's solid neighbours. */
static inline bool is_pinched(Directions solid)
{
    return (solid & directions_reversed(solid)) != 0;
}

/* Of these directions, a link would meet its sphere half-way. */
static inline Directions half_way_links(NarrowGaps rule, Directions solid)
{
    const Directions pinched = solid & directions_reversed(solid);
    return rule == NARROW_GAPS_STABLE && pinched ? ALL_DIRECTIONS : pinched;
}

#endif
