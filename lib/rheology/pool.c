#include "rheology/pool.h"

#include "analysis/steadiness.h"
#include "rheology/collapse.h"
#include "rheology/misfit.h"
#include "rheology/replication.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>

/* Values that one run alone does not determine count too: to leave them out would hide their
 * scatter. */
static double best_value(const BedFit *run, Coefficient c)
{
    return run->curve.value[c];
}

static double joint_value(const BedFit *run, Coefficient c)
{
    return isnan(run->estimates[c].joint) ? best_value(run, c) : run->estimates[c].joint;
}

/* A scale is averaged as a logarithm, and its errors stay those of that. */
static Average average_coefficient(const Groups *groups, Coefficient c,
                                   double (*value_of)(const BedFit *, Coefficient))
{
    Reading *readings = memory_new(groups->run_count, sizeof *readings);
    for (size_t r = 0; r < groups->run_count; r++) {
        const double value = value_of(&groups->runs[r], c);
        const Estimate *own = &groups->runs[r].estimates[c];
        /* Only the random part of an error averages away. */
        const double bias = estimate_bias(own, coefficient_is_scale(c));
        const double error = sqrt((own->error - bias) * (own->error + bias));
        readings[r] = coefficient_is_scale(c) ? (Reading){log(value), error / own->value}
                                              : (Reading){value, error};
    }
    Average average = average_groups(groups, readings);
    free(readings);
    average.mean = coefficient_is_scale(c) ? exp(average.mean) : average.mean;
    return average;
}

/* That of most runs; undetermined unless half of them determine the coefficient. */
static Origin pooled_origin(const Groups *groups, Coefficient c)
{
    size_t counts[ORIGIN_COUNT] = {0};
    for (size_t r = 0; r < groups->run_count; r++)
        counts[groups->runs[r].estimates[c].origin]++;
    Origin most = ORIGIN_FITTED;
    for (Origin origin = ORIGIN_FITTED; origin < ORIGIN_COUNT; origin++)
        most = counts[origin] > counts[most] ? origin : most;
    return 2 * counts[ORIGIN_UNDETERMINED] > groups->run_count ? ORIGIN_UNDETERMINED : most;
}

static void pool_coefficient(const Groups *groups, Coefficient c, double confidence, BedFit *pooled)
{
    const Average average = average_coefficient(groups, c, best_value);
    const double value = pooled->curve.value[c] = average.mean;
    const Origin origin = average.count > 1 ? pooled_origin(groups, c) : ORIGIN_UNDETERMINED;
    Estimate *estimate = &pooled->estimates[c];
    *estimate = estimate_without_error(origin == ORIGIN_UNDETERMINED ? NAN : value, origin);
    if (origin == ORIGIN_UNDETERMINED || origin == ORIGIN_FIXED)
        return;
    /* What the stages leave out does not average away. */
    const Average joint = average_coefficient(groups, c, joint_value);
    estimate->joint = joint.mean != value ? joint.mean : NAN;
    estimate->error = hypot(average_error(&joint) * (coefficient_is_scale(c) ? value : 1),
                            estimate_bias(estimate, coefficient_is_scale(c)));
    estimate_set_interval(estimate, interval_around(&COEFFICIENTS[c], joint.mean,
                                                    average_margin(&joint, confidence)));
    if (COEFFICIENTS[c].kind == COEFFICIENT_FRICTION)
        estimate->interval.low = fmax(estimate->interval.low, 0);
}

/* That of the run in the middle, by the centre of its range, if half of all runs have one like it:
 * on the same side of the law, and overlapping it. */
static Misfit common_misfit(const Groups *groups, Coefficient c)
{
    double *centres = memory_new(groups->run_count, sizeof *centres);
    size_t *order = memory_new(groups->run_count, sizeof *order), count = 0, alike = 0;
    for (size_t r = 0; r < groups->run_count; r++) {
        const Range J = groups->runs[r].estimates[c].misfit.J;
        centres[r] = isnan(J.low) ? INFINITY : J.low * J.high;
        count += !isnan(J.low);
    }
    gsl_sort_index(order, centres, 1, groups->run_count);
    const Misfit middle = groups->runs[order[count / 2]].estimates[c].misfit;
    free(centres);
    free(order);
    double excess = 0;
    for (size_t r = 0; r < groups->run_count; r++) {
        const Misfit *own = &groups->runs[r].estimates[c].misfit;
        if (own->excess * middle.excess > 0 && own->J.low <= middle.J.high &&
            own->J.high >= middle.J.low) {
            excess += own->excess;
            alike++;
        }
    }
    return 2 * alike >= groups->run_count ? (Misfit){middle.J, excess / (double)alike, NAN}
                                          : (Misfit){{NAN, NAN}, NAN, NAN};
}

/* Every run is fitted again without the common range, and those fits are pooled. */
static void pool_misfits(const Groups *groups, const FitSet *fits, BedFit *pooled)
{
    BedFit *refits = NULL;
    Range left_out = {NAN, NAN};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        Misfit *misfit = &pooled->estimates[c].misfit;
        *misfit = common_misfit(groups, c);
        if (isnan(misfit->excess))
            continue;
        if (!refits || left_out.low != misfit->J.low || left_out.high != misfit->J.high) {
            left_out = misfit->J;
            refits = memory_resize(refits, groups->run_count, sizeof *refits);
            for (size_t r = 0; r < groups->run_count; r++)
                refits[r] = misfit_refit(&groups->runs[r], fits, left_out);
        }
        Groups rest = *groups;
        rest.runs = refits;
        if (pooled_origin(&rest, c) != ORIGIN_UNDETERMINED)
            misfit->without = average_coefficient(&rest, c, best_value).mean;
    }
    free(refits);
}

static Doubts doubt_pool(const FitSet *fits, BedFit *pooled)
{
    Doubts doubts = {0};
    doubt_absent_creep(pooled, &doubts);
    doubt_extrapolation(&pooled->points, fit_set_flow_range(fits), fit_set_full_range(fits), pooled,
                        &doubts);
    doubt_wide_intervals(pooled, "the runs are too few, or differ too much", &doubts);
    return doubts;
}

static double of_run(const Groups *groups, size_t r, const Finding *finding)
{
    return *finding_in(&groups->runs[r].findings, finding);
}

static bool are_at_one_shields(const Groups *groups)
{
    Range shields = {NAN, NAN};
    for (const BedFit *run = groups->runs; run < groups->runs + groups->run_count; run++)
        range_widen(&shields, (Range){run->findings.shields_low, run->findings.shields_high});
    return shields.high < SHIELDS_LEVEL_RATIO * shields.low;
}

static Reading average_finding(const Groups *groups, const Finding *finding)
{
    const bool has_error = finding[1].pooling == POOL_ERROR;
    bool known = finding->pooling != POOL_AT_ONE_SHIELDS || are_at_one_shields(groups);
    Reading *readings = memory_new(groups->run_count, sizeof *readings);
    for (size_t r = 0; r < groups->run_count; r++) {
        readings[r] =
            (Reading){of_run(groups, r, finding), has_error ? of_run(groups, r, finding + 1) : NAN};
        known &= !isnan(readings[r].value);
    }
    const Average average = average_groups(groups, readings);
    free(readings);
    return known ? (Reading){average.mean, average_error(&average)} : (Reading){NAN, NAN};
}

/* Takes one more run into what the runs before it gave. */
static double join_run(const Groups *groups, size_t r, const Finding *finding, double before)
{
    const double own = of_run(groups, r, finding);
    switch (finding->pooling) {
    case POOL_FIRST:
        return before;
    case POOL_COMMON:
        return own == before ? before : NAN;
    case POOL_SUM:
    case POOL_MEAN:
        return before + own;
    case POOL_LEAST:
        return fmin(before, own);
    case POOL_MOST:
        return fmax(before, own);
    case POOL_ALL:
        return before == 0 || own == 0 ? 0 : before * own;
    case POOL_TESTS:
        return steadiness_join(before, own);
    case POOL_RECIPE:
        return findings_same_recipe(&groups->runs[0].findings, &groups->runs[r].findings) ? before
                                                                                          : NAN;
    default:
        return NAN;
    }
}

static double pool_finding(const Groups *groups, const Finding *finding)
{
    if (finding->pooling == POOL_PACKINGS || finding->pooling == POOL_AT_ONE_SHIELDS)
        return average_finding(groups, finding).value;
    if (finding->pooling == POOL_ERROR)
        return average_finding(groups, finding - 1).error;
    double joined = of_run(groups, 0, finding);
    for (size_t r = 1; r < groups->run_count; r++)
        joined = join_run(groups, r, finding, joined);
    return finding->pooling == POOL_MEAN ? joined / (double)groups->run_count : joined;
}

Doubts pool_runs(const BedFit *runs, size_t count, const FitSet *fits, BedFit *pooled)
{
    *pooled = (BedFit){.conditions = runs[0].conditions};
    for (size_t r = 0; r < count; r++) {
        for (size_t i = 0; i < runs[r].points.count; i++)
            *LIST_APPEND(pooled->points) = runs[r].points.items[i];
        pooled->flow_count += runs[r].flow_count;
        pooled->creep_count += runs[r].creep_count;
    }
    Groups groups = group_by_packing(runs, count);
    Findings *findings = &pooled->findings;
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        *finding_in(findings, finding) = pool_finding(&groups, finding);
    findings->packings = (double)groups.packings;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        pool_coefficient(&groups, c, fits->confidence, pooled);
    const Doubts doubts = doubt_pool(fits, pooled);
    pool_misfits(&groups, fits, pooled);
    free(groups.group);
    if (isnan(pooled->estimates[MU_0].value))
        findings->mu_0_is_bound = NAN;
    collapse_judge(runs, count, fits, findings);
    return doubts;
}
