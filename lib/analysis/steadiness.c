#include "analysis/steadiness.h"

#include "analysis/series.h"
#include "base/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { FEWEST_SAMPLES = 10 };

/* Smaller drifts over the window do not count, however significant. */
#define HEIGHT_DRIFT 0.02 /* d */
#define RELATIVE_DRIFT 0.02

/* Sorting goes in bursts, which a straight line can miss. So the top layer's mean diameter must
 * also stay within a band this wide. */
#define SORTING_BAND 0.05

/* Test t counts 2^t in failed_tests. */
typedef enum { TEST_SAMPLES, TEST_HEIGHT, TEST_FLUX, TEST_STRESS, TEST_SORTING, TEST_COUNT } Test;

static const struct {
    const char *name, *failure;
} TESTS[TEST_COUNT] = {
    [TEST_SAMPLES] = {"samples", "the window has too few samples to tell"},
    [TEST_HEIGHT] = {"height", "the bed's height drifts"},
    [TEST_FLUX] = {"flux", "the grain flux drifts"},
    [TEST_STRESS] = {"stress", "the drag on the walls drifts"},
    [TEST_SORTING] = {"sorting", "the grains on top are still changing in size"},
};

static bool drifts(const double *values, size_t count)
{
    return fabs(series_drift(values, count)) >
           RELATIVE_DRIFT * fabs(gsl_stats_mean(values, 1, count));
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
    bool failed[TEST_COUNT];
    failed[TEST_SAMPLES] = count < FEWEST_SAMPLES;
    failed[TEST_HEIGHT] = fabs(series_drift(height, count)) > HEIGHT_DRIFT * profiles->diameter;
    /* In a bed at rest, the flux is only the tail of its settling. */
    failed[TEST_FLUX] = profiles->moving != 0 && drifts(flux, count);
    failed[TEST_STRESS] = drifts(stress, count);
    failed[TEST_SORTING] = drifts(top, count) ||
                           series_band(top, count) > SORTING_BAND * gsl_stats_mean(top, 1, count);
    free(height);
    free(flux);
    free(stress);
    free(top);
    profiles->failed_tests = 0;
    for (Test test = 0; test < TEST_COUNT; test++)
        profiles->failed_tests += failed[test] << test;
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
