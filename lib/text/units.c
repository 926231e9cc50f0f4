#include "text/units.h"

#include "base/memory.h"

#include <string.h>

static const struct {
    Dimension dimension;
    double factor;
    const char *spellings; /* case matters: mPa is not MPa */
} UNITS[] = {
    {DIMENSION_NONE, 1, " - 1 \u2013 \u2212 / none dimensionless "},
    {DIMENSION_NONE, 0.01, " % vol% percent pct "},
    {DIMENSION_LENGTH, 1, " m M "},
    {DIMENSION_LENGTH, 1e-2, " cm CM "},
    {DIMENSION_LENGTH, 1e-3, " mm MM "},
    {DIMENSION_LENGTH, 1e-6, " um UM \u00B5m \u03BCm \u00B5M \u039CM micron microns "},
    {DIMENSION_TIME, 1, " s "},
    {DIMENSION_TIME, 1e-3, " ms "},
    {DIMENSION_TIME, 60, " m min "},
    {DIMENSION_TIME, 3600, " h "},
    {DIMENSION_TIME, 86400, " d "},
    {DIMENSION_RATE, 1, " 1/s /s s-1 s\u207B\u00B9 Hz "},
    {DIMENSION_RATE, 1. / 60, " 1/min min-1 "},
    {DIMENSION_SPEED, 1, " m/s "},
    {DIMENSION_SPEED, 1e-2, " cm/s "},
    {DIMENSION_SPEED, 1e-3, " mm/s "},
    {DIMENSION_ACCELERATION, 1, " m/s2 m/s\u00B2 "},
    {DIMENSION_ACCELERATION, 1e-2, " cm/s2 cm/s\u00B2 "},
    {DIMENSION_DENSITY, 1, " kg/m3 kg/m\u00B3 g/l g/L "},
    {DIMENSION_DENSITY, 1e3, " g/cm3 g/cm\u00B3 g/ml g/mL kg/l kg/L "},
    {DIMENSION_STRESS, 1, " Pa pa PA N/m2 N/m\u00B2 "},
    {DIMENSION_STRESS, 1e-3, " mPa "},
    {DIMENSION_STRESS, 0.1, " dyn/cm2 dyn/cm\u00B2 Ba "},
    {DIMENSION_STRESS, 1e2, " hPa mbar "},
    {DIMENSION_STRESS, 1e3, " kPa kpa KPA "},
    {DIMENSION_STRESS, 1e5, " bar "},
    {DIMENSION_STRESS, 1e6, " MPa "},
    {DIMENSION_VISCOSITY, 1, " Pas pas PAS Pa\u00B7s "},
    {DIMENSION_VISCOSITY, 0.1, " P poise "},
    {DIMENSION_VISCOSITY, 1e-3, " mPas mPa\u00B7s cP "},
    {DIMENSION_GRADIENT, 1, " Pa/m N/m3 N/m\u00B3 "},
    {DIMENSION_GRADIENT, 1e2, " Pa/cm mbar/m hPa/m "},
    {DIMENSION_GRADIENT, 1e3, " kPa/m Pa/mm "},
};

bool unit_in_si(const char *unit, Dimension dimension, double *factor)
{
    char word[32] = " ";
    size_t length = 1;
    for (; *unit && length + 2 < sizeof word; unit++)
        if (!strchr(" .*^", *unit))
            word[length++] = *unit;
    word[length] = ' ';
    *factor = 1;
    for (size_t i = 0; i < LENGTH(UNITS); i++)
        if (UNITS[i].dimension == dimension && strstr(UNITS[i].spellings, word)) {
            *factor = UNITS[i].factor;
            return true;
        }
    return length == 1;
}
