#include "analysis/series.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

size_t series_transient(const double *values, size_t count)
{
    /* The last few batches can agree by chance, so a tenth, and at least five, must remain. */
    const size_t batch = count >= 50 ? 5 : 1, batches = count / batch, spare = count % batch;
    const size_t fewest = batches / 10 > 5 ? batches / 10 : 5;
    double mean = 0, squares = 0, least = INFINITY;
    size_t best = count / 2;
    for (size_t kept = 1; kept <= batches; kept++) {
        const size_t start = spare + (batches - kept) * batch;
        const double value = gsl_stats_mean(values + start, 1, batch), change = value - mean;
        mean += change / (double)kept;
        squares += change * (value - mean);
        const double statistic = squares / ((double)kept * (double)kept);
        if (kept >= fewest && statistic <= least) {
            least = statistic;
            best = kept == batches ? 0 : start;
        }
    }
    return best;
}

size_t series_batches(const double *values, size_t count, size_t most, double *means)
{
    const size_t batches = count < most ? count : most;
    for (size_t b = 0; b < batches; b++) {
        const size_t from = b * count / batches, to = (b + 1) * count / batches;
        means[b] = gsl_stats_mean(values + from, 1, to - from);
    }
    return batches;
}

enum { BATCHES = 10 };

double series_band(const double *values, size_t count)
{
    double means[BATCHES] = {0};
    const size_t batches = series_batches(values, count, BATCHES, means);
    return gsl_stats_max(means, 1, batches) - gsl_stats_min(means, 1, batches);
}

double series_drift(const double *values, size_t count)
{
    enum { FEWEST = 4 };
    double times[BATCHES], means[BATCHES];
    const size_t batches = series_batches(values, count, BATCHES, means);
    if (batches < FEWEST)
        return 0;
    for (size_t b = 0; b < batches; b++) {
        const size_t from = b * count / batches, to = (b + 1) * count / batches;
        times[b] = (double)(from + to) / (double)(2 * count);
    }
    double intercept, slope, unused[3], variance;
    gsl_fit_linear(times, 1, means, 1, batches, &intercept, &slope, unused, unused + 1, &variance,
                   unused + 2);
    return fabs(slope) > series_student(0.99, (double)batches - 2) * sqrt(variance) ? slope : 0;
}

double series_error(const double *values, size_t stride, size_t count)
{
    return count < 2 ? NAN : gsl_stats_sd(values, stride, count) / sqrt((double)count);
}

double series_student(double confidence, double freedom)
{
    return freedom > 0 ? gsl_cdf_tdist_Pinv((1 + confidence) / 2, freedom) : NAN;
}
