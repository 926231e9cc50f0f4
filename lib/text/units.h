/* The units that laboratories write. */
#ifndef SHEARBED_TEXT_UNITS_H
#define SHEARBED_TEXT_UNITS_H

#include <stdbool.h>

typedef enum {
    DIMENSION_NONE,
    DIMENSION_LENGTH,
    DIMENSION_TIME,
    DIMENSION_RATE,
    DIMENSION_SPEED,
    DIMENSION_ACCELERATION,
    DIMENSION_DENSITY,
    DIMENSION_STRESS,
    DIMENSION_VISCOSITY,
    DIMENSION_GRADIENT, /* of pressure */
} Dimension;

/* What one `unit` is in SI; 1 for none. Blanks, '.', '*' and '^' in it do not count. */
bool unit_in_si(const char *unit, Dimension dimension, double *factor);

#endif
