/* Sets of the 18 directions that leave a cell, with bit q for direction q. */
#ifndef SHEARBED_FLUID_DIRECTIONS_H
#define SHEARBED_FLUID_DIRECTIONS_H

#include "fluid/lattice.h"

#include <stdint.h>

typedef uint32_t Directions;

#define ALL_DIRECTIONS ((Directions)((1 << LATTICE_DIRECTIONS) - 1 - (1 << REST)))

static inline Directions directions_of(int q)
{
    return 1U << q;
}

/* In rising order. NOLINTBEGIN(bugprone-macro-parentheses): it declares q */
#define FOR_EACH_OF(set, q)                                                                        \
    for (int left_##q = (int)(set), q = 0; left_##q && (q = __builtin_ctz((unsigned)left_##q), 1); \
         left_##q &= left_##q - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The opposite of each. */
static inline Directions directions_reversed(Directions set)
{
    set = __builtin_bswap32(set);
    set = (set & 0x0f0f0f0f) << 4 | (set >> 4 & 0x0f0f0f0f);
    set = (set & 0x33333333) << 2 | (set >> 2 & 0x33333333);
    set = (set & 0x55555555) << 1 | (set >> 1 & 0x55555555);
    return set >> (32 - LATTICE_DIRECTIONS);
}

/* Those whose velocity has this part along an axis. With constant arguments it is a constant. */
static inline Directions directions_along(int axis, int part)
{
    Directions set = 0;
#pragma GCC unroll 19
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        set |= q != REST && LATTICE[q][axis] == part ? directions_of(q) : 0;
    return set;
}

/* Those that lead from a cell, of a box or its halo, to one of the box. */
static inline Directions directions_into(const int size[3], Cell cell)
{
    const int at[3] = {cell.x, cell.y, cell.z};
    Directions outside = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
#pragma GCC unroll 3
        for (int part = -1; part <= 1; part++)
            outside |= (unsigned)(at[axis] + part) < (unsigned)size[axis]
                           ? 0
                           : directions_along(axis, part);
    }
    return ALL_DIRECTIONS & ~outside;
}

#endif
