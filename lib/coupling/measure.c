/* What is measured of a running simulation. */
#include "coupling/internal.h"
#include "fluid/plane_sums.h"

#include <stdlib.h>

void measure_create(Simulation *simulation)
{
    const size_t planes = (size_t)simulation->setup.model.lz;
    simulation->sample = sample_create(planes);
    PlaneMeans *const both[] = {&simulation->planes, &simulation->earlier_planes};
    for (size_t k = 0; k < LENGTH(both); k++)
        *both[k] = (PlaneMeans){.step = -1,
                                .velocity = memory_new(planes, sizeof(double)),
                                .cells = memory_new(planes, sizeof(double)),
                                .densities = memory_new(planes, sizeof(double))};
}

void measure_free(Simulation *simulation)
{
    sample_free(&simulation->sample);
    free(simulation->sampled_grains);
    PlaneMeans *const both[] = {&simulation->planes, &simulation->earlier_planes};
    for (size_t k = 0; k < LENGTH(both); k++) {
        free(both[k]->velocity);
        free(both[k]->cells);
        free(both[k]->densities);
    }
}

static void find_plane_means(const Simulation *simulation, PlaneMeans *means)
{
    const size_t planes = (size_t)simulation->domains.cells[2];
    PlaneMoments *sums = memory_new(planes, sizeof *sums);
    for (int z = 0; z < simulation->box.size[2]; z++)
        sums[simulation->box.origin[2] + z] = plane_moments(&simulation->fluid, z);
    simulation_add_across_ranks(simulation, sums, planes * sizeof *sums);

    double density = 0, all_cells = 0;
    for (size_t z = 0; z < planes; z++) {
        const double cells = means->cells[z] = (double)sums[z].cells;
        means->velocity[z] =
            cells > 0 ? fixed_sum_value(sums[z].momentum) / cells - simulation->fluid.body_force / 2
                      : 0;
        means->densities[z] = cells > 0 ? fixed_sum_value(sums[z].density) / cells : 0;
        density += fixed_sum_value(sums[z].density);
        all_cells += cells;
    }
    means->all_cells = all_cells;
    means->density = all_cells > 0 ? density / all_cells : 0;
    means->step = simulation->step;
    free(sums);
}

const PlaneMeans *simulation_plane_means(Simulation *simulation)
{
    const PlaneMeans last = simulation->planes;
    if (last.step == simulation->step)
        return &simulation->planes;
    simulation->planes = simulation->earlier_planes;
    simulation->earlier_planes = last;
    find_plane_means(simulation, &simulation->planes);
    return &simulation->planes;
}

/* The lattice never damps a momentum that changes sign from cell to cell and from step to step. It
 * is faster than the creep deep in a bed, and would pass for steady in samples an even number of
 * steps apart; in the mean of two steps it cancels. */
static void sample_planes(Simulation *simulation, SimulationSample *sample)
{
    const PlaneMeans *now = simulation_plane_means(simulation);
    const PlaneMeans *earlier = &simulation->earlier_planes;
    const PlaneMeans *before = now->step > 0 && earlier->step == now->step - 1 ? earlier : now;
    for (int z = 0; z < simulation->domains.cells[2]; z++) {
        sample->fluid_velocity[z] = now->velocity[z];
        sample->fluid_cells[z] = now->cells[z];
        sample->two_step_velocity[z] = (before->velocity[z] + now->velocity[z]) / 2;
    }
    sample->mean_density = now->density;
}

static void add_vector(FixedSum sum[3], Vec3 term)
{
    for (int axis = 0; axis < 3; axis++)
        fixed_sum_add(&sum[axis], vec3_at(term, axis));
}

static Vec3 vector_value(const FixedSum sum[3])
{
    return (Vec3){fixed_sum_value(sum[0]), fixed_sum_value(sum[1]), fixed_sum_value(sum[2])};
}

static void sample_walls(Simulation *simulation, SimulationSample *sample)
{
    FixedSum sums[WALL_COUNT][3] = {0};
    /* The leaving populations meet the walls half a step from now. */
    simulation_move_walls(simulation, experiment_forcing(&simulation->setup.experiment,
                                                         (double)simulation->step + 0.5));
    fluid_add_wall_forces(&simulation->fluid, sums[WALL_FLOOR], sums[WALL_LID]);
    const Grain *grains = dem_grains(simulation->dem);
    for (size_t i = 0; i < dem_count(simulation->dem); i++) {
        if (!ghosts_is_owned(simulation->ghosts, i))
            continue;
        for (WallSide side = 0; side < WALL_COUNT; side++)
            add_vector(sums[side], dem_wall_force(simulation->dem, i, wall_id(side)));
        if (!grain_is_free(&grains[i]))
            add_vector(sums[GRAIN_GROUPS[grains[i].group].wall], grains[i].force);
    }
    simulation_add_across_ranks(simulation, sums, sizeof sums);
    sample->lid_force = vector_value(sums[WALL_LID]);
    sample->floor_force = vector_value(sums[WALL_FLOOR]);
    sample->wall_load = loaded_wall_force(simulation);
    sample->wall_lift = simulation->wall.lift;
}

Grain *simulation_gather_grains(Simulation *simulation, size_t *total)
{
    const Grain *grains = dem_grains(simulation->dem);
    Grain *owned = memory_resize(NULL, dem_count(simulation->dem), sizeof *owned);
    size_t count = 0;
    for (size_t i = 0; i < dem_count(simulation->dem); i++)
        if (ghosts_is_owned(simulation->ghosts, i))
            owned[count++] = grains[i];
    Grain *gathered = comm_gather(&simulation->messages.comm, owned, count, sizeof *owned, total);
    Grain *ordered = memory_resize(owned, *total, sizeof *ordered);
    for (size_t i = 0; i < *total; i++)
        ordered[gathered[i].id] = gathered[i];
    free(gathered);
    return ordered;
}

void simulation_sample(Simulation *simulation, SimulationSample *sample)
{
    *sample = simulation->sample;
    sample->step = simulation->step;
    sample->removed_density = simulation->removal.total;
    sample->largest_overlap = dem_largest_overlap(simulation->dem);
    comm_max(&simulation->messages.comm, &sample->largest_overlap, 1);
    sample_planes(simulation, sample);
    sample_walls(simulation, sample);
    stress_sample(simulation, sample);
    free(simulation->sampled_grains);
    sample->grains = simulation->sampled_grains =
        simulation_gather_grains(simulation, &sample->grain_count);
}

void simulation_get_fields(const Simulation *simulation, int z, float *velocity, float *pressure,
                           GrainId *grain)
{
    const Fluid *fluid = &simulation->fluid;
    size_t sphere_count = 0, at = 0;
    const Sphere *spheres = mapping_spheres(simulation->mapping, &sphere_count);
    const Grain *grains = dem_grains(simulation->dem);
    for (int y = 0; y < simulation->box.size[1]; y++) {
        for (int x = 0; x < simulation->box.size[0]; x++, at++) {
            const Cell cell = {x, y, z - simulation->box.origin[2]};
            const SphereIndex sphere = solid_mask_at(&fluid->mask, cell);
            const Moments moments = sphere == FLUID
                                        ? fluid_moments(fluid, cell)
                                        : (Moments){0, sphere_velocity_at(&spheres[sphere], cell)};
            for (int axis = 0; axis < 3; axis++)
                velocity[3 * at + (size_t)axis] = (float)vec3_at(moments.velocity, axis);
            pressure[at] = (float)(moments.density / 3);
            grain[at] =
                sphere == FLUID ? -1 : grains[mapping_grain_of(simulation->mapping, sphere)].id;
        }
    }
}
