/* Bounds the drift of the fluid's mean density. Links and refill do not conserve mass. The flow
 * does not feel a uniform density, but grains do where a neighbour hides some of their links. */
#include "coupling/internal.h"

double density_load(const GrainModel *model, double diameter)
{
    /* Two equal grains in contact hide a disc where their gap is under half a cell. */
    const double hidden_area = M_PI * diameter / 4;
    const double weight = fabs(model->density_ratio - 1) * model->gravity * sphere_volume(diameter);
    return weight > 0 ? hidden_area / 3 / weight : 0;
}

double drift_bound(const SimulationSetup *setup, const Grain *grains, size_t count)
{
    const double load =
        count > 1 ? density_load(&setup->model, grains_mean_diameter(grains, count)) : 0;
    return load > 0 && setup->drift_limit > 0 ? setup->drift_limit / load : INFINITY;
}

/* Only the excess goes, so that the grains feel no jolt. */
void drift_remove(Simulation *simulation)
{
    if (isinf(simulation->density_bound))
        return;
    const double density = simulation_plane_means(simulation)->density;
    if (fabs(density) <= simulation->density_bound)
        return;
    const double excess = density - copysign(simulation->density_bound, density);
    fluid_add_density(&simulation->fluid, -excess);
    simulation->planes.step = -1;
    simulation->removed_density += excess;
}
