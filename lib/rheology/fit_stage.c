#include "rheology/fit_stage.h"

#include "analysis/series.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

enum { STEPS_PER_DECADE = 3, SPARE_POINTS = 2 };

/* No measurement is better than this. It keeps rounding errors from deciding about exact data. */
static const double LEAST_SCATTER = 1e-7;

/* Any positive values would do. */
static const Law START = {
    {[PHI_M] = 0.6, [MU_1] = 0.3, [MU_2] = 0.6, [MU_0] = 0.1, [A_MU] = 1.5, [B_MU] = 1}};

typedef struct {
    Coefficient scale; /* COEFFICIENT_COUNT if it is held */
    Unknowns others;
    LIST(Solution) steps;
    Solution best;
} Search;

Range stage_search_range(Coefficient scale)
{
    if (scale == J_F)
        return (Range){1e-6, 1};
    return scale == J_C ? (Range){1e-12, 1e-2} : (Range){1e-3, 1e3};
}

Range interval_around(Coefficient coefficient, double value, double width)
{
    if (coefficient_is_scale(coefficient))
        return (Range){value * exp(-width), value * exp(width)};
    return (Range){value - width, value + width};
}

static void step_through_scale(const Curve *curve, Law start, Search *search)
{
    const Range range = stage_search_range(search->scale);
    const long last = lround(STEPS_PER_DECADE * log10(range.high / range.low));
    for (long i = 0; i == 0 || i <= last; i++) {
        start.value[search->scale] = range.low * pow(10, (double)i / STEPS_PER_DECADE);
        *LIST_APPEND(search->steps) = curve_solve(curve, &search->others, &start);
    }
}

/* Refines each step that is better than its neighbours: two valleys may be nearly as deep. */
static void refine_steps(const Curve *curve, const Unknowns *unknowns, Search *search)
{
    const Solution *steps = search->steps.items;
    const size_t last = search->steps.count - 1;
    search->best = steps[0];
    for (size_t i = 0; i <= last; i++) {
        if ((i > 0 && steps[i - 1].squares <= steps[i].squares) ||
            (i < last && steps[i + 1].squares < steps[i].squares))
            continue;
        Solution refined = curve_solve(curve, unknowns, &steps[i].law);
        if (!range_holds(stage_search_range(search->scale), refined.law.value[search->scale])) {
            refined = steps[i];
            refined.variance[search->scale] = INFINITY;
        }
        if (refined.squares <= search->best.squares)
            search->best = refined;
    }
}

static Search search_best(const Curve *curve, const Unknowns *unknowns, Law start)
{
    Search search = {.scale = COEFFICIENT_COUNT};
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        start.value[c] = START.value[c];
        if (coefficient_is_scale(c))
            search.scale = c;
        else
            search.others.items[search.others.count++] = c;
    }
    if (search.scale == COEFFICIENT_COUNT) {
        search.best = curve_solve(curve, unknowns, &start);
    } else {
        step_through_scale(curve, start, &search);
        refine_steps(curve, unknowns, &search);
    }
    return search;
}

/* Widens the intervals to every law whose sum of squares is below the limit. */
static void admit_other_scales(const Search *search, double limit, Estimate estimates[])
{
    for (size_t i = 0; i < search->steps.count; i++) {
        const Solution *step = &search->steps.items[i];
        if (step->squares >= limit)
            continue;
        const bool at_end = i == 0 || i + 1 == search->steps.count;
        range_widen(
            &estimates[search->scale].interval,
            interval_around(search->scale, step->law.value[search->scale], at_end ? INFINITY : 0));
        for (size_t k = 0; k < search->others.count; k++) {
            const Coefficient c = search->others.items[k];
            const double width = sqrt(step->variance[c] * (limit - step->squares));
            range_widen(&estimates[c].interval, interval_around(c, step->law.value[c], width));
        }
    }
}

/* Points that have errors can lie closer to the law than those allow only by chance. If they lie
 * further off, their errors were too small. So the wider interval counts. */
static void estimate(const Search *search, const Unknowns *unknowns, const Curve *curve,
                     double confidence, Estimate estimates[])
{
    const Solution *best = &search->best;
    const double freedom = (double)(curve->count - unknowns->count);
    const double seen = fmax(sqrt(best->squares / freedom), LEAST_SCATTER);
    const double stated = curve->weighted ? 1 : 0;
    const double reach = fmax(series_student(confidence, freedom) * seen,
                              gsl_cdf_ugaussian_Pinv((1 + confidence) / 2) * stated);
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        const double value = best->law.value[c], spread = sqrt(best->variance[c]);
        estimates[c] = estimate_without_error(value, ORIGIN_FITTED);
        estimates[c].error = fmax(seen, stated) * spread * (coefficient_is_scale(c) ? value : 1);
        estimates[c].interval = interval_around(c, value, reach * spread);
    }
    admit_other_scales(search, best->squares + reach * reach, estimates);
}

static void conclude(Search *search, const Curve *curve, const Unknowns *unknowns,
                     double confidence, Law *law, Estimate estimates[])
{
    const bool solved = isfinite(search->best.squares);
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        law->value[c] = solved ? search->best.law.value[c] : NAN;
    }
    if (solved && estimates)
        estimate(search, unknowns, curve, confidence, estimates);
    free(search->steps.items);
}

void stage_fit(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
               Estimate estimates[COEFFICIENT_COUNT])
{
    Search search = {.best.squares = INFINITY};
    if (curve->count >= unknowns->count + SPARE_POINTS)
        search = search_best(curve, unknowns, *law);
    conclude(&search, curve, unknowns, confidence, law, estimates);
}

void stage_refine(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
                  Estimate estimates[COEFFICIENT_COUNT])
{
    Search search = {.best.squares = INFINITY};
    if (curve->count >= unknowns->count + SPARE_POINTS)
        search.best = curve_solve(curve, unknowns, law);
    conclude(&search, curve, unknowns, confidence, law, estimates);
}
