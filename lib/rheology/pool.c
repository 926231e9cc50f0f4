#include "rheology/pool.h"

#include "analysis/steadiness.h"
#include "rheology/collapse.h"
#include "rheology/fit_stage.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* Runs of one seed, at several Shields numbers say, share their packing and count as one. */
typedef struct {
    const BedFit *runs;
    size_t run_count, count;
    size_t *group; /* of each run */
} Groups;

static Groups group_by_packing(const BedFit *runs, size_t count)
{
    Groups groups = {runs, count, 0, memory_new(count, sizeof(size_t))};
    for (size_t r = 0; r < count; r++) {
        const Findings *own = &runs[r].findings;
        size_t twin = 0;
        while (twin < r && !(runs[twin].findings.seed == own->seed &&
                             findings_same_recipe(&runs[twin].findings, own)))
            twin++;
        groups.group[r] = twin < r ? groups.group[twin] : groups.count++;
    }
    return groups;
}

/* Each group's mean of the best fits, in logarithms for a scale. Returns how many have one. Values
 * that one run alone does not determine count too: to leave them out would hide their scatter. */
static size_t group_means(const Groups *groups, Coefficient c, double *means)
{
    size_t count = 0;
    for (size_t g = 0; g < groups->count; g++) {
        double sum = 0, members = 0;
        for (size_t r = 0; r < groups->run_count; r++) {
            const double value = groups->runs[r].curve.value[c];
            if (groups->group[r] != g || isnan(value))
                continue;
            sum += coefficient_is_scale(c) ? log(value) : value;
            members++;
        }
        if (members > 0)
            means[count++] = sum / members;
    }
    return count;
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
    double *means = memory_new(groups->count, sizeof *means);
    const size_t n = group_means(groups, c, means);
    const double mean = n > 0 ? gsl_stats_mean(means, 1, n) : NAN;
    const double error = n > 1 ? gsl_stats_sd(means, 1, n) / sqrt((double)n) : NAN;
    free(means);

    const double value = pooled->curve.value[c] = coefficient_is_scale(c) ? exp(mean) : mean;
    const Origin origin = n > 1 ? pooled_origin(groups, c) : ORIGIN_UNDETERMINED;
    Estimate *estimate = &pooled->estimates[c];
    *estimate = estimate_without_error(origin == ORIGIN_UNDETERMINED ? NAN : value, origin);
    if (origin == ORIGIN_UNDETERMINED || origin == ORIGIN_FIXED)
        return;
    const double student = gsl_cdf_tdist_Pinv((1 + confidence) / 2, (double)n - 1);
    estimate->error = coefficient_is_scale(c) ? value * error : error;
    estimate->interval = interval_around(c, value, student * error);
    if (coefficient_is_friction(c))
        estimate->interval.low = fmax(estimate->interval.low, 0);
}

/* False if either is; otherwise unknown if either is. */
static double both(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static void add_findings(Findings *sum, const Findings *run)
{
    if (!findings_same_recipe(sum, run))
        sum->recipe = NAN;
    sum->runs += run->runs;
    sum->moving = both(sum->moving, run->moving);
    sum->steady = both(sum->steady, run->steady);
    sum->creep_resolved = both(sum->creep_resolved, run->creep_resolved);
    sum->mu_cut += run->mu_cut;
    sum->noisy_points += run->noisy_points;
    sum->false_creep_points += run->false_creep_points;
    sum->creep_depths += run->creep_depths;
    sum->mu_0_is_bound = fmax(sum->mu_0_is_bound, run->mu_0_is_bound);
    sum->failed_tests = steadiness_join(sum->failed_tests, run->failed_tests);
    sum->shields_low = fmin(sum->shields_low, run->shields_low);
    sum->shields_high = fmax(sum->shields_high, run->shields_high);
    sum->from_grains = both(sum->from_grains, run->from_grains);
    if (sum->stress_source != run->stress_source)
        sum->stress_source = NAN;
}

/* The mean over the packings of one finding, and its standard error. */
static double pool_finding(const Groups *groups, size_t offset, double *error)
{
    double *means = memory_new(2 * groups->count, sizeof *means), *members = means + groups->count;
    for (size_t r = 0; r < groups->run_count; r++) {
        const size_t g = groups->group[r];
        const double value = *finding_in(&groups->runs[r].findings, &(Finding){.offset = offset});
        means[g] += (value - means[g]) / ++members[g];
    }
    const double mean = gsl_stats_mean(means, 1, groups->count);
    *error = gsl_stats_sd(means, 1, groups->count) / sqrt((double)groups->count);
    free(means);
    return mean;
}

/* Runs at different Shields numbers have no one flux. */
static void pool_transport(const Groups *groups, Findings *f)
{
    double unused;
    f->continuum_shields = NAN;
    f->shields = pool_finding(groups, offsetof(Findings, shields), &unused);
    f->relative_gradient = pool_finding(groups, offsetof(Findings, relative_gradient), &unused);
    f->flux_viscous =
        pool_finding(groups, offsetof(Findings, flux_viscous), &f->flux_viscous_error);
    f->mobile_depth =
        pool_finding(groups, offsetof(Findings, mobile_depth), &f->mobile_depth_error);
    if (!(f->shields_high < SHIELDS_LEVEL_RATIO * f->shields_low))
        f->flux_viscous = f->flux_viscous_error = f->mobile_depth = f->mobile_depth_error = NAN;
}

void pool_runs(const BedFit *runs, size_t count, const FitSet *fits, BedFit *pooled)
{
    *pooled = (BedFit){.findings = runs[0].findings};
    for (size_t r = 0; r < count; r++) {
        for (size_t i = 0; i < runs[r].points.count; i++)
            *LIST_APPEND(pooled->points) = runs[r].points.items[i];
        pooled->flow_count += runs[r].flow_count;
        pooled->creep_count += runs[r].creep_count;
        if (r > 0)
            add_findings(&pooled->findings, &runs[r].findings);
    }
    Findings *findings = &pooled->findings;
    findings->mu_cut /= (double)count;
    findings->seed = NAN;

    Groups groups = group_by_packing(runs, count);
    findings->packings = (double)groups.count;
    if (groups.count == 1) /* then the scatter between its runs is all there is */
        for (groups.count = 0; groups.count < count; groups.count++)
            groups.group[groups.count] = groups.count;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        pool_coefficient(&groups, c, fits->confidence, pooled);
    pool_transport(&groups, findings);
    free(groups.group);
    if (isnan(pooled->estimates[MU_0].value))
        findings->mu_0_is_bound = NAN;
    collapse_judge(runs, count, fits, findings);
}
