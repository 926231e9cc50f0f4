/* The fits against laws that are known because the points were made from them. */
#include "rheology/pool.h"
#include "rheology/predict.h"
#include "rheology/verdicts.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <stdlib.h>

#include "near.h"
#include "packing/sizes.h"

/* The paper's monodisperse bed */
static const Law MONO = {{0.631, 0.253, 0.704, 0.0059, 1.165, 0.087, 1.39e-6, 1.5775, 1}};

static Law without_creep(Law law)
{
    law.value[MU_0] = law.value[MU_1];
    return law;
}

static double log_spaced(Range range, size_t i, size_t count)
{
    return range.low * pow(range.high / range.low, ((double)i + 0.5) / (double)count);
}

static Point point_on(const Law *law, double J)
{
    return (Point){.J = J, .mu = law_mu_with_creep(law, J), .phi = law_phi(law, J)};
}

/* Fits 60 points whose mu is off by independent factors. */
static BedFit fit_sample(const Law *law, Range range, double noise, unsigned long seed,
                         const FitSettings *settings)
{
    enum { COUNT = 60 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    Measurements measured = {.phi_m = law->value[PHI_M]};
    for (size_t i = 0; i < COUNT; i++) {
        Point point = point_on(law, log_spaced(range, i, COUNT));
        point.mu *= exp(gsl_ran_gaussian(random, noise));
        *LIST_APPEND(measured.points) = point;
    }
    BedFit bed = {.findings = findings_unknown()};
    fit_bed(&measured, NULL, settings, &bed);
    free(measured.points.items);
    gsl_rng_free(random);
    return bed;
}

static void assert_recovered(const BedFit *bed, const Law *law, Coefficient c)
{
    assert_int_equal(bed->estimates[c].origin, ORIGIN_FITTED);
    assert_near(bed->estimates[c].value / law->value[c], 1, 1e-6);
}

static void assert_undetermined(const BedFit *bed, Coefficient c)
{
    assert_int_equal(bed->estimates[c].origin, ORIGIN_UNDETERMINED);
    assert_true(isnan(bed->estimates[c].value));
}

static void laws_take_their_known_values(void **state)
{
    (void)state;
    Law contact = MONO;
    contact.value[A_MU] = contact.value[B_MU] = 0;
    assert_near(law_mu(&contact, 0.0059), (0.253 + 0.704) / 2, 1e-15);
    assert_near(law_mu_with_creep(&contact, 1.39e-6), (0.087 + 0.253) / 2, 2e-4);
    assert_near(law_mu_with_creep(&MONO, 1e-30), 0.087, 1e-14);
    assert_near(law_phi(&MONO, 1 / 1.165), 0.631 / 2, 1e-15);

    /* Einstein: with K_n = 1 the viscosity mu/J tends to 1 + 5 phi/2. */
    Law dilute = MONO;
    dilute.value[K_N] = 1;
    law_set_dilute_limit(&dilute);
    assert_near((law_mu(&dilute, 1e10) / 1e10 - 1) / law_phi(&dilute, 1e10), 2.5, 1e-4);
}

static void close_packing_has_farrs_values(void **state)
{
    (void)state;
    assert_near(sizes_close_packing(0), 0.6435, 5e-5);
    assert_near(sizes_close_packing(0.2), 0.6570, 5e-5);
    assert_near(sizes_close_packing(0.5), 0.7073, 5e-5);
}

static void any_law_is_found_without_starting_values(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < 100; trial++) {
        FitSettings settings = fit_default_settings();
        Law law = MONO;
        law.value[MU_1] = gsl_ran_flat(random, 0.05, 1);
        law.value[MU_2] = law.value[MU_1] + gsl_ran_flat(random, 0.02, 1);
        law.value[J_F] = pow(10, gsl_ran_flat(random, -4.8, -0.2));
        law.value[K_N] = pow(10, gsl_ran_flat(random, -2, 2));
        if (trial % 2) {
            settings.freed[A_MU] = settings.freed[B_MU] = true;
            law.value[A_MU] = gsl_ran_flat(random, 0.1, 6);
            law.value[B_MU] = gsl_ran_flat(random, 0.1, 2);
        }
        settings.linear = trial % 3 == 0;
        law = without_creep(law);
        const BedFit bed = fit_sample(&law, settings.flow_range, 0, 1, &settings);
        for (Coefficient c = MU_1; c <= K_N; c++)
            assert_recovered(&bed, &law, c);
        assert_near(bed.estimates[A_MU].value, law.value[A_MU], 1e-6);
        assert_near(bed.estimates[B_MU].value, law.value[B_MU], 1e-6);
    }
    gsl_rng_free(random);
}

static void creep_is_found_with_the_flow_law_held(void **state)
{
    (void)state;
    FitSettings settings = fit_default_settings();
    for (Coefficient c = MU_1; c <= J_F; c++)
        settings.fixed.value[c] = MONO.value[c];
    const BedFit bed = fit_sample(&MONO, settings.full_range, 0, 1, &settings);
    assert_recovered(&bed, &MONO, MU_0);
    assert_recovered(&bed, &MONO, J_C);
    assert_int_equal(bed.estimates[MU_1].origin, ORIGIN_FIXED);
}

static void what_the_points_do_not_show_is_undetermined(void **state)
{
    (void)state;
    const FitSettings settings = fit_default_settings();
    const Law flow = without_creep(MONO);
    Law constant = flow;
    constant.value[MU_2] = constant.value[MU_1];
    for (unsigned long seed = 1; seed <= 20; seed++) {
        const double noise = seed == 1 ? 0 : 0.03;
        BedFit bed = fit_sample(&flow, (Range){1e-5, 2e-4}, noise, seed, &settings);
        assert_undetermined(&bed, MU_2);
        assert_undetermined(&bed, J_F);

        bed = fit_sample(&flow, (Range){0.3, 100}, noise, seed, &settings);
        assert_undetermined(&bed, MU_1);
        assert_undetermined(&bed, J_F);

        bed = fit_sample(&constant, settings.flow_range, noise, seed, &settings);
        assert_undetermined(&bed, J_F);

        bed = fit_sample(&flow, (Range){1e-6, 1}, noise, seed, &settings);
        assert_undetermined(&bed, MU_0);
        assert_undetermined(&bed, J_C);
        assert_near(bed.estimates[MU_1].value, 0.253, 0.01);

        bed = fit_sample(&flow, (Range){1e-3, 1e-3}, noise, seed, &settings);
        for (Coefficient c = MU_1; c <= J_F; c++)
            assert_undetermined(&bed, c);
    }
}

/* Counts how often the intervals hold the truth. */
typedef struct {
    int trials;
    int hits[COEFFICIENT_COUNT];
} Coverage;

static void coverage_add(Coverage *coverage, const BedFit *bed, const Law *truth)
{
    coverage->trials++;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        coverage->hits[c] += range_holds(bed->estimates[c].interval, truth->value[c]);
}

static double coverage_of(const Coverage *coverage, Coefficient c)
{
    return (double)coverage->hits[c] / coverage->trials;
}

/* Within three standard deviations of the binomial count, and a percent and a half for the method
 */
static void assert_covered(const Coverage *coverage, Coefficient c)
{
    assert_near(coverage_of(coverage, c), 0.95, 0.015 + 3 * sqrt(0.95 * 0.05 / coverage->trials));
}

/* Tables of points that follow MONO, with independent errors, and whose phi_m is to be fitted. */
typedef struct {
    const char *name;
    size_t count;
    Range J;
    bool creeps;
    Range mu_error, phi_error; /* each point's lies between, evenly in the logarithm */
    double J_error;            /* relative, as that of mu is */
    double stated;             /* the part of its errors that a point admits to */
} Design;

static const Design DESIGNS[] = {
    {"no errors given", 30, {3e-5, 1}, false, {0.01, 0.01}, {0.02, 0.02}, 0, 0},
    {"weighted", 30, {3e-5, 1}, false, {0.005, 0.1}, {0.002, 0.02}, 0, 1},
    {"errors in J too", 30, {3e-5, 1}, false, {0.005, 0.1}, {0.002, 0.02}, 0.1, 1},
    {"errors understated", 30, {3e-5, 1}, false, {0.005, 0.1}, {0.002, 0.02}, 0, 1.0 / 3},
    {"creep", 45, {1e-9, 1}, true, {0.03, 0.03}, {0.005, 0.005}, 0, 0},
};

static double draw_between(gsl_rng *random, Range range)
{
    return range.low * pow(range.high / range.low, gsl_rng_uniform(random));
}

static Measurements draw_table(const Design *design, gsl_rng *random)
{
    const Law law = design->creeps ? MONO : without_creep(MONO);
    Measurements measured = {.phi_m = NAN};
    for (size_t i = 0; i < design->count; i++) {
        Point point = point_on(&law, log_spaced(design->J, i, design->count));
        const double mu_error = point.mu * draw_between(random, design->mu_error);
        const double phi_error = draw_between(random, design->phi_error);
        point.J *= exp(gsl_ran_gaussian(random, design->J_error));
        point.mu += gsl_ran_gaussian(random, mu_error);
        point.phi += gsl_ran_gaussian(random, phi_error);
        point.J_error = design->stated * design->J_error * point.J;
        point.mu_error = design->stated * mu_error;
        point.phi_error = design->stated * phi_error;
        *LIST_APPEND(measured.points) = point;
    }
    return measured;
}

static BedFit judge(Measurements measured, const FitSettings *settings)
{
    BedFit bed = {.findings = findings_unknown()};
    fit_and_judge(&measured, NULL, settings, &bed);
    return bed;
}

/* COVERAGE_RUNS asks for a sharper test. */
static long trials_or(long usual)
{
    const char *asked = getenv("COVERAGE_RUNS");
    return asked ? strtol(asked, NULL, 10) : usual;
}

static void intervals_of_tables_cover_and_no_misfit_is_invented(void **state)
{
    (void)state;
    const FitSettings settings = fit_default_settings();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (const Design *design = DESIGNS; design < DESIGNS + LENGTH(DESIGNS); design++) {
        Coverage coverage = {0};
        int alarms = 0;
        for (long trial = 0; trial < trials_or(150); trial++) {
            BedFit bed = judge(draw_table(design, random), &settings);
            coverage_add(&coverage, &bed, &MONO);
            alarms += !isnan(bed.estimates[MU_1].misfit.excess) ||
                      !isnan(bed.estimates[K_N].misfit.excess);
            bed_free(&bed);
        }
        const Coefficient last = design->creeps ? J_C : K_N;
        printf("%-18s", design->name);
        for (Coefficient c = 0; c <= last; c++)
            printf(" %s %.1f", COEFFICIENTS[c].name, 100 * coverage_of(&coverage, c));
        printf("; misfits in %d of %d\n", alarms, coverage.trials);
        for (Coefficient c = 0; c <= last; c++)
            assert_covered(&coverage, c);
        assert_true(alarms <= coverage.trials / 100);
    }
    gsl_rng_free(random);
}

/* With all else held, mu is mu_1 times a constant, whose weighted mean and error are the
 * textbook's. */
static void weights_are_the_inverse_variances(void **state)
{
    (void)state;
    FitSettings settings = fit_default_settings();
    settings.linear = true;
    settings.fixed = (Law){{0.6, NAN, 0, 1e30, 1, NAN, NAN, 0, 0}};
    static const double MU[] = {0.30, 0.32, 0.31, 0.5}, ERROR[] = {0.01, 0.02, 0.01, 0.4};
    Measurements measured = {0};
    double sum = 0, weights = 0;
    for (size_t i = 0; i < LENGTH(MU); i++) {
        *LIST_APPEND(measured.points) = (Point){.J = 0.01, .mu = MU[i], .mu_error = ERROR[i]};
        sum += MU[i] / (ERROR[i] * ERROR[i]);
        weights += 1 / (ERROR[i] * ERROR[i]);
    }
    BedFit bed = judge(measured, &settings);
    assert_near(bed.estimates[MU_1].value, sum / weights, 1e-9);
    assert_near(bed.estimates[MU_1].error, 1 / sqrt(weights), 1e-9);
    bed_free(&bed);
}

static void a_joint_fit_finds_what_the_stages_miss(void **state)
{
    (void)state;
    const FitSettings settings = fit_default_settings();
    const BedFit bed = fit_sample(&MONO, settings.full_range, 0, 1, &settings);
    assert_true(bed.estimates[MU_1].value < 0.99 * MONO.value[MU_1]);
    static const Coefficient OF_MU[] = {MU_1, MU_2, J_F, MU_0, J_C};
    for (size_t k = 0; k < LENGTH(OF_MU); k++)
        assert_near(bed.estimates[OF_MU[k]].joint / MONO.value[OF_MU[k]], 1, 1e-6);
    /* Without noise, the error is how far the stages are from the truth, and no pool lessens it. */
    const Estimate *mu_1 = &bed.estimates[MU_1], *J_f = &bed.estimates[J_F];
    assert_near(mu_1->error, MONO.value[MU_1] - mu_1->value, 1e-6);
    assert_near(J_f->error / J_f->value, log(MONO.value[J_F] / J_f->value), 1e-5);
    const FitSet fits = {.J_creep_min = 1e-9, .J_min = 1e-5, .J_max = 1e2, .confidence = 0.95};
    BedFit pooled;
    pool_runs((const BedFit[]){bed, bed, bed, bed}, 4, &fits, &pooled);
    assert_near(pooled.estimates[MU_1].error, mu_1->error, 1e-6);
    bed_free(&pooled);
}

/* At either end of the range of J, and within it, in spite of noise. */
static void a_misfit_is_found_where_it_was_put(void **state)
{
    (void)state;
    static const struct {
        Coefficient c;
        Range J;
        double factor;
    } FAULTS[] = {{K_N, {0.1, 1}, 0.8},
                  {K_N, {1e-3, 1e-2}, 0.9},
                  {MU_1, {3e-5, 2e-4}, 0.75},
                  {MU_2, {0.1, 1}, 1.3},
                  {MU_2, {2e-3, 2e-2}, 1.2}};
    const Design design = {"", 50, {3e-5, 1}, false, {0.01, 0.01}, {0.003, 0.003}, 0, 0};
    const FitSettings settings = fit_default_settings();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t k = 0; k < LENGTH(FAULTS); k++) {
        const Coefficient c = FAULTS[k].c;
        Measurements measured = draw_table(&design, random);
        measured.phi_m = MONO.value[PHI_M];
        for (Point *p = measured.points.items; p < measured.points.items + design.count; p++)
            if (range_holds(FAULTS[k].J, p->J))
                *(c == K_N ? &p->phi : &p->mu) *= FAULTS[k].factor;
        BedFit bed = judge(measured, &settings);
        const Misfit *misfit = &bed.estimates[c].misfit;
        assert_near(log10(misfit->J.low / FAULTS[k].J.low), 0, 0.25);
        assert_near(log10(misfit->J.high / FAULTS[k].J.high), 0, 0.25);
        assert_near(misfit->excess, FAULTS[k].factor - 1, 0.05);
        assert_near(misfit->without / MONO.value[c], 1, 0.06);
        assert_true(isnan(bed.estimates[c == K_N ? MU_1 : K_N].misfit.excess));
        bed_free(&bed);
    }
    gsl_rng_free(random);
}

/* A run whose blocks scatter about the law, with errors that neighbouring depths share. */
enum { DEPTHS = 44, BLOCKS = 10 };

typedef struct {
    Point blocks[BLOCKS][DEPTHS];
} SyntheticRun;

static void synthesize(gsl_rng *random, double noise, SyntheticRun *run)
{
    const double memory = 0.9; /* the correlation of neighbours */
    for (size_t b = 0; b < BLOCKS; b++) {
        double rate = gsl_ran_gaussian(random, noise);
        const double stress = gsl_ran_gaussian(random, noise / 10);
        for (size_t z = 0; z < DEPTHS; z++) {
            rate = memory * rate + gsl_ran_gaussian(random, noise * sqrt(1 - memory * memory));
            Point *point = &run->blocks[b][z];
            *point = point_on(&MONO, log_spaced((Range){1e-9, 1e2}, z, DEPTHS));
            point->J *= 1 + rate;
            point->mu *= 1 + stress;
        }
    }
}

static void average_blocks(const void *source, const unsigned *weights, Measurements *mean)
{
    const SyntheticRun *run = source;
    mean->phi_m = MONO.value[PHI_M];
    for (size_t z = 0; z < DEPTHS; z++) {
        Point sum = {.phi = run->blocks[0][z].phi};
        for (size_t b = 0; b < BLOCKS; b++) {
            const double share = (weights ? weights[b] : 1.0) / BLOCKS;
            sum.J += share * run->blocks[b][z].J;
            sum.mu += share * run->blocks[b][z].mu;
        }
        *LIST_APPEND(mean->points) = sum;
    }
}

static BedFit fit_run(const SyntheticRun *run, size_t resamples)
{
    FitSettings settings = fit_default_settings();
    settings.resamples = resamples;
    Measurements measured = {0};
    average_blocks(run, NULL, &measured);
    BedFit bed = {.findings = findings_unknown()};
    fit_bed(&measured, &(Blocks){BLOCKS, average_blocks, run}, &settings, &bed);
    free(measured.points.items);
    return bed;
}

static void bootstrap_intervals_cover(void **state)
{
    (void)state;
    const long runs = trials_or(200) / 5; /* each takes hundreds of fits */
    const size_t resamples = trials_or(0) ? fit_default_settings().resamples : 50;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    SyntheticRun run;
    Coverage bootstrap = {0};
    Coverage residuals = {0};
    for (long i = 0; i < runs; i++) {
        synthesize(random, 0.3, &run);
        BedFit bed = fit_run(&run, resamples);
        coverage_add(&bootstrap, &bed, &MONO);
        bed = fit_run(&run, 0);
        coverage_add(&residuals, &bed, &MONO);
    }
    for (Coefficient c = MU_1; c <= J_C; c++)
        printf("%-5s covered in %5.1f %% of %ld runs; from the residuals, in %5.1f %%\n",
               COEFFICIENTS[c].name, 100 * coverage_of(&bootstrap, c), runs,
               100 * coverage_of(&residuals, c));
    for (Coefficient c = MU_1; c <= J_C; c++)
        assert_covered(&bootstrap, c);
    gsl_rng_free(random);
}

static Law moved_by(Law law, Coefficient c, double step)
{
    law.value[c] = coefficient_is_scale(c) ? law.value[c] * exp(step) : law.value[c] + step;
    return law;
}

/* A wrong gradient still leads downhill, and shows only in the errors. */
static void gradients_are_those_of_the_models(void **state)
{
    (void)state;
    const double step = 1e-5;
    Law law = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Grid grid = COEFFICIENTS[c].grid;
        law.value[c] =
            grid.steps > 0 ? 1.7 * sqrt(grid.range.low * grid.range.high) : COEFFICIENTS[c].start;
    }
    for (const Model *model = MODELS; model < MODELS + MODEL_COUNT; model++)
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            const Law up = moved_by(law, c, step), down = moved_by(law, c, -step);
            for (int decade = -9; decade <= 1; decade++) {
                const double J = pow(10, decade);
                assert_near(model->gradient(&law, J).value[c],
                            (model->value(&up, J) - model->value(&down, J)) / (2 * step), 1e-7);
            }
        }
}

static void each_coefficient_has_one_model_and_each_model_one_grid(void **state)
{
    (void)state;
    int grids[MODEL_COUNT] = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        int owners = 0;
        for (size_t m = 0; m < MODEL_COUNT; m++) {
            owners += model_owns(&MODELS[m], c);
            grids[m] += model_owns(&MODELS[m], c) && COEFFICIENTS[c].grid.steps > 0;
            assert_true(grids[m] <= 1);
        }
        assert_int_equal(owners, 1);
        assert_non_null(COEFFICIENTS[c].headings);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laws_take_their_known_values),
        cmocka_unit_test(gradients_are_those_of_the_models),
        cmocka_unit_test(each_coefficient_has_one_model_and_each_model_one_grid),
        cmocka_unit_test(close_packing_has_farrs_values),
        cmocka_unit_test(any_law_is_found_without_starting_values),
        cmocka_unit_test(creep_is_found_with_the_flow_law_held),
        cmocka_unit_test(what_the_points_do_not_show_is_undetermined),
        cmocka_unit_test(intervals_of_tables_cover_and_no_misfit_is_invented),
        cmocka_unit_test(weights_are_the_inverse_variances),
        cmocka_unit_test(a_joint_fit_finds_what_the_stages_miss),
        cmocka_unit_test(a_misfit_is_found_where_it_was_put),
        cmocka_unit_test(bootstrap_intervals_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
