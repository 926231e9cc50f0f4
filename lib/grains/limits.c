/* What a set of grains asks of the box. */
#include "grains/dem.h"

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
