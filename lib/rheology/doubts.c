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
    /* a_mu and b_mu are of order 1, and 0 is a finding. */
    const double size = c == A_MU || c == B_MU ? fmax(fabs(estimate->value), 1) : estimate->value;
    return interval.high - interval.low < size;
}

void doubt_creep(BedFit *bed, const char *reason, Doubts *doubts)
{
    doubt(bed, MU_0, reason, doubts);
    doubt(bed, J_C, reason, doubts);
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

void doubt_extrapolation(const Points *points, Range flow_range, Range full_range, BedFit *bed,
                         Doubts *doubts)
{
    Curve flow = curve_select(points, FORM_MU, flow_range, false);
    Curve full = curve_select(points, FORM_MU_WITH_CREEP, full_range, false);
    doubt_unseen_step(&flow, MU_1, J_F, MU_2, bed, doubts);
    doubt_unseen_step(&full, MU_0, J_C, MU_0, bed, doubts);
    curve_free(&flow);
    curve_free(&full);
}

bool doubt_absent_creep(BedFit *bed, Doubts *doubts)
{
    const double mu_0 = fmax(bed->curve.value[MU_0], bed->estimates[MU_0].interval.high);
    if (bed->estimates[MU_0].origin == ORIGIN_FITTED && mu_0 >= bed->curve.value[MU_1])
        doubt_creep(bed, "the points show no fall of mu below mu_1", doubts);
    return mu_0 < bed->curve.value[MU_1];
}
