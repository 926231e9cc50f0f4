/* Sets of the 18 directions that leave a cell, a bit for each. Opposite directions lie REST bits
 * apart, so one shift compares all nine pairs. */
#ifndef SHEARBED_FLUID_DIRECTIONS_H
#define SHEARBED_FLUID_DIRECTIONS_H

#include "fluid/lattice.h"

#include <stdint.h>

typedef uint32_t Directions;

enum { HALF_OF_DIRECTIONS = (1 << REST) - 1, ALL_DIRECTIONS = (1 << 2 * REST) - 1 };

static inline Directions directions_of(int q)
{
    return 1U << (q < REST ? q : REST + opposite(q));
}

/* One direction of a set that is not empty. */
static inline int directions_first(Directions set)
{
    const int bit = __builtin_ctz(set);
    return bit < REST ? bit : opposite(bit - REST);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares q */
#define FOR_EACH_OF(set, q)                                                                        \
    for (int left_##q = (int)(set), q = 0;                                                         \
         left_##q && (q = directions_first((Directions)left_##q), 1); left_##q &= left_##q - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline Directions directions_reversed(Directions set)
{
    return set >> REST | (set & HALF_OF_DIRECTIONS) << REST;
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
