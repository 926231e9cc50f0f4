/* Vectors of doubles, with one pair of grains in each lane.
 *
 * Every lane sees the same correctly rounded operations, so a pair's result depends neither on its
 * lane nor on the processor. */
#ifndef SHEARBED_GRAINS_SIMD_H
#define SHEARBED_GRAINS_SIMD_H

#include "base/inline.h"
#include "base/vec3.h"

#include <stdint.h>
#ifdef __AVX__
#include <immintrin.h>
#endif

#ifdef __AVX512F__
#define SIMD_LANES 8
#else
#define SIMD_LANES 4
#endif

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the lane */
#define FOR_LANES(lane) _Pragma("GCC unroll 8") for (int lane = 0; (lane) < SIMD_LANES; (lane)++)

/* Aligned no more than malloc() promises. */
typedef double Simd __attribute__((vector_size(SIMD_LANES * sizeof(double)), aligned(8)));
typedef int64_t SimdMask __attribute__((vector_size(sizeof(Simd)), aligned(8)));
typedef uint64_t SimdBits __attribute__((vector_size(sizeof(Simd)), aligned(8)));

/* What is stored of one grain or pair: a vector, and a fourth value. */
typedef double Vec4 __attribute__((vector_size(4 * sizeof(double)), aligned(8)));

typedef struct {
    Simd x, y, z;
} Simd3;

#ifdef __clang__
#define SIMD_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SIMD_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (SimdMask){__VA_ARGS__})
#endif

ALWAYS_INLINE Simd simd_all(double value)
{
    return value - (Simd){0};
}

ALWAYS_INLINE Vec4 vec4_of(Vec3 vector, double fourth)
{
    return (Vec4){vector.x, vector.y, vector.z, fourth};
}

ALWAYS_INLINE Vec3 vec4_head(Vec4 record)
{
    return (Vec3){record[0], record[1], record[2]};
}

ALWAYS_INLINE Simd simd_if(SimdMask condition, Simd then, Simd otherwise)
{
    return (Simd)((condition & (SimdMask)then) | (~condition & (SimdMask)otherwise));
}

ALWAYS_INLINE Simd simd_max(Simd a, Simd b)
{
    return simd_if(a > b, a, b);
}

ALWAYS_INLINE Simd simd_abs(Simd a)
{
    return (Simd)((SimdMask)a & INT64_MAX);
}

ALWAYS_INLINE Simd simd_sqrt(Simd a)
{
#if SIMD_LANES == 8
    return _mm512_sqrt_pd(a);
#elif defined(__AVX__)
    return _mm256_sqrt_pd(a);
#else
    return (Simd){sqrt(a[0]), sqrt(a[1]), sqrt(a[2]), sqrt(a[3])};
#endif
}

/* To the nearest whole number: the sum has no digits below 1. */
ALWAYS_INLINE Simd simd_round(Simd a)
{
    return (a + 0x1.8p52) - 0x1.8p52;
}

/* ln a for normal a > 0, to a few units in the last place. With a = 2^n m and m in [√½, √2),
 * ln a = n ln 2 + 2 atanh((m − 1)/(m + 1)), whose series ends after ten terms. */
ALWAYS_INLINE Simd simd_log(Simd a)
{
    const SimdBits one = (SimdBits)simd_all(1);
    const SimdBits biased_n = ((SimdBits)a + (one - (SimdBits)simd_all(M_SQRT1_2))) >> 52;
    const Simd m = (Simd)((SimdBits)a - (biased_n << 52) + one);
    const Simd n = (Simd)(biased_n | (SimdBits)simd_all(0x1p52)) - (0x1p52 + 1023);
    const Simd s = (m - 1) / (m + 1), s2 = s * s, s4 = s2 * s2;
    const Simd even = 1 + s4 * (1. / 5 + s4 * (1. / 9 + s4 * (1. / 13 + s4 * (1. / 17))));
    const Simd odd = 1. / 3 + s4 * (1. / 7 + s4 * (1. / 11 + s4 * (1. / 15 + s4 * (1. / 19))));
    return n * M_LN2 + 2 * s * (even + s2 * odd);
}

/* A record in each lane. */
typedef struct {
    Simd3 vector;
    Simd fourth;
} SimdColumns;

#if SIMD_LANES == 8
#define LOW_HALVES 0, 1, 8, 9, 4, 5, 12, 13
#define HIGH_HALVES 2, 3, 10, 11, 6, 7, 14, 15
#define EVEN_LANES 0, 8, 2, 10, 4, 12, 6, 14
#define ODD_LANES 1, 9, 3, 11, 5, 13, 7, 15
#else
#define LOW_HALVES 0, 1, 4, 5
#define HIGH_HALVES 2, 3, 6, 7
#define EVEN_LANES 0, 4, 2, 6
#define ODD_LANES 1, 5, 3, 7
#endif

/* Transposes each block of 4 × 4 values. */
ALWAYS_INLINE SimdColumns simd_transpose(Simd a, Simd b, Simd c, Simd d)
{
    const Simd ac_low = SIMD_SHUFFLE(a, c, LOW_HALVES), ac_high = SIMD_SHUFFLE(a, c, HIGH_HALVES);
    const Simd bd_low = SIMD_SHUFFLE(b, d, LOW_HALVES), bd_high = SIMD_SHUFFLE(b, d, HIGH_HALVES);
    return (SimdColumns){{SIMD_SHUFFLE(ac_low, bd_low, EVEN_LANES),
                          SIMD_SHUFFLE(ac_low, bd_low, ODD_LANES),
                          SIMD_SHUFFLE(ac_high, bd_high, EVEN_LANES)},
                         SIMD_SHUFFLE(ac_high, bd_high, ODD_LANES)};
}

/* The records of lane `row` and, if there is one, of the lane four further on. */
ALWAYS_INLINE Simd simd_row(const Vec4 records[SIMD_LANES], int row)
{
#if SIMD_LANES == 8
    return _mm512_insertf64x4(_mm512_castpd256_pd512(records[row]), records[row + 4], 1);
#else
    return records[row];
#endif
}

ALWAYS_INLINE SimdColumns simd_columns(const Vec4 records[SIMD_LANES])
{
    return simd_transpose(simd_row(records, 0), simd_row(records, 1), simd_row(records, 2),
                          simd_row(records, 3));
}

/* The reverse of simd_columns(). */
ALWAYS_INLINE void simd_records(Simd3 vector, Simd fourth, Vec4 records[SIMD_LANES])
{
    const SimdColumns turned = simd_transpose(vector.x, vector.y, vector.z, fourth);
    const Simd rows[4] = {turned.vector.x, turned.vector.y, turned.vector.z, turned.fourth};
    FOR_LANES (lane) {
#if SIMD_LANES == 8
        records[lane] = lane < 4 ? _mm512_castpd512_pd256(rows[lane % 4])
                                 : _mm512_extractf64x4_pd(rows[lane % 4], 1);
#else
        records[lane] = rows[lane];
#endif
    }
}

ALWAYS_INLINE Simd3 simd3_add(Simd3 a, Simd3 b)
{
    return (Simd3){a.x + b.x, a.y + b.y, a.z + b.z};
}

ALWAYS_INLINE Simd3 simd3_sub(Simd3 a, Simd3 b)
{
    return (Simd3){a.x - b.x, a.y - b.y, a.z - b.z};
}

ALWAYS_INLINE Simd3 simd3_negate(Simd3 a)
{
    return (Simd3){-a.x, -a.y, -a.z};
}

ALWAYS_INLINE Simd3 simd3_scale(Simd s, Simd3 a)
{
    return (Simd3){s * a.x, s * a.y, s * a.z};
}

/* s a + t b */
ALWAYS_INLINE Simd3 simd3_mix(Simd s, Simd3 a, Simd t, Simd3 b)
{
    return simd3_add(simd3_scale(s, a), simd3_scale(t, b));
}

ALWAYS_INLINE Simd simd3_dot(Simd3 a, Simd3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

ALWAYS_INLINE Simd3 simd3_cross(Simd3 a, Simd3 b)
{
    return (Simd3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The part of a that is normal to the unit vector e. */
ALWAYS_INLINE Simd3 simd3_reject(Simd3 a, Simd3 e)
{
    return simd3_sub(a, simd3_scale(simd3_dot(a, e), e));
}

ALWAYS_INLINE Simd3 simd3_if(SimdMask condition, Simd3 then, Simd3 otherwise)
{
    return (Simd3){simd_if(condition, then.x, otherwise.x), simd_if(condition, then.y, otherwise.y),
                   simd_if(condition, then.z, otherwise.z)};
}

#endif
