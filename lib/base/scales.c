#include "base/scales.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *lattice, *si;
    int length, time, density; /* powers */
} Unit;

static Unit unit_named(const char *name)
{
    static const Unit UNITS[] = {
        {UNIT_DISTANCE, "m", 1, 0, 0},      {UNIT_TIME, "s", 0, 1, 0},
        {UNIT_SPEED, "m s-1", 1, -1, 0},    {UNIT_RATE, "s-1", 0, -1, 0},
        {UNIT_FLUX, "m2 s-1", 2, -1, 0},    {UNIT_DENSITY, "kg m-3", 0, 0, 1},
        {UNIT_FORCE, "N", 4, -2, 1},        {UNIT_STRESS, "Pa", 2, -2, 1},
        {UNIT_VISCOSITY, "Pa s", 2, -1, 1}, {UNIT_WEIGHT, "N m-3", 1, -2, 1},
        {UNIT_TORQUE, "N m", 5, -2, 1},
    };
    for (size_t i = 0; i < LENGTH(UNITS); i++)
        if (strcmp(name, UNITS[i].lattice) == 0)
            return UNITS[i];
    return (Unit){name, name, 0, 0, 0};
}

const char *scales_si_unit(const char *unit)
{
    return unit_named(unit).si;
}

double scales_to_si(Scales scales, const char *unit, double value)
{
    const Unit powers = unit_named(unit);
    return value == 0 ? 0
                      : value * (pow(scales.length, powers.length) * pow(scales.time, powers.time) *
                                 pow(scales.density, powers.density));
}
