#include "analysis/composition.h"

#include "analysis/series.h"
#include "base/memory.h"
#include "packing/planes.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SPANS = 100 };

/* Classes whose diameters, and whose densities, are within this factor only mix. */
#define LEAST_CONTRAST 1.1

/* Smaller drifts over the window do not count, however significant. */
#define SHARE_DRIFT 0.05
#define CENTRE_DRIFT 0.1 /* d */

static size_t samples_per_span(size_t samples)
{
    return (samples + MOST_SPANS - 1) / MOST_SPANS;
}

size_t composition_spans(size_t samples)
{
    return (samples - 1) / samples_per_span(samples) + 1;
}

void composition_describe(const Packing *packing, const Classes *classes, double density_ratio,
                          Profiles *p)
{
    double total = 0;
    for (size_t c = 0; c < classes->count; c++) {
        p->class_number[c] = (double)c + 1;
        p->class_grains[c] = p->class_volume_share[c] = p->class_d_mean[c] = 0;
        p->class_density[c] = 0;
    }
    for (size_t i = 0; i < packing->count; i++) {
        const Grain *grain = &packing->grains[i];
        const size_t c = classes->of[i];
        const double volume = sphere_volume(grain->diameter);
        const bool one_layer = ++p->class_grains[c] == 1 || p->class_layer[c] == grain->layer;
        p->class_layer[c] = one_layer ? (double)grain->layer : NAN;
        p->class_d_min[c] = fmin(p->class_d_min[c], grain->diameter);
        p->class_d_max[c] = fmax(p->class_d_max[c], grain->diameter);
        p->class_volume_share[c] += volume;
        /* Running means, which are exact for equal grains. */
        p->class_d_mean[c] += (grain->diameter - p->class_d_mean[c]) / p->class_grains[c];
        const double density = grain->density > 0 ? grain->density : density_ratio;
        p->class_density[c] +=
            (density - p->class_density[c]) * (volume / p->class_volume_share[c]);
        total += volume;
    }
    for (size_t c = 0; c < classes->count; c++)
        p->class_volume_share[c] /= total;
}

/* phi of each class in each plane, not smoothed. The caller frees it. */
static double *slice_classes(const Packing *packing, const Classes *classes, size_t planes)
{
    double *phi = memory_new(classes->count * planes, sizeof *phi);
    for (size_t i = 0; i < packing->count; i++) {
        const double z = packing->grains[i].position.z, r = packing->grains[i].diameter / 2;
        for (size_t k = (size_t)fmin(fmax(z - r, 0), (double)planes);
             k < planes && (double)k < z + r; k++)
            phi[classes->of[i] * planes + k] +=
                sphere_slice_volume(r, (double)k - z, (double)k + 1 - z) /
                (packing->lx * packing->ly);
    }
    return phi;
}

/* A volume, and not a height, so that the surface follows the bed as that rises or sinks. */
static void add_uppermost(const double *phi, const Profiles *p, double *volumes)
{
    const size_t planes = p->length[AXIS_Z], classes = p->length[AXIS_CLASS];
    double wanted = p->diameter;
    for (size_t k = planes; wanted > 0 && k-- > 0;) {
        const double held = gsl_stats_mean(phi + k, planes, classes) * (double)classes;
        for (size_t c = 0; c < classes; c++)
            volumes[c] += phi[c * planes + k] * (held > wanted ? wanted / held : 1);
        wanted -= held;
    }
}

static void record_surface(const Packing *packing, const Classes *classes, const double *phi,
                           double top_layer, const Profiles *p, double *shares)
{
    memset(shares, 0, classes->count * sizeof *shares);
    if (isnan(top_layer))
        add_uppermost(phi, p, shares);
    for (size_t i = 0; i < packing->count; i++)
        if (packing->grains[i].position.z > top_layer)
            shares[classes->of[i]] += sphere_volume(packing->grains[i].diameter);
    double total = 0;
    for (size_t c = 0; c < classes->count; c++)
        total += shares[c];
    for (size_t c = 0; c < classes->count; c++)
        shares[c] /= total;
}

static void record_centres(const Packing *packing, const Classes *classes, double *centres)
{
    double *volumes = memory_new(classes->count, sizeof *volumes);
    memset(centres, 0, classes->count * sizeof *centres);
    for (size_t i = 0; i < packing->count; i++) {
        const double volume = sphere_volume(packing->grains[i].diameter);
        centres[classes->of[i]] += volume * packing->grains[i].position.z;
        volumes[classes->of[i]] += volume;
    }
    for (size_t c = 0; c < classes->count; c++)
        centres[c] /= volumes[c];
    free(volumes);
}

/* Of `count` values, of which this is the last. */
static void update_mean(double *mean, double value, double count)
{
    *mean = count == 1 ? value : *mean + (value - *mean) / count;
}

void composition_record(const Packing *packing, const Classes *classes, size_t t, double top_layer,
                        Profiles *p)
{
    const size_t planes = p->length[AXIS_Z], size = classes->count * planes;
    double *phi = slice_classes(packing, classes, planes);
    record_centres(packing, classes, p->class_centre + t * classes->count);
    if (!profiles_kind(p)->is_rheometer)
        record_surface(packing, classes, phi, top_layer, p,
                       p->class_surface_share + t * classes->count);

    const size_t length = samples_per_span(p->length[AXIS_TIME]), span = t / length;
    const double samples = p->span_samples[span] = (double)(t % length + 1);
    update_mean(&p->span[span], p->time[t], samples);
    for (size_t c = 0; c < classes->count; c++)
        planes_smooth(phi + c * planes, planes, (int)p->smoothing, EDGE_MIRROR);
    for (size_t i = 0; i < size; i++)
        update_mean(&p->class_phi[span * size + i], phi[i], samples);
    free(phi);
}

static bool has_contrast(const double *values, size_t count)
{
    return gsl_stats_max(values, 1, count) > LEAST_CONTRAST * gsl_stats_min(values, 1, count);
}

/* Against that of all grains, since they rise together when the bed dilates. */
static double relative_centre(const Profiles *p, size_t t, size_t c)
{
    const size_t classes = p->length[AXIS_CLASS];
    const double *centres = p->class_centre + t * classes;
    return centres[c] - gsl_stats_wmean(p->class_volume_share, 1, centres, 1, classes);
}

bool composition_drifts(const Profiles *p, size_t first, size_t samples)
{
    const size_t classes = p->length[AXIS_CLASS];
    if (!has_contrast(p->class_d_mean, classes) && !has_contrast(p->class_density, classes))
        return false;
    double *centre = memory_new(2 * samples, sizeof *centre), *share = centre + samples;
    bool drifts = false;
    for (size_t c = 0; c < classes; c++) {
        for (size_t t = 0; t < samples; t++) {
            centre[t] = relative_centre(p, first + t, c);
            share[t] = p->class_surface_share[(first + t) * classes + c];
        }
        /* Twice what chance gives, if each grain wanders by its own diameter. */
        const double by_chance = 2 * p->class_d_mean[c] / sqrt(p->class_grains[c]);
        drifts |= fabs(series_drift(centre, samples)) > fmax(CENTRE_DRIFT * p->diameter, by_chance);
        drifts |= fabs(series_drift(share, samples)) > SHARE_DRIFT;
    }
    free(centre);
    return drifts;
}
