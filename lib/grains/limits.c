/* What a set of grains asks of the box and of the time step. */
#include "grains/dem.h"
#include "grains/laws.h"

#include <limits.h>

bool dem_check_box(double lx, double ly, const Grain *grains, size_t count, Error *error)
{
    double largest = 0, second = 0;
    for (size_t i = 0; i < count; i++) {
        second = fmax(second, fmin(largest, grains[i].diameter));
        largest = fmax(largest, grains[i].diameter);
    }
    const double side = fmin(lx, ly);
    const char *name = lx <= ly ? "lx" : "ly";
    if (count > 0 && largest + DEM_REACH >= side)
        return FAIL(error,
                    "a grain of %g cells is too wide for the periodic box: it would reach itself; "
                    "%s is %g and must exceed %g",
                    largest, name, side, largest + DEM_REACH);
    if (count > 1 && largest + second + 2 * DEM_REACH >= side)
        return FAIL(error,
                    "grains of %g and %g cells are too wide for the periodic box: one could reach "
                    "two images of the other; %s is %g and must exceed %g",
                    largest, second, name, side, largest + second + 2 * DEM_REACH);
    return true;
}

/* 6πη r_eff²/(m h_min) with the reduced mass; d_2 is INFINITY for a wall. */
static double damping_rate(const GrainModel *model, double d_1, double d_2)
{
    const double r_eff = 0.5 / (1 / d_1 + 1 / d_2);
    const double inverse_mass =
        (1 / sphere_volume(d_1) + 1 / sphere_volume(d_2)) / model->density_ratio;
    const bool shared = model->min_gap == MIN_GAP_PAIR && isfinite(d_2);
    const double gap = shared ? (smallest_gap(d_1) + smallest_gap(d_2)) / 2 : smallest_gap(d_1);
    return 6 * M_PI * model->viscosity * r_eff * r_eff * inverse_mass / gap;
}

int dem_substeps_needed(const GrainModel *model, const Grain *grains, size_t count)
{
    /* The rate falls as the smaller partner grows, so the worst pair holds the smallest grain. */
    size_t smallest = 0, fixed = 0;
    for (size_t i = 0; i < count; i++) {
        fixed += grains[i].fixed != 0;
        if (grains[i].diameter < grains[smallest].diameter)
            smallest = i;
    }
    if (fixed == count)
        return 1;
    const double d = grains[smallest].diameter;
    /* Where fixed grains line the floor, they are the partners there. */
    double rate = fixed > 0 ? 0 : damping_rate(model, d, INFINITY);
    for (size_t i = 0; i < count; i++)
        if (i != smallest)
            rate = fmax(rate, damping_rate(model, d, grains[i].diameter));
    return (int)fmin(fmax(1, ceil(rate)), INT_MAX);
}
