#include "rheology/scores.h"

#include "rheology/least_squares.h"

const Score SCORES[SCORE_COUNT] = {
    [SCORE_MU] = {"r2_mu", &MODELS[MODEL_FLOW], false},
    [SCORE_PHI] = {"r2_phi", &MODELS[MODEL_DILATANCY], false},
    [SCORE_MU_FULL] = {"r2_mu_full", &MODELS[MODEL_FLOW], true},
    [SCORE_MU_CREEP] = {"r2_mu_creep", &MODELS[MODEL_CREEP], true},
    [SCORE_PHI_FULL] = {"r2_phi_full", &MODELS[MODEL_DILATANCY], true},
};

static double rms_error(const Points *points, const Model *model, Range range, const Law *law)
{
    Curve curve = curve_select(points, model, range, false);
    const double rms = curve_rms(&curve, law);
    curve_free(&curve);
    return rms;
}

Scores scores_find(const Points *points, const Law *law, Range flow, Range full, bool linear)
{
    Scores scores;
    for (size_t s = 0; s < SCORE_COUNT; s++) {
        Curve curve =
            curve_select(points, SCORES[s].model, SCORES[s].with_creep ? full : flow, linear);
        scores.r2[s] = curve_r2(&curve, law);
        curve_free(&curve);
    }
    const Model *deep = &MODELS[isnan(law_mu_with_creep(law, 1)) ? MODEL_FLOW : MODEL_CREEP];
    scores.rms_flow = rms_error(points, &MODELS[MODEL_FLOW], flow, law);
    scores.rms_creep = rms_error(points, deep, (Range){full.low, nextafter(flow.low, -1)}, law);
    return scores;
}
