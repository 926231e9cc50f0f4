/* The sweep over the box, compiled from one source (kernel_sweep.h) for each precision. */
#ifndef SHEARBED_FLUID_KERNEL_H
#define SHEARBED_FLUID_KERNEL_H

#include "fluid/fluid.h"

/* False if a fluid cell broke the speed limit or turned non-finite. */
bool kernel_sweep_single(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads);
bool kernel_sweep_double(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads);

#endif
