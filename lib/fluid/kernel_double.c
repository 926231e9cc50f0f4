#define REAL_BYTES 8
#include "fluid/kernel_sweep.h"

bool kernel_sweep_double(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads)
{
    return sweep_box(fluid, spheres, count, loads);
}
