/* Laws from made-up points of a rheometer, whose truth is known. */
#include "rheology/rheometer_law.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <stdlib.h>

#include "near.h"

static const double AIMED[] = {3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1};
static const double ASKED[] = {3e-4, 1.7e-3, 1e-2, 0.05, 0.1};

/* What the points do beyond their stated errors, in units of those. */
typedef struct {
    const char *name;
    double point, form;
    int seeds; /* at each J */
} Excess;

static const double MU_ERROR = 0.03, PHI_ERROR = 0.002, J_ERROR = 0.08, CORRELATION = 0.6;

/* A wave of 2.2 decades, which the law's form cannot follow. */
static double wave(double J, double phase)
{
    return M_SQRT2 * sin(1.25 * log(J) + phase);
}

static double true_mu(double J, double form, double phase)
{
    return (0.31 + 0.5 * J / (J + 0.015) + 2.5 * 0.61 * sqrt(J) + J) *
           exp(form * MU_ERROR * wave(J, phase));
}

static double true_phi(double J, double form, double phase)
{
    return 0.61 / (1 + sqrt(0.6 * J)) + form * PHI_ERROR * wave(J, phase);
}

/* As from eight blocks of time. */
static double as_stated(gsl_rng *random, double error)
{
    return error * sqrt(gsl_ran_chisq(random, 7) / 7);
}

static BedFit measure(gsl_rng *random, const Excess *excess, double phase)
{
    BedFit bed = bed_unknown(NULL);
    bed.findings.rheometer = true;
    for (int seed = 0; seed < excess->seeds; seed++) {
        for (size_t k = 0; k < LENGTH(AIMED); k++) {
            const double J = AIMED[k] * gsl_ran_flat(random, 0.9, 1.1);
            double in_mu, in_J;
            gsl_ran_bivariate_gaussian(random, 1, 1, CORRELATION, &in_mu, &in_J);
            in_mu += excess->point * gsl_ran_gaussian(random, 1);
            const double in_phi = gsl_ran_gaussian(random, hypot(1, excess->point));
            Point point = {.J = J * exp(J_ERROR * in_J),
                           .mu = true_mu(J, excess->form, phase) * exp(MU_ERROR * in_mu),
                           .phi = true_phi(J, excess->form, phase) + PHI_ERROR * in_phi,
                           .correlation = CORRELATION,
                           .seed = seed};
            point.J_error = as_stated(random, J_ERROR * point.J);
            point.mu_error = as_stated(random, MU_ERROR * point.mu);
            point.phi_error = as_stated(random, PHI_ERROR);
            *LIST_APPEND(bed.points) = point;
        }
    }
    rheometer_order_points(&bed.points);
    const FitSettings settings = fit_default_settings();
    rheometer_fit(&settings, &bed);
    return bed;
}

/* Shares of the trials, and the mean half width of mu's interval over mu. */
typedef struct {
    double mu, phi, coefficients, width, misfits;
} Coverage;

static long trial_count(void)
{
    const char *asked = getenv("COVERAGE_RUNS");
    return asked ? strtol(asked, NULL, 10) : 80;
}

static Coverage cover(const Excess *excess)
{
    static const double TRUTH[] = {
        [PHI_M] = 0.61, [MU_1] = 0.31, [MU_2] = 0.81, [J_F] = 0.015, [K_N] = 0.6};
    const long trials = trial_count();
    const double share = 1 / (double)trials, part = share / (double)(size_t)LENGTH(ASKED);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    Coverage found = {0};
    double determined = 0;
    for (long trial = 0; trial < trials; trial++) {
        const double phase = gsl_ran_flat(random, 0, 2 * M_PI);
        BedFit bed = measure(random, excess, phase);
        for (const double *J = ASKED; J < ASKED + LENGTH(ASKED); J++) {
            const Estimate mu = bed_estimate_at(&bed, &MODELS[MODEL_FLOW], *J);
            const Estimate phi = bed_estimate_at(&bed, &MODELS[MODEL_DILATANCY], *J);
            found.mu += part * range_holds(mu.interval, true_mu(*J, excess->form, phase));
            found.phi += part * range_holds(phi.interval, true_phi(*J, excess->form, phase));
            found.width += part * (mu.interval.high - mu.interval.low) / (2 * mu.value);
        }
        for (Coefficient c = 0; c < LENGTH(TRUTH); c++) {
            determined += bed.estimates[c].origin == ORIGIN_FITTED;
            found.coefficients += range_holds(bed.estimates[c].interval, TRUTH[c]);
        }
        found.misfits += share * (bed.findings.mu_misfit > 0);
        bed_free(&bed);
    }
    found.coefficients /= determined;
    gsl_rng_free(random);
    printf("%-28s mu %.3f, phi %.3f, coefficients %.3f; mu +- %.1f %%; misfits %.2f\n",
           excess->name, found.mu, found.phi, found.coefficients, 100 * found.width, found.misfits);
    return found;
}

/* Three standard errors under the share that is wanted. */
static void assert_covers(double found, double wanted)
{
    assert_true(found > wanted - 3 * sqrt(wanted * (1 - wanted) / (double)trial_count()));
}

static void intervals_cover_and_are_narrow_without_excess(void **state)
{
    (void)state;
    const Excess cases[] = {{"no excess, one seed", .seeds = 1}, {"no excess", .seeds = 2}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const Coverage found = cover(&cases[i]);
        assert_covers(fmin(found.mu, fmin(found.phi, found.coefficients)), 0.95);
        assert_true(found.misfits < 0.05);
        if (cases[i].seeds > 1)
            assert_true(found.width < 1.3 * MU_ERROR);
    }
}

/* The coefficients of a law whose form is wrong have no true values. */
static void intervals_cover_with_excess(void **state)
{
    (void)state;
    const Excess cases[] = {{"seeds scatter", .point = 2, .seeds = 2},
                            {"the form misses", .form = 2, .seeds = 2},
                            {"both", 1, 1, .seeds = 2}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const Coverage found = cover(&cases[i]);
        assert_covers(fmin(found.mu, found.phi), 0.95);
        if (cases[i].form == 0)
            assert_covers(found.coefficients, 0.95);
        assert_true(cases[i].form > 1 ? found.misfits > 0.1 : found.misfits < 0.1);
    }
}

/* Of ln mu = ln sqrt(J): the error of y - x/2, for x and y with these errors and this correlation.
 */
static void a_weight_has_the_covariance_of_mu_and_J(void **state)
{
    (void)state;
    const Law root = {{[MU_1] = 0, [MU_2] = 0, [A_MU] = 1, [B_MU] = 0}};
    Point point = {.J = 0.04, .mu = 0.2, .J_error = 0.004, .mu_error = 0.006, .correlation = 0.8};
    Curve curve = curve_select(&(Points){&point, 1, 1}, &MODELS[MODEL_FLOW], (Range){0, 1}, false);
    curve_weigh(&curve, &root);
    assert_near(1 / curve.points->weight, sqrt(0.03 * 0.03 + 0.05 * 0.05 - 2 * 0.8 * 0.03 * 0.05),
                2e-5);
    curve_free(&curve);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_weight_has_the_covariance_of_mu_and_J),
        cmocka_unit_test(intervals_cover_and_are_narrow_without_excess),
        cmocka_unit_test(intervals_cover_with_excess)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
