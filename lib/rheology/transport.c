#include "rheology/transport.h"

#include "analysis/series.h"
#include "rheology/continuum.h"
#include "rheology/search.h"

#include <math.h>
#include <stdlib.h>

void transport_add_run(FitSet *fits, TransportRun run)
{
    *LIST_APPEND(fits->runs) = run;
}

static int by_shields(const void *a, const void *b)
{
    const TransportRun *one = a, *other = b;
    const double order =
        one->shields != other->shields ? one->shields - other->shields : one->flux - other->flux;
    return (order > 0) - (order < 0);
}

/* SI units change the last bits. */
static bool is_same_run(const TransportRun *a, const TransportRun *b)
{
    return fabs(a->shields - b->shields) <= 1e-12 * a->shields &&
           fabs(a->flux - b->flux) <= 1e-12 * fabs(a->flux);
}

size_t transport_order_runs(FitSet *fits)
{
    TransportRun *runs = fits->runs.items;
    const size_t given = fits->runs.count;
    if (given > 1)
        qsort(runs, given, sizeof *runs, by_shields);
    fits->runs.count = 0;
    for (size_t r = 0; r < given; r++)
        if (r == 0 || !is_same_run(&runs[fits->runs.count - 1], &runs[r]))
            runs[fits->runs.count++] = runs[r];
    return given - fits->runs.count;
}

void transport_add_bed(FitSet *fits, const BedFit *bed)
{
    const Findings *f = &bed->findings;
    if (f->runs > 0 && f->shields > 0 && isfinite(f->shields + f->flux_viscous))
        transport_add_run(fits, (TransportRun){f->shields, f->flux_viscous, f->flux_viscous_error,
                                               f->mobile_depth, f->mobile_depth_error, f->moving,
                                               f->relative_gradient, f->recipe});
}

/* Without mu_1, nothing is known below the points. The best curve may fall to 0 there, and would
 * then flow to any depth. */
static double lowest_known_J(const FitSet *fits, const BedFit *bed)
{
    if (!isnan(bed->estimates[MU_1].value))
        return 0;
    Curve flow = curve_select(&bed->points, &MODELS[MODEL_FLOW], fit_set_flow_range(fits), false);
    const double lowest = flow.J_reached.low;
    curve_free(&flow);
    return lowest;
}

double transport_share_beyond(const BedFit *bed)
{
    const Findings *f = &bed->findings;
    const double lowest = isnan(bed->estimates[MU_1].value) ? f->J_low : 0;
    return isnan(f->J_high) ? NAN
                            : continuum_above(f->J_high, &bed->curve, 1, 0).flux /
                                  continuum_above(lowest, &bed->curve, 1, 0).flux;
}

void transport_of_continuum(const FitSet *fits, BedFit *bed, double shields)
{
    Findings *f = &bed->findings;
    /* The continuum lies level, so it is no match for a bed on a slope. */
    f->continuum_shields = !isnan(shields) ? shields : fabs(f->slope) > 0 ? NAN : f->shields;
    /* A gradient that drives the bed alone goes as the Shields number. */
    const double gradient = f->relative_gradient * f->continuum_shields / f->shields;
    const double lowest = lowest_known_J(fits, bed);
    const Continuum continuum =
        f->moving == 0 || !(f->continuum_shields > 0) || isinf(f->continuum_shields)
            ? (Continuum){NAN, NAN}
            : continuum_above(lowest, &bed->curve, f->continuum_shields,
                              isnan(gradient) ? 0 : gradient);
    f->continuum_flux = continuum.flux;
    f->continuum_depth = lowest == 0 ? continuum.depth : NAN;
    if (bed_is_prediction(bed)) {
        f->shields = f->continuum_shields;
        f->flux_viscous = continuum.flux;
        f->mobile_depth = continuum.depth;
    }
}

static bool is_fitted(const TransportRun *run)
{
    return run->moving != 0 && run->flux > 0;
}

/* Of all runs, or of those that are fitted. */
static size_t count_levels(const FitSet *fits, bool all)
{
    size_t levels = 0;
    double next_level = 0;
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        if ((all || is_fitted(run)) && run->shields > next_level) {
            levels++;
            next_level = SHIELDS_LEVEL_RATIO * run->shields;
        }
    }
    return levels;
}

bool transport_is_swept(const FitSet *fits)
{
    const TransportRun *runs = fits->runs.items;
    for (size_t r = 1; r < fits->runs.count; r++)
        if (fabs(runs[r].recipe - runs[0].recipe) > 0 ||
            (fabs(runs[r].relative_gradient) > 0) != (fabs(runs[0].relative_gradient) > 0))
            return false;
    return count_levels(fits, true) > 1;
}

const CoefficientTraits TRANSPORT_COEFFICIENTS[TRANSPORT_COUNT] = {
    [TRANSPORT_EXPONENT] = {"exponent", .kind = COEFFICIENT_FREE, .start = 2},
    [TRANSPORT_THRESHOLD] = {"threshold", .kind = COEFFICIENT_FREE}, /* see search_thresholds() */
    [TRANSPORT_PREFACTOR] = {"prefactor", .kind = COEFFICIENT_SCALE, .start = 1},
};

static double log_flux(const Law *law, double shields)
{
    const double *c = law->value;
    return log(c[TRANSPORT_PREFACTOR]) +
           c[TRANSPORT_EXPONENT] * log(shields - c[TRANSPORT_THRESHOLD]);
}

static Law log_flux_gradient(const Law *law, double shields)
{
    const double excess = shields - law->value[TRANSPORT_THRESHOLD];
    return (Law){{
        [TRANSPORT_EXPONENT] = log(excess),
        [TRANSPORT_THRESHOLD] = -law->value[TRANSPORT_EXPONENT] / excess,
        [TRANSPORT_PREFACTOR] = 1,
    }};
}

static const Model TRANSPORT = {
    TRANSPORT_COEFFICIENTS,
    {{TRANSPORT_EXPONENT, TRANSPORT_THRESHOLD, TRANSPORT_PREFACTOR}, TRANSPORT_COUNT},
    .value = log_flux,
    .gradient = log_flux_gradient};

/* The Shields number stands in the place of J. It is weighted if every run has an error. */
static Curve select_runs(const FitSet *fits)
{
    Curve curve = {.model = &TRANSPORT,
                   .weighted = true,
                   .points = memory_new(fits->runs.count, sizeof *curve.points),
                   .J_reached = {NAN, NAN}};
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        if (!is_fitted(run))
            continue;
        const double error = fabs(run->flux_error / run->flux);
        curve.points[curve.count++] =
            (CurvePoint){run->shields, log(run->flux), error, NAN, .weight = 1};
        curve.weighted &= error > 0;
        range_widen(&curve.J_reached, (Range){run->shields, run->shields});
    }
    return curve;
}

/* Each run has its own variance of ln q, and `shared`. If that is infinite, all count alike. */
static void weigh_runs(Curve *curve, double shared)
{
    for (CurvePoint *point = curve->points; point < curve->points + curve->count; point++)
        point->weight = isinf(shared) ? 1 : 1 / sqrt(point->error * point->error + shared);
}

/* So many, from 0 to just under the weakest run. */
static Search search_thresholds(const Curve *curve, int count)
{
    const Grid grid = {{0, curve->J_reached.low * (count - 1) / count}, count - 1};
    return search_best(curve, &TRANSPORT.own, (Law){0}, TRANSPORT_THRESHOLD, grid);
}

static double least_squares(Curve *curve, double shared)
{
    enum { COARSE_THRESHOLDS = 100 };
    weigh_runs(curve, shared);
    Search search = search_thresholds(curve, COARSE_THRESHOLDS);
    search_free(&search);
    return search.best.squares;
}

/* The variance between seeds, which the runs' own errors miss: the least that makes the weighted
 * squares no more than their degrees of freedom (Paule and Mandel 1982). */
static double shared_variance(Curve *curve, double freedom)
{
    enum { HALVINGS = 12 };
    if (least_squares(curve, 0) <= freedom)
        return 0;
    double low = 0, high = sqrt(least_squares(curve, INFINITY) / freedom);
    for (int k = 0; k < HALVINGS; k++) {
        const double middle = (low + high) / 2;
        *(least_squares(curve, middle * middle) > freedom ? &low : &high) = middle;
    }
    return high * high;
}

/* Exponent and threshold trade against each other along a curved valley. So the intervals come from
 * the steps alone, and the values from the best of those. */
static void fit_law(Curve *curve, double confidence, TransportLaw *law)
{
    enum { THRESHOLDS = 4000 };
    const double freedom = (double)curve->count - TRANSPORT_COUNT;
    weigh_runs(curve, curve->weighted ? shared_variance(curve, freedom) : INFINITY);
    Search search = search_thresholds(curve, THRESHOLDS);
    const Solution *steps = search.steps.items, *best = steps;
    for (const Solution *step = steps; step < steps + search.steps.count; step++)
        best = step->squares < best->squares ? step : best;
    /* Runs that have errors can scatter no less than those say. */
    const double variance = fmax(best->squares / freedom, curve->weighted ? 1 : 0);
    const double most = best->squares + pow(series_student(confidence, freedom), 2) * variance;
    for (Coefficient c = 0; c < TRANSPORT_COUNT; c++) {
        law->value[c] = best->law.value[c];
        law->interval[c] = search_admit(&search, c, most);
        range_widen(&law->interval[c], (Range){law->value[c], law->value[c]});
    }
    search_free(&search);
}

TransportLaw transport_fit(const FitSet *fits)
{
    Curve curve = select_runs(fits);
    TransportLaw law = {.moving_runs = curve.count, .resting = NAN};
    for (Coefficient c = 0; c < TRANSPORT_COUNT; c++) {
        law.value[c] = NAN;
        law.interval[c] = (Range){NAN, NAN};
    }
    for (size_t r = 0; r < fits->runs.count; r++)
        if (!is_fitted(&fits->runs.items[r]))
            law.resting = fmax(law.resting, fits->runs.items[r].shields);
    if (!transport_is_swept(fits))
        law.why_not = "it needs runs of one bed, driven alike, at several Shields numbers";
    else if (law.moving_runs <= TRANSPORT_COUNT || count_levels(fits, false) < TRANSPORT_COUNT)
        law.why_not = "it needs four runs that move, at three or more Shields numbers";
    else
        fit_law(&curve, fits->confidence, &law);
    curve_free(&curve);
    return law;
}
