/* Carries a run's state over to another setup. */
#include "base/scales.h"
#include "coupling/internal.h"
#include "experiment/kinds.h"
#include "fluid/rescale.h"

#include <string.h>

static double speed_ratio(const SimulationSetup *parent, const SimulationSetup *branch,
                          double pace_ratio)
{
    const double old_lid = parent->experiment.walls[WALL_LID].speed,
                 new_lid = branch->experiment.walls[WALL_LID].speed;
    if (old_lid > 0 && new_lid > 0)
        return new_lid / old_lid;
    const double had = flow_scales(parent).speed, has = flow_scales(branch).speed;
    return had > 0 && has > 0 ? has / had : pace_ratio;
}

Branching branching_from(const SimulationSetup *parent, int64_t step, const SimulationSetup *branch,
                         double pace_ratio)
{
    return (Branching){*parent, experiment_forcing(&parent->experiment, (double)step).gradient,
                       speed_ratio(parent, branch, pace_ratio)};
}

static double stress_ratio(const Branching *branching, const SimulationSetup *setup)
{
    return branching->speed * (setup->model.viscosity / branching->parent.model.viscosity);
}

/* Lengths and densities stay, since the box and the grains do. */
static double scale_of(const char *unit, double speed, double stress)
{
    if (strcmp(unit, UNIT_SPEED) == 0 || strcmp(unit, UNIT_RATE) == 0)
        return speed;
    return strcmp(unit, UNIT_FORCE) == 0 || strcmp(unit, UNIT_TORQUE) == 0 ? stress : 1;
}

static void scale_field(SimulationState *state, const GrainField *field, double scale)
{
    for (Grain *grain = state->grains; grain < state->grains + state->grain_count; grain++) {
        double values[3] = {0};
        grain_get(grain, field, values);
        grain_set(grain, field,
                  (const double[]){scale * values[0], scale * values[1], scale * values[2]});
    }
}

void branch_state(const Branching *branching, const SimulationSetup *setup, SimulationState *state)
{
    const double speed = branching->speed, stress = stress_ratio(branching, setup);
    state->step = 0;
    state->stress_count = 0;
    state->removal =
        (DriftRemoval){0, stress * state->removal.rate, stress * state->removal.outflow};
    FOR_GRAIN_FIELDS (field)
        scale_field(state, field, scale_of(field->unit, speed, stress));
    for (size_t k = 0; k < state->drain_count; k++)
        state->drain[k] *= speed;
    const bool loaded = setup->experiment.rheometer.load > 0;
    state->wall.speed = loaded ? speed * state->wall.speed : 0;
    experiment_drive_walls(&setup->experiment, state->grains, state->grain_count);
    for (Grain *grain = state->grains; grain < state->grains + state->grain_count; grain++)
        if (grain->group == GROUP_UPPER_WALL)
            grain->velocity.z = state->wall.speed;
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
