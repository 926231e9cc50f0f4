/* Drains a rheometer: holds the mean δρ of each plane at 0, by a source of mass in its cells.
 *
 * A real cell has no mean flow through its pores, and so one pore pressure. Ours would, for two
 * reasons. Sheared grains lose fluid in the gaps that the lattice does not resolve. And the
 * lattice's fluid is compressible, so that a difference in pressure outlasts several units of
 * strain. Either would shift the load between grains and fluid by a fifth. */
#include "coupling/internal.h"

/* The part of a plane's δρ that goes in one interval, and the part that then goes in every later
 * one. The second learns the steady loss. More of either would feed sound waves. */
#define AT_ONCE 0.25
#define FOR_GOOD 0.02

void drain_create(Simulation *simulation, const SimulationState *state)
{
    const size_t count = DRAIN_PARTS * (size_t)simulation->setup.model.lz;
    simulation->drain = state->drain_count == count
                            ? memory_copy(state->drain, count, sizeof(double))
                            : memory_new(count, sizeof(double));
    simulation->fluid.sources = simulation->drain + simulation->box.origin[2];
}

void drain_adjust(Simulation *simulation)
{
    const PlaneMeans *means = simulation_plane_means(simulation);
    const int planes = simulation->domains.cells[2];
    double *source = simulation->drain, *steady = source + planes, added = 0;
    for (int z = 0; z < planes; z++) {
        const double excess = means->densities[z] / STEPS_BETWEEN_DRAININGS;
        steady[z] -= FOR_GOOD * excess;
        source[z] = steady[z] - AT_ONCE * excess;
        added += source[z] * means->cells[z];
    }
    simulation->removal.rate = -added / means->all_cells;
}
