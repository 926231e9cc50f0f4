#include "rheology/fit_set.h"

#include "rheology/least_squares.h"
#include "rheology/trends.h"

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

const char *const rms_names[RMS_COUNT] = {[RMS_FLOW] = "rms_flow", [RMS_CREEP] = "rms_creep"};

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

Law bed_law(const BedFit *bed)
{
    Law law;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        law.value[c] = bed->estimates[c].value;
    return law;
}

void bed_free(BedFit *bed)
{
    free(bed->name);
    free(bed->caveat);
    free(bed->points.items);
    free(bed->published);
}

static double rms_error(const Points *points, Form form, Range range, const Law *law)
{
    Curve curve = curve_select(points, form, range, false);
    const double rms = curve_rms(&curve, law);
    curve_free(&curve);
    return rms;
}

static Scores score_law(const FitSet *fits, const BedFit *bed, Law law)
{
    static const Form forms[SCORE_COUNT] = {
        [SCORE_MU] = FORM_MU,        [SCORE_PHI] = FORM_PHI,
        [SCORE_MU_FULL] = FORM_MU,   [SCORE_MU_CREEP] = FORM_MU_WITH_CREEP,
        [SCORE_PHI_FULL] = FORM_PHI,
    };
    if (bed->findings.moving == 0)
        law = law_unknown();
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
    const Range flow = {fits->J_min, fits->J_max},
                creep = {fits->J_creep_min, nextafter(fits->J_min, -1)};
    const Form deep = isnan(law_mu_with_creep(&law, 1)) ? FORM_MU : FORM_MU_WITH_CREEP;
    scores.rms[RMS_FLOW] = rms_error(&bed->points, FORM_MU, flow, &law);
    scores.rms[RMS_CREEP] = rms_error(&bed->points, deep, creep, &law);
    return scores;
}

static void score_bed(const FitSet *fits, BedFit *bed)
{
    bed->own = score_law(fits, bed, bed->curve);
    const Law correlated = trends_law(fits->trends, bed->estimates[PHI_M].value);
    bed->correlation = score_law(fits, bed, law_fault(&correlated) ? law_unknown() : correlated);
    bed->published = memory_resize(bed->published, fits->laws.count, sizeof *bed->published);
    for (size_t i = 0; i < fits->laws.count; i++) {
        const Law law = published_at(&fits->laws.items[i], bed->estimates[PHI_M].value);
        bed->published[i] = score_law(fits, bed, law_fault(&law) ? law_unknown() : law);
    }
}

const PublishedLaw *fit_set_predicting_law(const FitSet *fits)
{
    return fits->laws.count == 1 && bed_is_prediction(fits->beds.items) ? fits->laws.items : NULL;
}

bool fit_set_has_correlation(const FitSet *fits)
{
    return !isnan(fits->trends[MU_1].slope) || !isnan(fits->trends[MU_2].slope) ||
           !isnan(fits->trends[K_N].slope);
}

void fit_set_compare(FitSet *fits)
{
    const BedFit *beds = fits->beds.items;
    fits->only_seeds_differ = fits->beds.count > 1;
    for (size_t b = 1; b < fits->beds.count; b++)
        fits->only_seeds_differ &= findings_same_recipe(&beds[0].findings, &beds[b].findings);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        fits->trends[c] = trend_find(fits, c);
    for (size_t b = 0; b < fits->beds.count; b++)
        score_bed(fits, &fits->beds.items[b]);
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
