#include "analysis/steadiness.h"

#include "analysis/series.h"
#include "base/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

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
    [TEST_STRESS] = {"stress", "the drag on the lid drifts"},
    [TEST_SORTING] = {"sorting", "the grains on top are still changing in size"},
};

static bool drifts(const double *values, size_t count)
{
    return fabs(series_drift(values, count)) >
           RELATIVE_DRIFT * fabs(gsl_stats_mean(values, 1, count));
}

void steadiness_judge(Profiles *profiles, size_t first, size_t count)
{
    const double *top = profiles->top_diameter + first;
    const bool failed[TEST_COUNT] = {
        [TEST_SAMPLES] = count<FEWEST_SAMPLES, [TEST_HEIGHT] = fabs(
                                                   series_drift(profiles->height_t + first, count))>
                             HEIGHT_DRIFT *
                         profiles->diameter,
        /* In a bed at rest, the flux is only the tail of its settling. */
        [TEST_FLUX] = profiles->moving != 0 && drifts(profiles->flux_t + first, count),
        [TEST_STRESS] = drifts(profiles->lid_stress + first, count),
        [TEST_SORTING] = drifts(top, count) ||
                         series_band(top, count) > SORTING_BAND * gsl_stats_mean(top, 1, count),
    };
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
