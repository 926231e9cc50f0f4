#include "rheology/fit_set.h"

#include "rheology/least_squares.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

const char *const origin_names[ORIGIN_COUNT] = {
    [ORIGIN_UNDETERMINED] = "undetermined",
    [ORIGIN_FITTED] = "fitted",
    [ORIGIN_FIXED] = "fixed",
    [ORIGIN_MEASURED] = "measured",
    [ORIGIN_PREDICTED] = "predicted",
};

const char *const score_names[SCORE_COUNT] = {
    [SCORE_MU] = "r2_mu",
    [SCORE_PHI] = "r2_phi",
    [SCORE_MU_FULL] = "r2_mu_full",
    [SCORE_MU_CREEP] = "r2_mu_creep",
    [SCORE_PHI_FULL] = "r2_phi_full",
};

Estimate estimate_without_error(double value, Origin origin)
{
    return (Estimate){value, NAN, {NAN, NAN}, isnan(value) ? ORIGIN_UNDETERMINED : origin};
}

bool bed_is_prediction(const BedFit *bed)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (bed->estimates[c].origin == ORIGIN_PREDICTED)
            return true;
    return false;
}

static Scores score_law(const FitSet *fits, const BedFit *bed, Law law)
{
    static const Form forms[SCORE_COUNT] = {
        [SCORE_MU] = FORM_MU,        [SCORE_PHI] = FORM_PHI,
        [SCORE_MU_FULL] = FORM_MU,   [SCORE_MU_CREEP] = FORM_MU_WITH_CREEP,
        [SCORE_PHI_FULL] = FORM_PHI,
    };
    /* Laws are compared in phi/phi_m, each with its own phi_m. */
    law.value[PHI_M] = bed->estimates[PHI_M].value;
    Scores scores;
    for (Score s = 0; s < SCORE_COUNT; s++) {
        const bool flow = s == SCORE_MU || s == SCORE_PHI;
        const Range range = {flow ? fits->J_min : fits->J_creep_min, fits->J_max};
        Curve curve = curve_select(&bed->points, forms[s], range, fits->linear);
        scores.r2[s] = curve_r2(&curve, &law);
        curve_free(&curve);
    }
    return scores;
}

static void score_bed(const FitSet *fits, BedFit *bed)
{
    bed->own = score_law(fits, bed, bed->curve);
    bed->published = memory_resize(bed->published, fits->laws.count, sizeof *bed->published);
    for (size_t i = 0; i < fits->laws.count; i++) {
        const Law law = published_at(&fits->laws.items[i], bed->estimates[PHI_M].value);
        bed->published[i] = score_law(fits, bed, law_fault(&law) ? law_unknown() : law);
    }
}

static void regress(const double *phi_m, const double *values, size_t count, Trend *trend)
{
    if (count < 2 || gsl_stats_min(phi_m, 1, count) == gsl_stats_max(phi_m, 1, count))
        return;
    double covariance[3];
    double squares = 0;
    gsl_fit_linear(phi_m, 1, values, 1, count, &trend->intercept, &trend->slope, &covariance[0],
                   &covariance[1], &covariance[2], &squares);
    const double total = gsl_stats_tss(values, 1, count);
    if (count > 2 && total > 0)
        trend->r2 = 1 - squares / total;
}

static Trend find_trend(const FitSet *fits, Coefficient c)
{
    const bool regressed = c == MU_1 || c == MU_2 || c == K_N;
    Trend trend = {0, NAN, NAN, NAN, NAN, NAN};
    double *phi_m = memory_new(fits->beds.count, sizeof *phi_m);
    double *values = memory_new(fits->beds.count, sizeof *values);
    for (size_t b = 0; b < fits->beds.count; b++) {
        const Estimate *estimates = fits->beds.items[b].estimates;
        if (isnan(estimates[c].value) || (regressed && isnan(estimates[PHI_M].value)))
            continue;
        phi_m[trend.count] = estimates[PHI_M].value;
        values[trend.count++] = estimates[c].value;
    }
    if (trend.count >= 2) {
        trend.mean = gsl_stats_mean(values, 1, trend.count);
        trend.deviation = gsl_stats_sd_with_fixed_mean(values, 1, trend.count, trend.mean);
    }
    if (regressed)
        regress(phi_m, values, trend.count, &trend);
    free(phi_m);
    free(values);
    return trend;
}

void fit_set_compare(FitSet *fits)
{
    for (size_t b = 0; b < fits->beds.count; b++)
        score_bed(fits, &fits->beds.items[b]);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        fits->trends[c] = find_trend(fits, c);
}

void fit_set_free(FitSet *fits)
{
    for (size_t b = 0; b < fits->beds.count; b++) {
        free(fits->beds.items[b].name);
        free(fits->beds.items[b].points.items);
        free(fits->beds.items[b].published);
    }
    free(fits->beds.items);
    published_free(&fits->laws);
    *fits = (FitSet){0};
}
