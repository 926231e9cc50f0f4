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

static inline double precision_read(Precision precision, const void *values, ptrdiff_t index)
{
    return precision == PRECISION_SINGLE ? ((const float *)values)[index]
                                         : ((const double *)values)[index];
}

#endif
