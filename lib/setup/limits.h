/* What the lattice can bear, in its own units. The catalogue of options has the same limits. */
#ifndef SHEARBED_SETUP_LIMITS_H
#define SHEARBED_SETUP_LIMITS_H

#include <stdbool.h>

#define FASTEST_FLOW 0.3
#define MOST_VISCOSITY 100.0
#define MOST_GRAVITY 0.1

static inline bool viscosity_is_in_reach(double viscosity)
{
    return viscosity >= 1e-9 && viscosity <= MOST_VISCOSITY;
}

#endif
