/* The errors of fits and pools, where the textbook has them in closed form. */
#include "rheology/fitting.h"
#include "rheology/pool.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "near.h"

/* All but mu_1 is held, so that mu = mu_1 + b_mu J. */
static FitSettings straight_line(double b_mu)
{
    FitSettings settings = fit_default_settings();
    settings.linear = true;
    settings.fixed = (Law){{[PHI_M] = 0.6,
                            [MU_1] = NAN,
                            [J_F] = 1e30,
                            [K_N] = 1,
                            [MU_0] = NAN,
                            [J_C] = NAN,
                            [B_MU] = b_mu}};
    return settings;
}

/* York 1966: about a line of slope b, a point has the variance σ_mu² + b² σ_J². */
static void errors_in_J_count_by_the_slope_of_the_law(void **state)
{
    (void)state;
    const double slope = 2;
    Point points[] = {{.J = 0.01, .mu = 0.32, .mu_error = 0.01, .J_error = 0.005},
                      {.J = 0.05, .mu = 0.41, .mu_error = 0.01, .J_error = 0.02},
                      {.J = 0.1, .mu = 0.49, .mu_error = 0.02, .J_error = 0.002},
                      {.J = 0.2, .mu = 0.72, .mu_error = 0.005, .J_error = 0.03}};
    Measurements measured = {.phi_m = 0.6};
    double sum = 0, weights = 0;
    for (const Point *p = points; p < points + LENGTH(points); p++) {
        *LIST_APPEND(measured.points) = *p;
        const double variance = pow(p->mu_error, 2) + pow(slope * p->J_error, 2);
        sum += (p->mu - slope * p->J) / variance;
        weights += 1 / variance;
    }
    const FitSettings settings = straight_line(slope);
    BedFit bed = {.findings = findings_unknown()};
    fit_bed(&measured, NULL, &settings, &bed);
    assert_near(bed.estimates[MU_1].value, sum / weights, 1e-5);
    assert_near(bed.estimates[MU_1].error * sqrt(weights), 1, 1e-3);
    free(measured.points.items);
}

enum { BLOCKS = 8 };

static void average_blocks(const void *source, const unsigned *weights, Measurements *mean)
{
    const double *mu = source;
    Point point = {.J = 0.01};
    for (size_t b = 0; b < BLOCKS; b++)
        point.mu += (weights ? weights[b] : 1.0) * mu[b] / BLOCKS;
    mean->phi_m = 0.6;
    for (int k = 0; k < 4; k++)
        *LIST_APPEND(mean->points) = point;
}

/* s/√n, and Student's interval with t = 2.365. */
static void bootstrap_of_a_mean_has_the_error_of_a_mean(void **state)
{
    (void)state;
    double mu[BLOCKS];
    for (int b = 0; b < BLOCKS; b++)
        mu[b] = 0.3 + gsl_cdf_gaussian_Pinv((b + 0.4) / BLOCKS, 0.01);
    FitSettings settings = straight_line(0);
    settings.resamples = 4000;
    Measurements measured = {0};
    average_blocks(mu, NULL, &measured);
    BedFit bed = {.findings = findings_unknown()};
    fit_bed(&measured, &(Blocks){BLOCKS, average_blocks, mu}, &settings, &bed);
    const Estimate *mean = &bed.estimates[MU_1];
    const double error = gsl_stats_sd(mu, 1, BLOCKS) / sqrt(BLOCKS);
    assert_near(mean->error / error, 1, 0.04);
    assert_near((mean->interval.high - mean->value) / (2.365 * error), 1, 0.04);
    free(measured.points.items);
}

/* Two runs of one packing, with errors of 3 and 4, have a mean with one of 2.5. A third run of
 * another packing has 6, so the mean of both packings has 6.5/2. */
static void errors_of_runs_pass_through_the_mean_of_their_packing(void **state)
{
    (void)state;
    static const double MU[BLOCKS] = {2.4}, ERRORS[] = {0.003, 0.004, 0.006};
    const FitSettings settings = straight_line(0);
    Measurements measured = {0};
    average_blocks(MU, NULL, &measured);
    BedFit runs[LENGTH(ERRORS)], pooled;
    for (size_t r = 0; r < LENGTH(ERRORS); r++) {
        runs[r] = (BedFit){.findings = findings_unknown()};
        fit_bed(&measured, NULL, &settings, &runs[r]);
        runs[r].findings.packing = r == 2;
        runs[r].estimates[MU_1].error = ERRORS[r];
    }
    const FitSet ranges = {.J_creep_min = 1e-9, .J_min = 1e-5, .J_max = 1e2, .confidence = 0.95};
    pool_runs(runs, LENGTH(runs), &ranges, &pooled);
    assert_near(pooled.estimates[MU_1].error, 0.0065 / 2, 1e-12);
    bed_free(&pooled);
    free(measured.points.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_in_J_count_by_the_slope_of_the_law),
        cmocka_unit_test(bootstrap_of_a_mean_has_the_error_of_a_mean),
        cmocka_unit_test(errors_of_runs_pass_through_the_mean_of_their_packing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
