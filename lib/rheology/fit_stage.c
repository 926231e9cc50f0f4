#include "rheology/fit_stage.h"

#include "analysis/series.h"
#include "rheology/search.h"

#include <gsl/gsl_cdf.h>

/* No measurement is better than this. It keeps rounding errors from deciding about exact data. */
static const double LEAST_SCATTER = 1e-7;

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
    const double limit = best->squares + reach * reach;
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        const CoefficientTraits *traits = &curve->model->coefficients[c];
        const double value = best->law.value[c], spread = sqrt(best->variance[c]);
        estimates[c] = estimate_without_error(value, ORIGIN_FITTED);
        estimates[c].error =
            fmax(seen, stated) * spread * (traits->kind == COEFFICIENT_SCALE ? value : 1);
        estimates[c].interval = interval_around(traits, value, reach * spread);
        range_widen(&estimates[c].interval, search_admit(search, c, limit));
        if (c == search->stepped && search_admits_end(search, limit))
            estimates[c].interval = interval_around(traits, value, INFINITY);
    }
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
    search_free(search);
}

void stage_fit(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
               Estimate estimates[])
{
    const CoefficientTraits *coefficients = curve->model->coefficients;
    Coefficient stepped = MOST_COEFFICIENTS;
    Grid grid = {0};
    for (size_t k = 0; k < unknowns->count; k++)
        if (coefficients[unknowns->items[k]].grid.steps > 0) {
            stepped = unknowns->items[k];
            grid = coefficients[stepped].grid;
        }
    Search search = {.best.squares = INFINITY};
    if (curve->count >= unknowns->count + SPARE_POINTS)
        search = search_best(curve, unknowns, *law, stepped, grid);
    conclude(&search, curve, unknowns, confidence, law, estimates);
}

void stage_refine(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
                  Estimate estimates[])
{
    Search search = {.best.squares = INFINITY};
    if (curve->count >= unknowns->count + SPARE_POINTS)
        search.best = curve_solve(curve, unknowns, law);
    conclude(&search, curve, unknowns, confidence, law, estimates);
}
