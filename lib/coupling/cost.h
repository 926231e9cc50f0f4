/* The seconds that one core takes for a step of the whole box, with its share of the sampling. */
#ifndef SHEARBED_COUPLING_COST_H
#define SHEARBED_COUPLING_COST_H

#include "coupling/simulation.h"

/* On a typical core. It times nothing, and so is the same on every machine. Of the grains it needs
 * only diameters and heights. */
double cost_of_step(const SimulationSetup *setup, const Grain *grains, size_t count);

/* On this core, by timing a few steps of a like box for at most half a second. `ranks` would share
 * the box, which decides whether a rank's part fits in the cache. Needs no MPI. */
double cost_of_step_here(const SimulationSetup *setup, const Grain *grains, size_t count,
                         int ranks);

#endif
