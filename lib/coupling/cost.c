#include "coupling/cost.h"

#include "base/memory.h"
#include "base/memory_limit.h"
#include "experiment/kinds.h"

#include <time.h>

/* Seconds on a busy AMD EPYC in single precision, from couette --timing. Double precision doubles
 * the first two. */
#define CELL_SECONDS 5.5e-9
#define LINK_SECONDS 5e-9
#define MOVE_SECONDS 90e-9     /* for each link of a grain that moves by a cell */
#define SUBSTEP_SECONDS 135e-9 /* for each grain that is not fixed */
#define SAMPLE_SECONDS 1e-3    /* to write one, besides */
#define SAMPLE_STEPS 1.5       /* that its measuring is worth */

typedef struct {
    double cells, links;
    double travel; /* the sum of the links' speeds */
    double mobile; /* grains */
} Work;

static double links_of(double diameter)
{
    return (6 + 12 * M_SQRT2) * M_PI * diameter * diameter / 4;
}

/* Grains soon go with the first flow. The few that flow on top of a bed hardly count. */
static Work work_of(const SimulationSetup *setup, const Grain *grains, size_t count)
{
    Work work = {.cells = setup->model.lx * setup->model.ly * setup->model.lz};
    for (const Grain *grain = grains; grain < grains + count; grain++) {
        const double links = links_of(grain->diameter);
        work.links += links;
        if (grain->group == GROUP_FIXED)
            continue;
        work.mobile++;
        work.travel += links * fabs(apparatus_of(setup)->first_velocity(setup, grain->position.z));
    }
    return work;
}

static double seconds_for(const SimulationSetup *setup, Work work)
{
    const double width = setup->precision == PRECISION_DOUBLE ? 2 : 1;
    const double step = width * (CELL_SECONDS * work.cells + LINK_SECONDS * work.links) +
                        MOVE_SECONDS * work.travel +
                        SUBSTEP_SECONDS * setup->substeps * work.mobile;
    return step + (setup->sample_every > 0
                       ? (SAMPLE_STEPS * step + SAMPLE_SECONDS) / setup->sample_every
                       : 0);
}

double cost_of_step(const SimulationSetup *setup, const Grain *grains, size_t count)
{
    return seconds_for(setup, work_of(setup, grains, count));
}

/* The probe is a sheared crystal, face-centred cubic, whose grains are near enough for lubrication.
 * It has about as many links in a cell as the real box, and they move as fast. */
enum { PROBE_SPACING = 8, PROBE_UNIT = 2 * PROBE_SPACING };
#define PROBE_DIAMETER (PROBE_SPACING * M_SQRT2 - 0.5)
#define PROBE_MOST_CELLS 1.2e6 /* beyond the cache */
#define PROBE_CELL_BYTES 300.0
#define PROBE_SECONDS 0.3
enum { PROBE_WARM_STEPS = 4, PROBE_MOST_STEPS = 36, PROBE_MOST_SUBSTEPS = 200 };

typedef struct {
    SimulationSetup setup;
    SimulationState state;
} Probe;

static Probe probe_like(const SimulationSetup *real, Work work, int ranks)
{
    const double cells =
        fmin(work.cells / ranks, fmin(PROBE_MOST_CELLS, memory_limit() / 2 / PROBE_CELL_BYTES));
    const int side = (cells < pow(4 * PROBE_UNIT, 3) ? 2 : 4) * PROBE_UNIT;
    const int across = side / PROBE_SPACING, in_layer = across * across / 2;
    const double lz = fmax(2 * PROBE_UNIT, round(cells / (side * side)));
    const double wanted = work.links / work.cells * side * side * lz / links_of(PROBE_DIAMETER);
    const double layers = fmin(round(wanted / in_layer), floor(lz / PROBE_SPACING) - 1);
    const double lid_speed =
        layers > 0 ? fmin(2 * work.travel / work.links * lz / (layers * PROBE_SPACING), 0.1) : 0;
    Probe probe = {.setup = {.model = {.lx = side,
                                       .ly = side,
                                       .lz = lz,
                                       .viscosity = 0.05,
                                       .density_ratio = 2.5,
                                       .restitution = 0.97,
                                       .friction = 0.15,
                                       .poisson = 0.22,
                                       .collision_time = 40},
                             .experiment.walls[WALL_LID].speed = fmax(lid_speed, 1e-3),
                             .substeps = (int)fmin(real->substeps, PROBE_MOST_SUBSTEPS),
                             .precision = real->precision}};
    probe.state.grain_count = (size_t)layers * (size_t)in_layer;
    probe.state.grains = memory_new(probe.state.grain_count + 1, sizeof(Grain));
    for (int i = 0; i < (int)probe.state.grain_count; i++) {
        const int z = i / in_layer, y = 2 * i / across % across, x = 2 * i % across + (y + z) % 2;
        Grain *grain = &probe.state.grains[i];
        *grain = (Grain){.id = i, .diameter = PROBE_DIAMETER};
        /* Off the lattice, or all would enter their next cells in the same step. */
        grain->position = (Vec3){PROBE_SPACING * x + 0.2 * fmod(i * M_SQRT2, 1),
                                 PROBE_SPACING * y + 0.2 * fmod(i * M_E, 1),
                                 PROBE_SPACING * (z + 1) + 0.2 * fmod(i * M_PI, 1)};
        grain->velocity.x = probe.setup.experiment.walls[WALL_LID].speed * grain->position.z / lz;
    }
    return probe;
}

/* Other programs on this machine disturb it less than they do the clock. */
static double processor_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Of a step; NaN if the probe cannot run. */
static double time_probe(const Probe *probe)
{
    const Communicator alone = comm_alone();
    Error ignored;
    bool stop = false;
    Simulation *simulation = simulation_create(&alone, &probe->setup, &probe->state, &ignored);
    bool ok = simulation && simulation_advance(simulation, PROBE_WARM_STEPS, &stop, &ignored);
    const int64_t first = ok ? simulation_step(simulation) : 0;
    const double start = processor_seconds();
    while (ok && simulation_step(simulation) < PROBE_MOST_STEPS &&
           processor_seconds() - start < PROBE_SECONDS)
        ok = simulation_advance(simulation, PROBE_MOST_STEPS, &stop, &ignored);
    const double seconds =
        ok ? (processor_seconds() - start) / (double)(simulation_step(simulation) - first) : NAN;
    simulation_destroy(simulation);
    return seconds;
}

double cost_of_step_here(const SimulationSetup *setup, const Grain *grains, size_t count, int ranks)
{
    const Work work = work_of(setup, grains, count);
    Probe probe = probe_like(setup, work, ranks);
    const double slowness = time_probe(&probe) /
                            cost_of_step(&probe.setup, probe.state.grains, probe.state.grain_count);
    simulation_state_free(&probe.state);
    return (slowness > 0 ? slowness : 1) * seconds_for(setup, work);
}
