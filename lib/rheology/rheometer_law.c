#include "rheology/rheometer_law.h"

#include "analysis/distrust.h"

#include <stdlib.h>

/* A rheometer does not creep. */
static const size_t FITTED[] = {MODEL_DILATANCY, MODEL_FLOW};

bool rheometer_distrusts(const Point *point)
{
    return point->distrust > 0 && point->distrust != 1 << DISTRUST_MISSED;
}

static int by_J(const void *a, const void *b)
{
    const Point *one = a, *other = b;
    const double order = one->J != other->J ? one->J - other->J : one->mu - other->mu;
    return (order > 0) - (order < 0);
}

/* A table may have rounded it to six digits. */
static bool is_same_point(const Point *a, const Point *b)
{
    const double rounding = 1e-5;
    return fabs(a->J / b->J - 1) < rounding && fabs(a->mu / b->mu - 1) < rounding &&
           !(fabs(a->phi - b->phi) > rounding) && !(fabs(a->seed - b->seed) > 0);
}

size_t rheometer_order_points(Points *points)
{
    const size_t given = points->count;
    if (given > 1)
        qsort(points->items, given, sizeof *points->items, by_J);
    points->count = 0;
    for (size_t i = 0; i < given; i++) {
        size_t twin = 0;
        while (twin < points->count && !is_same_point(&points->items[twin], &points->items[i]))
            twin++;
        if (twin == points->count)
            points->items[points->count++] = points->items[i];
    }
    return given - points->count;
}

size_t rheometer_levels(const Points *points, Range flow_range)
{
    size_t levels = 0;
    double next = 0;
    for (const Point *p = points->items; p < points->items + points->count; p++)
        if (point_is_fitted(p, flow_range) && p->J >= next) {
            levels++;
            next = SAME_J * p->J;
        }
    return levels;
}

static Unknowns unknowns_of(const BedFit *bed, const Model *model)
{
    Unknowns unknowns = {0};
    for (size_t k = 0; k < model->own.count; k++)
        if (bed->estimates[model->own.items[k]].origin != ORIGIN_FIXED)
            unknowns.items[unknowns.count++] = model->own.items[k];
    return unknowns;
}

size_t rheometer_mu_unknowns(const BedFit *bed)
{
    return unknowns_of(bed, &MODELS[MODEL_FLOW]).count;
}

/* Weighted by the points' stated errors alone. */
static Curve stated_curve(const BedFit *bed, const Model *model, Range flow_range)
{
    Curve curve = curve_select(&bed->points, model, flow_range, false);
    if (bed->findings.weighted == 1)
        curve_weigh(&curve, &bed->curve);
    return curve;
}

void rheometer_find_bands(Range flow_range, double confidence, BedFit *bed)
{
    for (size_t k = 0; k < LENGTH(FITTED); k++) {
        const Model *model = &MODELS[FITTED[k]];
        const Unknowns unknowns = unknowns_of(bed, model);
        band_free(bed->bands[FITTED[k]]);
        bed->bands[FITTED[k]] =
            band_create(stated_curve(bed, model, flow_range), &unknowns, &bed->curve, confidence);
    }
}

/* Seeds at one J differ in it only by chance, which must not pass for a slope. */
static void forget_unspanned(const FitSettings *settings, BedFit *bed, Doubts *doubts)
{
    const size_t levels = rheometer_levels(&bed->points, settings->flow_range);
    for (size_t k = 0; k < LENGTH(FITTED); k++) {
        const Model *model = &MODELS[FITTED[k]];
        const Unknowns unknowns = fit_unknowns(model, &(Measurements){.phi_m = NAN}, settings);
        for (size_t u = 0; levels < unknowns.count && u < unknowns.count; u++) {
            const Coefficient c = unknowns.items[u];
            bed->curve.value[c] = NAN;
            bed->estimates[c] = estimate_without_error(NAN, ORIGIN_UNDETERMINED);
            doubts->reason[c] = "the points lie at too few J";
        }
    }
    if (isnan(bed->curve.value[PHI_M]) && isnan(settings->fixed.value[A_MU]) &&
        !settings->freed[A_MU]) {
        bed->curve.value[A_MU] = NAN;
        bed->estimates[A_MU] = estimate_without_error(NAN, ORIGIN_UNDETERMINED);
    }
}

static Doubts fit_once(const FitSettings *settings, BedFit *bed)
{
    Doubts doubts = fit_bed(&(Measurements){bed->points, NAN, false}, NULL, settings, bed);
    forget_unspanned(settings, bed, &doubts);
    rheometer_find_bands(settings->flow_range, settings->confidence, bed);
    return doubts;
}

/* The band knows what the points share, and the stage's search how far from linear the law is. */
static void widen_estimates(const Model *model, const Band *band, BedFit *bed)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        Estimate *estimate = &bed->estimates[c];
        if (!model_owns(model, c) || estimate->origin != ORIGIN_FITTED)
            continue;
        const Offset offset = band_of_coefficient(band, c);
        const double value = estimate->value;
        estimate->error =
            fmax(estimate->error, offset.error * (coefficient_is_scale(c) ? value : 1));
        range_widen(&estimate->interval,
                    (Range){interval_around(&COEFFICIENTS[c], value, -offset.interval.low).low,
                            interval_around(&COEFFICIENTS[c], value, offset.interval.high).high});
    }
}

/* Sets how far the points scatter, in their stated errors, and the largest share by which the truth
 * clearly leaves the law at one of them. */
static void judge_model(const BedFit *bed, const Model *model, Range flow_range, double *scatter,
                        double *misfit)
{
    const Band *band = bed->bands[model - MODELS];
    *scatter = *misfit = NAN;
    if (!band)
        return;
    Curve curve = stated_curve(bed, model, flow_range);
    const double count = (double)curve.count;
    const double freedom = count - (double)unknowns_of(bed, model).count;
    if (curve.weighted && freedom > 0)
        *scatter = curve_rms(&curve, &bed->curve) * sqrt(count / freedom);
    *misfit = 0;
    for (const CurvePoint *point = curve.points; point < curve.points + curve.count; point++) {
        const Offset offset = band_at(band, point->J);
        if (!range_holds(offset.interval, 0))
            *misfit = fmax(*misfit, fabs(offset.mean) / (curve.logarithmic ? 1 : point->y));
    }
    curve_free(&curve);
}

static void survey_points(const Points *points, Range flow_range, Findings *findings)
{
    Range reached = {NAN, NAN};
    findings->runs = (double)points->count;
    findings->packings = findings->distrusted_points = findings->distrusted_fitted = 0;
    for (const Point *p = points->items; p < points->items + points->count; p++) {
        findings->distrusted_points += rheometer_distrusts(p);
        if (!point_is_fitted(p, flow_range))
            continue;
        findings->distrusted_fitted += rheometer_distrusts(p);
        range_widen(&reached, (Range){p->J, p->J});
        findings->packings++;
    }
    findings->J_low = reached.low / J_MARGIN;
    findings->J_high = reached.high * J_MARGIN;
}

/* A point whose error came out small by chance must not rule the law. So the first fit gives the
 * scatter that the errors miss, and that joins the weights of the second. */
Doubts rheometer_fit(const FitSettings *settings, BedFit *bed)
{
    FitSettings own = *settings;
    own.full_range = own.flow_range;
    fit_once(&own, bed);
    for (size_t m = 0; m < MODEL_COUNT; m++)
        own.scatter[m] = bed->bands[m] ? band_scatter(bed->bands[m]) : 0;
    Doubts doubts = fit_once(&own, bed);
    for (size_t m = 0; m < MODEL_COUNT; m++)
        if (bed->bands[m])
            widen_estimates(&MODELS[m], bed->bands[m], bed);
    doubt_wide_intervals(bed, "very different values fit as well", &doubts);
    doubts.reason[MU_0] = doubts.reason[J_C] = NULL;

    Findings *f = &bed->findings;
    survey_points(&bed->points, own.flow_range, f);
    judge_model(bed, &MODELS[MODEL_FLOW], own.flow_range, &f->mu_scatter, &f->mu_misfit);
    judge_model(bed, &MODELS[MODEL_DILATANCY], own.flow_range, &f->phi_scatter, &f->phi_misfit);
    return doubts;
}
