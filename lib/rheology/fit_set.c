#include "rheology/fit_set.h"

#include "rheology/least_squares.h"

#include <stdlib.h>

BedFit bed_unknown(char *name)
{
    BedFit bed = {.curve = law_unknown(), .findings = findings_unknown()};
    bed.name = name;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        bed.estimates[c] = estimate_without_error(NAN, ORIGIN_UNDETERMINED);
    return bed;
}

bool bed_is_prediction(const BedFit *bed)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (bed->estimates[c].origin == ORIGIN_PREDICTED)
            return true;
    return false;
}

bool bed_is_rheometer(const BedFit *bed)
{
    return bed->findings.rheometer == 1 && bed->points.count > 0;
}

Law bed_law(const BedFit *bed)
{
    Law law = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        law.value[c] = bed->estimates[c].value;
    return law;
}

bool bed_has_mean_curve(const BedFit *bed)
{
    const double worst_rms = 0.3; /* of ln mu; the pools of examples/campaign have 0.06 to 0.14 */
    return bed->findings.runs > 1 && bed->own.rms_flow < worst_rms;
}

/* A rheometer's curve is, and so is a prediction by it. */
static bool is_bounded(const BedFit *bed)
{
    return bed_is_rheometer(bed) || (bed_is_prediction(bed) && !isnan(bed->findings.J_low));
}

static double value_within_bounds(const BedFit *bed, const Model *model, double J)
{
    const Range range = {bed->findings.J_low, bed->findings.J_high};
    return range_holds(range, J) ? model->value(&bed->curve, J) : NAN;
}

Estimate bed_estimate_at(const BedFit *bed, const Model *model, double J)
{
    const Band *band = bed->bands[model - MODELS];
    const double value = band ? value_within_bounds(bed, model, J) : NAN;
    Estimate estimate = estimate_without_error(value, ORIGIN_FITTED);
    if (isnan(value))
        return estimate;
    const Offset offset = band_at(band, J);
    const Range by = offset.interval;
    const bool is_relative = model->observable->spans_decades;
    estimate.error = offset.error * (is_relative ? value : 1);
    estimate_set_interval(&estimate, is_relative
                                         ? (Range){value * exp(by.low), value * exp(by.high)}
                                         : (Range){value + by.low, value + by.high});
    return estimate;
}

double bed_phi(const BedFit *bed, double J)
{
    const Law law = bed_law(bed);
    return is_bounded(bed) ? value_within_bounds(bed, &MODELS[MODEL_DILATANCY], J)
                           : law_phi(&law, J);
}

double bed_mu(const FitSet *fits, const BedFit *bed, double J)
{
    if (is_bounded(bed))
        return value_within_bounds(bed, &MODELS[MODEL_FLOW], J);
    const Law law = bed_law(bed);
    const double mu = law_best_mu(&law, J);
    if (!isnan(mu) || !bed_has_mean_curve(bed))
        return mu;
    Curve flow = curve_select(&bed->points, &MODELS[MODEL_FLOW], fit_set_flow_range(fits), false);
    const bool covered = range_holds(flow.J_reached, J);
    curve_free(&flow);
    return covered ? law_mu(&bed->curve, J) : NAN;
}

void bed_free(BedFit *bed)
{
    free(bed->name);
    free(bed->caveat);
    free(bed->points.items);
    free(bed->published);
    for (size_t m = 0; m < MODEL_COUNT; m++)
        band_free(bed->bands[m]);
}

const PublishedLaw *fit_set_predicting_law(const FitSet *fits)
{
    return fits->laws.count == 1 && bed_is_prediction(fits->beds.items) ? fits->laws.items : NULL;
}

bool fit_set_has_correlation(const FitSet *fits)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (!isnan(fits->trends[c].slope))
            return true;
    return false;
}

void fit_set_free(FitSet *fits)
{
    for (size_t b = 0; b < fits->beds.count; b++)
        bed_free(&fits->beds.items[b]);
    free(fits->beds.items);
    free(fits->runs.items);
    free(fits->at.items);
    published_free(&fits->laws);
    *fits = (FitSet){0};
}
