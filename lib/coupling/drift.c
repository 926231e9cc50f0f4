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
    double diameters = 0;
    for (size_t i = 0; i < count; i++)
        diameters += grains[i].diameter;
    const double load = count > 1 ? density_load(&setup->model, diameters / (double)count) : 0;
    return load > 0 && setup->drift_limit > 0 ? setup->drift_limit / load : INFINITY;
}

/* Only the excess goes, so that the grains feel no jolt. */
void drift_remove(Simulation *simulation)
{
    if (isinf(simulation->density_bound))
        return;
    const double density = simulation_mean_density(simulation);
    if (fabs(density) <= simulation->density_bound)
        return;
    const double excess = density - copysign(simulation->density_bound, density);
    fluid_add_density(&simulation->fluid, -excess);
    simulation->removed_density += excess;
}
