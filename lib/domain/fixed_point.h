/* Sums in fixed point. Whole numbers add associatively, so such a sum depends neither on the order
 * of its terms nor on how they are shared among ranks. */
#ifndef SHEARBED_DOMAIN_FIXED_POINT_H
#define SHEARBED_DOMAIN_FIXED_POINT_H

#include "base/vec3.h"

#include <stdint.h>

/* Force and torque on a grain, in units of LOAD_UNIT and in two's complement: unsigned, so that the
 * sums of an unstable run wrap without harm. One link may give up to 128, a grain 500,000. */
#define LOAD_UNIT 0x1p-44

enum { LOAD_PARTS = 6 };

typedef struct {
    uint64_t parts[LOAD_PARTS];
} FixedLoad;

static inline void fixed_load_add(FixedLoad *sum, const FixedLoad *term)
{
    for (int i = 0; i < LOAD_PARTS; i++)
        sum->parts[i] += term->parts[i];
}

static inline Vec3 fixed_load_vector(const uint64_t parts[3])
{
    const Vec3 units = {(double)(int64_t)parts[0], (double)(int64_t)parts[1],
                        (double)(int64_t)parts[2]};
    return vec3_scale(LOAD_UNIT, units);
}

/* A sum of up to 2^31 terms, each cut to a multiple of 2^-60; the sum of their sizes stays under
 * 2^34. Both fields may be added across ranks as plain integers. */
typedef struct {
    int64_t coarse, fine;
} FixedSum;

static inline void fixed_sum_add(FixedSum *sum, double term)
{
    const double scaled = fabs(term) < 0x1p33 ? term * 0x1p28 : 0;
    const int64_t coarse = (int64_t)scaled;
    sum->coarse += coarse;
    sum->fine += (int64_t)((scaled - (double)coarse) * 0x1p32);
}

static inline double fixed_sum_value(FixedSum sum)
{
    return (double)sum.coarse * 0x1p-28 + (double)sum.fine * 0x1p-60;
}

#endif
