/* The profiles of a rheometer: its point, and the verdict on it. */
#include "analysis/distrust.h"
#include "analysis/point.h"
#include "analysis/records.h"
#include "analysis/series.h"
#include "analysis/steadiness.h"

#include <gsl/gsl_statistics_double.h>

/* The most that a trusted point may have. profile(1) says what each measures. */
#define MOST_SLIP 0.1
#define MOST_BAND 0.4
#define MOST_LAYERING 0.4
#define MOST_CRYSTAL 0.25
#define MOST_SORTING 0.05
#define MOST_MISS 0.3
#define MOST_STOKES 1.5
#define MOST_OVERLAP 0.02

/* Sizes are sorted only beyond so many standard deviations of a random placing. */
#define CHANCE_DEVIATIONS 3.0

typedef struct {
    const CoreSample *samples;
    size_t count;
} Window;

#define MEAN(window, member) point_mean((window).samples, (window).count, &(window).samples->member)

static void put(Measured measured, double *value, double *error)
{
    *value = measured.value;
    *error = measured.error;
}

#define PUT(measured, name) put(measured, &p->name, &p->name##_error)

void cell_record(const SampleSource *source, const SimulationSample *sample, size_t t,
                 Records *records, Profiles *p)
{
    const CoreSample *core = &records->core[t];
    records->core[t] = core_measure(&source->parameters->setup, source->packing, sample);
    p->tau_t[t] = core->tau;
    p->core_strain_t[t] = t > 0 ? p->core_strain_t[t - 1] + point_strain(core - 1, 2) : 0;
    p->core_shear_rate_t[t] = core->shear_rate;
    p->core_P_t[t] = core->pressure;
    p->core_phi_t[t] = core->phi;
}

static void find_point(const GrainModel *model, Window window, Profiles *p)
{
    const CorePoint point = point_of(window.samples, window.count, p->viscosity);
    const Rheometer *cell = &p->experiment.rheometer;
    PUT(point.J, core_J);
    PUT(point.mu, core_mu);
    PUT(point.phi, core_phi);
    PUT(point.eta_s, core_eta_s);
    PUT(point.eta_n, core_eta_n);
    PUT(MEAN(window, shear_rate), core_shear_rate);
    PUT(MEAN(window, tau), core_tau);
    PUT(MEAN(window, pressure), core_P);
    PUT(MEAN(window, wall_drag), core_wall_drag);
    PUT(MEAN(window, wall_load), core_wall_load);
    p->core_correlation = point.correlation;
    p->core_freedom = point.freedom;
    p->core_strain = point.strain;
    p->steady = point.steady;
    p->failed_tests = !point.drifts && !point.steady ? STEADINESS_NOISY : NAN;
    p->core_grain_size = cell->grain_size;
    p->core_friction = model->friction;
    p->core_stokes =
        model->density_ratio * p->core_shear_rate * pow(cell->grain_size, 2) / p->viscosity;
    p->core_contact_share =
        isnan(p->core_J) ? NAN : MEAN(window, contact_pressure).value / p->core_P;
    p->core_z_from = MEAN(window, bottom).value;
    p->core_z_to = MEAN(window, top).value;
    p->core_overlap = MEAN(window, overlap).value;
    p->core_largest_overlap =
        gsl_stats_max(&window.samples->largest_overlap, CORE_STRIDE, window.count);
    p->core_layering = MEAN(window, layering).value;
    p->core_crystal = MEAN(window, crystal).value;
}

/* Keeps the worst departure. True if this one is over the limit, and no chance. */
static bool departs(double departure, double chance, double limit, double *worst)
{
    *worst = fmax(*worst, fabs(departure));
    return fabs(departure) > fmax(limit, chance);
}

static void judge(Window window, Profiles *p)
{
    const double student = series_student(0.99, p->core_freedom);
    bool found[DISTRUST_COUNT] = {0};
    for (WallSide side = 0; side < WALL_COUNT; side++) {
        const Measured slip = MEAN(window, slip[side]);
        /* Grains that stick to a wall only make it thicker. */
        found[DISTRUST_SLIP] |=
            departs(fmax(slip.value, 0), student * slip.error, MOST_SLIP, &p->core_slip);
    }
    for (int third = 0; third < CORE_THIRDS; third++) {
        const Measured rate = MEAN(window, third_rate[third]);
        found[DISTRUST_BAND] |=
            departs(rate.value / p->core_shear_rate - 1, student * rate.error / p->core_shear_rate,
                    MOST_BAND, &p->core_band);
    }
    for (int zone = 0; zone < CORE_ZONES; zone++)
        found[DISTRUST_SORTED] |= departs(MEAN(window, coarseness[zone]).value,
                                          CHANCE_DEVIATIONS * MEAN(window, chance_size[zone]).value,
                                          MOST_SORTING, &p->core_sorting);
    found[DISTRUST_ORDER] = p->core_layering > MOST_LAYERING || p->core_crystal > MOST_CRYSTAL;
    found[DISTRUST_SHORT] = !(p->core_strain >= POINT_LEAST_STRAIN) || p->core_freedom == 0;
    found[DISTRUST_UNSTEADY] = p->steady == 0 && p->failed_tests != STEADINESS_NOISY;
    found[DISTRUST_MISSED] = fabs(p->core_J / p->core_J_aimed - 1) > MOST_MISS;
    found[DISTRUST_INERTIA] = p->core_stokes > MOST_STOKES;
    found[DISTRUST_SOFT] = MEAN(window, largest_overlap).value > MOST_OVERLAP;
    found[DISTRUST_UNLOADED] = isnan(p->core_J);
    p->core_distrust = 0;
    for (Distrust reason = 0; reason < DISTRUST_COUNT; reason++)
        p->core_distrust += found[reason] << reason;
}

/* The stresses among a wall's grains lack what the wall takes. */
static void keep_to_core(Profiles *p)
{
    for (size_t k = 0; k < p->length[AXIS_Z]; k++) {
        p->above_cut[k] = p->z[k] > p->core_z_from && p->z[k] < p->core_z_to;
        p->tau_inferred[k] = NAN;
        if (p->above_cut[k] == 0)
            p->mu[k] = p->mu_error[k] = p->J[k] = p->J_error[k] = NAN;
    }
}

void cell_average(const SampleSource *source, const Records *records, bool aims_at_phi, Profiles *p)
{
    const Window window = {records->core + records->first, records->count};
    find_point(&source->parameters->setup.model, window, p);
    p->core_J_aimed = aims_at_phi ? NAN : p->experiment.rheometer.viscous_number;
    p->core_start_up = p->core_strain_t[records->first];
    judge(window, p);
    keep_to_core(p);
    p->moving = NAN;
    p->tau = p->core_tau;
    p->tau_error = p->core_tau_error;
}
