/* The fluid's force reaches a grain one step late. A grain that is too light overshoots under it,
 * more in every step, and the run blows up. */
#ifndef SHEARBED_SETUP_LIGHT_GRAINS_H
#define SHEARBED_SETUP_LIGHT_GRAINS_H

#include "experiment/setup.h"
#include "packing/packing.h"

/* Refuses free grains that would blow up, or nearly so. */
bool light_grains_check(const SimulationSetup *setup, const Packing *packing, Error *error);

#endif
