#include "analysis/stopping.h"

#include "analysis/mean_error.h"
#include "analysis/point.h"
#include "analysis/series.h"
#include "analysis/steadiness.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Each look comes after a quarter more samples than the last, so that all of them together read
 * the run only five times. */
enum { FIRST_LOOK = 40, LOOKS_TO_CONFIRM = 2 };

/* Of successive quarters of the usual ten blocks. At this correlation a block lasts about seven
 * times the flux's memory, and its error is right to a tenth. Fewer samples can be a lull. */
enum { MEMORY_BATCHES = 40, FEWEST_BED_SAMPLES = 100 };
#define MOST_CORRELATION 0.4

/* With a larger error, a bed seems steady mostly where its ten blocks agree by chance. So this one
 * is judged with more degrees of freedom. */
#define LOOSEST_FLUX_ERROR 0.03
enum { FINE_BATCHES = 3 * MOST_MODES };

static size_t look(int number)
{
    size_t count = FIRST_LOOK;
    for (int k = 0; k < number; k++)
        count += count / 4;
    return count;
}

/* Of the first look that is not sooner. */
static int look_number(size_t sample_count)
{
    int number = 0;
    for (size_t count = FIRST_LOOK; count < sample_count; count += count / 4)
        number++;
    return number;
}

bool stopping_looks_at(size_t sample_count)
{
    const int number = look_number(sample_count);
    return number >= LOOKS_TO_CONFIRM && look(number) == sample_count;
}

static const char *hitch_in_bed(const Profiles *p)
{
    size_t first = 0;
    while (p->time[first] < p->from)
        first++;
    if (p->moving != 1)
        return "at rest";
    double means[FINE_BATCHES];
    series_batches(p->flux_t + first, (size_t)p->samples, MEMORY_BATCHES, means);
    if (p->samples < FEWEST_BED_SAMPLES ||
        gsl_stats_lag1_autocorrelation(means, 1, MEMORY_BATCHES) > MOST_CORRELATION)
        return "too short to tell that error";
    const ErrorModes modes = error_modes(
        means, series_batches(p->flux_t + first, (size_t)p->samples, FINE_BATCHES, means),
        MOST_MODES);
    return p->steady == 1 && modes_error(&modes) >= LOOSEST_FLUX_ERROR * fabs(p->grain_flux)
               ? "too noisy to be sure that it is steady"
               : NULL;
}

static const char *hitch_in_cell(const Profiles *p)
{
    return !(p->core_strain >= POINT_LEAST_STRAIN) ? "too short to tell that error"
           : isnan(p->core_J)                      ? "without a clear pressure"
                                                   : NULL;
}

Standing standing_of(const Profiles *p)
{
    const bool cell = profiles_kind(p)->is_rheometer;
    const double error =
        cell ? fmax(fabs(p->core_mu_error / p->core_mu), fabs(p->core_J_error / p->core_J))
             : fabs(p->grain_flux_error / p->grain_flux);
    const char *hitch = cell ? hitch_in_cell(p) : hitch_in_bed(p);
    if (!hitch && p->steady != 1)
        hitch = steadiness_verdict(p->failed_tests);
    return (Standing){error, hitch};
}

static bool passes(Standing standing, double goal)
{
    return !standing.hitch && standing.error < goal;
}

bool stopping_decide(Assessor *assess, void *run, size_t sample_count, double goal, bool *ends,
                     Standing *standing, Error *error)
{
    *ends = false;
    if (!stopping_looks_at(sample_count))
        return true;
    Standing earlier;
    if (!assess(run, look(look_number(sample_count) - LOOKS_TO_CONFIRM), &earlier, error))
        return false;
    if (!passes(earlier, goal))
        return true;
    if (!assess(run, sample_count, standing, error))
        return false;
    *ends = passes(*standing, goal);
    return true;
}
