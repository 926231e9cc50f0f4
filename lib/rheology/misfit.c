/* Each stretch of J is left out in turn, and the law fitted to the rest. The suspect is the one
 * whose loss helps most. It is a misfit only if it is large, and noise cannot explain it. */
#include "rheology/misfit.h"

#include "analysis/series.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_LEFT_OUT = 3, SPARE_POINTS = 3, COARSE_STEPS = 8 };

/* A smaller excess of mu or phi is not worth a warning, however sure it is. */
#define LEAST_EXCESS 0.03

/* No law is asked to fit more closely than this, in ln mu, mu or phi. */
#define CLOSE_ENOUGH 0.002

/* For one stretch. It is this small because the worst of many is tested. */
#define CHANCE 1e-5

/* Errors that neighbours share make at most this many count as one. Beyond that, they cannot be
 * told from a fault of the law. */
#define MOST_SHARING 3.0

/* A point is worth leaving out if it lies over sqrt(1 + this) standard deviations off. */
#define POINT_COST 3.0

#define STANDARD_ERRORS 3.0
#define ONE_SIDED 0.998 /* a confidence */
#define HANDICAP 4.0    /* a factor in the variance */

/* Of two variances, where a misfit has other evidence too. */
#define LEAST_RATIO 4.0

/* Residuals with this many times the variance of their noise are a curve of their own. */
#define SMOOTH 20.0

typedef struct {
    Curve curve; /* in order of J */
    Unknowns unknowns;
    Solution whole;
} Trial;

typedef struct {
    size_t first, end; /* the points that are left out */
    Solution rest;
    double variance; /* of the rest */
    double cost;     /* n ln variance, and POINT_COST for each point that is left out */
} Stretch;

/* Replaces `best` if the rest does better without this stretch. */
static bool try_stretch(const Trial *trial, size_t first, size_t end, Stretch *best)
{
    const size_t n = trial->curve.count, out = end - first;
    if (first >= end || end > n || out < FEWEST_LEFT_OUT || 2 * out > n ||
        n - out < trial->unknowns.count + SPARE_POINTS)
        return false;
    Curve rest = trial->curve;
    rest.points = memory_copy(rest.points, n, sizeof *rest.points);
    memmove(rest.points + first, rest.points + end, (n - end) * sizeof *rest.points);
    rest.count = n - out;
    Stretch stretch = {first, end, curve_solve(&rest, &trial->unknowns, &trial->whole.law), 0, 0};
    curve_free(&rest);
    const double least = rest.weighted ? 1 : CLOSE_ENOUGH * CLOSE_ENOUGH;
    stretch.variance =
        fmax(stretch.rest.squares / (double)(rest.count - trial->unknowns.count), least);
    /* A law fails first at its ends, and one that is pinned at rest, at its upper one. A
     * stretch elsewhere has to do clearly better. */
    const double handicap = end < n && (first > 0 || rest.model->is_pinned) ? HANDICAP : 1;
    stretch.cost = (double)n * log(handicap * stretch.variance) + POINT_COST * (double)out;
    if (!(stretch.cost < best->cost))
        return false;
    *best = stretch;
    return true;
}

/* On a coarse grid of ends, and then in ever smaller steps from the best. */
static Stretch find_suspect(const Trial *trial)
{
    const size_t n = trial->curve.count;
    Stretch best = {.cost = INFINITY};
    for (size_t a = 0; a < COARSE_STEPS; a++)
        for (size_t b = a + 1; b <= COARSE_STEPS; b++)
            try_stretch(trial, a * n / COARSE_STEPS, b * n / COARSE_STEPS, &best);
    for (size_t step = n / COARSE_STEPS / 2 + 1; step > 0 && isfinite(best.cost);)
        if (!try_stretch(trial, best.first - step, best.end, &best) &&
            !try_stretch(trial, best.first + step, best.end, &best) &&
            !try_stretch(trial, best.first, best.end - step, &best) &&
            !try_stretch(trial, best.first, best.end + step, &best))
            step /= 2;
    return best;
}

/* Half the mean square of the differences between neighbours' residuals, within the stretch or
 * outside it: the variance of the noise, whatever the residuals do slowly. */
static double roughness(const Curve *curve, const Stretch *stretch, bool within)
{
    double sum = 0, pairs = 0;
    for (size_t i = 1; i < curve->count; i++) {
        if (within ? i <= stretch->first || i >= stretch->end
                   : i >= stretch->first && i <= stretch->end)
            continue;
        sum += pow(curve_residual(curve, &stretch->rest.law, i) -
                       curve_residual(curve, &stretch->rest.law, i - 1),
                   2);
        pairs++;
    }
    return sum / (2 * pairs);
}

/* What each point of the stretch adds to the sum of squares, over the variance of the rest. */
static double variance_ratio(const Trial *trial, const Stretch *stretch)
{
    return (trial->whole.squares - stretch->rest.squares) /
           (double)(stretch->end - stretch->first) / stretch->variance;
}

/* Fisher's test of what the stretch adds to the sum of squares. With a correlation r between
 * neighbours, (1 + r)/(1 − r) of them count as one. */
static bool exceeds_scatter_of_rest(const Trial *trial, const Stretch *stretch)
{
    const double out = (double)(stretch->end - stretch->first);
    const double freedom = (double)(trial->curve.count - trial->unknowns.count) - out;
    const double variance = stretch->rest.squares / freedom;
    const double added = trial->whole.squares - stretch->rest.squares;
    if (variance_ratio(trial, stretch) <= 1)
        return false;
    if (trial->curve.weighted && variance < 1)
        return gsl_cdf_chisq_Q(added, out) < CHANCE;
    const double smoothness = variance / roughness(&trial->curve, stretch, false);
    const double sharing = fmin(fmax(2 * smoothness - 1, 1), MOST_SHARING);
    return variance == 0 ||
           gsl_cdf_fdist_Q(added / out / variance, out / sharing, freedom / sharing) < CHANCE;
}

static double mean_residual(const Curve *curve, const Stretch *stretch)
{
    double sum = 0;
    for (size_t i = stretch->first; i < stretch->end; i++)
        sum += curve_residual(curve, &stretch->rest.law, i);
    return sum / (double)(stretch->end - stretch->first);
}

/* Points that are merely noisier than the rest lie on both sides of its law, and add to the squares
 * no more than their own noise does. */
static bool is_systematic(const Trial *trial, const Stretch *stretch)
{
    const Curve *curve = &trial->curve;
    const double out = (double)(stretch->end - stretch->first),
                 noise = roughness(curve, stretch, true);
    const double errors = curve->weighted ? STANDARD_ERRORS : series_student(ONE_SIDED, out);
    return fabs(mean_residual(curve, stretch)) > errors * sqrt(noise / out) &&
           trial->whole.squares - stretch->rest.squares > 2 * out * noise;
}

/* Weighted points are independent, so for them it is enough that they exceed their errors, and that
 * neighbours are clearly correlated: by chance that is 0 ± 1/√n (Durbin and Watson). */
static bool has_smooth_residuals(const Trial *trial)
{
    const Stretch all = {0, trial->curve.count, trial->whole, 0, 0};
    const double n = (double)all.end, variance = trial->whole.squares / n;
    const double noise = roughness(&trial->curve, &all, true);
    return variance > SMOOTH * noise || (trial->curve.weighted && variance > LEAST_RATIO &&
                                         1 - noise / variance > STANDARD_ERRORS / sqrt(n));
}

/* Errors that were not used as weights are those of depths, and the whole stretch may share one. */
static bool exceeds_noise(const Trial *trial, const Stretch *stretch)
{
    const Curve *curve = &trial->curve;
    Curve weighed = *curve;
    weighed.points = memory_copy(curve->points, curve->count, sizeof *curve->points);
    curve_weigh(&weighed, &stretch->rest.law);
    const bool has_unused_errors = weighed.weighted && !curve->weighted;
    const bool exceeds_them = fabs(mean_residual(&weighed, stretch)) > STANDARD_ERRORS;
    curve_free(&weighed);
    return has_unused_errors ? exceeds_them && variance_ratio(trial, stretch) > LEAST_RATIO
                             : exceeds_scatter_of_rest(trial, stretch);
}

static double excess_of(const Curve *curve, const Stretch *stretch)
{
    double measured = 0, expected = 0;
    for (size_t i = stretch->first; i < stretch->end; i++) {
        const CurvePoint *point = &curve->points[i];
        measured += point->y;
        expected += point->y + curve_residual(curve, &stretch->rest.law, i) / point->weight;
    }
    return curve->logarithmic
               ? expm1((measured - expected) / (double)(stretch->end - stretch->first))
               : measured / expected - 1;
}

static bool is_large(const Trial *trial, const Stretch *stretch)
{
    return isfinite(stretch->cost) && fabs(excess_of(&trial->curve, stretch)) > LEAST_EXCESS &&
           is_systematic(trial, stretch);
}

/* Its cost is infinite if there is none. Where the law fits nowhere, no stretch stands out from the
 * rest. Then one half shows how much the range decides. */
static Stretch find_culprit(const Trial *trial)
{
    const Stretch suspect = find_suspect(trial), none = {.cost = INFINITY};
    if (is_large(trial, &suspect) && exceeds_noise(trial, &suspect))
        return suspect;
    if (!has_smooth_residuals(trial))
        return none;
    if (is_large(trial, &suspect) && variance_ratio(trial, &suspect) > LEAST_RATIO)
        return suspect;
    const size_t n = trial->curve.count;
    Stretch half = none;
    try_stretch(trial, n - n / 2, n, &half);
    if (!trial->curve.model->is_pinned)
        try_stretch(trial, 0, n / 2, &half);
    return isfinite(half.cost) && fabs(excess_of(&trial->curve, &half)) > LEAST_EXCESS ? half
                                                                                       : none;
}

static int by_J(const void *a, const void *b)
{
    const double one = ((const CurvePoint *)a)->J, other = ((const CurvePoint *)b)->J;
    return (one > other) - (one < other);
}

/* Of the model, in the flow range, with the unknowns of `fitted`. */
static Misfit find_misfit(const Measurements *measured, const FitSettings *settings,
                          const Model *model, const Model *fitted, const Law *law)
{
    Misfit misfit = {{NAN, NAN}, NAN, NAN};
    Trial trial = {
        .curve = curve_select(&measured->points, model, settings->flow_range, settings->linear),
        .unknowns = fit_unknowns(fitted, measured, settings)};
    Curve *curve = &trial.curve;
    qsort(curve->points, curve->count, sizeof *curve->points, by_J);
    Stretch suspect = {.cost = INFINITY};
    if (curve->count > trial.unknowns.count && curve_rms(curve, law) > CLOSE_ENOUGH) {
        if (settings->weighted)
            curve_weigh(curve, law);
        trial.whole = curve_solve(curve, &trial.unknowns, law);
        suspect = find_culprit(&trial);
    }
    if (isfinite(suspect.cost))
        misfit = (Misfit){{curve->points[suspect.first].J, curve->points[suspect.end - 1].J},
                          excess_of(curve, &suspect),
                          NAN};
    curve_free(curve);
    return misfit;
}

/* The stages leave creep out of the flow range on purpose. What it explains there is no misfit. */
static Misfit find_misfit_of_mu(const Measurements *measured, const FitSettings *settings,
                                const BedFit *bed)
{
    const Model *flow = &MODELS[MODEL_FLOW];
    const Misfit misfit = find_misfit(measured, settings, flow, flow, &bed->curve);
    Law creeping = bed->curve;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (!isnan(bed->estimates[c].joint))
            creeping.value[c] = bed->estimates[c].joint;
    if (isnan(misfit.excess) || !(creeping.value[MU_0] < creeping.value[MU_1]))
        return misfit;
    const Misfit remaining = find_misfit(measured, settings, &MODELS[MODEL_CREEP], flow, &creeping);
    return isnan(remaining.excess) ? remaining : misfit;
}

/* The fit of the flow range without that part of it. It has no points of its own. */
static BedFit fit_without(const Points *points, double phi_m, const FitSettings *settings, Range J)
{
    Measurements rest = {.phi_m = phi_m};
    for (const Point *p = points->items; p < points->items + points->count; p++)
        if (range_holds(settings->flow_range, p->J) && !range_holds(J, p->J))
            *LIST_APPEND(rest.points) = *p;
    BedFit refit = bed_unknown(NULL);
    fit_bed(&rest, NULL, settings, &refit);
    free(rest.points.items);
    return refit;
}

BedFit misfit_refit(const BedFit *bed, const FitSet *fits, Range J)
{
    FitSettings settings = fit_default_settings();
    settings.flow_range = fit_set_flow_range(fits);
    settings.linear = fits->linear;
    settings.confidence = fits->confidence;
    settings.weighted = bed->findings.weighted == 1;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Origin origin = bed->estimates[c].origin;
        settings.freed[c] = origin != ORIGIN_FIXED && origin != ORIGIN_MEASURED;
        settings.fixed.value[c] = settings.freed[c] ? NAN : bed->curve.value[c];
    }
    return fit_without(&bed->points, NAN, &settings, J);
}

static void note_misfit(const Measurements *measured, const FitSettings *settings,
                        const Model *model, Misfit misfit, BedFit *bed)
{
    if (isnan(misfit.excess))
        return;
    const double phi_m = model_owns(model, PHI_M) ? measured->phi_m : bed->curve.value[PHI_M];
    const BedFit refit = fit_without(&measured->points, phi_m, settings, misfit.J);
    const Unknowns unknowns = fit_unknowns(model, measured, settings);
    for (size_t k = 0; k < unknowns.count; k++) {
        misfit.without = refit.estimates[unknowns.items[k]].value;
        bed->estimates[unknowns.items[k]].misfit = misfit;
    }
}

void misfit_judge(const Measurements *measured, const FitSettings *settings, BedFit *bed)
{
    for (const Model *model = MODELS; model < MODELS + MODEL_COUNT; model++) {
        if (model->fits_creep)
            continue;
        const Misfit misfit = model == &MODELS[MODEL_FLOW]
                                  ? find_misfit_of_mu(measured, settings, bed)
                                  : find_misfit(measured, settings, model, model, &bed->curve);
        note_misfit(measured, settings, model, misfit, bed);
    }
}
