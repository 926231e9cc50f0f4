#include "packing/planes.h"

#include "base/memory.h"
#include "base/print.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

#define SURFACE_PHI 0.1 /* Kidanemariam and Uhlmann 2014 */

double sphere_slice_volume(double radius, double from, double to)
{
    const double a = fmax(from, -radius), b = fmin(to, radius);
    return a < b ? M_PI * (b - a) * (radius * radius - (a * a + a * b + b * b) / 3) : 0;
}

void planes_sum_grains(const Packing *packing, size_t planes, PlaneSums sums)
{
    double *const all[] = {sums.phi, sums.flux, sums.number, sums.number_size, sums.weight};
    for (size_t k = 0; k < LENGTH(all); k++)
        if (all[k])
            memset(all[k], 0, planes * sizeof(double));
    const double area = packing->lx * packing->ly;
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const double z = grain->position.z, r = grain->diameter / 2;
        const double per_volume = 1 / sphere_volume(grain->diameter);
        const double weights[] = {1, grain->velocity.x, per_volume, per_volume * grain->diameter,
                                  sums.weight ? per_volume * grain_weight(sums.model, grain) : 0};
        const size_t first = (size_t)fmin(fmax(z - r, 0), (double)planes);
        for (size_t plane = first; plane < planes && (double)plane < z + r; plane++) {
            const double phi =
                sphere_slice_volume(r, (double)plane - z, (double)plane + 1 - z) / area;
            for (size_t k = 0; k < LENGTH(all); k++)
                if (all[k])
                    all[k][plane] += weights[k] * phi;
        }
    }
}

int planes_smoothing_width(double mean_diameter)
{
    return (int)fmax(1, round(mean_diameter / 2));
}

static long mirrored(long k, long planes)
{
    k = (k < 0 ? -1 - k : k) % (2 * planes);
    return k < planes ? k : 2 * planes - 1 - k;
}

void planes_smooth(double *values, size_t planes, int width, Edge edge)
{
    double *raw = memory_copy(values, planes, sizeof *raw);
    const long n = (long)planes;
    for (long k = 0; k < n; k++) {
        const long room = 2 * (k < n - 1 - k ? k : n - 1 - k) + 1;
        const long span = edge == EDGE_NARROW && room < width ? room : width;
        double sum = 0;
        for (long j = -span / 2; j <= span / 2; j++)
            sum += (2 * labs(j) == span ? 0.5 : 1) * raw[mirrored(k + j, n)];
        values[k] = sum / (double)span;
    }
    free(raw);
}

double planes_bed_height(const double *phi, size_t planes)
{
    for (size_t k = planes; k-- > 0;)
        if (phi[k] >= SURFACE_PHI)
            return k + 1 == planes
                       ? (double)planes
                       : (double)k + 0.5 + (phi[k] - SURFACE_PHI) / (phi[k] - phi[k + 1]);
    return 0;
}

double planes_mean(const double *values, size_t planes, double from, double to)
{
    double sum = 0;
    for (size_t k = (size_t)from; k < planes && (double)k < to; k++)
        sum += values[k] * (fmin(to, (double)k + 1) - fmax(from, (double)k));
    return to > from ? sum / (to - from) : NAN;
}

Bulk planes_bulk(double bed_height, double mean_diameter)
{
    const double from = fmin(5 * mean_diameter, bed_height / 3);
    return (Bulk){from, 2 * from};
}

Survey planes_survey(const Packing *packing)
{
    const double d = packing_mean_diameter(packing);
    const int width = planes_smoothing_width(d);
    const size_t planes =
        (size_t)fmin(packing_top(packing), 2 * PACKING_LONGEST_SIDE) + (size_t)width + 2;
    double *phi = memory_new(planes, sizeof *phi);
    planes_sum_grains(packing, planes, (PlaneSums){.phi = phi});
    planes_smooth(phi, planes, width, EDGE_MIRROR);
    Survey survey = {.height = planes_bed_height(phi, planes)};
    survey.bulk = planes_bulk(survey.height, d);
    survey.phi = planes_mean(phi, planes, survey.bulk.from, survey.bulk.to);
    free(phi);
    return survey;
}

typedef struct {
    double mean, median, smallest, largest;
} Diameters;

static Diameters diameters_of(const Packing *packing)
{
    double *sorted = packing_sorted_diameters(packing);
    const Diameters diameters = {packing_mean_diameter(packing),
                                 gsl_stats_median_from_sorted_data(sorted, 1, packing->count),
                                 sorted[0], sorted[packing->count - 1]};
    free(sorted);
    return diameters;
}

void survey_print(FILE *out, const Packing *packing)
{
    summary_number(out, "grains", (double)packing->count);
    if (packing->count == 0)
        return;
    const Diameters d = diameters_of(packing);
    const Survey survey = planes_survey(packing);
    summary_number(out, "d_mean", d.mean);
    summary_number(out, "d_50", d.median);
    summary_number(out, "d_min", d.smallest);
    summary_number(out, "d_max", d.largest);
    summary_number(out, "d_max/d_min", d.largest / d.smallest);
    summary_number(out, "height", survey.height);
    summary_number(out, "height/d", survey.height / d.mean);
    summary_number(out, "phi", survey.phi);
    summary_number(out, "phi_from", survey.bulk.from);
    summary_number(out, "phi_to", survey.bulk.to);
}

void survey_note(const Packing *packing)
{
    message_note("%zu grains on %g x %g cells", packing->count, packing->lx, packing->ly);
    if (packing->count == 0)
        return;
    const Diameters d = diameters_of(packing);
    const Survey survey = planes_survey(packing);
    message_note("mean diameter %.2f, median %.2f, largest/smallest %.2f", d.mean, d.median,
                 d.largest / d.smallest);
    if (survey.height > 0)
        message_note("height %.1f = %.2f d; phi %.3f between %.3g d and %.3g d", survey.height,
                     survey.height / d.mean, survey.phi, survey.bulk.from / d.mean,
                     survey.bulk.to / d.mean);
}
