/* Planes, series in time and size distributions against exact answers. */
#include "analysis/series.h"
#include "near.h"
#include "packing/planes.h"
#include "packing/sizes.h"

#include <gsl/gsl_randist.h>

static void segments_sum_to_the_sphere(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double phi[100];
    for (int trial = 0; trial < 500; trial++) {
        Grain grain = {.diameter = gsl_ran_flat(random, 0.3, 40)};
        grain.position.z = trial % 5 ? gsl_ran_flat(random, 21, 79) : 50;
        planes_sum_grains(&(Packing){50, 60, &grain, 1}, 100, (PlaneSums){.phi = phi});
        planes_smooth(phi, 100, 1 + trial % 60, EDGE_MIRROR);
        assert_near(planes_mean(phi, 100, 0, 100) * 50 * 60 * 100 / sphere_volume(grain.diameter),
                    1, 1e-12);
    }
    /* A cap of height h has the volume π h² (3r − h)/3. */
    assert_near(sphere_slice_volume(5, 3, 9), M_PI * 4 * 13 / 3, 1e-12);
    gsl_rng_free(random);
}

static void moving_average_is_centred(void **state)
{
    (void)state;
    for (int width = 1; width <= 10; width++) {
        double line[30], spike[30] = {[15] = 1};
        for (int k = 0; k < 30; k++)
            line[k] = 3 * k + 1;
        planes_smooth(line, 30, width, EDGE_NARROW);
        planes_smooth(spike, 30, width, EDGE_MIRROR);
        for (int k = 0; k < 30; k++)
            assert_near(line[k], 3 * k + 1, 1e-12);
        assert_near(spike[15 + width / 2], (width % 2 ? 1.0 : 0.5) / width, 1e-15);
        assert_near(spike[15 - width / 2], spike[15 + width / 2], 0);
    }
    assert_near(planes_bed_height((const double[]){0.6, 0.05, 0.4, 0, 0}, 5), 3.25, 1e-15);
}

/* 5 e^(−t/100) sinks into noise of 0.2 at t = 320. */
static void transient_and_drift_are_found(void **state)
{
    (void)state;
    enum { COUNT = 2000, TRIALS = 200 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double noise[COUNT], settling[COUNT], drifting[COUNT];
    int cut_well = 0, false_alarms = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        for (int t = 0; t < COUNT; t++) {
            noise[t] = gsl_ran_gaussian(random, 0.2);
            settling[t] = noise[t] + 5 * exp(-t / 100.0);
            drifting[t] = noise[t] + 0.5 * t / COUNT;
        }
        const size_t cut = series_transient(settling, COUNT);
        cut_well += cut > 250 && cut < COUNT / 2;
        false_alarms += series_drift(noise, COUNT) != 0;
        assert_near(series_drift(drifting, COUNT), 0.5, 0.07);
    }
    assert_true(cut_well > 0.85 * TRIALS);
    assert_true(false_alarms < 0.04 * TRIALS);
    gsl_rng_free(random);
}

static void limited_log_normal_matches_drawing_again(void **state)
{
    (void)state;
    enum { DRAWS = 400000, SAMPLE = 5000 };
    Sizes sizes;
    Error error;
    assert_true(sizes_log_normal(17.5, 100, (SizeLimits){10, 60}, &sizes, &error));
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const double sigma = sqrt(log(1 + 100 / (17.5 * 17.5)));
    double mean = 0, volume = 0, sample_volume = 0;
    for (int kept = 0; kept < DRAWS;) {
        const double d =
            gsl_ran_lognormal(random, log(17.5 * 17.5 / sqrt(17.5 * 17.5 + 100)), sigma);
        if (d >= 10 && d <= 60) {
            mean += d / DRAWS;
            volume += sphere_volume(d) / DRAWS;
            kept++;
        }
    }
    for (size_t rank = 0; rank < SAMPLE; rank++)
        sample_volume += sphere_volume(sizes_sample(&sizes, rank, SAMPLE)) / SAMPLE;
    assert_near(sizes_mean(&sizes), mean, 0.05);
    assert_near(sample_volume / volume, 1, 0.01);
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(segments_sum_to_the_sphere),
                                       cmocka_unit_test(moving_average_is_centred),
                                       cmocka_unit_test(transient_and_drift_are_found),
                                       cmocka_unit_test(limited_log_normal_matches_drawing_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
