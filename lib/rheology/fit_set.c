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

double bed_mu(const FitSet *fits, const BedFit *bed, double J)
{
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
    published_free(&fits->laws);
    *fits = (FitSet){0};
}
