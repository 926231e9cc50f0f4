#define REAL_BYTES 4
#include "fluid/kernel_sweep.h"

bool kernel_sweep_single(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads)
{
    return sweep_box(fluid, spheres, count, loads);
}
