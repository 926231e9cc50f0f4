#include "rheology/transport.h"

#include "analysis/series.h"
#include "rheology/continuum.h"

#include <math.h>
#include <stdlib.h>

const char *const transport_names[TRANSPORT_COUNT] = {"exponent", "threshold", "prefactor"};

enum { THRESHOLDS = 4000 };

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

void transport_of_continuum(BedFit *bed, double shields)
{
    Findings *f = &bed->findings;
    f->continuum_shields = isnan(shields) ? f->shields : shields;
    /* A gradient that drives the bed alone goes as the Shields number. */
    const double gradient = f->relative_gradient * f->continuum_shields / f->shields;
    const Continuum continuum =
        f->moving == 0 || !(f->continuum_shields > 0) || isinf(f->continuum_shields)
            ? (Continuum){NAN, NAN}
            : continuum_transport(&bed->curve, f->continuum_shields,
                                  isnan(gradient) ? 0 : gradient);
    f->continuum_flux = continuum.flux;
    f->continuum_depth = continuum.depth;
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

/* ln q = intercept + slope ln(Θ − Θ_c), at one Θ_c. */
typedef struct {
    double threshold, slope, intercept, squares;
    double slope_variance, intercept_variance; /* per unit variance of the residuals */
} Line;

/* The variance of ln q that a run's own error gives; 0 if it has none. */
static double own_variance(const TransportRun *run)
{
    return fmax(pow(run->flux_error / run->flux, 2), 0);
}

/* Each run has its own variance and `shared`. If that is infinite, all count alike. */
static Line line_at(const FitSet *fits, double threshold, double shared)
{
    double n = 0, x_mean = 0, y_mean = 0, xx = 0, xy = 0, yy = 0;
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        if (!is_fitted(run))
            continue;
        const double dx = log(run->shields - threshold) - x_mean, dy = log(run->flux) - y_mean;
        const double weight = isinf(shared) ? 1 : 1 / (own_variance(run) + shared);
        const double share = weight / (n + weight);
        x_mean += dx * share;
        y_mean += dy * share;
        xx += dx * dx * n * share;
        xy += dx * dy * n * share;
        yy += dy * dy * n * share;
        n += weight;
    }
    const double slope = xy / xx;
    return (Line){threshold,
                  slope,
                  y_mean - slope * x_mean,
                  fmax(yy - slope * xy, 0),
                  1 / xx,
                  1 / n + x_mean * x_mean / xx};
}

static Line best_line(const FitSet *fits, double weakest, double shared)
{
    Line best = {.squares = INFINITY};
    for (int k = 0; k < THRESHOLDS; k++) {
        const Line line = line_at(fits, weakest * k / THRESHOLDS, shared);
        best = line.squares < best.squares ? line : best;
    }
    return best;
}

/* The variance between seeds, which the runs' own errors miss: the least that makes the weighted
 * squares no more than their degrees of freedom (Paule and Mandel 1982). Infinite unless every run
 * has an error. */
static double shared_variance(const FitSet *fits, double weakest, double freedom)
{
    enum { HALVINGS = 12 };
    for (size_t r = 0; r < fits->runs.count; r++)
        if (is_fitted(&fits->runs.items[r]) && own_variance(&fits->runs.items[r]) == 0)
            return INFINITY;
    if (best_line(fits, weakest, 0).squares <= freedom)
        return 0;
    double low = 0, high = sqrt(best_line(fits, weakest, INFINITY).squares / freedom);
    for (int k = 0; k < HALVINGS; k++) {
        const double middle = (low + high) / 2;
        *(best_line(fits, weakest, middle * middle).squares > freedom ? &low : &high) = middle;
    }
    return high * high;
}

static void fit_law(const FitSet *fits, double weakest, TransportLaw *law)
{
    const double freedom = (double)law->moving_runs - TRANSPORT_COUNT;
    const double shared = shared_variance(fits, weakest, freedom);
    const Line best = best_line(fits, weakest, shared);
    law->value[TRANSPORT_EXPONENT] = best.slope;
    law->value[TRANSPORT_THRESHOLD] = best.threshold;
    law->value[TRANSPORT_PREFACTOR] = exp(best.intercept);
    /* Runs that have errors can scatter no less than those say. */
    const double variance = fmax(best.squares / freedom, isinf(shared) ? 0 : 1);
    const double most = best.squares + pow(series_student(fits->confidence, freedom), 2) * variance;
    for (int k = 0; k < THRESHOLDS; k++) {
        const Line line = line_at(fits, weakest * k / THRESHOLDS, shared);
        if (line.squares > most)
            continue;
        const double in_slope = sqrt((most - line.squares) * line.slope_variance);
        const double in_intercept = sqrt((most - line.squares) * line.intercept_variance);
        range_widen(&law->interval[TRANSPORT_THRESHOLD], (Range){line.threshold, line.threshold});
        range_widen(&law->interval[TRANSPORT_EXPONENT],
                    (Range){line.slope - in_slope, line.slope + in_slope});
        range_widen(
            &law->interval[TRANSPORT_PREFACTOR],
            (Range){exp(line.intercept - in_intercept), exp(line.intercept + in_intercept)});
    }
}

TransportLaw transport_fit(const FitSet *fits)
{
    TransportLaw law = {.resting = NAN};
    for (TransportTerm term = 0; term < TRANSPORT_COUNT; term++) {
        law.value[term] = NAN;
        law.interval[term] = (Range){NAN, NAN};
    }
    double weakest = INFINITY;
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        if (is_fitted(run)) {
            law.moving_runs++;
            weakest = fmin(weakest, run->shields);
        } else {
            law.resting = fmax(law.resting, run->shields);
        }
    }
    if (!transport_is_swept(fits))
        law.why_not = "it needs runs of one bed, driven alike, at several Shields numbers";
    else if (law.moving_runs <= TRANSPORT_COUNT || count_levels(fits, false) < TRANSPORT_COUNT)
        law.why_not = "it needs four runs that move, at three or more Shields numbers";
    else
        fit_law(fits, weakest, &law);
    return law;
}
