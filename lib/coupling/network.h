/* A model of what the messages of a step cost on a cluster. It times nothing; its assumptions are
 * in shearbed-performance(7). */
#ifndef SHEARBED_COUPLING_NETWORK_H
#define SHEARBED_COUPLING_NETWORK_H

#include "coupling/simulation.h"

/* In one step, each for a mean rank at the height where it is largest. */
typedef struct {
    double messages, bytes; /* sent */
    double waiting;         /* seconds that no computing hides */
} NetworkCost;

/* `computing` is the seconds that a rank's step takes without messages. Needs no MPI. */
NetworkCost network_cost(const SimulationSetup *setup, const Grain *grains, size_t count,
                         const SimulationPlan *plan, double computing);

#endif
