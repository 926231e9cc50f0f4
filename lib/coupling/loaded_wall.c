/* A rheometer's upper wall at a held pressure. It rises and sinks by
 *
 *     M dw/dt = F − P A − c w
 *
 * where F is the force of grains and fluid on it. In the mean w is 0, so F is the load P A whatever
 * M and c are. F is known a step late, which would feed the wall's vibrations: c outweighs what the
 * contacts feed in, and M what the fluid does. */
#include "coupling/internal.h"
#include "grains/laws.h"

/* c, over a step times the stiffness of one contact for each D² of the wall. */
#define DAMPING 0.25

/* M, in steps, over all that resists the wall's speed. */
#define INERTIA 20.0

/* The drag on a wall that moves through the fluid, in η w A/D: Darcy's law for a packed slab. */
#define DARCY_DRAG 1500.0

double loaded_wall_force(Simulation *simulation)
{
    FixedSum sum = {0};
    const Grain *grains = dem_grains(simulation->dem);
    for (size_t i = 0; i < dem_count(simulation->dem); i++)
        if (grains[i].group == GROUP_UPPER_WALL && ghosts_is_owned(simulation->ghosts, i))
            fixed_sum_add(&sum, grains[i].force.z);
    simulation_add_across_ranks(simulation, &sum, sizeof sum);
    return fixed_sum_value(sum);
}

void loaded_wall_advance(Simulation *simulation)
{
    const GrainModel *model = &simulation->setup.model;
    const Rheometer *cell = &simulation->setup.experiment.rheometer;
    if (cell->load == 0)
        return;
    const double size = cell->grain_size;
    const double stiffness =
        contact_law(model).k_n * model->density_ratio * sphere_volume(size) / 2;
    const double damping = DAMPING * stiffness / (size * size);
    const double mass = INERTIA * (damping + DARCY_DRAG * model->viscosity / size + 1);
    const double excess = loaded_wall_force(simulation) / (model->lx * model->ly) - cell->load;

    WallMotion *wall = &simulation->wall;
    wall->lift += wall->speed;
    wall->speed += (excess - damping * wall->speed) / mass;
    Grain *grains = dem_grains(simulation->dem);
    for (Grain *grain = grains; grain < grains + dem_count(simulation->dem); grain++) {
        if (grain->group != GROUP_UPPER_WALL)
            continue;
        grain->velocity.z = wall->speed;
        /* The top plane stays clear, to give the pore pressure. */
        if (grain->position.z + grain->diameter / 2 > model->lz - 1 && !simulation->failed_at) {
            simulation->failed_at = simulation->step;
            error_format(&simulation->failure, STATUS_FAILURE,
                         "at step %lld the grains have lifted the upper wall to the lid: pack them "
                         "for this J, with bedgen --viscous-number %g",
                         (long long)simulation->step, cell->viscous_number);
        }
    }
}
