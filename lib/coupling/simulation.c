/* Setting up a simulation, and its time step. */
#include "base/progress.h"
#include "coupling/internal.h"
#include "experiment/kinds.h"

#include <stdlib.h>
#include <sys/resource.h>

/* No grain may be faster, in cells per step. The ranks agree every few steps, and regroup while the
 * next few steps cannot yet carry a grain beyond the ghosts' skin. */
#define GRAIN_SPEED_LIMIT 0.4
#define REGROUP_DISTANCE (GHOST_SKIN - STEPS_BETWEEN_AGREEMENTS * GRAIN_SPEED_LIMIT - 0.01)

#define NEIGHBOUR_SKIN 0.7 /* cells */

const char *const PHASE_NAMES[PHASE_COUNT] = {"map", "halo",           "sweep",
                                              "dem", "grain-messages", "sampling"};

/* Sets the forcing of the present step. It leads from time step − 1 to step: the collision comes at
 * its end, and populations meet the walls in its middle. */
static void apply_forcing(Simulation *simulation)
{
    const Experiment *experiment = &simulation->setup.experiment;
    const double end = (double)simulation->step;
    const Forcing midway = experiment_forcing(experiment, end - 0.5);
    simulation_move_walls(simulation, midway);
    dem_set_forcing(simulation->dem, midway);
    simulation->fluid.body_force = experiment_forcing(experiment, end).gradient;
}

static void start_flow(Simulation *simulation)
{
    const SimulationSetup *setup = &simulation->setup;
    Field *field = &simulation->fluid.field;
    const int nx = field->size[0];
    void *row = memory_new((size_t)nx * LATTICE_DIRECTIONS, precision_bytes(setup->precision));
    for (int z = 0; z < field->size[2]; z++) {
        const double u =
            apparatus_of(setup)->first_velocity(setup, simulation->box.origin[2] + z + 0.5);
        const Moments moments = {.velocity.x = u + simulation->fluid.body_force / 2};
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            for (int x = 0; x < nx; x++)
                field_write(field, row, (ptrdiff_t)q * nx + x, equilibrium(q, moments));
        for (int y = 0; y < field->size[1]; y++)
            field_set_row(field, y, z, row, setup->precision);
    }
    free(row);
}

static bool allocate(Simulation *simulation, const SimulationState *state, Error *error)
{
    const SimulationSetup *setup = &simulation->setup;
    const Communicator *comm = &simulation->messages.comm;
    if (!simulation_decompose(setup, state->grains, state->grain_count, comm->size,
                              &simulation->domains, error))
        return false;
    if (decomposition_ranks(&simulation->domains) != comm->size)
        return FAIL(error, "this box cannot be shared among %d ranks; use %d", comm->size,
                    decomposition_ranks(&simulation->domains));
    simulation->box = domain_box(&simulation->domains, comm->rank);
    return fluid_create(&simulation->fluid, &simulation->messages, &simulation->domains,
                        setup->precision, setup->model.viscosity, setup->narrow_gaps, error);
}

Simulation *simulation_create(const Communicator *comm, const SimulationSetup *setup,
                              const SimulationState *state, Error *error)
{
    Simulation *simulation = memory_new(1, sizeof *simulation);
    simulation->setup = *setup;
    simulation->step = state->step;
    simulation->removal = state->removal;
    simulation->wall = state->wall;
    simulation->density_bound = drift_bound(setup, state->grains, state->grain_count);
    if (isinf(simulation->density_bound)) /* a branch may have lifted its parent's limit */
        simulation->removal.rate = simulation->removal.outflow = 0;
    simulation->messages.comm = *comm;
    measure_create(simulation);
    if (!comm_agree(comm, allocate(simulation, state, error), error)) {
        simulation_destroy(simulation);
        return NULL;
    }
    Dem *dem = simulation->dem =
        dem_create(&setup->model, 1.0 / setup->substeps, NEIGHBOUR_SKIN, GRAIN_SPEED_LIMIT);
    simulation->ghosts =
        ghosts_create(&simulation->messages, &simulation->domains, dem, state->grains,
                      state->grain_count, state->histories, state->history_count);
    simulation->mapping =
        mapping_create(&simulation->fluid.mask, &simulation->domains, comm->rank, dem_grains(dem),
                       dem_count(dem), state->shared_cells, state->shared_cell_count);
    simulation->stress = stress_create(simulation, state);
    if (experiment_kind(&setup->experiment)->is_rheometer && setup->drift_limit > 0)
        drain_create(simulation, state);
    apply_forcing(simulation);
    start_flow(simulation);
    fluid_link(&simulation->fluid);
    return simulation;
}

void simulation_destroy(Simulation *simulation)
{
    if (!simulation)
        return;
    mapping_destroy(simulation->mapping);
    ghosts_destroy(simulation->ghosts);
    dem_destroy(simulation->dem);
    fluid_free(&simulation->fluid);
    decomposition_free(&simulation->domains);
    messages_free(&simulation->messages);
    free(simulation->drain);
    free(simulation->sphere_loads.items);
    free(simulation->grain_loads.items);
    measure_free(simulation);
    stress_destroy(simulation->stress);
    free(simulation);
}

int64_t simulation_step(const Simulation *simulation)
{
    return simulation->step;
}

/* Books the time since *since to a phase. */
static void book(Simulation *simulation, Phase phase, double *since)
{
    const double time = clock_seconds();
    simulation->seconds[phase] += time - *since;
    *since = time;
}

static void report_fluid(Simulation *simulation, Cell cell)
{
    const int *origin = simulation->box.origin;
    simulation->failed_at = simulation->step;
    error_format(
        &simulation->failure, STATUS_FAILURE,
        "unstable at step %lld: the fluid in cell (%d, %d, %d) passed the speed of sound; %s",
        (long long)simulation->step, origin[0] + cell.x, origin[1] + cell.y, origin[2] + cell.z,
        fluid_blames_gap(&simulation->fluid, cell)
            ? "it lies in a narrow gap, where the paper's boundary can be unstable: start "
              "again, or branch, with --narrow-gaps stable"
            : "the viscosity is probably too low for the speeds of lid and grains");
}

static void report_grain(Simulation *simulation, const Grain *grain)
{
    const Vec3 p = grain->position;
    const bool slow = vec3_norm(grain->velocity) < GRAIN_SPEED_LIMIT / 2;
    simulation->failed_at = simulation->step;
    error_format(&simulation->failure, STATUS_FAILURE,
                 "unstable at step %lld: grain %d at (%.1f, %.1f, %.1f) %s",
                 (long long)simulation->step, grain->id, p.x, p.y, p.z,
                 slow && isfinite(vec3_norm(grain->force))
                     ? "went through a wall or met a huge force; the collision time is probably "
                       "too long for its weight, or the substeps too few"
                     : "passed 0.4 cells per step; the likely causes are too few substeps, grains "
                       "that overlap in the bed, too strong a gravity or too light a grain");
}

static void sweep_fluid(Simulation *simulation, FixedLoad *plane_loads)
{
    size_t count = 0;
    const Sphere *spheres = mapping_spheres(simulation->mapping, &count);
    FixedLoad *loads = simulation->sphere_loads.items = memory_reserve(
        simulation->sphere_loads.items, &simulation->sphere_loads.capacity, count, sizeof *loads);
    simulation->sphere_loads.count = count;
    Cell unstable = {0};
    if (!fluid_sweep(&simulation->fluid, spheres, count, (SweepLoads){loads, plane_loads},
                     &unstable) &&
        !simulation->failed_at)
        report_fluid(simulation, unstable);
}

/* Adds up each grain's load over its images and ranks, and averages it with the last step's. */
static void load_grains(Simulation *simulation)
{
    const size_t count = dem_count(simulation->dem);
    FixedLoad *loads = simulation->grain_loads.items = memory_reserve(
        simulation->grain_loads.items, &simulation->grain_loads.capacity, count, sizeof *loads);
    for (size_t i = 0; i < count; i++)
        loads[i] = (FixedLoad){0};
    for (size_t sphere = 0; sphere < simulation->sphere_loads.count; sphere++) {
        const ptrdiff_t grain = mapping_grain_of(simulation->mapping, (SphereIndex)sphere);
        if (grain >= 0)
            fixed_load_add(&loads[grain], &simulation->sphere_loads.items[sphere]);
    }
    ghosts_collect_loads(simulation->ghosts, loads);

    const bool first = simulation_whole_steps(simulation) == 1;
    Grain *grains = dem_grains(simulation->dem);
    for (size_t i = 0; i < count; i++) {
        Grain *grain = &grains[i];
        const Vec3 force = fixed_load_vector(loads[i].parts);
        const Vec3 torque = fixed_load_vector(loads[i].parts + 3);
        grain->fluid_force = vec3_scale(0.5, vec3_add(force, first ? force : grain->link_force));
        grain->fluid_torque =
            vec3_scale(0.5, vec3_add(torque, first ? torque : grain->link_torque));
        grain->link_force = force;
        grain->link_torque = torque;
    }
}

static void move_grains(Simulation *simulation, bool measures_stress, double *clock)
{
    for (int left = simulation->setup.substeps; left > 0; left--) {
        dem_begin_substep(simulation->dem);
        book(simulation, PHASE_DEM, clock);
        if (measures_stress) {
            stress_add_substep(simulation);
            book(simulation, PHASE_SAMPLING, clock);
        }
        if (left > 1)
            ghosts_update_forces(simulation->ghosts);
        book(simulation, PHASE_GRAIN_MESSAGES, clock);
        dem_end_substep(simulation->dem);
    }
    book(simulation, PHASE_DEM, clock);
    ghosts_update_motion(simulation->ghosts);
    loaded_wall_advance(simulation);
    book(simulation, PHASE_GRAIN_MESSAGES, clock);
}

static void follow_grains(Simulation *simulation)
{
    size_t change_count = 0, sphere_count = 0;
    const CellChange *changes =
        mapping_follow(simulation->mapping, dem_grains(simulation->dem), &change_count);
    fluid_change_mask(&simulation->fluid, mapping_spheres(simulation->mapping, &sphere_count),
                      changes, change_count);
}

/* The grains are mapped at the end, for the next step, so that between steps fluid and grains
 * agree and a checkpoint needs no older positions. */
static void take_step(Simulation *simulation, double *clock)
{
    if (simulation_sample_is_due(simulation, 1))
        simulation_plane_means(simulation); /* a sample needs the step before it too */
    simulation->step++;
    apply_forcing(simulation);
    simulation->fluid.walls[WALL_LID].velocity.z = simulation->removal.outflow;
    simulation->removal.total += simulation->removal.rate;
    FixedLoad *plane_loads = stress_begin_step(simulation);
    book(simulation, PHASE_SAMPLING, clock);
    fluid_close_box(&simulation->fluid);
    book(simulation, PHASE_HALO, clock);
    sweep_fluid(simulation, plane_loads);
    book(simulation, PHASE_SWEEP, clock);
    load_grains(simulation);
    book(simulation, PHASE_GRAIN_MESSAGES, clock);
    move_grains(simulation, plane_loads != NULL, clock);
    stress_end_step(simulation);
    book(simulation, PHASE_SAMPLING, clock);
    if (dem_runaway(simulation->dem) && !simulation->failed_at)
        report_grain(simulation, dem_runaway(simulation->dem));
    follow_grains(simulation);
    book(simulation, PHASE_MAP, clock);
}

static void regroup(Simulation *simulation, double *clock)
{
    ghosts_rebuild(simulation->ghosts);
    book(simulation, PHASE_DEM, clock);
    mapping_regroup(simulation->mapping, dem_grains(simulation->dem), dem_count(simulation->dem));
    book(simulation, PHASE_MAP, clock);
}

bool simulation_advance(Simulation *simulation, int64_t most, bool *stop, Error *error)
{
    double clock = clock_seconds();
    if (simulation->must_regroup) /* not sooner: the DEM forgets the forces that a sample reads */
        regroup(simulation, &clock);
    const int64_t between_checks =
        simulation->drain ? STEPS_BETWEEN_DRAININGS : STEPS_BETWEEN_DRIFT_CHECKS;
    const int64_t to_drift_check =
        between_checks - simulation_whole_steps(simulation) % between_checks;
    for (int k = 0; k == 0 || (k < most && k < to_drift_check && k < STEPS_BETWEEN_AGREEMENTS); k++)
        take_step(simulation, &clock);

    enum { STOP, STRAYED, FAILURE_AGE, TOPICS };
    const double age =
        simulation->failed_at ? (double)(simulation->step - simulation->failed_at) : -1;
    double agreed[TOPICS] = {*stop, ghosts_largest_move(simulation->ghosts), age};
    comm_max(&simulation->messages.comm, agreed, TOPICS);
    *stop = agreed[STOP] > 0;
    if (agreed[FAILURE_AGE] >= 0) {
        *error = simulation->failure;
        return comm_agree(&simulation->messages.comm, age < agreed[FAILURE_AGE], error);
    }
    book(simulation, PHASE_GRAIN_MESSAGES, &clock);
    simulation->must_regroup = agreed[STRAYED] > REGROUP_DISTANCE;
    if (simulation_whole_steps(simulation) % between_checks == 0)
        (simulation->drain ? drain_adjust : drift_check)(simulation);
    book(simulation, PHASE_MAP, &clock);
    return true;
}

SimulationCosts simulation_costs(const Simulation *simulation)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    SimulationCosts costs = {.messages = simulation->messages.messages,
                             .message_bytes = simulation->messages.bytes,
                             .peak_bytes = 1024 * (double)usage.ru_maxrss};
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        costs.seconds[phase] = simulation->seconds[phase];
    costs.seconds[PHASE_SWEEP] -= simulation->fluid.halo.seconds;
    costs.seconds[PHASE_HALO] += simulation->fluid.halo.seconds;
    const Communicator *comm = &simulation->messages.comm;
    comm_max(comm, costs.seconds, PHASE_COUNT);
    comm_max(comm, &costs.messages, 1);
    comm_max(comm, &costs.message_bytes, 1);
    comm_max(comm, &costs.peak_bytes, 1);
    return costs;
}
