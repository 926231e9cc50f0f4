#include "analysis/mobility.h"

#include "analysis/rheometry.h"
#include "base/memory.h"

#include <stdlib.h>

/* In γ̇ d², the flux of one layer that went with the clear fluid. Single grains roll over a bed at
 * rest, so it moves only if it carries the first under its top diameter, or the second in all.
 * Small beds reach that at a Shields number of about 0.15, and have several times as much at 0.5.
 */
#define LEAST_DEEP_FLUX 5e-4
#define LEAST_FLUX 1e-2

void profiles_complete(Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    double *u = memory_new(planes, sizeof *u);
    rheometry_sheared_velocity(p, p->u, p->u_drift, u);
    double deep_flux = 0;
    for (size_t k = 0; k < planes; k++) {
        deep_flux +=
            p->z[k] < p->bed_height - p->diameter ? p->direction * p->flux[k] * p->cell : 0;
        const double rise = p->direction * (u[k + 1 < planes ? k + 1 : k] - u[k > 0 ? k - 1 : k]);
        p->above_cut[k] = p->z[k] >= p->cut;
        p->reversed[k] = isnan(p->noisy[k]) ? NAN : (double)(p->noisy[k] == 0 && rise < 0);
    }
    free(u);
    double flux = p->direction * p->grain_flux;
    for (size_t k = 0; profiles_kind(p)->by_phase && k < p->length[AXIS_PHASE]; k++)
        flux = fmax(flux, fabs(p->cycle_flux[k]));
    /* A gradient or a slope that opposes the fluid can push the bed against the stress on its
     * surface. */
    const double downhill = p->direction * sin(experiment_forcing(&p->experiment, 0).slope);
    if ((p->pressure_gradient < 0 && p->direction > 0) || downhill < 0)
        flux = fabs(flux), deep_flux = fabs(deep_flux);
    const double stress = downhill != 0 ? fabs(p->tau) + fabs(downhill * p->weight) * p->diameter
                                        : p->direction * p->tau;
    const double layer_flux = stress / p->viscosity * p->diameter * p->diameter;
    const bool moves = deep_flux >= LEAST_DEEP_FLUX * layer_flux || flux >= LEAST_FLUX * layer_flux;
    p->moving = layer_flux > 0 ? (double)moves : NAN;
    if (p->moving == 0 && !isnan(p->mobile_depth))
        p->mobile_depth = p->mobile_depth_error = 0;
}

/* Of the way from one plane to the next, the share in which J is in the flow range. */
static double flowing_share(double J, double next_J)
{
    const double low = fmin(J, next_J), high = fmax(J, next_J);
    if (low >= CREEP_J || !(high >= CREEP_J))
        return low >= CREEP_J;
    return low > 0 ? log(high / CREEP_J) / log(high / low) : 0.5;
}

/* All depths that flow, even under a layer that moves as a block, and the top, which has no
 * J_grain. */
static double mobile_depth(const Profiles *p)
{
    size_t top = p->length[AXIS_Z];
    while (top > 0 && !isfinite(p->J_grain[top - 1]))
        top--;
    if (top == 0)
        return NAN;
    double depth = p->bed_height - p->z[top - 1];
    for (size_t k = 1; k < top; k++)
        depth += p->cell * flowing_share(p->J_grain[k - 1], p->J_grain[k]);
    return depth / p->diameter;
}

void profiles_find_transport(Profiles *p)
{
    p->flux_viscous =
        p->direction * p->grain_flux * p->viscosity / (p->weight * pow(p->diameter, 3));
    p->mobile_depth = mobile_depth(p);
    p->relative_gradient = p->direction * p->pressure_gradient / p->weight;
}
