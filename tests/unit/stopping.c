/* Steadiness and the rule for stopping, on series whose true means are known. */
#include "analysis/stopping.h"
#include "analysis/point.h"
#include "analysis/records.h"
#include "analysis/series.h"
#include "analysis/steadiness.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

#include "near.h"

enum { MOST_SAMPLES = 40000, BLOCKS = 10 };

/* Around a mean of 1. Times are in samples. */
typedef struct {
    double scatter, memory; /* of an autoregression */
    double start, start_up; /* a transient: its height, and the time in which it falls by e */
    double rise;            /* in a sample */
} Process;

/* It draws its values only as far as they are asked for. */
typedef struct {
    Process process;
    gsl_rng *random;
    double noise;
    size_t count;
    double values[MOST_SAMPLES];
} Series;

static void draw(Series *s, size_t count)
{
    const Process p = s->process;
    for (const double kept = exp(-1 / p.memory); s->count < count; s->count++) {
        const double t = (double)s->count, keeps = s->count > 0 ? kept : 0;
        s->noise = keeps * s->noise +
                   gsl_ran_gaussian_ziggurat(s->random, p.scatter * sqrt(1 - keeps * keeps));
        s->values[s->count] =
            1 + s->noise + p.rise * t + (p.start != 0 ? p.start * exp(-t / p.start_up) : 0);
    }
}

typedef struct {
    Series series;
    double times[MOST_SAMPLES], ones[MOST_SAMPLES];
    CoreSample core[MOST_SAMPLES];
    Profiles found;
    double value, error, freedom; /* of the last assessment */
} Run;

static Run *run_create(void)
{
    Run *run = memory_new(1, sizeof *run);
    run->series.random = gsl_rng_alloc(gsl_rng_taus2);
    for (size_t t = 0; t < MOST_SAMPLES; t++)
        run->times[t] = (double)t, run->ones[t] = 1;
    return run;
}

static void run_restart(Run *run, Process process)
{
    run->series.process = process;
    run->series.count = 0;
}

static void run_free(Run *run)
{
    gsl_rng_free(run->series.random);
    free(run);
}

/* As reduce() treats a bed in which only the flux varies; from NaN, it chooses the window. */
static void average_bed(Run *run, size_t count, double from)
{
    draw(&run->series, count);
    Profiles *p = &run->found;
    *p = (Profiles){.length[AXIS_TIME] = count, .diameter = 1, .t_ref = 1, .moving = 1};
    p->time = p->step = run->times;
    p->height_t = p->lid_stress = p->top_diameter = run->ones;
    p->flux_t = run->series.values;
    p->length[AXIS_CLASS] = 1;
    p->class_d_mean = p->class_density = run->ones;
    Records records = {0};
    assert_true(choose_window(NULL, from, NAN, &records, p, &(Error){0}));
    double means[BLOCKS];
    for (size_t b = 0; b < BLOCKS; b++)
        records_mean(p->flux_t, 1, (Selection){.span = block_span(&records, b, BLOCKS)}, &means[b]);
    run->value = p->grain_flux = gsl_stats_mean(p->flux_t + records.first, 1, records.count);
    run->error = p->grain_flux_error = series_error(means, 1, BLOCKS);
    run->freedom = BLOCKS - 1;
    steadiness_judge(p, records.first, records.count, 0);
}

static bool assess_bed(void *run, size_t count, Standing *standing, Error *error)
{
    (void)error;
    average_bed(run, count, NAN);
    *standing = standing_of(&((Run *)run)->found);
    return true;
}

/* A cell at the usual sampling, whose pressure varies. */
static bool assess_cell(void *context, size_t count, Standing *standing, Error *error)
{
    (void)error;
    Run *run = context;
    draw(&run->series, count);
    for (size_t t = 0; t < count; t++) {
        const double pressure = run->series.values[t];
        run->core[t] = (CoreSample){.step = (double)t,
                                    .shear_rate = 0.04,
                                    .pressure = pressure,
                                    .tau = 0.2 + 0.3 * pressure,
                                    .phi = 0.55};
    }
    const size_t first = point_start_up(run->core, count);
    const CorePoint point = point_of(run->core + first, count - first, 25);
    run->found = (Profiles){.experiment.rheometer.viscous_number = 1,
                            .core_J = point.J.value,
                            .core_J_error = point.J.error,
                            .core_mu = point.mu.value,
                            .core_mu_error = point.mu.error,
                            .core_strain = point.strain,
                            .steady = point.steady};
    run->value = point.J.value, run->error = point.J.error, run->freedom = point.freedom;
    *standing = standing_of(&run->found);
    return true;
}

static double share_with_verdict(Process process, size_t count, double failed_tests)
{
    enum { TRIALS = 300 };
    Run *run = run_create();
    double share = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        run_restart(run, process);
        average_bed(run, count, 0);
        share += (run->found.failed_tests == failed_tests) / (double)TRIALS;
    }
    run_free(run);
    return share;
}

/* A thousand samples with a memory of 5 give the mean an error of a tenth of their scatter. */
static void steady_means_that_a_large_drift_is_ruled_out(void **state)
{
    (void)state;
    enum { COUNT = 1000, STEADY = 0, FLUX_DRIFTS = 4 };
    assert_true(share_with_verdict((Process){.scatter = 0.3, .memory = 5}, COUNT, STEADY) > 0.75);
    assert_true(
        share_with_verdict((Process){.scatter = 1.5, .memory = 5}, COUNT, STEADINESS_NOISY) > 0.95);
    assert_true(share_with_verdict((Process){0.05, 5, .rise = 0.2 / COUNT}, COUNT, FLUX_DRIFTS) >
                0.95);
    /* From 1 to 1.5 is the limit, 40 % of the mean. The test is at the level of 5 %. */
    for (int doubling = 0; doubling < 4; doubling++)
        assert_true(share_with_verdict((Process){ldexp(0.25, doubling), 5, .rise = 0.5 / COUNT},
                                       COUNT, STEADY) < 0.08);
}

/* Sums over runs. */
typedef struct {
    double runs, covered, errors, misses, samples;
} Score;

static void score_add(Score *score, const Run *run, size_t count)
{
    score->runs++;
    score->covered += fabs(run->value - 1) < series_student(0.95, run->freedom) * run->error;
    score->errors += pow(run->error, 2);
    score->misses += pow(run->value - 1, 2);
    score->samples += (double)count;
}

static void score_print(const char *name, Score score)
{
    print_message("  %-6s %.1f %% cover; errors are %.2f of the misses; %.0f samples\n", name,
                  100 * score.covered / score.runs, sqrt(score.errors / score.misses),
                  score.samples / score.runs);
}

typedef struct {
    Assessor *assess;
    Process process;
    double goal;
} Trial;

static size_t run_by_rule(const Trial *trial, Run *run)
{
    Standing standing;
    size_t count = 0;
    for (bool ends = false; !ends;) {
        assert_true(++count <= MOST_SAMPLES);
        stopping_decide(trial->assess, run, count, trial->goal, &ends, &standing, NULL);
    }
    assert_true(run->error < trial->goal * run->value);
    return count;
}

/* As a script might: to the first small error, looking after every twentieth more. */
static size_t run_hastily(const Trial *trial, Run *run)
{
    Standing standing;
    size_t count = 40;
    while (trial->assess(run, count, &standing, NULL) && !(standing.error < trial->goal))
        count += count / 20;
    return count;
}

static int repeats = 150;

/* The control is a run of the same length that had no say in it. */
static void errors_cover_where_a_run_stops_itself(void **state)
{
    (void)state;
    static const Trial TRIALS[] = {
        {assess_bed, {.scatter = 0.3, .memory = 1, .start = -1, .start_up = 20}, 0.02},
        {assess_bed, {.scatter = 0.2, .memory = 14, .start = -0.6, .start_up = 100}, 0.02},
        {assess_bed, {.scatter = 0.2, .memory = 14, .start = -0.6, .start_up = 100}, 0.1},
        {assess_cell, {.scatter = 0.15, .memory = 5, .start = -1, .start_up = 10}, 0.05}};
    Run *run = run_create();
    double covered = 0, covered_hastily = 0;
    for (const Trial *trial = TRIALS; trial < TRIALS + LENGTH(TRIALS); trial++) {
        Score rule = {0}, fixed = {0}, hasty = {0};
        for (int k = 0; k < repeats; k++) {
            run_restart(run, trial->process);
            const size_t count = run_by_rule(trial, run);
            score_add(&rule, run, count);
            score_add(&hasty, run, run_hastily(trial, run));
            run_restart(run, trial->process);
            trial->assess(run, count, &(Standing){0}, NULL);
            score_add(&fixed, run, count);
        }
        print_message("memory %g, goal %g\n", trial->process.memory, trial->goal);
        score_print("rule", rule);
        score_print("fixed", fixed);
        score_print("hasty", hasty);
        covered += rule.covered;
        covered_hastily += hasty.covered;
        assert_true(rule.errors > pow(0.75, 2) * rule.misses);
    }
    const size_t trials = LENGTH(TRIALS);
    const double runs = (double)repeats * (double)trials;
    assert_true(covered > 0.91 * runs);
    assert_true(covered_hastily < 0.8 * runs);
    run_free(run);
}

/* An argument gives more repeats, for the figures in couette(1). */
int main(int argc, char **argv)
{
    if (argc > 1)
        repeats = (int)strtol(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steady_means_that_a_large_drift_is_ruled_out),
        cmocka_unit_test(errors_cover_where_a_run_stops_itself)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
