/* The coupled simulation of fluid and grains, on any number of ranks, in lattice units.
 *
 * Results do not depend on the number of ranks, to the last bit. Functions marked "collective" are
 * called by all ranks together, and those that can fail fail on all of them. */
#ifndef SHEARBED_COUPLING_SIMULATION_H
#define SHEARBED_COUPLING_SIMULATION_H

#include "base/error.h"
#include "coupling/shared_cell.h"
#include "domain/communicator.h"
#include "experiment/sample.h"
#include "experiment/setup.h"

#include <stddef.h>

/* What the drift limit takes from the mean δρ. Above a bed, it lets fluid out through the lid. */
typedef struct {
    double total, rate; /* so far, and in each step */
    double outflow;     /* the speed through the lid that gives that rate */
} DriftRemoval;

/* Of a rheometer's upper wall: how far it has risen, and its speed in the next step. */
typedef struct {
    double lift, speed;
} WallMotion;

/* All that a simulation must remember besides its populations. A new run needs only grains, with
 * their constants and positions set. The arrays are in an order that the ranks do not affect. */
typedef struct {
    int64_t step;
    DriftRemoval removal;
    WallMotion wall;
    Grain *grains; /* grains[i].id == i */
    PairHistory *histories;
    SharedCell *shared_cells;
    double
        *stress_in_hand; /* what the last step measured for a sample in the next, if one is due */
    double *drain;       /* of a rheometer: each plane's source of mass, and then its steady part */
    size_t grain_count, history_count, shared_cell_count, stress_count, drain_count;
} SimulationState;

void simulation_state_free(SimulationState *state);

/* What a run would take. */
typedef struct {
    int ranks;   /* those put to work: fewer than offered if no good grid has that many */
    int grid[3]; /* ranks along x, y and z */
    double links;
    double bytes, bytes_per_rank; /* resident, all included: of all ranks, and of the fullest */
    double traffic_per_step;      /* bytes moved to and from main memory, all ranks together */
} SimulationPlan;

/* Needs no MPI. Refuses a box or a number of ranks beyond the limits, and names the limit. */
bool simulation_plan(const SimulationSetup *setup, const Grain *grains, size_t count, int ranks,
                     SimulationPlan *plan, Error *error);

typedef struct Simulation Simulation;

/* Collective; the communicator has plan.ranks ranks (see comm_narrow()), which all pass the same
 * state. The fluid starts with the initial flow. To resume, follow with
 * simulation_put_populations() for each plane and then simulation_populations_restored(). */
Simulation *simulation_create(const Communicator *comm, const SimulationSetup *setup,
                              const SimulationState *state, Error *error);
void simulation_destroy(Simulation *simulation);

int64_t simulation_step(const Simulation *simulation);

/* Collective. Takes at least one step and at most `most`, a few, and then lets the ranks agree:
 * *stop becomes true on all if it was on any. Fails if the run has turned unstable, with the step,
 * the place and the likely cause. */
bool simulation_advance(Simulation *simulation, int64_t most, bool *stop, Error *error);

/* Collective. The sample's arrays last until the next. The forces lack the grains' part until this
 * Simulation has taken a step. At a step that is no multiple of sample_every there are no stresses,
 * and two_step_velocity is that of one step. */
void simulation_sample(Simulation *simulation, SimulationSample *sample);

/* Collective. Fills `state` on rank 0, and only its step elsewhere. */
void simulation_save_state(Simulation *simulation, SimulationState *state);

/* This rank's cells. The functions below copy one plane of them, z counting from the floor. */
Box simulation_box(const Simulation *simulation);

/* [y][LATTICE_DIRECTIONS][x] values of f − w after collision, float or double by the precision;
 * 0 in solid cells. */
void simulation_get_populations(const Simulation *simulation, int z, void *plane);
void simulation_put_populations(Simulation *simulation, int z, const void *plane,
                                Precision precision);
void simulation_populations_restored(Simulation *simulation);

/* A branch takes over the state of a parent that had another setup, in the same box. Speeds are
 * scaled as the lid's is, or without one as the U of FlowScales is, and forces as the viscous
 * stress, so that the same physics in longer or shorter steps goes on without a jolt. */
typedef struct {
    SimulationSetup parent;
    double parent_gradient; /* in its last step */
    double speed;           /* a speed in the branch over the same in the parent */
} Branching;

/* At the parent's `step`. If nothing drives one of the two, speeds scale as the steps' length does,
 * by `pace_ratio`. */
Branching branching_from(const SimulationSetup *parent, int64_t step, const SimulationSetup *branch,
                         double pace_ratio);

/* Before simulation_create(): makes the parent's state that of the branch's step 0. */
void branch_state(const Branching *branching, const SimulationSetup *setup, SimulationState *state);

/* Collective, after simulation_populations_restored(): the same for the fluid. */
void branch_fluid(const Branching *branching, Simulation *simulation);

/* velocity [y][x][3], pressure δρ/3 [y][x], and the id of the covering grain or −1 [y][x]. A solid
 * cell has its grain's velocity and pressure 0. */
void simulation_get_fields(const Simulation *simulation, int z, float *velocity, float *pressure,
                           GrainId *grain);

typedef enum {
    PHASE_MAP,   /* mapping, refill, upkeep of the links */
    PHASE_HALO,  /* populations to and from neighbours, waiting included */
    PHASE_SWEEP, /* links, walls, streaming and collision: one pass over memory */
    PHASE_DEM,
    PHASE_GRAIN_MESSAGES, /* waiting included */
    PHASE_SAMPLING,       /* what is measured during the steps, mostly the stresses */
    PHASE_COUNT,
} Phase;

extern const char *const PHASE_NAMES[PHASE_COUNT];

/* Totals since simulation_create(), each of the rank where it is largest. */
typedef struct {
    double seconds[PHASE_COUNT];
    double messages, message_bytes; /* sent */
    double peak_bytes;              /* resident memory */
} SimulationCosts;

/* Collective. */
SimulationCosts simulation_costs(const Simulation *simulation);

#endif
