/* Carries a run's state over to another setup. */
#include "coupling/internal.h"
#include "fluid/rescale.h"

static double stress_ratio(const Branching *branching, const SimulationSetup *setup)
{
    return branching->speed * (setup->model.viscosity / branching->parent.model.viscosity);
}

void branch_state(const Branching *branching, const SimulationSetup *setup, SimulationState *state)
{
    const double speed = branching->speed, stress = stress_ratio(branching, setup);
    state->step = 0;
    state->stress_count = 0;
    state->removal =
        (DriftRemoval){0, stress * state->removal.rate, stress * state->removal.outflow};
    for (Grain *grain = state->grains; grain < state->grains + state->grain_count; grain++) {
        Vec3 *const loads[] = {&grain->force,        &grain->torque,     &grain->fluid_force,
                               &grain->fluid_torque, &grain->link_force, &grain->link_torque};
        for (size_t k = 0; k < LENGTH(loads); k++)
            *loads[k] = vec3_scale(stress, *loads[k]);
        grain->velocity = grain->fixed ? (Vec3){0} : vec3_scale(speed, grain->velocity);
        grain->spin = grain->fixed ? (Vec3){0} : vec3_scale(speed, grain->spin);
    }
    for (size_t k = 0; k < state->history_count; k++)
        for (int side = 0; side < 2; side++)
            state->histories[k].film[side] *= stress;
}

void branch_fluid(const Branching *branching, Simulation *simulation)
{
    const Rescaling rescaling = {branching->speed, stress_ratio(branching, &simulation->setup),
                                 branching->parent.model.viscosity, branching->parent_gradient};
    if (rescaling.speed == 1 && rescaling.old_viscosity == simulation->setup.model.viscosity &&
        rescaling.old_body_force == simulation->fluid.body_force)
        return;
    size_t count = 0;
    const Sphere *spheres = mapping_spheres(simulation->mapping, &count);
    fluid_rescale(&simulation->fluid, spheres, count, rescaling);
}
