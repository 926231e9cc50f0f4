/* The processor's widest vectors, in the precision that REAL_BYTES names. Every cell and every link
 * goes through the same vector code, in whatever lane, so it rounds alike wherever it lies. */
#ifndef SHEARBED_FLUID_KERNEL_VECTOR_H
#define SHEARBED_FLUID_KERNEL_VECTOR_H

#include "base/inline.h"
#include "fluid/field.h"

#include <float.h>
#include <stdint.h>
#ifdef __SSE2__
#include <immintrin.h>
#endif

#define UNROLLED _Pragma("GCC unroll 32")

#if REAL_BYTES == 4
typedef float Real;
typedef int32_t RealBits;
#define REAL_EPSILON FLT_EPSILON
#define X86_NAME(operation) operation##_ps
#else
typedef double Real;
typedef int64_t RealBits;
#define REAL_EPSILON DBL_EPSILON
#define X86_NAME(operation) operation##_pd
#endif

enum { LANES = VECTOR_BYTES / REAL_BYTES };

/* These may be read from any array of their elements. */
typedef Real Reals __attribute__((vector_size(VECTOR_BYTES), aligned(REAL_BYTES)));
typedef int32_t Ints __attribute__((vector_size(LANES * 4), aligned(4)));
typedef uint32_t Words __attribute__((vector_size(LANES * 4), aligned(4)));
typedef RealBits Mask __attribute__((vector_size(VECTOR_BYTES)));

typedef struct {
    Reals x, y, z;
} Reals3;

ALWAYS_INLINE Reals reals_all(Real value)
{
    return value - (Reals){0};
}

ALWAYS_INLINE Reals reals_of(Ints whole)
{
#if REAL_BYTES == 8 && VECTOR_BYTES == 32 && defined(__AVX__)
    return _mm256_cvtepi32_pd((__m128i)whole); /* GCC 12 would convert it in halves */
#elif REAL_BYTES == 8 && VECTOR_BYTES == 64 && defined(__AVX512F__)
    return _mm512_cvtepi32_pd((__m256i)whole);
#else
    return __builtin_convertvector(whole, Reals);
#endif
}

/* 0 where the condition fails, even if the value is not a number. */
ALWAYS_INLINE Reals reals_where(Mask condition, Reals value)
{
    return (Reals)(condition & (Mask)value);
}

ALWAYS_INLINE Reals reals_if(Mask condition, Reals then, Reals otherwise)
{
    return (Reals)((condition & (Mask)then) | (~condition & (Mask)otherwise));
}

ALWAYS_INLINE Reals reals_sqrt(Reals a)
{
#if VECTOR_BYTES == 64 && defined(__AVX512F__)
    return X86_NAME(_mm512_sqrt)(a);
#elif VECTOR_BYTES == 32 && defined(__AVX__)
    return X86_NAME(_mm256_sqrt)(a);
#elif VECTOR_BYTES == 16 && defined(__SSE2__)
    return X86_NAME(_mm_sqrt)(a);
#else
    UNROLLED for (int lane = 0; lane < LANES; lane++) a[lane] = (Real)sqrt(a[lane]);
    return a;
#endif
}

/* Lane by lane through the integer registers, which is faster than a gather or than putting a
 * vector together. `volatile` keeps the compiler from doing either. */
typedef RealBits __attribute__((may_alias)) Lane;

ALWAYS_INLINE void reals_gather(Reals *to, const Real *base, const int32_t *offsets)
{
    UNROLLED for (int lane = 0; lane < LANES; lane++)
    {
        const int32_t offset = ((const volatile int32_t *)offsets)[lane];
        ((volatile Lane *)to)[lane] = ((const Lane *)base)[offset];
    }
}

ALWAYS_INLINE void reals_scatter(Real *base, const int32_t *offsets, const Reals *from)
{
    UNROLLED for (int lane = 0; lane < LANES; lane++)
    {
        ((Lane *)base)[((const volatile int32_t *)offsets)[lane]] =
            ((const volatile Lane *)from)[lane];
    }
}

ALWAYS_INLINE Reals reals3_dot(Reals3 a, Reals3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

ALWAYS_INLINE Reals3 reals3_cross(Reals3 a, Reals3 b)
{
    return (Reals3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

ALWAYS_INLINE Reals3 reals3_all(const Real value[3])
{
    return (Reals3){reals_all(value[0]), reals_all(value[1]), reals_all(value[2])};
}

/* Disturbances die away into numbers so small that the processor would handle them slowly. While
 * the kernel runs they count as 0. Returns the mode to restore. */
ALWAYS_INLINE unsigned flush_denormals(void)
{
#ifdef __SSE2__
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
    return mode;
#else
    return 0;
#endif
}

ALWAYS_INLINE void restore_denormals(unsigned mode)
{
#ifdef __SSE2__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}

#endif
