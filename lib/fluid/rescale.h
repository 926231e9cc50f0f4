/* Turns a flow into the similar one at another speed and viscosity. */
#ifndef SHEARBED_FLUID_RESCALE_H
#define SHEARBED_FLUID_RESCALE_H

#include "fluid/fluid.h"

/* Collective. The populations are still those of the old viscosity; the rates, the lid and the
 * spheres are the new ones. Velocities are multiplied by `speed`, and pressure by that and the
 * ratio of the viscosities. The fluid takes one step meanwhile. */
void fluid_rescale(Fluid *fluid, const Sphere *spheres, size_t count, double speed,
                   double old_viscosity, double viscosity);

#endif
