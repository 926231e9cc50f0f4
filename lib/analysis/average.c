/* Means over time, with standard errors by the jackknife over blocks of time. */
#include "analysis/mobility.h"
#include "analysis/records.h"
#include "analysis/rheometry.h"
#include "analysis/series.h"
#include "base/memory.h"
#include "packing/planes.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

/* The slope of ln u_drift between creep_from and creep_to, as a length. */
static double decay_length(const Profiles *p)
{
    if (!(p->creep_to > p->creep_from))
        return NAN;
    const size_t first = (size_t)p->creep_from, count = (size_t)p->creep_to - first;
    double *logs = memory_new(count, sizeof *logs), intercept, slope, unused[4];
    for (size_t k = 0; k < count; k++)
        logs[k] = log(p->direction * p->u_drift[first + k]);
    gsl_fit_linear(p->z + first, 1, logs, 1, count, &intercept, &slope, unused, unused + 1,
                   unused + 2, unused + 3);
    free(logs);
    return 1 / slope;
}

static void estimate_drift(const Records *records, Selection selection, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    double *phi = memory_new(2 * planes, sizeof *phi), *sheared = phi + planes;
    records_mean(records->values[RECORD_DRIFT_PHI], planes, selection, phi);
    records_mean(records->values[RECORD_DRIFT_FLUX], planes, selection, p->u_drift);
    for (size_t k = 0; k < planes; k++)
        sheared[k] = p->u_drift[k] /= phi[k];
    rheometry_hide_surface(p, sheared);
    Rheometry grains = rheometry_create(planes);
    rheometry_derive(&grains, p, (MeanFlow){p->phi, p->bed_weight, sheared, .tau = p->tau});
    for (size_t k = 0; k < planes; k++)
        p->J_grain[k] = copysign(grains.J[k], p->direction * grains.shear_rate[k]);
    rheometry_free(&grains);
    free(phi);
    p->creep_length = decay_length(p);
}

/* Sets every quantity that has a standard error, from the window without some of its samples. */
static void estimate(const Records *records, Span left_out, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    const Selection kept = {block_span(records, 0, 1), .left_out = left_out};
    records_mean(records->values[RECORD_PHI], planes, kept, p->phi);
    records_mean(records->values[RECORD_U], planes, kept, p->u);
    records_mean(records->values[RECORD_WEIGHT], planes, kept, p->bed_weight);
    records_mean(records->values[RECORD_FLUX], planes, kept, p->flux);
    records_mean(records->values[RECORD_NUMBER_SIZE], planes, kept, p->d_mean);
    double *number = memory_new(2 * planes, sizeof *number), *sheared = number + planes;
    records_mean(records->values[RECORD_NUMBER], planes, kept, number);
    for (size_t k = 0; k < planes; k++) {
        p->u_grain[k] = p->flux[k] / p->phi[k];
        p->d_mean[k] /= number[k];
    }
    records_mean(p->height_t, 1, kept, &p->bed_height);
    records_mean(p->tau_t, 1, kept, &p->tau);
    records_mean(p->flux_t, 1, kept, &p->grain_flux);
    records_mean(p->size_flux_t, p->length[AXIS_SIZE], kept, p->size_flux);
    p->phi_m = profiles_phi_m(p, p->phi);
    estimate_stresses(records, kept, p);
    if (profiles_kind(p)->by_phase)
        estimate_phases(records, kept, p);
    estimate_drift(records, kept, p);
    profiles_find_transport(p);
    rheometry_sheared_velocity(p, p->u, p->u_drift, sheared);
    rheometry_derive(&(Rheometry){p->shear_rate, p->p, p->tau_inferred, p->mu, p->J}, p,
                     rheometry_mean_flow(p, sheared));
    free(number);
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

static void keep_blocks(const Records *records, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z], blocks = p->length[AXIS_BLOCK];
    const struct {
        Record record;
        double *means;
    } kept[] = {{RECORD_PHI, p->block_phi},
                {RECORD_WEIGHT, p->block_weight},
                {RECORD_U, p->block_u},
                {RECORD_DRIFT_PHI, p->block_drift_phi},
                {RECORD_DRIFT_FLUX, p->block_drift_flux},
                {RECORD_TAU_TOTAL, p->block_shear},
                {p->stress_source == STRESS_CONTACT ? RECORD_P_CONTACT : RECORD_P_TOTAL,
                 p->block_pressure}};
    for (size_t b = 0; b < blocks; b++) {
        const Selection block = {.span = block_span(records, b, blocks)};
        records_mean(isnan(p->t_ref) ? p->step : p->time, 1, block, &p->block[b]);
        records_mean(p->tau_t, 1, block, &p->block_tau[b]);
        for (size_t i = 0; i < LENGTH(kept); i++)
            records_mean(records->values[kept[i].record], planes, block,
                         kept[i].means + b * planes);
    }
}

/* Of the paper's J, whichever rate and stresses the profiles have. */
static void find_fluctuations(const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    Rheometry now = rheometry_create(planes);
    for (size_t t = 0; t < profiles->length[AXIS_TIME]; t++) {
        rheometry_derive(&now, profiles,
                         (MeanFlow){records->values[RECORD_PHI] + t * planes,
                                    records->values[RECORD_WEIGHT] + t * planes,
                                    records->values[RECORD_U] + t * planes,
                                    .tau = profiles->tau_t[t]});
        memcpy(profiles->J_t + t * planes, now.J, planes * sizeof *now.J);
    }
    rheometry_derive(
        &now, profiles,
        (MeanFlow){profiles->phi, profiles->bed_weight, profiles->u, .tau = profiles->tau});
    for (size_t k = 0; k < planes; k++)
        profiles->J_rms[k] = gsl_stats_sd_with_fixed_mean(
            profiles->J_t + records->first * planes + k, planes, records->count, now.J[k]);
    rheometry_free(&now);
}

/* The decay of creep needs so many diameters of depth to show. */
#define THINNEST_CREEP 1.5

/* Where the speed falls by less than this over a diameter, the bed moves as a block. */
#define LEAST_FALL 0.2

static bool creeps_at(const Profiles *p, size_t k, double student)
{
    const double speed = p->direction * p->u_drift[k];
    const double below = p->direction * p->u_drift[(size_t)fmax(0, (double)k - p->diameter)];
    return p->z[k] >= p->cut && speed > student * p->u_drift_error[k] &&
           below < (1 - LEAST_FALL) * speed;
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

/* A pressure gradient drives fluid through the pores, faster in some planes than in others. That
 * pattern would pass for shear wherever the grains are not so many times faster than the seepage.
 */
#define SEEPAGE_MARGIN 3.0

static double seepage_top(const Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    const double seepage = planes_mean(p->u, planes, p->phi_m_from, p->phi_m_to) -
                           planes_mean(p->u_drift, planes, p->phi_m_from, p->phi_m_to);
    double top = NAN;
    for (size_t k = 0; k < planes && p->z[k] < p->bed_height - p->diameter; k++)
        if (fabs(p->u_drift[k]) < SEEPAGE_MARGIN * fabs(seepage))
            top = (double)k + 1;
    return top;
}

/* Above the last grains' centres, a measured pressure is noise around 0. */
static void hide_unloaded_planes(double student, Profiles *p)
{
    const bool contact = p->stress_source == STRESS_CONTACT;
    const double *pressure = contact ? p->p_contact : p->p_total;
    const double *error = contact ? p->p_contact_error : p->p_total_error;
    for (size_t k = 0; k < p->length[AXIS_Z]; k++)
        if (pressure[k] <= student * error[k])
            p->mu[k] = p->J[k] = p->mu_error[k] = p->J_error[k] = NAN;
}

void reduce_average(const Records *records, bool finds_seepage, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z], blocks = profiles->length[AXIS_BLOCK];
    if (finds_seepage) {
        estimate(records, (Span){0, 0}, profiles);
        profiles->seepage_top = seepage_top(profiles);
    }
    jackknife(records, profiles);
    estimate(records, (Span){0, 0}, profiles);

    const double student = series_student(0.95, (double)blocks - 1);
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
    if (profiles->stress_source != STRESS_INFERRED)
        hide_unloaded_planes(student, profiles);
    profiles->shields =
        profiles->direction * profiles->tau / (profiles->weight * profiles->diameter);
    profiles->total_weight = (profiles->density_deviation > 0
                                  ? gsl_stats_mean(profiles->bed_weight, 1, planes)
                                  : profiles->weight * gsl_stats_mean(profiles->phi, 1, planes)) *
                             (double)planes;
    keep_blocks(records, profiles);
    find_fluctuations(records, profiles);
}
