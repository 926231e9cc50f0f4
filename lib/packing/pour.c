#include "packing/pour.h"

#include "base/memory.h"
#include "base/memory_limit.h"
#include "grains/dem.h"
#include "packing/cloud.h"
#include "packing/planes.h"

#include <stdlib.h>

enum { MOST_POURS = 40 };

/* The most that settling holds at once, with room to spare. */
#define BYTES_PER_GRAIN 2000.0

/* The first guess of a bed's height is V/(A φ) + SURFACE d, with φ a little under close packing. */
#define UNDER_CLOSE_PACKING 0.02
#define SURFACE 0.15

/* The height that one grain adds to the bed. */
static double height_per_grain(const Sizes *sizes, double lx, double ly)
{
    const double phi = sizes_close_packing(sizes_log_deviation(sizes)) - UNDER_CLOSE_PACKING;
    return sizes_mean_volume(sizes) / (phi * lx * ly);
}

double pour_expected_height(const Recipe *recipe, double lx, double ly)
{
    if (recipe->count == 0)
        return recipe->height;
    return (double)recipe->count * height_per_grain(&recipe->sizes, lx, ly) +
           SURFACE * sizes_mean(&recipe->sizes);
}

static double expected_count(const Recipe *recipe, double lx, double ly)
{
    if (recipe->count > 0)
        return (double)recipe->count;
    return (recipe->height - SURFACE * sizes_mean(&recipe->sizes)) /
           height_per_grain(&recipe->sizes, lx, ly);
}

static size_t whole_count(double count)
{
    return (size_t)round(fmin(fmax(count, 1), PACKING_MOST_GRAINS));
}

double pour_expected_largest(const Recipe *recipe, double lx, double ly)
{
    const size_t count = whole_count(expected_count(recipe, lx, ly));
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

bool pour_check(const Recipe *recipe, const GrainModel *model, Error *error)
{
    const double expected = expected_count(recipe, model->lx, model->ly);
    const size_t count = whole_count(expected);
    Grain largest[2] = {0};
    const Packing pair = {model->lx, model->ly, largest, count > 1 ? 2 : 1};
    for (size_t i = 0; i < pair.count; i++)
        largest[i].diameter = sizes_sample(&recipe->sizes, count - 1 - i, count);
    return settle_check(model, sizes_mean(&recipe->sizes), error) &&
           check_count(round(expected), error) && check_sample(&pair, error);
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
    cloud_scatter(packing->grains, packing->count, model->lx, model->ly,
                  settle_speed(model, sizes_mean(&recipe->sizes)), random);
    return settle_mixed(model, recipe->damp_below, packing->grains, packing->count, settling,
                        error);
}

static bool pour_to_height(const Recipe *recipe, const GrainModel *model, gsl_rng *random,
                           Packing *packing, Settling *settling, Error *error)
{
    const double d = sizes_mean(&recipe->sizes), tolerance = fmax(0.01 * recipe->height, d / 4);
    const double rise = height_per_grain(&recipe->sizes, model->lx, model->ly);
    double count = expected_count(recipe, model->lx, model->ly), nearest = INFINITY;
    for (int pours = 1; pours <= MOST_POURS; pours++) {
        count = fmax(count, 1);
        if (!pour_once(recipe, model, round(count), random, packing, settling, error))
            return false;
        const double height = planes_survey(packing).height, miss = height - recipe->height;
        if (fabs(miss) <= tolerance)
            return true;
        message_note("%zu grains gave a height of %.1f cells, not %.1f; pouring again",
                     packing->count, height, recipe->height);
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
    /* GSL replaces the seed 0 by another. */
    gsl_rng_set(random, recipe->seed + 1);
    const bool ok =
        recipe->count > 0
            ? pour_once(recipe, model, (double)recipe->count, random, packing, settling, error)
            : pour_to_height(recipe, model, random, packing, settling, error);
    gsl_rng_free(random);
    if (!ok)
        packing_free(packing);
    return ok;
}
