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

/* The share of a normal distribution within one standard deviation of its mean. */
static const double ONE_SIGMA = 0.682689492137;

/* Stands for the deviation of a resample that could not be fitted; finite, to be interpolated. */
static const double FAR = 1e100;

FitSettings fit_default_settings(void)
{
    return (FitSettings){
        .flow_range = {1e-5, 1e2},
        .full_range = {1e-9, 1e2},
        .weighted = true,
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

static Curve select_points(const Points *points, const Model *model, const FitSettings *settings)
{
    const Range range = model->fits_creep ? settings->full_range : settings->flow_range;
    Curve curve = curve_select(points, model, range, settings->linear);
    curve.scatter = settings->scatter[model - MODELS];
    return curve;
}

static bool is_in_dilute_limit(Coefficient c, const FitSettings *settings)
{
    return COEFFICIENTS[c].dilute && !settings->freed[c] && isnan(settings->fixed.value[c]);
}

Unknowns fit_unknowns(const Model *model, const Measurements *measured, const FitSettings *settings)
{
    Unknowns unknowns = {0};
    for (size_t k = 0; k < model->own.count; k++) {
        const Coefficient c = model->own.items[k];
        if (isnan(settings->fixed.value[c]) && !is_in_dilute_limit(c, settings) &&
            (c != PHI_M || isnan(measured->phi_m)))
            unknowns.items[unknowns.count++] = c;
    }
    return unknowns;
}

/* Weights depend on the law, so a first fit gives them for the second. */
static void fit_model(const Measurements *measured, const Model *model, const FitSettings *settings,
                      Law *law, Estimate estimates[])
{
    const Unknowns unknowns = fit_unknowns(model, measured, settings);
    Curve curve = select_points(&measured->points, model, settings);
    if (settings->weighted)
        curve_weigh(&curve, NULL);
    if (curve.weighted) {
        stage_fit(&curve, &unknowns, settings->confidence, law, NULL);
        curve_weigh(&curve, law);
    }
    stage_fit(&curve, &unknowns, settings->confidence, law, estimates);
    curve_free(&curve);
}

static Law with_dilute_limit(Law law, const FitSettings *settings)
{

    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (is_in_dilute_limit(c, settings))
            law.value[c] = COEFFICIENTS[c].dilute(&law);
    return law;
}

/* A fit of the models after the first, which takes phi_m from `law`. The estimates may be NULL. */
typedef Law LaterFit(const Measurements *measured, const FitSettings *settings, Law law,
                     Estimate estimates[]);

static Law fit_later_stages(const Measurements *measured, const FitSettings *settings, Law law,
                            Estimate estimates[])
{
    law = with_dilute_limit(law, settings);
    const bool creeps = count_creeping(&measured->points, settings) >= LEAST_CREEP_POINTS;
    for (const Model *model = MODELS + 1; model < MODELS + MODEL_COUNT; model++)
        if (creeps || !model->fits_creep)
            fit_model(measured, model, settings, &law, estimates);
    return law;
}

/* Downhill from the law of the stages. */
static Law fit_flow_and_creep(const Measurements *measured, const FitSettings *settings, Law law,
                              Estimate estimates[])
{
    Unknowns unknowns = fit_unknowns(&MODELS[MODEL_FLOW], measured, settings);
    const Unknowns of_creep = fit_unknowns(&MODELS[MODEL_CREEP], measured, settings);
    for (size_t k = 0; k < of_creep.count; k++)
        unknowns.items[unknowns.count++] = of_creep.items[k];
    law = with_dilute_limit(law, settings);
    Curve curve = select_points(&measured->points, &MODELS[MODEL_CREEP], settings);
    if (settings->weighted)
        curve_weigh(&curve, &law);
    stage_refine(&curve, &unknowns, settings->confidence, &law, estimates);
    curve_free(&curve);
    return law;
}

static Law fit_dilatancy(const Measurements *measured, const FitSettings *settings,
                         Estimate estimates[])
{
    Law law = settings->fixed;
    if (isnan(law.value[PHI_M]))
        law.value[PHI_M] = measured->phi_m;
    fit_model(measured, &MODELS[MODEL_DILATANCY], settings, &law, estimates);
    return law;
}

/* Of the logarithms, for a scale. */
static double distance(Coefficient c, double from, double to)
{
    return fabs(coefficient_is_scale(c) ? log(to / from) : to - from);
}

/* a_mu = 5 phi_m/2 is as uncertain as a fitted phi_m. That error comes from other data than mu's,
 * so what it does to each coefficient adds in quadrature. */
static Law fit_with_errors(LaterFit *fit, const Measurements *measured, const FitSettings *settings,
                           Law start, Estimate estimates[])
{
    const Law law = fit(measured, settings, start, estimates);
    const Estimate *phi_m = &estimates[PHI_M];
    if (phi_m->origin != ORIGIN_FITTED || !is_in_dilute_limit(A_MU, settings))
        return law;
    /* phi_m lies between 0 and 1, however little the points say. */
    const double error = fmin(phi_m->error, 0.5), step = fmin(error, 0.02);
    const double margin = fmin((phi_m->interval.high - phi_m->interval.low) / 2, 0.5);
    start.value[PHI_M] += step;
    const Law moved = fit(measured, settings, start, NULL);
    for (Coefficient c = PHI_M + 1; c < COEFFICIENT_COUNT; c++) {
        Estimate *e = &estimates[c];
        const double slope = distance(c, law.value[c], moved.value[c]) / step;
        if (e->origin != ORIGIN_FITTED || !(slope > 0))
            continue;
        const double below = hypot(distance(c, e->value, e->interval.low), slope * margin);
        const double above = hypot(distance(c, e->value, e->interval.high), slope * margin);
        e->error = hypot(e->error, slope * error * (coefficient_is_scale(c) ? e->value : 1));
        e->interval = (Range){interval_around(&COEFFICIENTS[c], e->value, below).low,
                              interval_around(&COEFFICIENTS[c], e->value, above).high};
    }
    return law;
}

/* The stage for flow leaves out the creep that reaches into its range, which lowers mu_1 and J_f,
 * and the stage for creep takes them as exact. A joint fit has neither fault, but lets the deepest
 * points, which are the least sure, move the whole law. So the stages give the values, and the
 * joint fit the intervals. */
static void admit_joint_fit(const Measurements *measured, const FitSettings *settings, BedFit *bed)
{
    Estimate joint[COEFFICIENT_COUNT] = {[PHI_M] = bed->estimates[PHI_M]};
    fit_with_errors(fit_flow_and_creep, measured, settings, bed->curve, joint);
    for (Coefficient c = PHI_M + 1; c < COEFFICIENT_COUNT; c++) {
        Estimate *estimate = &bed->estimates[c];
        if (estimate->origin != ORIGIN_FITTED || joint[c].origin != ORIGIN_FITTED ||
            !isfinite(joint[c].error))
            continue;
        estimate->joint = joint[c].value;
        estimate->error =
            joint[c].error * (coefficient_is_scale(c) ? estimate->value / joint[c].value : 1);
        estimate_set_interval(estimate, joint[c].interval);
    }
}

/* How far each resample's coefficients lie from the bed's, or from its joint ones where it has
 * them: a row of resamples per coefficient. */
static double *resample_deviations(const Blocks *blocks, const FitSettings *settings,
                                   const BedFit *bed)
{
    bool creeps = false;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        creeps |= !isnan(bed->estimates[c].joint);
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

        const Law law =
            fit_later_stages(&mean, settings, fit_dilatancy(&mean, settings, NULL), NULL);
        const Law joint = creeps ? fit_flow_and_creep(&mean, settings, law, NULL) : law;
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            const double centre = bed->estimates[c].joint;
            const double deviation = isnan(centre) ? distance(c, bed->curve.value[c], law.value[c])
                                                   : distance(c, centre, joint.value[c]);
            deviations[c * settings->resamples + r] = fmin(deviation, FAR);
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
    double *deviations = resample_deviations(blocks, settings, bed);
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
        const double centre = isnan(estimate->joint) ? estimate->value : estimate->joint;
        estimate_set_interval(
            estimate, interval_around(&COEFFICIENTS[c], centre, shortfall * t_over_z * width));
    }
    bed->block_count = blocks->count;
    free(deviations);
}

static const char *why_not_fitted(Coefficient c, const Points *points, const BedFit *bed)
{
    const Model *model = MODELS;
    while (!model_owns(model, c))
        model++;
    bool is_observed = false;
    for (size_t i = 0; i < points->count; i++)
        is_observed |= !isnan(point_member(&points->items[i], model->observable->value));
    if (!is_observed && model->observable->absence)
        return model->observable->absence;
    if (model->fits_creep && bed->creep_count < LEAST_CREEP_POINTS)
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

static void survey_flow(const Points *points, const FitSettings *settings, BedFit *bed)
{
    Curve mu = select_points(points, &MODELS[MODEL_FLOW], settings);
    Curve phi = select_points(points, &MODELS[MODEL_DILATANCY], settings);
    curve_weigh(&mu, NULL);
    curve_weigh(&phi, NULL);
    bed->flow_count = mu.count;
    bed->findings.weighted = settings->weighted && (mu.weighted || phi.weighted);
    curve_free(&mu);
    curve_free(&phi);
}

Doubts fit_bed(const Measurements *measured, const Blocks *blocks, const FitSettings *settings,
               BedFit *bed)
{
    const Points *points = &measured->points;
    Doubts doubts = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        bed->estimates[c] = estimate_without_error(NAN, ORIGIN_UNDETERMINED);
    bed->block_count = 0;
    bed->creep_count = count_creeping(points, settings);
    survey_flow(points, settings, bed);
    bed->curve = fit_with_errors(fit_later_stages, measured, settings,
                                 fit_dilatancy(measured, settings, bed->estimates), bed->estimates);
    note_given(points, settings, bed, &doubts);

    if (doubt_absent_creep(bed, &doubts) && bed->findings.creep_resolved != 0)
        admit_joint_fit(measured, settings, bed);
    doubt_extrapolation(points, settings->flow_range, settings->full_range, bed, &doubts);
    doubt_wide_intervals(bed, "very different values fit as well", &doubts);
    if (blocks && blocks->count >= LEAST_BLOCKS && settings->resamples > 0) {
        bootstrap(blocks, settings, bed);
        doubt_wide_intervals(bed, "the value changes too much over time", &doubts);
    }
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        Estimate *estimate = &bed->estimates[c];
        estimate->error = hypot(estimate->error, estimate_bias(estimate, coefficient_is_scale(c)));
    }
    return doubts;
}
