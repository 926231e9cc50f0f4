#include "packing/cell.h"

#include "base/memory.h"
#include "grains/dem.h"
#include "packing/cloud.h"
#include "packing/planes.h"
#include "packing/pour.h"

#include <stdlib.h>

/* A slab from the middle of a random bed is rough, and has no order to pass on to the grains that
 * it touches. It is cut this many walls' thicknesses above the floor, which has layered the bed. */
#define LAYERED 1.0

#define ABOVE_FLOOR 1.0 /* cells */

static size_t count_for(const Sizes *sizes, const CellShape *shape, double solid_height)
{
    return (size_t)fmax(1, round(solid_height * shape->lx * shape->ly / sizes_mean_volume(sizes)));
}

/* The walls do not depend on the contacts or the flow of the run, so any weight will do. */
static bool pour_for_walls(const Sizes *sizes, const CellShape *shape, gsl_rng *random,
                           Packing *bed, Error *error)
{
    const double phi = sizes_close_packing(sizes_log_deviation(sizes));
    const Recipe recipe = {.sizes = *sizes,
                           .count = count_for(sizes, shape, phi * (LAYERED + 2.5) * shape->wall),
                           .seed = gsl_rng_uniform_int(random, INT32_MAX),
                           .damp_below = INFINITY};
    const GrainModel model = {.lx = shape->lx,
                              .ly = shape->ly,
                              .density_ratio = 2,
                              .gravity = 2 * sizes_mean(sizes), /* a fall time of 1 */
                              .restitution = 0.6,
                              .friction = 0.15,
                              .poisson = 0.22,
                              .collision_time = 0.05 * sizes_mean(sizes) / shape->wall};
    return pour_check(&recipe, &model, error) && pour(&recipe, &model, bed, &(Settling){0}, error);
}

/* Takes the grains that lie wholly beyond the height `back`, with their centres less than a wall's
 * thickness from it. `inwards` is 1 for the lower wall and −1 for the upper. */
static void cut_wall(const Packing *bed, double back, double thickness, int inwards,
                     double new_back, Packing *packing)
{
    for (const Grain *grain = bed->grains; grain < bed->grains + bed->count; grain++) {
        const double depth = inwards * (grain->position.z - back);
        if (depth < grain->diameter / 2 || depth >= thickness)
            continue;
        Grain *copy = &packing->grains[packing->count];
        *copy = *grain;
        copy->id = (GrainId)packing->count++;
        copy->group = inwards > 0 ? GROUP_LOWER_WALL : GROUP_UPPER_WALL;
        copy->position.z += new_back - back;
    }
}

bool cell_assemble(const Sizes *sizes, const CellShape *shape, gsl_rng *random, Packing *packing,
                   Error *error)
{
    Packing bed = {0};
    if (!pour_for_walls(sizes, shape, random, &bed, error))
        return false;
    const size_t count = count_for(sizes, shape, shape->phi * shape->height);
    *packing = (Packing){shape->lx, shape->ly, memory_new(count + bed.count, sizeof(Grain)), count};
    cloud_draw(sizes, packing->grains, count);
    const bool fits = dem_check_box(shape->lx, shape->ly, packing->grains, count, error) ||
                      FAIL_IN(error, "widen the box or lower --max-diameter");
    if (fits) {
        cloud_scatter(packing->grains, count, shape->lx, shape->ly, 0, random);
        const double reach = shape->wall + packing_largest_diameter(&bed) / 2; /* of a wall */
        const double stretch = fmax(1, shape->height / packing_top(packing));
        for (Grain *grain = packing->grains; grain < packing->grains + count; grain++)
            grain->position.z = ABOVE_FLOOR + reach + stretch * grain->position.z;
        const double upper_back = packing_top(packing) + reach, cut = LAYERED * shape->wall;
        cut_wall(&bed, cut, shape->wall, 1, ABOVE_FLOOR, packing);
        cut_wall(&bed, cut + 2 * shape->wall, shape->wall, -1, upper_back, packing);
    }
    packing_free(&bed);
    return fits;
}

CellMeasures cell_measure(const Packing *packing)
{
    CellMeasures cell = {.top = INFINITY};
    Packing core = {.grains = memory_new(packing->count, sizeof(Grain))};
    double cubes = 0, fourths = 0;
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        if (grain->group == GROUP_LOWER_WALL)
            cell.bottom = fmax(cell.bottom, grain->position.z);
        if (grain->group == GROUP_UPPER_WALL)
            cell.top = fmin(cell.top, grain->position.z);
        if (!grain_is_free(grain))
            continue;
        core.grains[core.count++] = *grain;
        cubes += sphere_volume(grain->diameter);
        fourths += sphere_volume(grain->diameter) * grain->diameter;
    }
    const bool whole = core.count > 0 && cell.bottom > 0 && isfinite(cell.top);
    if (whole) {
        double *diameters = packing_sorted_diameters(&core);
        cell.fine = diameters[core.count / 100];
        free(diameters);
        cell.size = fourths / cubes;
        const double gap = cell.top - cell.bottom, phi = cubes / (gap * packing->lx * packing->ly);
        cell.lz = ceil(packing_top(packing) + cell_clearance(gap, phi));
    }
    packing_free(&core);
    return whole && cell.top > cell.bottom ? cell : (CellMeasures){0};
}
