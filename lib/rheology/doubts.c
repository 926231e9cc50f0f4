#include "rheology/doubts.h"

#include "rheology/least_squares.h"

#include <math.h>

/* A scale is determined if its interval spans less than this factor. */
static const double WIDEST_FACTOR = 100;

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
    /* Where either sign is allowed, 0 is a finding. */
    const double size =
        COEFFICIENTS[c].kind == COEFFICIENT_FREE ? fmax(fabs(estimate->value), 1) : estimate->value;
    return interval.high - interval.low < size;
}

void doubt_creep(BedFit *bed, const char *reason, Doubts *doubts)
{
    const Unknowns *own = &MODELS[MODEL_CREEP].own;
    for (size_t k = 0; k < own->count; k++)
        doubt(bed, own->items[k], reason, doubts);
}

void doubt_wide_intervals(BedFit *bed, const char *reason, Doubts *doubts)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (!is_narrow(c, &bed->estimates[c]))
            doubt(bed, c, reason, doubts);
    if (bed->estimates[MU_1].origin == ORIGIN_UNDETERMINED)
        doubt_creep(bed, "the creep term needs mu_1", doubts);
}

/* A step from one friction to another that the points do not straddle is an extrapolation, in which
 * small faults of the law's form grow beyond any error that the residuals show. */
static void doubt_unseen_step(const Model *model, Range reached, BedFit *bed, Doubts *doubts)
{
    const double J = bed->curve.value[model->step.at];
    if (bed->estimates[model->step.at].origin != ORIGIN_FITTED || range_holds(reached, J))
        return;
    const bool below = J < reached.low;
    const char *reason =
        below ? "the points do not reach low enough J" : "the points do not reach high enough J";
    doubt(bed, model->step.at, reason, doubts);
    doubt(bed, below ? model->step.lower : model->step.upper, reason, doubts);
}

void doubt_extrapolation(const Points *points, Range flow_range, Range full_range, BedFit *bed,
                         Doubts *doubts)
{
    for (const Model *model = MODELS; model < MODELS + MODEL_COUNT; model++) {
        Curve curve =
            curve_select(points, model, model->fits_creep ? full_range : flow_range, false);
        if (model->has_step)
            doubt_unseen_step(model, curve.J_reached, bed, doubts);
        curve_free(&curve);
    }
}

bool doubt_absent_creep(BedFit *bed, Doubts *doubts)
{
    const double mu_0 = fmax(bed->curve.value[MU_0], bed->estimates[MU_0].interval.high);
    if (bed->estimates[MU_0].origin == ORIGIN_FITTED && mu_0 >= bed->curve.value[MU_1])
        doubt_creep(bed, "the points show no fall of mu below mu_1", doubts);
    return mu_0 < bed->curve.value[MU_1];
}
