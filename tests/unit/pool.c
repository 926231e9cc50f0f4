/* Pooled fits and trends, of beds whose law differs from seed to seed in a known way. */
#include "rheology/pool.h"
#include "rheology/verdicts.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "near.h"

static const Law MEAN = {{0.631, 0.253, 0.704, 0.0059, 1.165, 0.087, 1.39e-6, 1.5775, 1}};

/* Between seeds, as among the desk beds; of the logarithm for a scale. */
static const Law SCATTER = {{0.003, 0.015, 0.04, 0.3, 0.2, 0.005, 0.3}};

static const FitSet RANGES = {.J_creep_min = 1e-9, .J_min = 1e-5, .J_max = 1e2, .confidence = 0.95};

/* Of a packing that lies `scatter` standard deviations from the mean, with its friction times
 * `factor`, measured with errors that neighbouring depths share. */
static BedFit fit_run(gsl_rng *random, double scatter, double factor, double shields)
{
    enum { DEPTHS = 55 };
    Law law = MEAN;
    for (Coefficient c = 0; c <= J_C; c++) {
        const double change = scatter * gsl_ran_gaussian(random, SCATTER.value[c]);
        law.value[c] = coefficient_is_scale(c) ? law.value[c] * exp(change) : law.value[c] + change;
    }
    law_set_dilute_limit(&law);
    Measurements measured = {.phi_m = law.value[PHI_M]};
    double error = gsl_ran_gaussian(random, 0.1 * scatter);
    for (int z = 0; z < DEPTHS; z++) {
        const double J = pow(10, -9 + 11 * (z + 0.5) / DEPTHS);
        error = 0.9 * error + gsl_ran_gaussian(random, 0.1 * scatter * sqrt(1 - 0.9 * 0.9));
        const double mu = law_mu_with_creep(&law, J);
        *LIST_APPEND(measured.points) = (Point){
            .J = J * exp(error), .mu = J < 1e-2 ? factor * mu : mu, .phi = law_phi(&law, J)};
    }
    const FitSettings settings = fit_default_settings();
    BedFit run = {.findings = findings_unknown()};
    run.findings.shields_low = run.findings.shields_high = shields;
    fit_and_judge(&measured, NULL, &settings, &run);
    return run;
}

static void free_runs(BedFit *runs, size_t count)
{
    for (size_t r = 0; r < count; r++)
        bed_free(&runs[r]);
}

/* The truth is the mean law itself. Ensembles are drawn from a stock of runs,
 * since the fits take the time. */
static void pooled_intervals_cover(void **state)
{
    (void)state;
    enum { STOCK = 1000, ENSEMBLES = 2000, MOST = 10 };
    static BedFit stock[STOCK];
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t r = 0; r < STOCK; r++)
        stock[r] = fit_run(random, 1, 1, 0.5);
    static const size_t SIZES[] = {3, 5, MOST};
    for (size_t s = 0; s < LENGTH(SIZES); s++) {
        double covered[COEFFICIENT_COUNT] = {0};
        for (int ensemble = 0; ensemble < ENSEMBLES; ensemble++) {
            BedFit runs[MOST], pooled;
            gsl_ran_choose(random, runs, SIZES[s], stock, STOCK, sizeof *stock);
            pool_runs(runs, SIZES[s], &RANGES, &pooled);
            for (Coefficient c = 0; c <= J_C; c++)
                covered[c] += range_holds(pooled.estimates[c].interval, MEAN.value[c]);
            bed_free(&pooled);
        }
        for (Coefficient c = 0; c <= J_C; c++) {
            printf("%zu runs: %-5s covered in %.1f %%\n", SIZES[s], COEFFICIENTS[c].name,
                   100 * covered[c] / ENSEMBLES);
            assert_near(covered[c] / ENSEMBLES, 0.94, 0.04);
        }
    }
    free_runs(stock, STOCK);
    gsl_rng_free(random);
}

/* Of `each` runs at each of two Shields numbers. */
static double collapse_of(size_t each, double scatter, double factor, double second_shields)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    BedFit runs[16], pooled;
    for (size_t r = 0; r < 2 * each; r++)
        runs[r] = fit_run(random, scatter, r % 2 ? factor : 1, r % 2 ? second_shields : 0.5);
    pool_runs(runs, 2 * each, &RANGES, &pooled);
    const double collapse = pooled.findings.collapse;
    bed_free(&pooled);
    free_runs(runs, 2 * each);
    gsl_rng_free(random);
    return collapse;
}

static void curves_collapse_only_if_they_are_one(void **state)
{
    (void)state;
    assert_near(collapse_of(8, 1, 1, 0.3), 1, 0);
    assert_near(collapse_of(8, 1, 1.3, 0.3), 0, 0);
    assert_near(collapse_of(1, 0, 1.02, 0.3), 1, 0);
    assert_near(collapse_of(1, 0, 1.3, 0.3), 0, 0);
    assert_true(isnan(collapse_of(1, 0, 1.1, 0.3)));
    assert_true(isnan(collapse_of(3, 1, 1, 0.53)));
}

/* Two seeds at three Shields numbers are two packings: t = 12.706, and not 2.571. */
static void runs_of_one_seed_count_once(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    BedFit runs[6], pooled;
    double means[2] = {0};
    for (size_t r = 0; r < LENGTH(runs); r++) {
        runs[r] = fit_run(random, 1, 1, 0.5);
        runs[r].findings.recipe = 7;
        runs[r].findings.seed = (double)(r % 2);
        means[r % 2] += runs[r].curve.value[PHI_M] / 3;
    }
    pool_runs(runs, LENGTH(runs), &RANGES, &pooled);
    assert_near(pooled.findings.packings, 2, 0);
    assert_near(pooled.estimates[PHI_M].interval.high - pooled.estimates[PHI_M].value,
                12.7062 * fabs(means[0] - means[1]) / 2, 1e-6);
    bed_free(&pooled);
    free_runs(runs, LENGTH(runs));
    gsl_rng_free(random);
}

/* Errors of 3 and 4 give a mean an error of 2.5. Values 10 apart give it one of 5. */
static void a_flux_has_the_larger_of_its_two_errors(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    BedFit runs[2], pooled;
    for (size_t r = 0; r < LENGTH(runs); r++) {
        runs[r] = fit_run(random, 1, 1, 0.5);
        runs[r].findings.flux_viscous = 100;
        runs[r].findings.mobile_depth = 100 + 10 * (double)r;
        runs[r].findings.flux_viscous_error = runs[r].findings.mobile_depth_error = 3 + (double)r;
    }
    pool_runs(runs, LENGTH(runs), &RANGES, &pooled);
    assert_near(pooled.findings.flux_viscous_error, 2.5, 1e-12);
    assert_near(pooled.findings.mobile_depth_error, 5, 1e-12);
    bed_free(&pooled);
    free_runs(runs, LENGTH(runs));
    gsl_rng_free(random);
}

/* Any parameter, also one that is added later, tells runs apart, unless it is listed here. */
static void every_parameter_of_the_physics_is_compared(void **state)
{
    (void)state;
    const char *const incidental = " bed_checksum gravity sample_every earlier_steps period_start "
                                   "si_length si_time si_density ";
    const RunParameters usual = {
        .setup = {.model = {.lz = 100, .viscosity = 0.1, .gravity = 1e-5, .density_ratio = 1.5},
                  .experiment = {.walls[WALL_LID].speed = 0.03, .bed_height = 50}},
        .diameter = 10};
    const Conditions one = conditions_of_run(&usual);
    for (const Parameter *p = PARAMETERS; p->name; p++) {
        RunParameters changed = usual;
        const double value = parameter_get(&usual, p);
        parameter_set(&changed, p, value == 0 ? 1 : 1.5 * value);
        Conditions other = conditions_of_run(&changed);
        other.shields = strcmp(p->name, "gravity") == 0 ? other.shields : one.shields;
        char *text = conditions_differences(&one, &other), *word = memory_text(" %s ", p->name);
        if (strstr(incidental, word))
            assert_string_equal(text, "");
        else
            assert_non_null(strstr(text, strcmp(p->name, "viscosity") == 0 ? "reynolds" : p->name));
        free(text);
        free(word);
    }
}

/* Of three runs, of which the first two share a packing. */
static Findings pool_of(const Finding *finding, const double values[3], double last_shields)
{
    BedFit runs[3], pooled;
    for (size_t r = 0; r < 3; r++) {
        runs[r] = bed_unknown(NULL);
        runs[r].findings.packing = r < 2 ? 1 : 2;
        runs[r].findings.shields_low = runs[r].findings.shields_high = r < 2 ? 0.5 : last_shields;
        *finding_in(&runs[r].findings, finding) = values[r];
    }
    pool_runs(runs, 3, &RANGES, &pooled);
    bed_free(&pooled);
    return pooled.findings;
}

static void findings_pool_by_their_rules(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double values[3], last_shields, pooled;
    } CASES[] = {
        {"noisy_points", {1, 2, 4}, 0.5, 7},
        {"mu_cut", {1, 2, 6}, 0.5, 3},
        {"shields_low", {NAN, 2, 1}, 0.5, 1},
        {"weighted", {0, 1, NAN}, 0.5, 1},
        {"steady", {1, NAN, 0}, 0.5, 0},
        {"steady", {1, NAN, 1}, 0.5, NAN},
        {"failed_tests", {1, 5, NAN}, 0.5, 5},
        {"stress_source", {2, 2, 2}, 0.5, 2},
        {"stress_source", {2, 1, 2}, 0.5, NAN},
        {"recipe", {7, 8, 7}, 0.5, NAN},
        {"cut", {3, 4, 5}, 0.5, 3},
        {"seed", {3, 3, 3}, 0.5, NAN},
        {"shields", {1, 3, 6}, 0.9, 4},
        {"flux_viscous", {1, 3, 6}, 0.5, 4},
        {"flux_viscous", {1, 3, 6}, 0.9, NAN},
        {"flux_viscous", {1, NAN, 6}, 0.5, NAN},
    };
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const Finding *finding = FINDINGS;
        while (strcmp(finding->name, CASES[i].name) != 0)
            finding++;
        const Findings pooled = pool_of(finding, CASES[i].values, CASES[i].last_shields);
        if (isnan(CASES[i].pooled))
            assert_true(isnan(*finding_in(&pooled, finding)));
        else
            assert_near(*finding_in(&pooled, finding), CASES[i].pooled, 1e-15);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_parameter_of_the_physics_is_compared),
                                       cmocka_unit_test(pooled_intervals_cover),
                                       cmocka_unit_test(curves_collapse_only_if_they_are_one),
                                       cmocka_unit_test(runs_of_one_seed_count_once),
                                       cmocka_unit_test(findings_pool_by_their_rules),
                                       cmocka_unit_test(a_flux_has_the_larger_of_its_two_errors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
