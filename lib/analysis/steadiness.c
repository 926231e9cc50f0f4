#include "analysis/steadiness.h"

#include "analysis/composition.h"
#include "analysis/mean_error.h"
#include "analysis/series.h"
#include "base/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { FEWEST_SAMPLES = 10 };

/* Of the drift over the window. One that is significant and above `harmless` fails its test. The
 * run is steady only if one of `excluded` is ruled out, which takes a standard error of the mean of
 * about a thirteenth of that. */
typedef struct {
    double harmless, excluded;
} Limits;

static const Limits HEIGHT_LIMITS = {0.02, 0.2}; /* d */
static const Limits FLUX_LIMITS = {0.02, 0.4};   /* these are relative */
static const Limits STRESS_LIMITS = {0.02, 0.05};
static const Limits SIZE_LIMITS = {0.02, 0.05};

/* Sorting goes in bursts, which a straight line can miss. So the top layer's mean diameter must
 * also stay within a band this wide. */
#define SORTING_BAND 0.05

/* Test t counts 2^t in failed_tests. */
typedef enum {
    TEST_SAMPLES,
    TEST_HEIGHT,
    TEST_FLUX,
    TEST_STRESS,
    TEST_SORTING,
    TEST_NOISE,
    TEST_COUNT
} Test;

static const struct {
    const char *name, *failure;
} TESTS[TEST_COUNT] = {
    [TEST_SAMPLES] = {"samples", "the window has too few samples to tell"},
    [TEST_HEIGHT] = {"height", "the bed's height drifts"},
    [TEST_FLUX] = {"flux", "the grain flux drifts"},
    [TEST_STRESS] = {"stress", "the drag on the walls drifts"},
    [TEST_SORTING] = {"sorting", "the grains are still sorting"},
    [TEST_NOISE] = {"noise", "the window is too noisy to tell"},
};

_Static_assert(STEADINESS_NOISY == 1 << TEST_NOISE, "the header names this test's bit");

static double drift_bound(const double *values, size_t count)
{
    enum { MODES = FEWEST_SAMPLES - 1, BATCHES = 3 * MODES };
    double means[BATCHES];
    const ErrorModes modes =
        error_modes(means, series_batches(values, count, BATCHES, means), MODES);
    return modes_drift_bound(&modes);
}

static void test_drift(Test test, const double *values, size_t count, Limits limits, double scale,
                       bool failed[TEST_COUNT])
{
    failed[test] |= fabs(series_drift(values, count)) > limits.harmless * scale;
    failed[TEST_NOISE] |=
        count >= FEWEST_SAMPLES && drift_bound(values, count) > limits.excluded * scale;
}

static double magnitude(const double *values, size_t count)
{
    return fabs(gsl_stats_mean(values, 1, count));
}

/* The mean magnitude in each period, or for no periods a copy. The caller frees it. */
static double *by_period(const double *values, size_t count, size_t periods)
{
    if (periods == 0)
        return memory_copy(values, count, sizeof *values);
    double *means = memory_new(periods, sizeof *means);
    for (size_t k = 0; k < periods; k++) {
        const size_t from = k * count / periods, to = (k + 1) * count / periods;
        for (size_t t = from; t < to; t++)
            means[k] += fabs(values[t]) / (double)(to - from);
    }
    return means;
}

void steadiness_judge(Profiles *profiles, size_t first, size_t samples, size_t periods)
{
    periods = periods < samples ? periods : 0;
    const size_t count = periods > 0 ? periods : samples;
    const double *const drag[WALL_COUNT] = {profiles->floor_stress, profiles->lid_stress};
    double *height = by_period(profiles->height_t + first, samples, periods);
    double *flux = by_period(profiles->flux_t + first, samples, periods);
    double *stress =
        by_period(drag[profiles_kind(profiles)->watched_wall] + first, samples, periods);
    double *top = by_period(profiles->top_diameter + first, samples, periods);
    bool failed[TEST_COUNT] = {[TEST_SAMPLES] = count < FEWEST_SAMPLES};
    test_drift(TEST_HEIGHT, height, count, HEIGHT_LIMITS, profiles->diameter, failed);
    /* In a bed at rest, the flux is only the tail of its settling. */
    if (profiles->moving != 0)
        test_drift(TEST_FLUX, flux, count, FLUX_LIMITS, magnitude(flux, count), failed);
    test_drift(TEST_STRESS, stress, count, STRESS_LIMITS, magnitude(stress, count), failed);
    test_drift(TEST_SORTING, top, count, SIZE_LIMITS, magnitude(top, count), failed);
    failed[TEST_SORTING] |= series_band(top, count) > SORTING_BAND * magnitude(top, count) ||
                            composition_drifts(profiles, first, samples);
    free(height);
    free(flux);
    free(stress);
    free(top);
    profiles->failed_tests = 0;
    for (Test test = 0; test < TEST_NOISE; test++)
        profiles->failed_tests += failed[test] << test;
    if (profiles->failed_tests == 0 && failed[TEST_NOISE])
        profiles->failed_tests = STEADINESS_NOISY;
    profiles->steady = profiles->failed_tests == 0;
}

static unsigned bits_of(double failed_tests)
{
    return failed_tests >= 0 && failed_tests < 1 << TEST_COUNT ? (unsigned)failed_tests : 0;
}

double steadiness_join(double failed_tests, double others)
{
    return isnan(failed_tests) && isnan(others) ? NAN
                                                : (double)(bits_of(failed_tests) | bits_of(others));
}

const char *steadiness_verdict(double failed_tests)
{
    return failed_tests == STEADINESS_NOISY ? "not known to be steady" : "not steady";
}

static char *list_failures(double failed_tests, bool in_words)
{
    const unsigned failed = bits_of(failed_tests);
    char *text = memory_text("%s", "");
    for (Test test = 0; test < TEST_COUNT; test++)
        if (failed >> test & 1)
            memory_append_text(&text, "%s%s",
                               !*text     ? ""
                               : in_words ? "; "
                                          : ",",
                               in_words ? TESTS[test].failure : TESTS[test].name);
    return text;
}

char *steadiness_names(double failed_tests)
{
    return list_failures(failed_tests, false);
}

char *steadiness_explain(double failed_tests)
{
    return list_failures(failed_tests, true);
}
