#include "rheology/pool.h"

#include "analysis/series.h"
#include "analysis/steadiness.h"
#include "rheology/collapse.h"
#include "rheology/misfit.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* Runs of one seed, at several Shields numbers say, share their packing and count as one. */
typedef struct {
    const BedFit *runs;
    size_t run_count, count;
    size_t *group; /* of each run */
} Groups;

static bool share_packing(const Findings *a, const Findings *b)
{
    return a->packing == b->packing || (a->seed == b->seed && findings_same_recipe(a, b));
}

static Groups group_by_packing(const BedFit *runs, size_t count)
{
    Groups groups = {runs, count, 0, memory_new(count, sizeof(size_t))};
    for (size_t r = 0; r < count; r++) {
        const Findings *own = &runs[r].findings;
        size_t twin = isnan(own->packing) && isnan(own->seed) ? r : 0;
        while (twin < r && !share_packing(&runs[twin].findings, own))
            twin++;
        groups.group[r] = twin < r ? groups.group[twin] : groups.count++;
    }
    return groups;
}

/* What one run found, and its own standard error. Either is NaN if unknown. */
typedef struct {
    double value, error;
} Reading;

/* Of the groups that have a value. */
typedef struct {
    size_t count;
    double mean;
    double scatter_error; /* of the mean, from the scatter between the groups */
    double own_error;     /* what the runs' own errors give, were the seed to make no difference */
} Average;

static Average average_groups(const Groups *groups, const Reading *readings)
{
    struct {
        double sum, variance, members;
    } *of = memory_new(groups->count, sizeof *of);
    for (size_t r = 0; r < groups->run_count; r++) {
        if (isnan(readings[r].value))
            continue;
        of[groups->group[r]].sum += readings[r].value;
        of[groups->group[r]].variance +=
            isfinite(readings[r].error) ? pow(readings[r].error, 2) : 0;
        of[groups->group[r]].members++;
    }
    double *means = memory_new(groups->count, sizeof *means), variances = 0;
    size_t n = 0;
    for (size_t g = 0; g < groups->count; g++)
        if (of[g].members > 0) {
            means[n++] = of[g].sum / of[g].members;
            variances += of[g].variance / (of[g].members * of[g].members);
        }
    free(of);
    const Average average = {n, n > 0 ? gsl_stats_mean(means, 1, n) : NAN,
                             series_error(means, 1, n), n > 1 ? sqrt(variances) / (double)n : NAN};
    free(means);
    return average;
}

/* A few runs can agree by chance, more closely than the noise within each allows. So the larger
 * error counts, and the wider interval. */
static double average_error(const Average *average)
{
    return fmax(average->scatter_error, average->own_error);
}

static double average_margin(const Average *average, double confidence)
{
    return fmax(series_student(confidence, (double)average->count - 1) * average->scatter_error,
                gsl_cdf_ugaussian_Pinv((1 + confidence) / 2) * average->own_error);
}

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
        readings[r] = coefficient_is_scale(c) ? (Reading){log(value), own->error / own->value}
                                              : (Reading){value, own->error};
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
    estimate->error = average_error(&joint) * (coefficient_is_scale(c) ? value : 1);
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
        const Groups rest = {refits, groups->run_count, groups->count, groups->group};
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
    sum->weighted = fmax(sum->weighted, run->weighted);
    sum->from_grains = both(sum->from_grains, run->from_grains);
    if (sum->stress_source != run->stress_source)
        sum->stress_source = NAN;
}

static Reading read_shields(const Findings *f)
{
    return (Reading){f->shields, NAN};
}

static Reading read_gradient(const Findings *f)
{
    return (Reading){f->relative_gradient, NAN};
}

static Reading read_flux(const Findings *f)
{
    return (Reading){f->flux_viscous, f->flux_viscous_error};
}

static Reading read_mobile_depth(const Findings *f)
{
    return (Reading){f->mobile_depth, f->mobile_depth_error};
}

/* Unknown unless every run has it. */
static Reading pool_finding(const Groups *groups, Reading (*read_finding)(const Findings *))
{
    Reading *readings = memory_new(groups->run_count, sizeof *readings);
    bool known = true;
    for (size_t r = 0; r < groups->run_count; r++) {
        readings[r] = read_finding(&groups->runs[r].findings);
        known &= !isnan(readings[r].value);
    }
    const Average average = average_groups(groups, readings);
    free(readings);
    return known ? (Reading){average.mean, average_error(&average)} : (Reading){NAN, NAN};
}

/* Runs at different Shields numbers have no one flux. */
static void pool_transport(const Groups *groups, Findings *f)
{
    const Reading flux = pool_finding(groups, read_flux);
    const Reading depth = pool_finding(groups, read_mobile_depth);
    f->continuum_shields = NAN;
    f->shields = pool_finding(groups, read_shields).value;
    f->relative_gradient = pool_finding(groups, read_gradient).value;
    f->flux_viscous = flux.value;
    f->flux_viscous_error = flux.error;
    f->mobile_depth = depth.value;
    f->mobile_depth_error = depth.error;
    if (!(f->shields_high < SHIELDS_LEVEL_RATIO * f->shields_low))
        f->flux_viscous = f->flux_viscous_error = f->mobile_depth = f->mobile_depth_error = NAN;
}

Doubts pool_runs(const BedFit *runs, size_t count, const FitSet *fits, BedFit *pooled)
{
    *pooled = (BedFit){.findings = runs[0].findings, .conditions = runs[0].conditions};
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
    findings->seed = findings->packing = NAN;

    Groups groups = group_by_packing(runs, count);
    findings->packings = (double)groups.count;
    if (groups.count == 1) /* then the scatter between its runs is all there is */
        for (groups.count = 0; groups.count < count; groups.count++)
            groups.group[groups.count] = groups.count;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        pool_coefficient(&groups, c, fits->confidence, pooled);
    const Doubts doubts = doubt_pool(fits, pooled);
    pool_misfits(&groups, fits, pooled);
    pool_transport(&groups, findings);
    free(groups.group);
    if (isnan(pooled->estimates[MU_0].value))
        findings->mu_0_is_bound = NAN;
    collapse_judge(runs, count, fits, findings);
    return doubts;
}
