/* What a Simulation is made of. Private to the coupling. */
#ifndef SHEARBED_COUPLING_INTERNAL_H
#define SHEARBED_COUPLING_INTERNAL_H

#include "coupling/ghosts.h"
#include "coupling/mapping.h"
#include "coupling/simulation.h"
#include "fluid/fluid.h"

struct Simulation {
    SimulationSetup setup;
    int64_t step;
    Messages messages;
    Decomposition domains;
    Box box;
    Fluid fluid;
    Dem *dem;
    Ghosts *ghosts;
    bool must_regroup;
    Mapping *mapping;
    LIST(FixedLoad) sphere_loads, grain_loads;
    double density_bound, removed_density;
    double seconds[PHASE_COUNT];

    int64_t failed_at; /* the step in which this rank first saw the run fail, or 0 */
    Error failure;

    /* The last sample's. */
    Grain *sampled_grains;
    double *fluid_velocity, *two_step_velocity;
    int64_t prepared_for; /* the step whose first half two_step_velocity holds */
    int64_t *fluid_cells;
};

/* The decomposition of a run, which depends on its grains' present heights. */
bool simulation_decompose(const SimulationSetup *setup, const Grain *grains, size_t count,
                          int ranks, Decomposition *domains, Error *error);

/* Collective. All grains in order of id on rank 0, none elsewhere. The caller frees them. */
Grain *simulation_gather_grains(Simulation *simulation, size_t *total);

/* Collective. The mean δρ over all fluid cells. */
double simulation_mean_density(Simulation *simulation);

/* The largest mean δρ that the setup allows among these grains; may be INFINITY. */
double drift_bound(const SimulationSetup *setup, const Grain *grains, size_t count);

/* Collective. Brings the mean δρ back within its bound. */
void drift_remove(Simulation *simulation);

#endif
