/* The shear stress on the bed in each sample, read as the kind of experiment says. */
#include "analysis/records.h"
#include "packing/planes.h"

#include <gsl/gsl_statistics_double.h>

/* A plane is clear fluid if its mean phi is less: the stress is then right to 2.5 times this. */
#define CLEAR_PHI 1e-4
enum { FEWEST_CLEAR_PLANES = 3 };

/* Of sample t. The fluid is clear from plane `clear` upwards. */
typedef double GaugeReading(const Records *records, const Profiles *p, size_t t, size_t clear);

/* The mean of eta du/dz over the clear planes is the difference of u across them. */
static double in_clear_fluid(const Records *records, const Profiles *p, size_t t, size_t clear)
{
    const size_t planes = p->length[AXIS_Z], top = planes - 1;
    const double *u = records->values[RECORD_U] + t * planes;
    return p->viscosity * (u[top] - u[clear]) / (double)(top - clear);
}

static double from_lid(const Records *records, const Profiles *p, size_t t, size_t clear)
{
    (void)records, (void)clear;
    return p->lid_stress[t] + p->pressure_gradient * ((double)p->length[AXIS_Z] - p->height_t[t]);
}

static double at_surface(const Records *records, const Profiles *p, size_t t, size_t clear)
{
    (void)clear;
    const size_t planes = p->length[AXIS_Z];
    const double lowest = fmin(fmax(p->height_t[t] - 0.5, 0), (double)planes - 1);
    return planes_mean(records->values[RECORD_TAU_TOTAL] + t * planes, planes, lowest, lowest + 1);
}

static GaugeReading *const GAUGES[GAUGE_COUNT] = {
    [GAUGE_CLEAR_FLUID] = in_clear_fluid,
    [GAUGE_LID] = from_lid,
    [GAUGE_SURFACE] = at_surface,
};

static size_t lowest_clear_plane(const Records *records, size_t planes)
{
    const double *phi = records->values[RECORD_PHI] + records->first * planes;
    size_t clear = planes;
    while (clear > 0 && gsl_stats_mean(phi + clear - 1, planes, records->count) < CLEAR_PHI)
        clear--;
    return clear;
}

void read_gauge(Records *records, Profiles *p)
{
    const ExperimentKind *kind = profiles_kind(p);
    const size_t planes = p->length[AXIS_Z], clear = lowest_clear_plane(records, planes);
    const bool reach_lid = planes - clear < FEWEST_CLEAR_PLANES;
    if (reach_lid)
        load_lid(records, p);
    const Gauge gauge = reach_lid && kind->gauge == GAUGE_CLEAR_FLUID ? GAUGE_LID : kind->gauge;
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++)
        p->tau_t[t] = GAUGES[gauge](records, p, t, clear);
    /* The lid never moves towards -x, so without such a gradient a negative stress is noise. */
    if (!kind->by_phase && p->pressure_gradient < 0 &&
        gsl_stats_mean(p->tau_t + records->first, 1, records->count) < 0)
        p->direction = -1;
    if (!kind->by_phase && p->slope < 0 && p->wall_speed == 0 && p->pressure_gradient <= 0)
        p->direction = -1;
}
