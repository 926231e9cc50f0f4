#include "setup/light_grains.h"

#include "grains/laws.h"

/* Over the limits that were measured. */
#define MARGIN 1.1

/* A sphere's motion blows up at this part of the density at which its spin does. */
#define MOTION_OVER_SPIN 0.6

/* The force goes with a grain's surface and the inertia with its volume, so the limit is one on
 * density ratio × diameter in cells. This fits that of a single sphere's spin within about 10 %,
 * from 3 to 20 cells and for viscosities from 0.005 to 2. */
static double limit_of_spin(double viscosity)
{
    return fmax(fmax(2.4 - 8 * viscosity, 1.9), 6 * viscosity / (viscosity + 0.3));
}

/* 0 if any will do, since the substeps add inertia to a small grain in a viscous fluid. */
static double least_density(const SimulationSetup *setup, const Grain *grain)
{
    const double spin = MARGIN * limit_of_spin(setup->model.viscosity) / grain->diameter;
    const double motion = MOTION_OVER_SPIN * spin;
    const CageRates rates = cage_rates(&setup->model, grain);
    const double per_rate = grain_density(&setup->model, grain) / setup->substeps;
    return rates.spin * per_rate < spin ? spin : rates.motion * per_rate < motion ? motion : 0;
}

bool light_grains_check(const SimulationSetup *setup, const Packing *packing, Error *error)
{
    const Grain *worst = NULL;
    double shortfall = 1;
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const double own = least_density(setup, grain) / grain_density(&setup->model, grain);
        if (grain_is_free(grain) && own > shortfall) {
            worst = grain;
            shortfall = own;
        }
    }
    return !worst ||
           FAIL_USAGE(error,
                      "grain %d, of %.3g cells and a density ratio of %g, is too light for the "
                      "coupling to be stable at a viscosity of %.3g: it needs a density ratio of "
                      "%g, or more cells",
                      worst->id, worst->diameter, grain_density(&setup->model, worst),
                      setup->model.viscosity, ceil(100 * least_density(setup, worst)) / 100);
}
