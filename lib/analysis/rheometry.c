#include "analysis/rheometry.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

Rheometry rheometry_create(size_t planes)
{
    double *values = memory_new(5 * planes, sizeof *values);
    return (Rheometry){values, values + planes, values + 2 * planes, values + 3 * planes,
                       values + 4 * planes};
}

void rheometry_free(Rheometry *rheometry)
{
    free(rheometry->shear_rate);
}

/* The shear stress of a steady flow in plane k, if it has `tau` at the bed's height, and the grains
 * above pull `downhill`. */
static double inferred_tau(const Profiles *profiles, double tau, double downhill, size_t k)
{
    tau = downhill != 0 ? tau + downhill : tau;
    const double gradient = profiles->pressure_gradient;
    return gradient != 0 ? tau + gradient * (profiles->bed_height - profiles->z[k]) : tau;
}

void rheometry_derive(Rheometry *rheometry, const Profiles *profiles, MeanFlow flow)
{
    const size_t planes = profiles->length[AXIS_Z];
    const bool has_law = profiles_kind(profiles)->has_friction_law;
    const double slope = experiment_forcing(&profiles->experiment, 0).slope;
    /* Profiles before format 5 have no bed_weight, and need none. */
    const bool mixed = profiles->density_deviation > 0;
    const double *amount = mixed ? flow.bed_weight : flow.phi,
                 weight = mixed ? 1 : profiles->weight;
    double above = 0;
    for (size_t k = planes; k-- > 0;) {
        const size_t low = k > 0 ? k - 1 : k, high = k + 1 < planes ? k + 1 : k;
        const double rate = (flow.u[high] - flow.u[low]) / ((double)(high - low) * profiles->cell);
        const double weight_above = weight * profiles->cell * (above + amount[k] / 2);
        above += amount[k];
        rheometry->p[k] = cos(slope) * weight_above;
        rheometry->tau[k] =
            inferred_tau(profiles, flow.tau, slope != 0 ? sin(slope) * weight_above : 0, k);
        const double tau = flow.shear ? flow.shear[k] : rheometry->tau[k];
        const double p = !flow.pressure                      ? rheometry->p[k]
                         : above > 0 && flow.pressure[k] > 0 ? flow.pressure[k]
                                                             : NAN;
        rheometry->shear_rate[k] = rate;
        rheometry->mu[k] = profiles->direction * tau / p;
        rheometry->J[k] = profiles->viscosity * fabs(rate) / p;
        if (!has_law)
            rheometry->shear_rate[k] = rheometry->tau[k] = rheometry->mu[k] = rheometry->J[k] = NAN;
    }
}

MeanFlow rheometry_mean_flow(const Profiles *p, const double *u)
{
    if (p->stress_source == STRESS_INFERRED)
        return (MeanFlow){p->phi, p->bed_weight, u, .tau = p->tau};
    return (MeanFlow){
        p->phi, p->bed_weight, u,
        p->tau, p->tau_total,  p->stress_source == STRESS_CONTACT ? p->p_contact : p->p_total};
}

void rheometry_hide_surface(const Profiles *profiles, double *u_drift)
{
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++)
        if (profiles->z[k] > profiles->bed_height - profiles->diameter)
            u_drift[k] = NAN;
}

void rheometry_sheared_velocity(const Profiles *p, const double *u, const double *u_drift,
                                double *sheared)
{
    const size_t planes = p->length[AXIS_Z];
    double slip = 0; /* where the two are joined */
    for (size_t k = planes; k-- > 0;) {
        const bool seeps = p->z[k] < p->seepage_top;
        sheared[k] = p->from_grains == 1 ? u_drift[k] : seeps ? u_drift[k] + slip : u[k];
        slip = seeps ? slip : u[k] - u_drift[k];
    }
    if (p->from_grains == 1)
        rheometry_hide_surface(p, sheared);
}

/* Of rows of `width`, one for each block. */
static void mix(const Profiles *profiles, const unsigned *weights, const double *rows, size_t width,
                double *mean)
{
    const size_t blocks = profiles->length[AXIS_BLOCK];
    double total = 0;
    for (size_t b = 0; b < blocks; b++)
        total += weights[b];
    for (size_t k = 0; k < width; k++) {
        mean[k] = 0;
        for (size_t b = 0; b < blocks; b++)
            mean[k] += weights[b] > 0 ? weights[b] / total * rows[b * width + k] : 0;
    }
}

void rheometry_mix_blocks(Rheometry *rheometry, const Profiles *p, const unsigned *weights,
                          double *phi)
{
    enum { U, DRIFT_PHI, DRIFT, SHEAR, PRESSURE, WEIGHT, MIXED, SHEARED = MIXED };
    const double *const blocks[MIXED] = {p->block_u,     p->block_drift_phi, p->block_drift_flux,
                                         p->block_shear, p->block_pressure,  p->block_weight};
    const size_t planes = p->length[AXIS_Z];
    double *room = memory_new((MIXED + 1) * planes, sizeof *room), *mean[MIXED + 1], tau = 0;
    for (size_t i = 0; i <= MIXED; i++)
        mean[i] = room + i * planes;
    for (size_t i = 0; i < MIXED; i++)
        mix(p, weights, blocks[i], planes, mean[i]);
    mix(p, weights, p->block_phi, planes, phi);
    mix(p, weights, p->block_tau, 1, &tau);
    for (size_t k = 0; k < planes; k++) {
        mean[DRIFT][k] /= mean[DRIFT_PHI][k];
        mean[PRESSURE][k] = isnan(p->mu[k]) ? NAN : mean[PRESSURE][k];
    }
    rheometry_sheared_velocity(p, mean[U], mean[DRIFT], mean[SHEARED]);
    const bool measured = p->stress_source != STRESS_INFERRED;
    rheometry_derive(rheometry, p,
                     (MeanFlow){phi, mean[WEIGHT], mean[SHEARED], tau,
                                measured ? mean[SHEAR] : NULL, measured ? mean[PRESSURE] : NULL});
    free(room);
}
