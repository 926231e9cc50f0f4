#include "analysis/core.h"

#include "base/memory.h"
#include "grains/neighbours.h"
#include "packing/planes.h"

#include <complex.h>
#include <gsl/gsl_sf_legendre.h>
#include <stdlib.h>

/* From a wall's face to the core, in D. A low cell keeps half of its gap. */
#define WALL_MARGIN 1.0

/* Grains are neighbours if their gap is under this, in mean diameters. */
#define NEIGHBOUR_GAP 0.2

/* The structure factor of a dense but disordered packing peaks at about this. */
#define DISORDERED_PEAK 3.0

static double weight_at(Extent zone, double z)
{
    return fmax(0, (z - zone.low) * (zone.high - z));
}

static Extent zone_of(Extent core, int zone)
{
    const double third = (core.high - core.low) / CORE_THIRDS;
    return zone == WHOLE_CORE ? core
                              : (Extent){core.low + zone * third, core.low + (zone + 1) * third};
}

/* Of values that belong to the heights `first`, `first` + 1 and so on. */
static double mean_over(Extent zone, const double *values, size_t count, double first)
{
    double sum = 0, weights = 0;
    for (size_t k = 0; k < count; k++) {
        const double weight = weight_at(zone, first + (double)k);
        sum += weight > 0 ? weight * values[k] : 0;
        weights += weight;
    }
    return sum / weights;
}

/* The speed of grains and fluid together, with the grains' spin. */
static void sum_mixture(const Packing *packing, const SimulationSample *sample, size_t planes,
                        double *phi, double *u)
{
    const double area = packing->lx * packing->ly;
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const double z = grain->position.z, r = grain->diameter / 2;
        for (size_t k = (size_t)fmin(fmax(z - r, 0), (double)planes);
             k < planes && (double)k < z + r; k++) {
            const double above = (double)k + 0.5 - z;
            const double share = sphere_slice_volume(r, above - 0.5, above + 0.5) / area;
            phi[k] += share;
            u[k] += share * (grain->velocity.x + grain->spin.y * above);
        }
    }
    for (size_t k = 0; k < planes; k++)
        u[k] += (1 - phi[k]) * sample->two_step_velocity[k];
}

static void measure_flow(const SimulationSetup *setup, const Packing *packing,
                         const SimulationSample *sample, Extent faces, CoreSample *core)
{
    const size_t planes = (size_t)setup->model.lz;
    const Extent whole = {core->bottom, core->top};
    double *phi = memory_new(3 * planes, sizeof *phi), *u = phi + planes, *rise = u + planes;
    sum_mixture(packing, sample, planes, phi, u);
    for (size_t k = 0; k + 1 < planes; k++)
        rise[k] = u[k + 1] - u[k];
    core->phi = mean_over(whole, phi, planes, 0.5);
    core->shear_rate = mean_over(whole, rise, planes - 1, 1);
    for (int third = 0; third < CORE_THIRDS; third++)
        core->third_rate[third] = mean_over(zone_of(whole, third), rise, planes - 1, 1);

    /* The line through the nearest third, carried on to the wall's face. */
    const Boundary *walls = setup->experiment.walls;
    for (WallSide side = 0; side < WALL_COUNT; side++) {
        const bool lower = side == WALL_FLOOR;
        const int third = lower ? 0 : CORE_THIRDS - 1;
        const Extent zone = zone_of(whole, third);
        const double to_face = (lower ? faces.low : faces.high) - (zone.low + zone.high) / 2;
        const double at_face = mean_over(zone, u, planes, 0.5) + core->third_rate[third] * to_face;
        core->slip[side] = (lower ? 1 : -1) * (at_face - walls[side].speed) /
                           (walls[WALL_LID].speed - walls[WALL_FLOOR].speed);
    }
    free(phi);
}

static void measure_stresses(const SimulationSetup *setup, const SimulationSample *sample,
                             CoreSample *core)
{
    const size_t planes = (size_t)setup->model.lz;
    const Extent whole = {core->bottom, core->top};
    const double *const shear[] = {sample->shear_fluid, sample->shear_contact,
                                   sample->shear_lubrication, sample->shear_kinetic};
    const double *const normal[] = {sample->normal_fluid, sample->normal_contact,
                                    sample->normal_lubrication, sample->normal_kinetic};
    core->pressure = -sample->normal_fluid[planes - 1]; /* the top plane is clear of grains */
    for (size_t part = 0; part < LENGTH(shear); part++) {
        core->tau += mean_over(whole, shear[part], planes, 0.5);
        core->pressure += mean_over(whole, normal[part], planes, 0.5);
    }
    core->contact_pressure = mean_over(whole, sample->normal_contact, planes, 0.5);
    const double area = setup->model.lx * setup->model.ly;
    core->wall_drag = (sample->floor_force.x - sample->lid_force.x) / (2 * area);
    core->wall_load = sample->wall_load / area;
    if (sample->step == 0)
        core->tau = core->pressure = core->contact_pressure = core->wall_drag = core->wall_load =
            NAN;
}

static double weight_of(Extent zone, const Grain *grain)
{
    return grain_is_free(grain)
               ? weight_at(zone, grain->position.z) * sphere_volume(grain->diameter)
               : 0;
}

static void measure_sizes(const Packing *packing, CoreSample *core)
{
    const Grain *const end = packing->grains + packing->count;
    double volume = 0, mean = 0;
    for (const Grain *grain = packing->grains; grain < end; grain++) {
        const double own = grain_is_free(grain) ? sphere_volume(grain->diameter) : 0;
        volume += own;
        mean += own * log(grain->diameter);
    }
    mean /= volume;
    for (int zone = 0; zone < CORE_ZONES; zone++) {
        const Extent heights = zone_of((Extent){core->bottom, core->top}, zone);
        double weights = 0, sum = 0, squares = 0;
        for (const Grain *grain = packing->grains; grain < end; grain++) {
            const double weight = weight_of(heights, grain);
            const double term = weight * (log(grain->diameter) - mean);
            weights += weight, sum += term, squares += term * term;
        }
        core->coarseness[zone] = sum / weights;
        core->chance_size[zone] = sqrt(squares) / weights;
    }
}

/* The strongest wave in the density of centres along z, beyond what disorder gives. Layers lie
 * 0.7 to 1.3 D apart. */
static double layering(const Packing *packing, Extent core, double grain_size)
{
    const double step = grain_size / (core.high - core.low) / 4; /* a fourth of a peak's width */
    double strongest = 0;
    for (int k = 0; k * step < 1 / 0.7 - 1 / 1.3; k++) {
        const double wavenumber = 2 * M_PI * (1 / 1.3 + k * step) / grain_size;
        double complex wave = 0;
        double weights = 0, squares = 0;
        for (const Grain *g = packing->grains; g < packing->grains + packing->count; g++) {
            const double weight = weight_of(core, g);
            wave += weight > 0 ? weight * cexp(I * wavenumber * g->position.z) : 0;
            weights += weight, squares += weight * weight;
        }
        strongest =
            fmax(strongest, (pow(cabs(wave), 2) - DISORDERED_PEAK * squares) / (weights * weights));
    }
    return sqrt(strongest);
}

/* Q6 is that of Steinhardt, Nelson and Ronchetti (1983), less the 1/bonds that chance adds to its
 * square. Overlaps count in the whole cell, but not within a frozen wall. */
static void measure_pairs(const Packing *packing, CoreSample *core)
{
    enum { DEGREE = 6 };
    IndexPairs pairs = {0};
    neighbours_find(packing->grains, packing->count, packing->lx, packing->ly,
                    NEIGHBOUR_GAP * packing_mean_diameter(packing), &pairs);
    double complex harmonics[DEGREE + 1] = {0};
    double bonds = 0, contacts = 0;
    for (const IndexPair *pair = pairs.items; pair < pairs.items + pairs.count; pair++) {
        const Grain *a = &packing->grains[pair->first], *b = &packing->grains[pair->second];
        const Vec3 apart =
            nearest_image(vec3_sub(a->position, b->position), packing->lx, packing->ly);
        const double distance = vec3_norm(apart), z = (a->position.z + b->position.z) / 2;
        if (!(grain_is_free(a) || grain_is_free(b)) || !(distance > 0))
            continue;
        const double overlap =
            ((a->diameter + b->diameter) / 2 - distance) / fmin(a->diameter, b->diameter);
        contacts += overlap > 0;
        core->overlap += fmax(overlap, 0);
        core->largest_overlap = fmax(core->largest_overlap, overlap);
        if (z < core->bottom || z > core->top)
            continue;
        bonds++;
        for (int m = 0; m <= DEGREE; m++)
            harmonics[m] +=
                gsl_sf_legendre_sphPlm(DEGREE, m, fmax(-1, fmin(apart.z / distance, 1))) *
                cexp(I * m * atan2(apart.y, apart.x));
    }
    free(pairs.items);
    double power = 0;
    for (int m = 0; m <= DEGREE; m++)
        power += (m > 0 ? 2 : 1) * 4 * M_PI / (2 * DEGREE + 1) * pow(cabs(harmonics[m]), 2);
    core->crystal = sqrt(fmax(0, power - bonds)) / fmax(bonds, 1);
    core->overlap /= fmax(contacts, 1);
}

CoreSample core_measure(const SimulationSetup *setup, const Packing *packing,
                        const SimulationSample *sample)
{
    const Rheometer *cell = &setup->experiment.rheometer;
    const Extent faces = {cell->bottom, cell->top + sample->wall_lift};
    const double margin = fmin(WALL_MARGIN * cell->grain_size, (faces.high - faces.low) / 4);
    CoreSample core = {.step = (double)sample->step, faces.low + margin, faces.high - margin};
    measure_flow(setup, packing, sample, faces, &core);
    measure_stresses(setup, sample, &core);
    measure_sizes(packing, &core);
    measure_pairs(packing, &core);
    core.layering = layering(packing, (Extent){core.bottom, core.top}, cell->grain_size);
    return core;
}
