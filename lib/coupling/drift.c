/* Bounds the drift of the fluid's mean density. Links and refill do not conserve mass. The flow
 * does not feel a uniform density, but grains do where a neighbour hides some of their links. */
#include "coupling/internal.h"
#include "experiment/kinds.h"
#include "fluid/rescale.h"

double drift_bound(const SimulationSetup *setup, const Grain *grains, size_t count)
{
    const double load = count > 1 ? density_load(setup, grains_mean_diameter(grains, count)) : 0;
    return load > 0 && setup->drift_limit > 0 ? setup->drift_limit / load : INFINITY;
}

/* Mass is gained and lost where grains move, and is made good near there. From elsewhere it would
 * have to seep through the pores: that flow would pass for creep in a bed, and add to the pressure
 * in a rheometer. */
void drift_check(Simulation *simulation)
{
    if (isinf(simulation->density_bound))
        return;
    const PlaneMeans *means = simulation_plane_means(simulation);
    const double excess =
        copysign(fmax(fabs(means->density) - simulation->density_bound, 0), means->density);
    if (experiment_kind(&simulation->setup.experiment)->is_rheometer) {
        simulation->removal.total += excess;
        fluid_add_density(&simulation->fluid, -excess);
        simulation_renew_plane_means(simulation);
        return;
    }
    const double open_lid = means->cells[simulation->domains.cells[2] - 1];
    DriftRemoval *removal = &simulation->removal;
    removal->rate = open_lid > 0 ? excess / STEPS_BETWEEN_DRIFT_CHECKS : 0;
    removal->outflow = open_lid > 0 ? removal->rate * means->all_cells / open_lid : 0;
}
