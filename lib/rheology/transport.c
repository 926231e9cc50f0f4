#include "rheology/transport.h"

#include "analysis/series.h"
#include "rheology/continuum.h"

#include <math.h>

const char *const transport_names[TRANSPORT_COUNT] = {"exponent", "threshold", "prefactor"};

enum { THRESHOLDS = 4000 };

void transport_add_run(FitSet *fits, TransportRun run)
{
    TransportRun *place = LIST_APPEND(fits->runs);
    for (; place > fits->runs.items && place[-1].shields > run.shields; place--)
        *place = place[-1];
    *place = run;
}

void transport_add_bed(FitSet *fits, const BedFit *bed)
{
    const Findings *f = &bed->findings;
    if (f->runs > 0 && f->shields > 0 && !isnan(f->flux_viscous))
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
    const Continuum continuum = f->moving == 0 || !(f->continuum_shields > 0)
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
    double slope, intercept, squares;
    double slope_variance, intercept_variance; /* per unit variance of the residuals */
} Line;

static Line line_at(const FitSet *fits, double threshold)
{
    double n = 0, x_mean = 0, y_mean = 0, xx = 0, xy = 0, yy = 0;
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        if (!is_fitted(run))
            continue;
        const double dx = log(run->shields - threshold) - x_mean, dy = log(run->flux) - y_mean;
        n++;
        x_mean += dx / n;
        y_mean += dy / n;
        xx += dx * dx * (n - 1) / n;
        xy += dx * dy * (n - 1) / n;
        yy += dy * dy * (n - 1) / n;
    }
    const double slope = xy / xx;
    return (Line){slope, y_mean - slope * x_mean, fmax(yy - slope * xy, 0), 1 / xx,
                  1 / n + x_mean * x_mean / xx};
}

static void widen(Range *range, double low, double high)
{
    *range = (Range){fmin(range->low, low), fmax(range->high, high)};
}

/* `noise` is the variance of ln q that the runs' own errors give: they can scatter no less. */
static void fit_law(const FitSet *fits, double weakest, double noise, TransportLaw *law)
{
    double least = INFINITY;
    for (int k = 0; k < THRESHOLDS; k++) {
        const double threshold = weakest * k / THRESHOLDS;
        const Line line = line_at(fits, threshold);
        if (line.squares >= least)
            continue;
        least = line.squares;
        law->value[TRANSPORT_EXPONENT] = line.slope;
        law->value[TRANSPORT_THRESHOLD] = threshold;
        law->value[TRANSPORT_PREFACTOR] = exp(line.intercept);
    }
    const double freedom = (double)law->moving_runs - TRANSPORT_COUNT;
    const double student = series_student(fits->confidence, freedom);
    const double most = least + student * student * fmax(least / freedom, noise);
    for (int k = 0; k < THRESHOLDS; k++) {
        const double threshold = weakest * k / THRESHOLDS;
        const Line line = line_at(fits, threshold);
        if (line.squares > most)
            continue;
        const double in_slope = sqrt((most - line.squares) * line.slope_variance);
        const double in_intercept = sqrt((most - line.squares) * line.intercept_variance);
        widen(&law->interval[TRANSPORT_THRESHOLD], threshold, threshold);
        widen(&law->interval[TRANSPORT_EXPONENT], line.slope - in_slope, line.slope + in_slope);
        widen(&law->interval[TRANSPORT_PREFACTOR], exp(line.intercept - in_intercept),
              exp(line.intercept + in_intercept));
    }
}

TransportLaw transport_fit(const FitSet *fits)
{
    TransportLaw law = {.resting = NAN};
    for (TransportTerm term = 0; term < TRANSPORT_COUNT; term++) {
        law.value[term] = NAN;
        law.interval[term] = (Range){NAN, NAN};
    }
    double weakest = INFINITY, noise = 0;
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        if (is_fitted(run)) {
            law.moving_runs++;
            weakest = fmin(weakest, run->shields);
            noise += fmax(pow(run->flux_error / run->flux, 2), 0);
        } else {
            law.resting = fmax(law.resting, run->shields);
        }
    }
    if (!transport_is_swept(fits))
        law.why_not = "it needs runs of one bed, driven alike, at several Shields numbers";
    else if (law.moving_runs <= TRANSPORT_COUNT || count_levels(fits, false) < TRANSPORT_COUNT)
        law.why_not = "it needs four runs that move, at three or more Shields numbers";
    else
        fit_law(fits, weakest, noise / (double)law.moving_runs, &law);
    return law;
}
