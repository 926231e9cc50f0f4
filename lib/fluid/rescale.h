/* Turns a flow into the similar one at another speed and viscosity. */
#ifndef SHEARBED_FLUID_RESCALE_H
#define SHEARBED_FLUID_RESCALE_H

#include "fluid/fluid.h"

/* How a flow differs from the old one that it is made from. */
typedef struct {
    double speed, stress; /* new over old */
    double old_viscosity, old_body_force;
} Rescaling;

/* Collective. The populations are still the old flow's; the rates, the body force, the lid and the
 * spheres are the new ones. The fluid takes one step meanwhile. */
void fluid_rescale(Fluid *fluid, const Sphere *spheres, size_t count, Rescaling rescaling);

#endif
