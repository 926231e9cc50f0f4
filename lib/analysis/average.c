/* Means over time, with standard errors by the jackknife over blocks of time. */
#include "analysis/records.h"
#include "analysis/series.h"
#include "base/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

/* Of `width` columns, over the samples in `span` that are not in `left_out`. */
static void mean_rows(const double *rows, size_t width, Span span, Span left_out, double *mean)
{
    const double count = (double)((span.to - span.from) - (left_out.to - left_out.from));
    memset(mean, 0, width * sizeof *mean);
    for (size_t t = span.from; t < span.to; t++)
        for (size_t k = 0; k < width && (t < left_out.from || t >= left_out.to); k++)
            mean[k] += rows[t * width + k];
    for (size_t k = 0; k < width; k++)
        mean[k] /= count;
}

/* The slope of ln u_drift between creep_from and creep_to, as a length. */
static double decay_length(const Profiles *p)
{
    if (!(p->creep_to > p->creep_from))
        return NAN;
    const size_t first = (size_t)p->creep_from, count = (size_t)p->creep_to - first;
    double *logs = memory_new(count, sizeof *logs), intercept, slope, unused[4];
    for (size_t k = 0; k < count; k++)
        logs[k] = log(p->u_drift[first + k]);
    gsl_fit_linear(p->z + first, 1, logs, 1, count, &intercept, &slope, unused, unused + 1,
                   unused + 2, unused + 3);
    free(logs);
    return 1 / slope;
}

/* Sets u_drift and what follows from it. `sheared` gets the part that gives a shear rate. */
static void estimate_drift(const Records *records, Span left_out, Profiles *p, double *sheared)
{
    const size_t planes = p->length[AXIS_Z];
    const Span window = block_span(records, 0, 1);
    double *phi = memory_new(planes, sizeof *phi);
    mean_rows(records->values[RECORD_DRIFT_PHI], planes, window, left_out, phi);
    mean_rows(records->values[RECORD_DRIFT_FLUX], planes, window, left_out, p->u_drift);
    for (size_t k = 0; k < planes; k++)
        sheared[k] = p->u_drift[k] /= phi[k];
    free(phi);
    profiles_hide_surface(p, sheared);
    Rheometry grains = rheometry_create(planes);
    rheometry_derive(&grains, p, p->phi, sheared, p->tau);
    for (size_t k = 0; k < planes; k++)
        p->J_grain[k] = copysign(grains.J[k], grains.shear_rate[k]);
    rheometry_free(&grains);
    p->creep_length = decay_length(p);
}

/* Sets every quantity that has a standard error, from the window without some of its samples. */
static void estimate(const Records *records, Span left_out, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    const Span window = block_span(records, 0, 1);
    mean_rows(records->values[RECORD_PHI], planes, window, left_out, p->phi);
    mean_rows(records->values[RECORD_U], planes, window, left_out, p->u);
    mean_rows(records->values[RECORD_FLUX], planes, window, left_out, p->flux);
    mean_rows(records->values[RECORD_NUMBER_SIZE], planes, window, left_out, p->d_mean);
    double *number = memory_new(planes, sizeof *number);
    mean_rows(records->values[RECORD_NUMBER], planes, window, left_out, number);
    for (size_t k = 0; k < planes; k++) {
        p->u_grain[k] = p->flux[k] / p->phi[k];
        p->d_mean[k] /= number[k];
    }
    free(number);
    mean_rows(p->height_t, 1, window, left_out, &p->bed_height);
    mean_rows(p->tau_t, 1, window, left_out, &p->tau);
    mean_rows(p->flux_t, 1, window, left_out, &p->grain_flux);
    p->phi_m = profiles_phi_m(p, p->phi);
    double *sheared = memory_new(planes, sizeof *sheared);
    estimate_drift(records, left_out, p, sheared);
    rheometry_derive(&(Rheometry){p->shear_rate, p->p, p->mu, p->J}, p, p->phi,
                     p->from_grains == 1 ? sheared : p->u, p->tau);
    free(sheared);
}

static void jackknife(const Records *records, Profiles *profiles)
{
    const size_t blocks = profiles->length[AXIS_BLOCK];
    if (blocks < 2)
        return;
    /* A row for each block that is left out, with all quantities one after the other. */
    LIST(double) partial = {0};
    for (size_t b = 0; b < blocks; b++) {
        estimate(records, block_span(records, b, blocks), profiles);
        for (const Variable *variable = VARIABLES; variable->name; variable++) {
            const size_t count = variable_error(variable) ? variable_count(profiles, variable) : 0;
            for (size_t i = 0; i < count; i++)
                *LIST_APPEND(partial) = variable_values(profiles, variable)[i];
        }
    }
    const double *column = partial.items;
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        const Variable *error = variable_error(variable);
        for (size_t i = 0; error && i < variable_count(profiles, error); i++)
            variable_values(profiles, error)[i] =
                (double)(blocks - 1) * series_error(column++, partial.count / blocks, blocks);
    }
    free(partial.items);
}

static void keep_blocks(const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z], blocks = profiles->length[AXIS_BLOCK];
    const Span none = {0, 0};
    for (size_t b = 0; b < blocks; b++) {
        const Span span = block_span(records, b, blocks);
        mean_rows(isnan(profiles->t_ref) ? profiles->step : profiles->time, 1, span, none,
                  &profiles->block[b]);
        mean_rows(profiles->tau_t, 1, span, none, &profiles->block_tau[b]);
        mean_rows(records->values[RECORD_PHI], planes, span, none,
                  profiles->block_phi + b * planes);
        mean_rows(records->values[RECORD_U], planes, span, none, profiles->block_u + b * planes);
        mean_rows(records->values[RECORD_DRIFT_PHI], planes, span, none,
                  profiles->block_drift_phi + b * planes);
        mean_rows(records->values[RECORD_DRIFT_FLUX], planes, span, none,
                  profiles->block_drift_flux + b * planes);
    }
}

/* Of the fluid's J, whichever rate the profiles have. */
static void find_fluctuations(const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    Rheometry now = rheometry_create(planes);
    for (size_t t = 0; t < profiles->length[AXIS_TIME]; t++) {
        rheometry_derive(&now, profiles, records->values[RECORD_PHI] + t * planes,
                         records->values[RECORD_U] + t * planes, profiles->tau_t[t]);
        memcpy(profiles->J_t + t * planes, now.J, planes * sizeof *now.J);
    }
    rheometry_derive(&now, profiles, profiles->phi, profiles->u, profiles->tau);
    for (size_t k = 0; k < planes; k++)
        profiles->J_rms[k] = gsl_stats_sd_with_fixed_mean(
            profiles->J_t + records->first * planes + k, planes, records->count, now.J[k]);
    rheometry_free(&now);
}

/* Creep lies below this J, as in the paper. Its decay needs so many diameters of depth to show. */
#define CREEP_J 1e-5
#define THINNEST_CREEP 1.5

/* Where the speed falls by less than this over a diameter, the bed moves as a block. */
#define LEAST_FALL 0.2

static bool creeps_at(const Profiles *p, size_t k, double student)
{
    const double below = p->u_drift[(size_t)fmax(0, (double)k - p->diameter)];
    return p->z[k] >= p->cut && p->u_drift[k] > student * p->u_drift_error[k] &&
           below < (1 - LEAST_FALL) * p->u_drift[k];
}

/* From the lowest plane that flows, down for as long as the grains clearly creep. */
static void find_creep(const Records *records, double student, Profiles *p)
{
    size_t top = 0;
    while (top < p->length[AXIS_Z] && (p->z[top] < p->cut || fabs(p->J_grain[top]) < CREEP_J))
        top++;
    size_t bottom = top;
    while (bottom > 0 && creeps_at(p, bottom - 1, student))
        bottom--;
    if (!((double)(top - bottom) >= THINNEST_CREEP * p->diameter))
        return;
    p->creep_from = (double)bottom;
    p->creep_to = (double)top;
    jackknife(records, p);
    estimate(records, (Span){0, 0}, p);
    if (!(p->creep_length > student * p->creep_length_error))
        p->creep_from = p->creep_to = p->creep_length = p->creep_length_error = NAN;
}

void reduce_average(const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z], blocks = profiles->length[AXIS_BLOCK];
    jackknife(records, profiles);
    estimate(records, (Span){0, 0}, profiles);

    const double student = blocks > 1 ? gsl_cdf_tdist_Qinv(0.025, (double)blocks - 1) : NAN;
    find_creep(records, student, profiles);
    for (size_t k = 0; k < planes; k++) {
        const double rate = profiles->shear_rate[k] = fabs(profiles->shear_rate[k]);
        const double rate_error = profiles->shear_rate_error[k];
        profiles->noisy[k] = isnan(rate_error) ? NAN : (double)(rate <= student * rate_error);
        /* Where du/dz changes sign between blocks, its magnitude scatters too little. */
        if (profiles->noisy[k] == 1)
            profiles->J_error[k] =
                fmax(profiles->J_error[k], profiles->viscosity * rate_error / profiles->p[k]);
    }
    profiles->shields = profiles->tau / (profiles->weight * profiles->diameter);
    profiles->total_weight =
        profiles->weight * gsl_stats_mean(profiles->phi, 1, planes) * (double)planes;
    keep_blocks(records, profiles);
    find_fluctuations(records, profiles);
}
