#include "analysis/mean_error.h"

#include "analysis/series.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The memory is fitted to means of batches, so that noise from sample to sample cannot hide it. */
enum { BATCHES_PER_MODE = 2, MOST_BATCHES = BATCHES_PER_MODE * MOST_MODES };

/* A straight rise by 1 holds half a cosine with an amplitude of −4/π². */
#define DRIFT_PER_AMPLITUDE (M_PI * M_PI / 4)

/* The correlation between successive batches. */
static double memory_of(const double *values, size_t count, size_t batches)
{
    double means[MOST_BATCHES];
    for (size_t b = 0; b < batches; b++) {
        const size_t from = b * count / batches, to = (b + 1) * count / batches;
        means[b] = gsl_stats_mean(values + from, 1, to - from);
    }
    const double n = (double)batches, found = gsl_stats_lag1_autocorrelation(means, 1, batches);
    const double unbiased = found + (1 + 4 * found) / n;
    return fmin(fmax(unbiased, 0), exp(-4 / n)); /* no window shows a memory over a fourth of it */
}

ErrorModes error_modes(const double *values, size_t count, size_t modes)
{
    ErrorModes found = {.count = modes, .drift = NAN};
    if (modes == 0)
        return found;
    const size_t batches = count < BATCHES_PER_MODE * modes ? count : BATCHES_PER_MODE * modes;
    const double memory = memory_of(values, count, batches), n = (double)count;
    for (size_t mode = 0; mode < modes; mode++) {
        const double angle = M_PI * (double)(mode + 1);
        double amplitude = 0;
        for (size_t t = 0; t < count; t++)
            amplitude += 2 / n * (values[t] - values[0]) * cos(angle * ((double)t + 0.5) / n);
        /* S(0)/S(ω) in the spectrum of an autoregression. */
        const double lost =
            1 + memory * pow(2 * sin(angle / (2 * (double)batches)) / (1 - memory), 2);
        found.draws[mode] = amplitude * sqrt(lost / 2);
        if (mode == 0)
            found.drift = -DRIFT_PER_AMPLITUDE * amplitude;
    }
    return found;
}

static double covariance(const ErrorModes *a, const ErrorModes *b, size_t first)
{
    double sum = 0;
    for (size_t mode = first; mode < a->count; mode++)
        sum += a->draws[mode] * b->draws[mode];
    return a->count > first ? sum / (double)(a->count - first) : NAN;
}

double modes_error(const ErrorModes *modes)
{
    return sqrt(covariance(modes, modes, 0));
}

double modes_correlation(const ErrorModes *a, const ErrorModes *b)
{
    return covariance(a, b, 0) / (modes_error(a) * modes_error(b));
}

double modes_clear_drift(const ErrorModes *modes)
{
    const double student = series_student(0.99, (double)modes->count - 1);
    return fabs(modes->draws[0]) > student * sqrt(covariance(modes, modes, 1)) ? modes->drift : 0;
}

double modes_drift_bound(const ErrorModes *modes)
{
    const double error = DRIFT_PER_AMPLITUDE * sqrt(2 * covariance(modes, modes, 1));
    return fabs(modes->drift) + series_student(0.90, (double)modes->count - 1) * error;
}
