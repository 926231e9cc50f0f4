#include "rheology/trends.h"

#include "analysis/series.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* One coefficient of the beds that determine it. */
typedef struct {
    size_t count;
    double *phi_m, *values;
    double *margins; /* half of each bed's own interval; NaN if it has none */
    double confidence;
} Beds;

static bool is_regressed(Coefficient c)
{
    return COEFFICIENTS[c].trend == TREND_LINE;
}

/* Of an estimate Σ w_i y_i, with w_i = base + tilt (phi_m,i − centre). The beds' scatter gives one
 * interval, and their own intervals another. A few beds can lie on a line by chance, so the wider
 * counts. */
static Range interval_of(const Beds *beds, double value, double base, double tilt, double squares,
                         size_t freedom)
{
    const double centre = tilt != 0 ? gsl_stats_mean(beds->phi_m, 1, beds->count) : 0;
    double weights = 0, own = 0;
    for (size_t i = 0; i < beds->count; i++) {
        const double w = base + (tilt != 0 ? tilt * (beds->phi_m[i] - centre) : 0);
        weights += w * w;
        own += pow(w * beds->margins[i], 2);
    }
    const double scatter = series_student(beds->confidence, (double)freedom) *
                           sqrt(weights * squares / (double)freedom);
    const double margin = fmax(scatter, sqrt(own));
    return (Range){value - margin, value + margin};
}

static void regress(const Beds *beds, Trend *trend)
{
    const size_t n = beds->count;
    if (gsl_stats_min(beds->phi_m, 1, n) == gsl_stats_max(beds->phi_m, 1, n))
        return;
    double unused[3], squares = 0;
    gsl_fit_linear(beds->phi_m, 1, beds->values, 1, n, &trend->intercept, &trend->slope, unused,
                   unused + 1, unused + 2, &squares);
    const double total = gsl_stats_tss(beds->values, 1, n);
    if (n > 2 && total > 0)
        trend->r2 = 1 - squares / total;
    const double centre = gsl_stats_mean(beds->phi_m, 1, n),
                 spread = gsl_stats_tss(beds->phi_m, 1, n);
    trend->slope_interval = interval_of(beds, trend->slope, 0, 1 / spread, squares, n - 2);
    trend->intercept_interval =
        interval_of(beds, trend->intercept, 1 / (double)n, -centre / spread, squares, n - 2);
}

Trend trend_find(const FitSet *fits, Coefficient c)
{
    const size_t most = fits->beds.count;
    double *room = memory_new(3 * most, sizeof *room);
    Beds beds = {0, room, room + most, room + 2 * most, fits->confidence};
    for (size_t b = 0; b < most; b++) {
        const Estimate *estimates = fits->beds.items[b].estimates;
        if (fits->beds.items[b].first_alike != b || isnan(estimates[c].value) ||
            (is_regressed(c) && isnan(estimates[PHI_M].value)))
            continue;
        beds.phi_m[beds.count] = estimates[PHI_M].value;
        beds.margins[beds.count] = (estimates[c].interval.high - estimates[c].interval.low) / 2;
        beds.values[beds.count++] = estimates[c].value;
    }
    const size_t n = beds.count;
    const Range none = {NAN, NAN};
    Trend trend = {n, NAN, NAN, NAN, NAN, NAN, none, none, none};
    if (n >= 2) {
        trend.mean = gsl_stats_mean(beds.values, 1, n);
        trend.deviation = gsl_stats_sd_with_fixed_mean(beds.values, 1, n, trend.mean);
        trend.mean_interval = interval_of(&beds, trend.mean, 1 / (double)n, 0,
                                          gsl_stats_tss(beds.values, 1, n), n - 1);
        trend.mean_interval.low = fmax(trend.mean_interval.low, fmin(trend.mean, 0));
    }
    if (n >= 2 && is_regressed(c) && !fits->only_seeds_differ)
        regress(&beds, &trend);
    free(room);
    return trend;
}

Law trends_law(const Trend trends[COEFFICIENT_COUNT], double phi_m)
{
    Law law = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        law.value[c] =
            is_regressed(c) ? trends[c].intercept + trends[c].slope * phi_m : trends[c].mean;
    law.value[PHI_M] = phi_m;
    law_set_dilute_limit(&law);
    return law;
}
