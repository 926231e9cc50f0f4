/* A rheometer's upper wall at a held pressure. It rises and sinks by
 *
 *     M dw/dt = F − P A − c w
 *
 * where F is the force of grains and fluid on it. In the mean w is 0, so F is the load P A whatever
 * M and c are. F is known a step late, which would feed the wall's vibrations: c outweighs what the
 * contacts feed in, and M what the fluid does. */
#include "coupling/internal.h"
#include "experiment/kinds.h"
#include "grains/laws.h"

/* c, over a step times the stiffness of one contact for each D² of the wall. */
#define DAMPING 0.25

/* Besides, an excess of P moves the wall no faster than this times the walls' relative speed. */
#define MOBILITY 0.3

/* M is that of a layer of fluid so many D (1 + ν) thick, and so many steps times c. */
#define THICKNESS 3.0
#define INERTIA 4.0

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
    const double damping = DAMPING * stiffness / (size * size) +
                           cell->load / (MOBILITY * flow_scales(&simulation->setup).speed);
    const double mass = THICKNESS * size * (1 + model->viscosity) + INERTIA * damping;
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
