/* Bounds the drift of the fluid's mean density. Links and refill do not conserve mass. The flow
 * does not feel a uniform density, but grains do where a neighbour hides some of their links. */
#include "coupling/internal.h"
#include "experiment/kinds.h"

double drift_bound(const SimulationSetup *setup, const Grain *grains, size_t count)
{
    const double load = count > 1 ? density_load(setup, grains_mean_diameter(grains, count)) : 0;
    return load > 0 && setup->drift_limit > 0 ? setup->drift_limit / load : INFINITY;
}

/* Mass is gained and lost where grains move, at the top of the bed. Made good in all cells alike,
 * it would have to seep through the deep bed, and that steady flow would pass for creep. */
void drift_check(Simulation *simulation)
{
    if (isinf(simulation->density_bound))
        return;
    const PlaneMeans *means = simulation_plane_means(simulation);
    const double excess =
        copysign(fmax(fabs(means->density) - simulation->density_bound, 0), means->density);
    const double open_lid = means->cells[simulation->domains.cells[2] - 1];
    DriftRemoval *removal = &simulation->removal;
    removal->rate = open_lid > 0 ? excess / STEPS_BETWEEN_DRIFT_CHECKS : 0;
    removal->outflow = open_lid > 0 ? removal->rate * means->all_cells / open_lid : 0;
}
