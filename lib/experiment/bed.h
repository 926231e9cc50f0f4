/* A bed that lies on the floor by its weight, under clear fluid. Its scales are those of the exact
 * flow over a flat bed at rest. */
#ifndef SHEARBED_EXPERIMENT_BED_H
#define SHEARBED_EXPERIMENT_BED_H

#include "experiment/apparatus.h"

extern const Apparatus BED;

/* A pressure gradient G puts a stress of G times this on the bed. An open channel is the lower half
 * of a closed one. */
static inline double bed_lever(Surface top, double gap)
{
    return top == SURFACE_FREE ? gap : gap / 2;
}

#endif
