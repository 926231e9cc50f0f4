/* Four doubles at a time: either one record of four values, or one value of four pairs of grains.
 *
 * Every lane sees the same correctly rounded operations, so a pair's result depends neither on its
 * lane nor on the processor. */
#ifndef SHEARBED_GRAINS_QUAD_H
#define SHEARBED_GRAINS_QUAD_H

#include "base/vec3.h"

#include <stdint.h>
#ifdef __AVX__
#include <immintrin.h>
#endif

#define QUAD_INLINE static inline __attribute__((always_inline))

enum { QUAD_LANES = 4 };

/* Aligned no more than malloc() promises. */
typedef double Quad __attribute__((vector_size(QUAD_LANES * sizeof(double)), aligned(8)));
typedef int64_t QuadMask __attribute__((vector_size(sizeof(Quad)), aligned(8)));
typedef uint64_t QuadBits __attribute__((vector_size(sizeof(Quad)), aligned(8)));

typedef struct {
    Quad x, y, z;
} Quad3;

#ifdef __clang__
#define QUAD_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define QUAD_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (QuadMask){__VA_ARGS__})
#endif

QUAD_INLINE Quad quad_all(double value)
{
    return (Quad){value, value, value, value};
}

QUAD_INLINE Quad quad_record(Vec3 vector, double fourth)
{
    return (Quad){vector.x, vector.y, vector.z, fourth};
}

QUAD_INLINE Vec3 quad_vector(Quad record)
{
    return (Vec3){record[0], record[1], record[2]};
}

QUAD_INLINE Quad quad_if(QuadMask condition, Quad then, Quad otherwise)
{
    return (Quad)((condition & (QuadMask)then) | (~condition & (QuadMask)otherwise));
}

QUAD_INLINE Quad quad_max(Quad a, Quad b)
{
    return quad_if(a > b, a, b);
}

QUAD_INLINE Quad quad_abs(Quad a)
{
    return (Quad)((QuadMask)a & INT64_MAX);
}

QUAD_INLINE Quad quad_sqrt(Quad a)
{
#ifdef __AVX__
    return _mm256_sqrt_pd(a);
#else
    return (Quad){sqrt(a[0]), sqrt(a[1]), sqrt(a[2]), sqrt(a[3])};
#endif
}

/* To the nearest whole number: the sum has no digits below 1. */
QUAD_INLINE Quad quad_round(Quad a)
{
    return (a + 0x1.8p52) - 0x1.8p52;
}

/* ln a for normal a > 0, to a few units in the last place. With a = 2^n m and m in [√½, √2),
 * ln a = n ln 2 + 2 atanh((m − 1)/(m + 1)), whose series ends after ten terms. */
QUAD_INLINE Quad quad_log(Quad a)
{
    const QuadBits one = (QuadBits)quad_all(1);
    const QuadBits biased_n = ((QuadBits)a + (one - (QuadBits)quad_all(M_SQRT1_2))) >> 52;
    const Quad m = (Quad)((QuadBits)a - (biased_n << 52) + one);
    const Quad n = (Quad)(biased_n | (QuadBits)quad_all(0x1p52)) - (0x1p52 + 1023);
    const Quad s = (m - 1) / (m + 1), s2 = s * s, s4 = s2 * s2;
    const Quad even = 1 + s4 * (1. / 5 + s4 * (1. / 9 + s4 * (1. / 13 + s4 * (1. / 17))));
    const Quad odd = 1. / 3 + s4 * (1. / 7 + s4 * (1. / 11 + s4 * (1. / 15 + s4 * (1. / 19))));
    return n * M_LN2 + 2 * s * (even + s2 * odd);
}

/* Four records, each a vector and a fourth value, seen across the lanes. */
typedef struct {
    Quad3 vector;
    Quad fourth;
} QuadColumns;

QUAD_INLINE QuadColumns quad_columns(Quad a, Quad b, Quad c, Quad d)
{
    const Quad ac_low = QUAD_SHUFFLE(a, c, 0, 1, 4, 5), ac_high = QUAD_SHUFFLE(a, c, 2, 3, 6, 7);
    const Quad bd_low = QUAD_SHUFFLE(b, d, 0, 1, 4, 5), bd_high = QUAD_SHUFFLE(b, d, 2, 3, 6, 7);
    return (QuadColumns){{QUAD_SHUFFLE(ac_low, bd_low, 0, 4, 2, 6),
                          QUAD_SHUFFLE(ac_low, bd_low, 1, 5, 3, 7),
                          QUAD_SHUFFLE(ac_high, bd_high, 0, 4, 2, 6)},
                         QUAD_SHUFFLE(ac_high, bd_high, 1, 5, 3, 7)};
}

/* The reverse of quad_columns(). */
QUAD_INLINE void quad_records(Quad3 vector, Quad fourth, Quad records[QUAD_LANES])
{
    const QuadColumns turned = quad_columns(vector.x, vector.y, vector.z, fourth);
    records[0] = turned.vector.x;
    records[1] = turned.vector.y;
    records[2] = turned.vector.z;
    records[3] = turned.fourth;
}

QUAD_INLINE Quad3 quad3_add(Quad3 a, Quad3 b)
{
    return (Quad3){a.x + b.x, a.y + b.y, a.z + b.z};
}

QUAD_INLINE Quad3 quad3_sub(Quad3 a, Quad3 b)
{
    return (Quad3){a.x - b.x, a.y - b.y, a.z - b.z};
}

QUAD_INLINE Quad3 quad3_negate(Quad3 a)
{
    return (Quad3){-a.x, -a.y, -a.z};
}

QUAD_INLINE Quad3 quad3_scale(Quad s, Quad3 a)
{
    return (Quad3){s * a.x, s * a.y, s * a.z};
}

/* s a + t b */
QUAD_INLINE Quad3 quad3_mix(Quad s, Quad3 a, Quad t, Quad3 b)
{
    return quad3_add(quad3_scale(s, a), quad3_scale(t, b));
}

QUAD_INLINE Quad quad3_dot(Quad3 a, Quad3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

QUAD_INLINE Quad3 quad3_cross(Quad3 a, Quad3 b)
{
    return (Quad3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The part of a that is normal to the unit vector e. */
QUAD_INLINE Quad3 quad3_reject(Quad3 a, Quad3 e)
{
    return quad3_sub(a, quad3_scale(quad3_dot(a, e), e));
}

QUAD_INLINE Quad3 quad3_if(QuadMask condition, Quad3 then, Quad3 otherwise)
{
    return (Quad3){quad_if(condition, then.x, otherwise.x), quad_if(condition, then.y, otherwise.y),
                   quad_if(condition, then.z, otherwise.z)};
}

#endif
