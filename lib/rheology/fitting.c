#include "rheology/fitting.h"

#include "analysis/series.h"
#include "rheology/fit_stage.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { LEAST_CREEP_POINTS = 3 };

/* A scale is determined if its interval spans less than this factor. */
static const double WIDEST_FACTOR = 100;

/* The share of a normal distribution within one standard deviation of its mean. */
static const double ONE_SIGMA = 0.682689492137;

/* Stands for the deviation of a resample that could not be fitted; finite, to be interpolated. */
static const double FAR = 1e100;

static const Unknowns FORM_COEFFICIENTS[] = {
    [FORM_MU] = {{MU_1, MU_2, J_F, A_MU, B_MU}, 5},
    [FORM_MU_WITH_CREEP] = {{MU_0, J_C}, 2},
    [FORM_PHI] = {{PHI_M, K_N}, 2},
};

FitSettings fit_default_settings(void)
{
    return (FitSettings){
        .flow_range = {1e-5, 1e2},
        .full_range = {1e-9, 1e2},
        .confidence = 0.95,
        .fixed = law_unknown(),
        .resamples = 400,
        .seed = 1,
    };
}

static size_t count_creeping(const Points *points, const FitSettings *settings)
{
    size_t count = 0;
    for (size_t i = 0; i < points->count; i++) {
        const double J = points->items[i].J;
        count += range_holds(settings->full_range, J) && J < settings->flow_range.low;
    }
    return count;
}

static Curve select_points(const Points *points, Form form, const FitSettings *settings)
{
    const Range range = form == FORM_MU_WITH_CREEP ? settings->full_range : settings->flow_range;
    return curve_select(points, form, range, settings->linear);
}

static bool is_in_dilute_limit(Coefficient c, const FitSettings *settings)
{
    return (c == A_MU || c == B_MU) && !settings->freed[c] && isnan(settings->fixed.value[c]);
}

/* Fits those of the form's coefficients that `law` lacks. */
static void fit_form(const Points *points, Form form, const FitSettings *settings, Law *law,
                     Estimate estimates[])
{
    Unknowns unknowns = {0};
    for (size_t k = 0; k < FORM_COEFFICIENTS[form].count; k++) {
        const Coefficient c = FORM_COEFFICIENTS[form].items[k];
        if (isnan(law->value[c]) && !is_in_dilute_limit(c, settings))
            unknowns.items[unknowns.count++] = c;
    }
    Curve curve = select_points(points, form, settings);
    stage_fit(&curve, &unknowns, settings->confidence, law, estimates);
    curve_free(&curve);
}

static Law fit_stages(const Measurements *measured, const FitSettings *settings,
                      Estimate estimates[])
{
    Law law = settings->fixed;
    if (isnan(law.value[PHI_M]))
        law.value[PHI_M] = measured->phi_m;
    fit_form(&measured->points, FORM_PHI, settings, &law, estimates);

    Law dilute = law;
    law_set_dilute_limit(&dilute);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (is_in_dilute_limit(c, settings))
            law.value[c] = dilute.value[c];
    fit_form(&measured->points, FORM_MU, settings, &law, estimates);

    if (count_creeping(&measured->points, settings) >= LEAST_CREEP_POINTS)
        fit_form(&measured->points, FORM_MU_WITH_CREEP, settings, &law, estimates);
    return law;
}

/* How far each resample's coefficients lie from the bed's: a row of resamples per coefficient. */
static double *resample_deviations(const Blocks *blocks, const FitSettings *settings,
                                   const Law *best)
{
    double *deviations = memory_new(COEFFICIENT_COUNT * settings->resamples, sizeof *deviations);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, settings->seed);
    Measurements mean = {0};
    for (size_t r = 0; r < settings->resamples; r++) {
        unsigned *weights = memory_new(blocks->count, sizeof *weights);
        for (size_t b = 0; b < blocks->count; b++)
            weights[gsl_rng_uniform_int(random, blocks->count)]++;
        mean.points.count = 0;
        blocks->average(blocks->source, weights, &mean);
        free(weights);

        const Law law = fit_stages(&mean, settings, NULL);
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            const double deviation = coefficient_is_scale(c) ? log(law.value[c] / best->value[c])
                                                             : law.value[c] - best->value[c];
            deviations[c * settings->resamples + r] = fmin(fabs(deviation), FAR);
        }
    }
    free(mean.points.items);
    gsl_rng_free(random);
    return deviations;
}

/* The symmetric percentile interval. With n blocks the resamples' variance falls short by
 * (n - 1)/n and is itself uncertain, hence that factor and Student's t in place of the normal z. */
static void bootstrap(const Blocks *blocks, const FitSettings *settings, BedFit *bed)
{
    const double n = (double)blocks->count;
    const double shortfall = sqrt(n / (n - 1));
    const double tail = (1 + settings->confidence) / 2;
    const double t_over_z =
        series_student(settings->confidence, n - 1) / gsl_cdf_ugaussian_Pinv(tail);
    const size_t count = settings->resamples;
    double *deviations = resample_deviations(blocks, settings, &bed->curve);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        Estimate *estimate = &bed->estimates[c];
        if (estimate->origin != ORIGIN_FITTED && estimate->origin != ORIGIN_MEASURED)
            continue;
        double *row = &deviations[c * count];
        gsl_sort(row, 1, count);
        const double sigma = gsl_stats_quantile_from_sorted_data(row, 1, count, ONE_SIGMA);
        const double width =
            gsl_stats_quantile_from_sorted_data(row, 1, count, settings->confidence);
        estimate->error = shortfall * sigma * (coefficient_is_scale(c) ? estimate->value : 1);
        estimate->interval = interval_around(c, estimate->value, shortfall * t_over_z * width);
    }
    bed->block_count = blocks->count;
    free(deviations);
}

static void doubt(BedFit *bed, Coefficient c, const char *reason, Doubts *doubts)
{
    if (bed->estimates[c].origin != ORIGIN_FITTED)
        return;
    bed->estimates[c] = estimate_without_error(NAN, ORIGIN_UNDETERMINED);
    doubts->reason[c] = reason;
}

static bool is_narrow(Coefficient c, const Estimate *estimate)
{
    const Range interval = estimate->interval;
    if (coefficient_is_scale(c))
        return interval.high < WIDEST_FACTOR * interval.low;
    /* a_mu and b_mu are of order 1, and 0 is a finding. */
    const double size = c == A_MU || c == B_MU ? fmax(fabs(estimate->value), 1) : estimate->value;
    return interval.high - interval.low < size;
}

static void doubt_wide_intervals(BedFit *bed, const char *reason, Doubts *doubts)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (!is_narrow(c, &bed->estimates[c]))
            doubt(bed, c, reason, doubts);
}

/* A step from one friction to another that the points do not straddle is an extrapolation, in which
 * small faults of the law's form grow beyond any error that the residuals show. */
static void doubt_unseen_step(const Curve *curve, Coefficient lower, Coefficient scale,
                              Coefficient upper, BedFit *bed, Doubts *doubts)
{
    const double J = bed->curve.value[scale];
    if (bed->estimates[scale].origin != ORIGIN_FITTED || range_holds(curve->J_reached, J))
        return;
    const bool below = J < curve->J_reached.low;
    const char *reason =
        below ? "the points do not reach low enough J" : "the points do not reach high enough J";
    doubt(bed, scale, reason, doubts);
    doubt(bed, below ? lower : upper, reason, doubts);
}

static void doubt_extrapolation(const Points *points, const FitSettings *settings, BedFit *bed,
                                Doubts *doubts)
{
    Curve flow = select_points(points, FORM_MU, settings);
    Curve full = select_points(points, FORM_MU_WITH_CREEP, settings);
    doubt_unseen_step(&flow, MU_1, J_F, MU_2, bed, doubts);
    doubt_unseen_step(&full, MU_0, J_C, MU_0, bed, doubts);
    bed->flow_count = flow.count;
    curve_free(&flow);
    curve_free(&full);
}

void doubt_creep(BedFit *bed, const char *reason, Doubts *doubts)
{
    doubt(bed, MU_0, reason, doubts);
    doubt(bed, J_C, reason, doubts);
}

static void doubt_absent_creep(BedFit *bed, Doubts *doubts)
{
    const Estimate *mu_0 = &bed->estimates[MU_0];
    if (mu_0->origin == ORIGIN_FITTED && mu_0->interval.high >= bed->curve.value[MU_1])
        doubt_creep(bed, "the points show no fall of mu below mu_1", doubts);
}

static const char *why_not_fitted(Coefficient c, const Points *points, const BedFit *bed)
{
    bool has_phi = false;
    for (size_t i = 0; i < points->count; i++)
        has_phi = has_phi || !isnan(points->items[i].phi);
    if (c == PHI_M || c == K_N)
        return has_phi ? "too few points lie in the range of J" : "the input has no phi";
    if ((c == MU_0 || c == J_C) && bed->creep_count < LEAST_CREEP_POINTS)
        return "too few points lie in the creep range";
    return "too few points lie in the range of J";
}

/* Fills in the estimates that no stage has set. */
static void note_given(const Points *points, const FitSettings *settings, BedFit *bed,
                       Doubts *doubts)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const double value = bed->curve.value[c];
        if (bed->estimates[c].origin == ORIGIN_FITTED)
            continue;
        const bool measured = c == PHI_M && isnan(settings->fixed.value[c]);
        bed->estimates[c] =
            estimate_without_error(value, measured ? ORIGIN_MEASURED : ORIGIN_FIXED);
        if (isnan(value))
            doubts->reason[c] = why_not_fitted(c, points, bed);
    }
}

Doubts fit_bed(const Measurements *measured, const Blocks *blocks, const FitSettings *settings,
               BedFit *bed)
{
    Doubts doubts = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        bed->estimates[c].origin = ORIGIN_UNDETERMINED;
    bed->block_count = 0;
    bed->creep_count = count_creeping(&measured->points, settings);
    bed->curve = fit_stages(measured, settings, bed->estimates);
    note_given(&measured->points, settings, bed, &doubts);

    doubt_absent_creep(bed, &doubts);
    doubt_extrapolation(&measured->points, settings, bed, &doubts);
    doubt_wide_intervals(bed, "very different values fit as well", &doubts);
    if (blocks && blocks->count >= LEAST_BLOCKS && settings->resamples > 0) {
        bootstrap(blocks, settings, bed);
        doubt_wide_intervals(bed, "the value changes too much over time", &doubts);
    }
    if (bed->estimates[MU_1].origin == ORIGIN_UNDETERMINED)
        doubt_creep(bed, "the creep term needs mu_1", &doubts);
    return doubts;
}
