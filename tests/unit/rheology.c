/* The fits against laws that are known because the points were made from them. */
#include "rheology/fitting.h"
#include "rheology/predict.h"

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
    BedFit bed = {0};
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

static void intervals_from_independent_residuals_cover(void **state)
{
    (void)state;
    const FitSettings settings = fit_default_settings();
    const Law law = without_creep(MONO);
    Coverage coverage = {0};
    for (unsigned long seed = 1; seed <= 400; seed++) {
        const BedFit bed = fit_sample(&law, settings.flow_range, 0.03, seed, &settings);
        coverage_add(&coverage, &bed, &law);
    }
    for (Coefficient c = MU_1; c <= J_F; c++)
        assert_covered(&coverage, c);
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
    BedFit bed = {0};
    fit_bed(&measured, &(Blocks){BLOCKS, average_blocks, run}, &settings, &bed);
    free(measured.points.items);
    return bed;
}

/* The truth is what an endless run would give. COVERAGE_RUNS asks for a sharper test. */
static void bootstrap_intervals_cover(void **state)
{
    (void)state;
    const char *asked = getenv("COVERAGE_RUNS");
    const long runs = asked ? strtol(asked, NULL, 10) : 40;
    const size_t resamples = asked ? fit_default_settings().resamples : 50;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    SyntheticRun run;
    synthesize(random, 0, &run);
    const Law truth = fit_run(&run, 0).curve;
    Coverage bootstrap = {0};
    Coverage residuals = {0};
    for (long i = 0; i < runs; i++) {
        synthesize(random, 0.3, &run);
        BedFit bed = fit_run(&run, resamples);
        coverage_add(&bootstrap, &bed, &truth);
        bed = fit_run(&run, 0);
        coverage_add(&residuals, &bed, &truth);
    }
    for (Coefficient c = MU_1; c <= J_C; c++)
        printf("%-5s covered in %5.1f %% of %ld runs; from the residuals, in %5.1f %%\n",
               coefficient_names[c], 100 * coverage_of(&bootstrap, c), runs,
               100 * coverage_of(&residuals, c));
    for (Coefficient c = MU_1; c <= J_C; c++)
        assert_covered(&bootstrap, c);
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laws_take_their_known_values),
        cmocka_unit_test(close_packing_has_farrs_values),
        cmocka_unit_test(any_law_is_found_without_starting_values),
        cmocka_unit_test(creep_is_found_with_the_flow_law_held),
        cmocka_unit_test(what_the_points_do_not_show_is_undetermined),
        cmocka_unit_test(intervals_from_independent_residuals_cover),
        cmocka_unit_test(bootstrap_intervals_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
