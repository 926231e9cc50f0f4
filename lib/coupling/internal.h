/* What a Simulation is made of. Private to the coupling. */
#ifndef SHEARBED_COUPLING_INTERNAL_H
#define SHEARBED_COUPLING_INTERNAL_H

#include "coupling/ghosts.h"
#include "coupling/mapping.h"
#include "coupling/simulation.h"
#include "fluid/fluid.h"

/* The fluid's means after one step. */
typedef struct {
    int64_t step;                         /* −1 if there are none */
    double *velocity, *cells, *densities; /* for each plane */
    double density, all_cells;
} PlaneMeans;

/* On whether to stop, and whether to regroup. */
enum { STEPS_BETWEEN_AGREEMENTS = 4 };

typedef struct StressMeter StressMeter;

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
    double density_bound;
    DriftRemoval removal;
    WallMotion wall;
    double *drain; /* as in SimulationState; NULL unless the cell is drained */
    double seconds[PHASE_COUNT];

    int64_t failed_at; /* the step in which this rank first saw the run fail, or 0 */
    Error failure;

    PlaneMeans planes, earlier_planes; /* the last two that were measured */
    SimulationSample sample;           /* the last, which owns the arrays */
    Grain *sampled_grains;
    StressMeter *stress;
};

/* With those of the runs that it branched from, so that a branch keeps their rhythm. */
static inline int64_t simulation_whole_steps(const Simulation *simulation)
{
    return (int64_t)simulation->setup.earlier_steps + simulation->step;
}

static inline bool simulation_sample_is_due(const Simulation *simulation, int64_t steps_ahead)
{
    const int64_t every = (int64_t)simulation->setup.sample_every;
    return every > 0 && (simulation->step + steps_ahead) % every == 0;
}

/* Collective, for sums that hold nothing but integers. */
static inline void simulation_add_across_ranks(const Simulation *simulation, void *sums,
                                               size_t bytes)
{
    comm_sum(&simulation->messages.comm, sums, bytes / sizeof(int64_t));
}

/* As the fluid meets them. */
static inline void simulation_move_walls(Simulation *simulation, Forcing forcing)
{
    for (WallSide side = 0; side < WALL_COUNT; side++) {
        Wall *wall = &simulation->fluid.walls[side];
        wall->velocity.x = forcing.wall_speed[side];
        wall->slips = simulation->setup.experiment.walls[side].surface == SURFACE_FREE;
    }
}

/* The decomposition of a run, which depends on its grains' present heights. */
bool simulation_decompose(const SimulationSetup *setup, const Grain *grains, size_t count,
                          int ranks, Decomposition *domains, Error *error);

/* Collective. All grains in order of id on rank 0, none elsewhere. The caller frees them. */
Grain *simulation_gather_grains(Simulation *simulation, size_t *total);

void measure_create(Simulation *simulation);
void measure_free(Simulation *simulation);

/* Collective. Those of the present step, which are summed only once. */
const PlaneMeans *simulation_plane_means(Simulation *simulation);

/* Collective. The upward force on the grains of a rheometer's upper wall, in the last substep. */
double loaded_wall_force(Simulation *simulation);

/* Collective, after the substeps. Sets that wall's speed for the next step. */
void loaded_wall_advance(Simulation *simulation);

/* The stresses of a sample are measured during its step and the one before: see stress.c. */
StressMeter *stress_create(const Simulation *simulation, const SimulationState *state);
void stress_destroy(StressMeter *meter);

/* Before the sweep. Returns where that is to add the loads of its planes, or NULL. */
FixedLoad *stress_begin_step(Simulation *simulation);
void stress_add_substep(Simulation *simulation);

/* Collective, once the step's substeps are done. */
void stress_end_step(Simulation *simulation);

/* Collective. Zeros unless stresses were due in the last step. */
void stress_sample(Simulation *simulation, SimulationSample *sample);

/* For SimulationState.stress_in_hand. The caller frees it. */
double *stress_save(const Simulation *simulation, size_t *count);

/* The largest mean δρ that the setup allows among these grains; may be INFINITY. */
double drift_bound(const SimulationSetup *setup, const Grain *grains, size_t count);

enum { STEPS_BETWEEN_DRIFT_CHECKS = 500 };

/* Collective. Sets the lid to let out, until the next check, the mass that is beyond the bound. */
void drift_check(Simulation *simulation);

/* In a rheometer, drain.c takes the place of that. Its second function is collective. */
enum { STEPS_BETWEEN_DRAININGS = 16, DRAIN_PARTS = 2 };
void drain_create(Simulation *simulation, const SimulationState *state);
void drain_adjust(Simulation *simulation);

#endif
