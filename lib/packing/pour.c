#include "packing/pour.h"

#include "base/memory.h"
#include "base/memory_limit.h"
#include "grains/dem.h"
#include "packing/densities.h"
#include "packing/planes.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_POURS = 40 };

/* The most that settling holds at once, with room to spare. */
#define BYTES_PER_GRAIN 2000.0

/* The first guess of a bed's height is V/(A φ) + SURFACE d, with φ a little under close packing. */
#define UNDER_CLOSE_PACKING 0.02
#define SURFACE 0.15

/* The height that one grain adds to the bed. In a graded one, neighbours are of about one size. */
static double height_per_grain(const Recipe *recipe, double lx, double ly)
{
    const double spread =
        recipe->grading == GRADING_MIXED ? sizes_log_deviation(&recipe->sizes) : 0;
    const double phi = sizes_close_packing(spread) - UNDER_CLOSE_PACKING;
    return sizes_mean_volume(&recipe->sizes) / (phi * lx * ly);
}

static double height_below(const Recipe *recipe)
{
    return recipe->onto ? planes_survey(recipe->onto).height : 0;
}

/* A bed that is poured onto has its surface already. */
static double height_of_surface(const Recipe *recipe)
{
    return recipe->onto ? 0 : SURFACE * sizes_mean(&recipe->sizes);
}

double pour_expected_height(const Recipe *recipe, double lx, double ly)
{
    if (recipe->count == 0)
        return height_below(recipe) + recipe->height;
    return height_below(recipe) + (double)recipe->count * height_per_grain(recipe, lx, ly) +
           height_of_surface(recipe);
}

double pour_expected_count(const Recipe *recipe, double lx, double ly)
{
    if (recipe->count > 0)
        return (double)recipe->count;
    return (recipe->height - height_of_surface(recipe)) / height_per_grain(recipe, lx, ly);
}

static size_t whole_count(double count)
{
    return (size_t)round(fmin(fmax(count, 1), PACKING_MOST_GRAINS));
}

double pour_expected_largest(const Recipe *recipe, double lx, double ly)
{
    const size_t count = whole_count(pour_expected_count(recipe, lx, ly));
    return sizes_sample(&recipe->sizes, count - 1, count);
}

double pour_settled_height(const Packing *packing)
{
    double volume = 0;
    for (size_t i = 0; i < packing->count; i++)
        volume += sphere_volume(packing->grains[i].diameter);
    return volume / ((sizes_close_packing(0) - UNDER_CLOSE_PACKING) * packing->lx * packing->ly) +
           SURFACE * packing_mean_diameter(packing);
}

static bool check_count(double count, Error *error)
{
    const double memory = memory_limit();
    if (count <= PACKING_MOST_GRAINS && count * BYTES_PER_GRAIN <= memory)
        return true;
    return FAIL(error,
                "the bed would hold %.3g grains, and at most %.3g fit in memory: choose a smaller "
                "box or coarser grains",
                count, fmin(PACKING_MOST_GRAINS, memory / BYTES_PER_GRAIN));
}

static bool check_sample(const Packing *packing, Error *error)
{
    return dem_check_box(packing->lx, packing->ly, packing->grains, packing->count, error) ||
           FAIL_IN(error, "widen the box or lower --max-diameter");
}

static double bed_diameter(const Recipe *recipe)
{
    return recipe->onto ? packing_mean_diameter(recipe->onto) : sizes_mean(&recipe->sizes);
}

bool pour_check(const Recipe *recipe, const GrainModel *model, Error *error)
{
    const double expected = pour_expected_count(recipe, model->lx, model->ly);
    const size_t count = whole_count(expected);
    const Packing *bed = recipe->onto;
    Grain largest[3] = {0};
    Packing few = {model->lx, model->ly, largest, count > 1 ? 2 : 1};
    for (size_t i = 0; i < few.count; i++)
        largest[i].diameter = sizes_sample(&recipe->sizes, count - 1 - i, count);
    if (bed)
        largest[few.count++].diameter = packing_largest_diameter(bed);
    return settle_check(model, bed_diameter(recipe), error) &&
           check_count(round(expected) + (bed ? (double)bed->count : 0), error) &&
           check_sample(&few, error);
}

static int32_t next_layer(const Packing *bed)
{
    int32_t highest = 0;
    for (size_t i = 0; i < bed->count; i++)
        highest = bed->grains[i].layer > highest ? bed->grains[i].layer : highest;
    return highest + (highest < INT32_MAX);
}

/* The packing is a cloud above the floor, and becomes the bed with the cloud's grains at rest on
 * it. */
static bool settle_onto(const Packing *bed, const GrainModel *model, double damp_below,
                        Packing *packing, Settling *settling, Error *error)
{
    const size_t count = bed->count + packing->count;
    const double top = packing_top(bed);
    const int32_t layer = next_layer(bed);
    Grain *grains = memory_new(count, sizeof *grains);
    double volume = 0, new_volume = 0;
    for (size_t i = 0; i < count; i++) {
        grains[i] = i < bed->count ? bed->grains[i] : packing->grains[i - bed->count];
        volume += sphere_volume(grains[i].diameter);
        if (i < bed->count) {
            grains[i].group = GROUP_FIXED;
            continue;
        }
        grains[i].id = (GrainId)i;
        grains[i].layer = layer;
        grains[i].position.z += top;
        new_volume += sphere_volume(grains[i].diameter);
    }
    free(packing->grains);
    packing->grains = grains;
    packing->count = count;
    /* settle() shares the energy among all grains. */
    const bool ok =
        settle_mixed(model, damp_below * new_volume / volume, grains, count, settling, error);
    memcpy(grains, bed->grains, bed->count * sizeof *grains);
    return ok;
}

static bool pour_once(const Recipe *recipe, const GrainModel *model, double count, gsl_rng *random,
                      Packing *packing, Settling *settling, Error *error)
{
    if (!check_count(count, error))
        return false;
    packing_free(packing);
    *packing = (Packing){.lx = model->lx, .ly = model->ly, .count = (size_t)count};
    packing->grains = memory_try(packing->count, sizeof(Grain), "the grains", error);
    if (!packing->grains)
        return false;
    cloud_draw(&recipe->sizes, packing->grains, packing->count);
    if (!check_sample(packing, error))
        return false;
    packing_fill_densities(packing, recipe->density);
    cloud_scatter_graded(packing->grains, packing->count, recipe->grading, model->lx, model->ly,
                         settle_speed(model, sizes_mean(&recipe->sizes)), random);
    if (recipe->onto)
        return settle_onto(recipe->onto, model, recipe->damp_below, packing, settling, error);
    return settle_mixed(model, recipe->damp_below, packing->grains, packing->count, settling,
                        error);
}

static bool pour_to_height(const Recipe *recipe, const GrainModel *model, gsl_rng *random,
                           Packing *packing, Settling *settling, Error *error)
{
    const double tolerance = fmax(0.01 * recipe->height, bed_diameter(recipe) / 4);
    const double rise = height_per_grain(recipe, model->lx, model->ly);
    double count = pour_expected_count(recipe, model->lx, model->ly), nearest = INFINITY;
    for (int pours = 1; pours <= MOST_POURS; pours++) {
        count = fmax(count, 1);
        if (!pour_once(recipe, model, round(count), random, packing, settling, error))
            return false;
        const double height = planes_survey(packing).height - height_below(recipe),
                     miss = height - recipe->height;
        if (fabs(miss) <= tolerance)
            return true;
        message_note("%.0f grains gave a height of %.1f cells, not %.1f; pouring again",
                     round(count), height, recipe->height);
        if (fabs(miss) < fabs(nearest - recipe->height))
            nearest = height;
        /* A narrow bed's height scatters from pour to pour, so later misses count for less. */
        count -= miss / rise / sqrt(pours);
    }
    return FAIL(error,
                "none of %d pours came within %.3g cells of a height of %g (the nearest gave "
                "%.3g): choose a deeper or wider bed, or give --count",
                MOST_POURS, tolerance, recipe->height, nearest);
}

bool pour(const Recipe *recipe, const GrainModel *model, Packing *packing, Settling *settling,
          Error *error)
{
    *packing = (Packing){0};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    /* GSL replaces the seed 0 by another. Each layer has its own numbers, lest its grains fall
     * straight onto those of the last. */
    const unsigned long layer = recipe->onto ? (unsigned long)next_layer(recipe->onto) : 0;
    gsl_rng_set(random, recipe->seed + 1 + 0x9E3779B9UL * layer);
    const bool ok =
        recipe->count > 0
            ? pour_once(recipe, model, (double)recipe->count, random, packing, settling, error)
            : pour_to_height(recipe, model, random, packing, settling, error);
    gsl_rng_free(random);
    if (!ok)
        packing_free(packing);
    return ok;
}
