#include "rheology/verdicts.h"

#include "rheology/misfit.h"

#include <math.h>

/* One in twenty depths of pure noise passes the test for a shear rate, and neighbours pass it
 * together. So creep counts as resolved only where most depths pass, and at least this many. */
enum { FEWEST_CLEAR_POINTS = 3 };

/* The law is within 2 % of mu_0 at this part of J_c, where the points must be within 5 %. */
#define PLATEAU_J 0.01
#define PLATEAU_MU 0.05

static bool is_clear(const Point *point)
{
    return !point->noisy && !point->reversed;
}

void points_drop_noisy(Points *points)
{
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++)
        if (!points->items[i].noisy)
            points->items[kept++] = points->items[i];
    points->count = kept;
}

/* Before any point is dropped: the few that are left would all look clear. */
static void judge_creep(const Points *points, const FitSettings *settings, Findings *findings)
{
    double depths = 0, clear = 0;
    for (const Point *p = points->items; p < points->items + points->count; p++) {
        const bool creeps =
            range_holds(settings->full_range, p->J) && p->J < settings->flow_range.low;
        depths += creeps;
        clear += creeps && is_clear(p);
    }
    findings->creep_depths = depths;
    findings->false_creep_points = depths - clear;
    findings->creep_resolved = clear >= FEWEST_CLEAR_POINTS && 2 * clear > depths;
}

/* Without heights, the deepest point is that of the least friction. */
static void survey_fitted(const Measurements *measured, const FitSettings *settings,
                          Findings *findings)
{
    const Points *points = &measured->points;
    const Point *deepest = NULL;
    double noisy = 0;
    for (const Point *p = points->items; p < points->items + points->count; p++) {
        if (!range_holds(settings->full_range, p->J))
            continue;
        noisy += p->noisy;
        if (!deepest || (isnan(p->z) ? p->mu < deepest->mu : p->z < deepest->z))
            deepest = p;
    }
    findings->mu_cut = deepest ? deepest->mu : NAN;
    findings->noisy_points = measured->flags_noise ? noisy : NAN;
}

/* In a bed mu is tau/p, which falls with depth whatever the grains do. So mu_0 is a property of the
 * grains only if they are seen to level off at it. */
static bool shows_plateau(const BedFit *bed)
{
    const Law law = bed_law(bed);
    size_t level = 0, off = 0;
    for (const Point *p = bed->points.items; p < bed->points.items + bed->points.count; p++) {
        if (!is_clear(p) || !(p->J < PLATEAU_J * law.value[J_C]))
            continue;
        if (fabs(p->mu / law.value[MU_0] - 1) < PLATEAU_MU)
            level++;
        else
            off++;
    }
    return bed->findings.creep_resolved != 0 && level >= FEWEST_CLEAR_POINTS && level > 2 * off;
}

static void leave_without_law(double phi_m, Origin origin, BedFit *bed)
{
    bed->curve = law_unknown();
    bed->curve.value[PHI_M] = phi_m;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        bed->estimates[c] = estimate_without_error(bed->curve.value[c], origin);
}

Doubts fit_and_judge(Measurements *measured, const Blocks *blocks, const FitSettings *settings,
                     BedFit *bed)
{
    Findings *findings = &bed->findings;
    if (measured->flags_noise)
        judge_creep(&measured->points, settings, findings);
    if (settings->drop_noisy)
        points_drop_noisy(&measured->points);
    bed->points = measured->points;
    if (findings->moving == 0) {
        const double fixed = settings->fixed.value[PHI_M];
        leave_without_law(isnan(fixed) ? measured->phi_m : fixed,
                          isnan(fixed) ? ORIGIN_MEASURED : ORIGIN_FIXED, bed);
        findings->creep_resolved = false;
        return (Doubts){0};
    }
    survey_fitted(measured, settings, findings);
    Doubts doubts = fit_bed(measured, blocks, settings, bed);
    /* The paper's procedure fits the fluid's rates as they come; displacements are there to tell.
     */
    if (findings->from_grains == 1 && findings->creep_resolved == 0)
        doubt_creep(bed, "the grains' displacements show no creep", &doubts);
    if (bed->estimates[MU_0].origin == ORIGIN_FITTED)
        findings->mu_0_is_bound = !shows_plateau(bed);
    misfit_judge(measured, settings, bed);
    return doubts;
}
