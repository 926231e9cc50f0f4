#include "packing/packing.h"

#include "grains/dem.h"
#include "grains/neighbours.h"

#include <gsl/gsl_sort.h>
#include <stdlib.h>

/* In diameters. An image that was written to a file has been rounded. */
#define SAME_PLACE 0.01

void packing_free(Packing *packing)
{
    free(packing->grains);
    *packing = (Packing){0};
}

double packing_mean_diameter(const Packing *packing)
{
    return grains_mean_diameter(packing->grains, packing->count);
}

double packing_largest_diameter(const Packing *packing)
{
    double largest = 0;
    for (size_t i = 0; i < packing->count; i++)
        largest = fmax(largest, packing->grains[i].diameter);
    return largest;
}

double packing_top(const Packing *packing)
{
    double top = 0;
    for (size_t i = 0; i < packing->count; i++)
        top = fmax(top, packing->grains[i].position.z + packing->grains[i].diameter / 2);
    return top;
}

Extent packing_extent(const Packing *packing, int axis, double radii)
{
    Extent extent = {INFINITY, -INFINITY};
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const double centre = vec3_at(grain->position, axis), reach = radii * grain->diameter / 2;
        extent = (Extent){fmin(extent.low, centre - reach), fmax(extent.high, centre + reach)};
    }
    return extent;
}

bool packing_has_free_grains(const Packing *packing)
{
    for (size_t i = 0; i < packing->count; i++)
        if (grain_is_free(&packing->grains[i]))
            return true;
    return false;
}

double packing_log_deviation(const Packing *packing)
{
    double mean = 0, squares = 0;
    for (size_t i = 0; i < packing->count; i++)
        mean += log(packing->grains[i].diameter) / (double)packing->count;
    for (size_t i = 0; i < packing->count; i++)
        squares += pow(log(packing->grains[i].diameter) - mean, 2);
    return packing->count > 0 ? sqrt(squares / (double)packing->count) : NAN;
}

double *packing_sorted_diameters(const Packing *packing)
{
    double *diameters = memory_new(packing->count + 1, sizeof *diameters);
    for (size_t i = 0; i < packing->count; i++)
        diameters[i] = packing->grains[i].diameter;
    gsl_sort(diameters, 1, packing->count);
    return diameters;
}

Closeness packing_closeness(const Packing *packing, double gap)
{
    IndexPairs pairs = {0};
    neighbours_find(packing->grains, packing->count, packing->lx, packing->ly, gap, &pairs);
    Closeness closeness = {.count = pairs.count};
    for (size_t k = 0; k < pairs.count; k++) {
        const Grain *a = &packing->grains[pairs.items[k].first];
        const Grain *b = &packing->grains[pairs.items[k].second];
        const double distance =
            vec3_norm(nearest_image(vec3_sub(b->position, a->position), packing->lx, packing->ly));
        const double overlap =
            ((a->diameter + b->diameter) / 2 - distance) / fmin(a->diameter, b->diameter);
        if (overlap > closeness.largest_overlap)
            closeness = (Closeness){pairs.count, overlap, a->id, b->id};
    }
    free(pairs.items);
    return closeness;
}

size_t packing_drop_images(Packing *packing)
{
    IndexPairs pairs = {0};
    neighbours_find(packing->grains, packing->count, packing->lx, packing->ly, 0, &pairs);
    bool *is_image = memory_new(packing->count + 1, sizeof *is_image);
    for (size_t k = 0; k < pairs.count; k++) {
        const Grain *a = &packing->grains[pairs.items[k].first];
        const Grain *b = &packing->grains[pairs.items[k].second];
        const Vec3 apart =
            nearest_image(vec3_sub(b->position, a->position), packing->lx, packing->ly);
        if (a->diameter == b->diameter && vec3_norm(apart) < SAME_PLACE * a->diameter)
            is_image[(a > b ? a : b) - packing->grains] = true;
    }
    const size_t before = packing->count;
    packing->count = 0;
    for (size_t i = 0; i < before; i++)
        if (!is_image[i]) {
            packing->grains[packing->count] = packing->grains[i];
            packing->grains[packing->count].id = (GrainId)packing->count;
            packing->count++;
        }
    free(is_image);
    free(pairs.items);
    return before - packing->count;
}

bool packing_check(const Packing *packing, Error *error)
{
    if (!(fmin(packing->lx, packing->ly) >= 2 &&
          fmax(packing->lx, packing->ly) <= PACKING_LONGEST_SIDE))
        return FAIL(error, "a box of %g x %g cells is outside the limits of 2 to %g along a side",
                    packing->lx, packing->ly, PACKING_LONGEST_SIDE);
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const Vec3 p = grain->position;
        if (!(grain->density >= 0 && grain->density <= MOST_DENSITY_RATIO))
            return FAIL(error, "grain %d has a density ratio of %g", grain->id, grain->density);
        if (!(p.z >= 0))
            return FAIL(error, "the centre of grain %d is below the floor, at z = %g", grain->id,
                        p.z);
        if (!(p.z <= PACKING_LONGEST_SIDE && fmax(fabs(p.x), fabs(p.y)) <= 1e9))
            return FAIL(error, "grain %d lies too far away, at (%g, %g, %g)", grain->id, p.x, p.y,
                        p.z);
    }
    return dem_check_box(packing->lx, packing->ly, packing->grains, packing->count, error);
}
