/* The moving boundary (central linear interpolation, Ginzburg et al. 2008) and the momentum
 * exchange (Wen et al. 2014) for one pack of links. With f* after collision and δ the part of the
 * link that lies in the fluid,
 *
 *     f̄(x) = f*(x) + κ (f*(x − c) − f̄*(x)) − 3 α w c·u_w,   κ = (1 − 2δ)/(1 + 2δ),  α = 4/(1 + 2δ)
 *     force = c (f*(x) + f̄(x)) − u_w (f*(x) − f̄(x)),   at x + δ c
 */
#ifndef SHEARBED_FLUID_KERNEL_BOUNCE_H
#define SHEARBED_FLUID_KERNEL_BOUNCE_H

#include "domain/fixed_point.h"
#include "fluid/kernel_vector.h"
#include "fluid/links.h"

enum { SUM_LANES = VECTOR_BYTES / sizeof(double) };
typedef double Doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t Sums __attribute__((vector_size(VECTOR_BYTES)));

/* A Sphere in the kernel's precision, and its load so far. */
typedef struct {
    Sums load[LOAD_PARTS];
    Cell anchor;
    uint32_t packs;
    Real offset[3], radius_squared, velocity[3], spin[3];
} Obstacle;

/* Added to a double, this leaves it in the lowest bits of the sum, in units of LOAD_UNIT. */
#define FIXED_POINT_BIAS (0x1.8p52 * LOAD_UNIT)

static inline Obstacle obstacle_of(const Sphere *sphere)
{
    Obstacle obstacle = {.anchor = sphere->anchor,
                         .radius_squared = (Real)(sphere->radius * sphere->radius)};
    UNROLLED for (int axis = 0; axis < 3; axis++)
    {
        obstacle.offset[axis] = (Real)vec3_at(sphere->offset, axis);
        obstacle.velocity[axis] = (Real)vec3_at(sphere->velocity, axis);
        obstacle.spin[axis] = (Real)vec3_at(sphere->spin, axis);
    }
    return obstacle;
}

static inline FixedLoad obstacle_load(const Obstacle *obstacle)
{
    const Sums bias = (Sums)(FIXED_POINT_BIAS + (Doubles){0});
    FixedLoad load;
    for (int part = 0; part < LOAD_PARTS; part++) {
        load.parts[part] = -bias[0] * obstacle->packs * LANES;
        for (int lane = 0; lane < SUM_LANES; lane++)
            load.parts[part] += obstacle->load[part][lane];
    }
    return load;
}

ALWAYS_INLINE Doubles doubles_of(const float *floats)
{
#if VECTOR_BYTES == 64 && defined(__AVX512F__)
    return _mm512_cvtps_pd(_mm256_loadu_ps(floats)); /* GCC 12 would convert it in halves */
#elif VECTOR_BYTES == 32 && defined(__AVX__)
    return _mm256_cvtps_pd(_mm_loadu_ps(floats));
#else
    typedef float Floats __attribute__((vector_size(VECTOR_BYTES / 2), aligned(4)));
    return __builtin_convertvector(*(const Floats *)floats, Doubles);
#endif
}

/* From memory, where the halves of a vector are at hand without a shuffle. */
ALWAYS_INLINE Sums biased_fixed_point(const Reals *terms)
{
#if REAL_BYTES == 8
    return (Sums)(*terms + FIXED_POINT_BIAS);
#else
    const float *low = (const float *)terms, *high = low + SUM_LANES;
    return (Sums)(doubles_of(low) + FIXED_POINT_BIAS) + (Sums)(doubles_of(high) + FIXED_POINT_BIAS);
#endif
}

/* Force and torque of each link. */
typedef struct {
    Reals parts[LOAD_PARTS];
} LinkLoad;

ALWAYS_INLINE void obstacle_push(Obstacle *obstacle, const LinkLoad *load)
{
    UNROLLED for (int part = 0; part < LOAD_PARTS; part++) obstacle->load[part] +=
        biased_fixed_point(&load->parts[part]);
    obstacle->packs++;
}

/* The fields of a pack's links. */
typedef struct {
    Ints x, y, q, cx, cy, cz;
    Ints half_way; /* negative if so */
} LinkFields;

ALWAYS_INLINE Ints signed_bits(Words links, int shift, int bits)
{
    return (Ints)(links << (32 - shift - bits)) >> (32 - bits);
}

ALWAYS_INLINE LinkFields link_fields(const Link *pack)
{
    const Words links = *(const Words *)pack;
    return (LinkFields){(Ints)(links & LINK_WIDEST_BOX),
                        (Ints)(links >> LINK_Y_SHIFT & ((1U << LINK_Y_BITS) - 1)),
                        signed_bits(links, LINK_Q_SHIFT, LINK_Q_BITS),
                        signed_bits(links, LINK_C_SHIFT, LINK_C_BITS),
                        signed_bits(links, LINK_C_SHIFT + LINK_C_BITS, LINK_C_BITS),
                        signed_bits(links, LINK_C_SHIFT + 2 * LINK_C_BITS, LINK_C_BITS),
                        (Ints)links};
}

/* A pack's links as lines p + δ c from their sphere's centre. They meet it at the smaller root of
 * |p + δ c|² = r², which is δ = middle − √discriminant. */
typedef struct {
    Reals3 c, p;
    Reals per_length_squared, middle, discriminant;
} Rays;

ALWAYS_INLINE Rays find_rays(const LinkFields *link, const Obstacle *obstacle, Cell corner)
{
    const Reals3 c = {reals_of(link->cx), reals_of(link->cy), reals_of(link->cz)};
    const Reals3 p = {reals_of(link->x - obstacle->anchor.x) + obstacle->offset[0],
                      reals_of(link->y + (corner.y - obstacle->anchor.y)) + obstacle->offset[1],
                      reals_all((Real)(corner.z - obstacle->anchor.z) + obstacle->offset[2])};
    const Reals per_length_squared = (Real)1.5 - (Real)0.5 * reals3_dot(c, c);
    const Reals middle = -reals3_dot(p, c) * per_length_squared;
    const Reals discriminant =
        middle * middle - (reals3_dot(p, p) - obstacle->radius_squared) * per_length_squared;
    const Mask interpolated = reals_of(link->half_way) >= 0;
    return (Rays){c, p, per_length_squared, reals_if(interpolated, middle, reals_all((Real)0.5)),
                  reals_where(interpolated & (discriminant > 0), discriminant)};
}

/* Where they meet it. */
typedef struct {
    Reals delta;
    Reals inverse; /* 1/(1 + 2δ) */
} Crossing;

ALWAYS_INLINE Crossing find_crossing(const Rays *rays)
{
    const Reals delta = rays->middle - reals_sqrt(rays->discriminant);
    return (Crossing){delta, 1 / (1 + 2 * delta)};
}

/* From f*(x), f̄*(x) and f*(x − c), returns f̄(x) and gives the load. */
ALWAYS_INLINE Reals bounce(const Rays *rays, const Crossing *crossing, const Obstacle *obstacle,
                           Reals along, Reals against, Reals behind, LinkLoad *load)
{
    const Reals3 c = rays->c, p = rays->p, spin = reals3_all(obstacle->spin);
    const Reals delta = crossing->delta, kappa = 2 * crossing->inverse - 1;
    /* 3 α w, with w = 1/(18 c·c) */
    const Reals weight = (Real)(12.0 / 18) * rays->per_length_squared * crossing->inverse;
    const Reals3 arm = {p.x + delta * c.x, p.y + delta * c.y, p.z + delta * c.z};
    const Reals3 wall = {obstacle->velocity[0] + spin.y * arm.z - spin.z * arm.y,
                         obstacle->velocity[1] + spin.z * arm.x - spin.x * arm.z,
                         obstacle->velocity[2] + spin.x * arm.y - spin.y * arm.x};
    /* A solid cell behind holds no number worth having, even times 0. */
    const Reals gain =
        kappa * reals_where(kappa != 0, behind - against) - weight * reals3_dot(c, wall);
    const Reals returned = along + gain, both = along + returned;
    const Reals3 force = {c.x * both + wall.x * gain, c.y * both + wall.y * gain,
                          c.z * both + wall.z * gain};
    const Reals3 torque = reals3_cross(arm, force);
    *load = (LinkLoad){{force.x, force.y, force.z, torque.x, torque.y, torque.z}};
    return returned;
}

#endif
