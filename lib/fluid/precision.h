/* How the fluid's populations are stored. */
#ifndef SHEARBED_FLUID_PRECISION_H
#define SHEARBED_FLUID_PRECISION_H

#include <stddef.h>

enum { LATTICE_DIRECTIONS = 19 };

typedef enum { PRECISION_SINGLE, PRECISION_DOUBLE } Precision;

static inline size_t precision_bytes(Precision precision)
{
    return precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}

#endif
