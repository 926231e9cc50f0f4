#include "analysis/point.h"

#include "analysis/mean_error.h"
#include "analysis/series.h"
#include "base/memory.h"

#include <assert.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* Contacts form anew within this strain, after the fluid has first met the packing. */
#define LEAST_START_UP 0.5

/* In standard errors. */
#define CLEAR_START_UP 3.0
#define CLEAR_PRESSURE 2.0

/* Stresses forget their past within a strain of a few tenths. */
#define STRAIN_PER_MODE 0.5
enum { FEWEST_MODES = 3 };

/* Within this strain, samples show one arrangement of the grains, and tell nothing of its error. */
#define FROZEN_STRAIN 0.1

/* One random arrangement has a pressure of either sign, but less than this, over tau. */
#define FROZEN_PRESSURE 0.2

/* Smaller drifts over the window do not count, however significant. */
#define RELATIVE_DRIFT 0.1
#define PHI_DRIFT 0.005

/* A steady window rules out so many times those. A drift is known 3.5 times less well than a mean.
 */
#define LARGE_DRIFT 6.0

static double mean_of(const double *member, size_t count)
{
    return gsl_stats_mean(member, CORE_STRIDE, count);
}

/* The caller frees it. */
static double *series_of(const double *member, size_t count)
{
    double *values = memory_new(count, sizeof *values);
    for (size_t t = 0; t < count; t++)
        values[t] = member[t * CORE_STRIDE];
    return values;
}

double point_strain(const CoreSample *samples, size_t count)
{
    double strain = 0;
    for (const CoreSample *s = samples + 1; s < samples + count; s++)
        strain += (s[-1].shear_rate + s->shear_rate) / 2 * (s->step - s[-1].step);
    return strain;
}

static size_t modes_in(const CoreSample *window, size_t count)
{
    const double strain = point_strain(window, count);
    const double by_strain = fmax(strain / STRAIN_PER_MODE, FEWEST_MODES);
    return count > FEWEST_MODES && strain > FROZEN_STRAIN
               ? (size_t)fmin(fmin(by_strain, MOST_MODES), (double)count - 1)
               : 0;
}

/* A mean, and the modes of its error. */
typedef struct {
    double value;
    ErrorModes modes;
} Mean;

/* The mean of `above` over that of `below`, times a factor. Its error is that of the linear terms.
 * Without `below`, the plain mean. */
static Mean ratio_of(const CoreSample *window, size_t count, double factor, const double *above,
                     const double *below)
{
    const double divisor = below ? mean_of(below, count) : 1;
    const double ratio = mean_of(above, count) / divisor;
    double *terms = series_of(above, count);
    for (size_t t = 0; t < count; t++)
        terms[t] = factor * (terms[t] - ratio * (below ? below[t * CORE_STRIDE] : 1)) / divisor;
    const Mean mean = {factor * ratio, error_modes(terms, count, modes_in(window, count))};
    free(terms);
    return mean;
}

static Measured measured(Mean mean)
{
    return (Measured){mean.value, modes_error(&mean.modes)};
}

Measured point_mean(const CoreSample *window, size_t count, const double *member)
{
    return measured(ratio_of(window, count, 1, member, NULL));
}

/* MSER's cut, if what it drops differs from the rest by more than chance. Otherwise it would drop
 * any slow swing at the start, and with it a good part of a short run. */
static size_t transient_of(const CoreSample *samples, size_t count, const double *member)
{
    double *values = series_of(member, count);
    const size_t found = series_transient(values, count),
                 cut = found < count / 2 ? found : count / 2;
    free(values);
    if (cut == 0)
        return 0;
    const Measured rest = point_mean(samples + cut, count - cut, member + cut * CORE_STRIDE);
    const double chance = rest.error * sqrt((double)count / (double)cut);
    return fabs(mean_of(member, cut) - rest.value) > CLEAR_START_UP * chance ? cut : 0;
}

size_t point_start_up(const CoreSample *samples, size_t count)
{
    size_t least = 1;
    while (least < count / 2 && point_strain(samples, least + 1) < LEAST_START_UP)
        least++;
    if (least >= count / 2)
        return count / 2;
    const CoreSample *rest = samples + least;
    const double *const watched[] = {&rest->tau, &rest->pressure, &rest->shear_rate, &rest->phi};
    size_t end = least;
    for (size_t k = 0; k < LENGTH(watched); k++) {
        const size_t own = least + transient_of(rest, count - least, watched[k]);
        end = own > end ? own : end;
    }
    return end < count / 2 ? end : count / 2;
}

static void judge_drift(Mean mean, double harmless, CorePoint *point)
{
    point->drifts |= fabs(modes_clear_drift(&mean.modes)) > fabs(harmless);
    point->steady &=
        !point->drifts && modes_drift_bound(&mean.modes) < LARGE_DRIFT * fabs(harmless);
}

CorePoint point_of(const CoreSample *window, size_t count, double viscosity)
{
    assert(window);
    const double *tau = &window->tau, *pressure = &window->pressure, *rate = &window->shear_rate;
    const Mean J = ratio_of(window, count, viscosity, rate, pressure);
    const Mean mu = ratio_of(window, count, 1, tau, pressure);
    const Mean phi = ratio_of(window, count, 1, &window->phi, NULL);
    const Mean eta_s = ratio_of(window, count, 1 / viscosity, tau, rate);
    const Mean eta_n = ratio_of(window, count, 1 / viscosity, pressure, rate);
    CorePoint point = {measured(J),
                       measured(mu),
                       measured(phi),
                       measured(eta_s),
                       measured(eta_n),
                       .correlation = modes_correlation(&J.modes, &mu.modes),
                       .freedom = (double)J.modes.count,
                       .strain = point_strain(window, count),
                       .steady = true};
    const Measured load = point_mean(window, count, pressure);
    const double noise = isnan(load.error) ? FROZEN_PRESSURE * fabs(mean_of(tau, count))
                                           : CLEAR_PRESSURE * load.error;
    if (!(load.value > noise)) {
        point.J = point.mu = (Measured){NAN, NAN};
        point.correlation = NAN;
    } else {
        judge_drift(J, RELATIVE_DRIFT * J.value, &point);
        judge_drift(mu, RELATIVE_DRIFT * mu.value, &point);
    }
    judge_drift(eta_s, RELATIVE_DRIFT * eta_s.value, &point);
    judge_drift(phi, PHI_DRIFT, &point);
    return point;
}
