/* Means over time, with standard errors by the jackknife over blocks of time. */
#include "analysis/reduce.h"
#include "analysis/series.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* What is averaged: each is a row of one value for each plane. */
enum { PHI, U, SHEAR_RATE, PRESSURE, MU, J, U_GRAIN, FLUX, D_MEAN, PROFILE_COUNT };
enum { HEIGHT, TAU, PHI_M, GRAIN_FLUX, NUMBER_COUNT };

typedef struct {
    size_t from, to; /* samples */
} Span;

static Span block_span(const Records *records, size_t block, size_t blocks)
{
    return (Span){records->first + block * records->count / blocks,
                  records->first + (block + 1) * records->count / blocks};
}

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

/* Fills PROFILE_COUNT rows, and after them NUMBER_COUNT numbers. */
static void estimate(const Records *records, const Profiles *profiles, Span left_out,
                     double *values)
{
    const size_t planes = profiles->length[AXIS_Z];
    const Span window = block_span(records, 0, 1);
    double *row[PROFILE_COUNT], *numbers = values + PROFILE_COUNT * planes;
    for (size_t q = 0; q < PROFILE_COUNT; q++)
        row[q] = values + q * planes;
    mean_rows(records->values[RECORD_PHI], planes, window, left_out, row[PHI]);
    mean_rows(records->values[RECORD_U], planes, window, left_out, row[U]);
    mean_rows(records->values[RECORD_FLUX], planes, window, left_out, row[FLUX]);
    mean_rows(records->values[RECORD_NUMBER_SIZE], planes, window, left_out, row[D_MEAN]);
    double *number = memory_new(planes, sizeof *number);
    mean_rows(records->values[RECORD_NUMBER], planes, window, left_out, number);
    for (size_t k = 0; k < planes; k++) {
        row[U_GRAIN][k] = row[FLUX][k] / row[PHI][k];
        row[D_MEAN][k] /= number[k];
    }
    free(number);
    mean_rows(profiles->height_t, 1, window, left_out, &numbers[HEIGHT]);
    mean_rows(profiles->tau_t, 1, window, left_out, &numbers[TAU]);
    mean_rows(profiles->flux_t, 1, window, left_out, &numbers[GRAIN_FLUX]);
    numbers[PHI_M] = profiles_phi_m(profiles, row[PHI]);
    rheometry_derive(&(Rheometry){row[SHEAR_RATE], row[PRESSURE], row[MU], row[J]}, profiles,
                     row[PHI], row[U], numbers[TAU]);
}

static void jackknife(const Records *records, const Profiles *profiles, size_t size, double *errors)
{
    const size_t blocks = profiles->length[AXIS_BLOCK];
    double *partial = memory_new(blocks * size, sizeof *partial);
    for (size_t b = 0; b < blocks && blocks > 1; b++)
        estimate(records, profiles, block_span(records, b, blocks), partial + b * size);
    for (size_t i = 0; i < size; i++)
        errors[i] =
            blocks > 1 ? (double)(blocks - 1) * series_error(partial + i, size, blocks) : NAN;
    free(partial);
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
    }
}

static void find_fluctuations(const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    Rheometry now = rheometry_create(planes);
    for (size_t t = 0; t < profiles->length[AXIS_TIME]; t++) {
        rheometry_derive(&now, profiles, records->values[RECORD_PHI] + t * planes,
                         records->values[RECORD_U] + t * planes, profiles->tau_t[t]);
        memcpy(profiles->J_t + t * planes, now.J, planes * sizeof *now.J);
    }
    rheometry_free(&now);
    for (size_t k = 0; k < planes; k++)
        profiles->J_rms[k] = gsl_stats_sd_with_fixed_mean(
            profiles->J_t + records->first * planes + k, planes, records->count, profiles->J[k]);
}

static void store(Profiles *p, const double *values, const double *errors)
{
    double *const rows[PROFILE_COUNT][2] = {{p->phi, p->phi_error},
                                            {p->u, p->u_error},
                                            {p->shear_rate, p->shear_rate_error},
                                            {p->p, p->p_error},
                                            {p->mu, p->mu_error},
                                            {p->J, p->J_error},
                                            {p->u_grain, p->u_grain_error},
                                            {p->flux, p->flux_error},
                                            {p->d_mean, p->d_mean_error}};
    double *const numbers[NUMBER_COUNT][2] = {{&p->bed_height, &p->bed_height_error},
                                              {&p->tau, &p->tau_error},
                                              {&p->phi_m, &p->phi_m_error},
                                              {&p->grain_flux, &p->grain_flux_error}};
    const size_t planes = p->length[AXIS_Z];
    for (int side = 0; side < 2; side++) {
        const double *source = side == 0 ? values : errors;
        for (size_t q = 0; q < PROFILE_COUNT; q++)
            memcpy(rows[q][side], source + q * planes, planes * sizeof *source);
        for (size_t q = 0; q < NUMBER_COUNT; q++)
            *numbers[q][side] = source[PROFILE_COUNT * planes + q];
    }
}

void reduce_average(const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z], size = PROFILE_COUNT * planes + NUMBER_COUNT;
    const size_t blocks = profiles->length[AXIS_BLOCK];
    double *values = memory_new(2 * size, sizeof *values), *errors = values + size;
    estimate(records, profiles, (Span){0, 0}, values);
    jackknife(records, profiles, size, errors);
    store(profiles, values, errors);
    free(values);

    const double student = blocks > 1 ? gsl_cdf_tdist_Qinv(0.025, (double)blocks - 1) : NAN;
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
