/* The forces between two spheres, or a wall and a sphere, for four pairs at a time.
 * The equations are in shearbed-method(7). */
#ifndef SHEARBED_GRAINS_LAWS_H
#define SHEARBED_GRAINS_LAWS_H

#include "grains/grain.h"
#include "grains/quad.h"

/* The gaps, in cells, below which the lattice no longer resolves each kind of lubrication. */
#define NORMAL_CUTOFF (2.0 / 3.0)
#define TANGENTIAL_CUTOFF 0.5

/* h_min, calibrated by Rettinger and Rüde. */
static inline double smallest_gap(double diameter)
{
    return (0.001 + 0.000035 * diameter) * diameter / 2;
}

/* A wall is always side 1, with radius and inverse mass 0. */
typedef struct {
    Quad3 velocity, spin;
    Quad radius, inverse_mass, smallest_gap;
} PairSide;

typedef struct {
    PairSide one, two;
    Quad3 e;  /* unit vector from 1 towards 2 */
    Quad gap; /* negative in contact */
} PairState;

typedef struct {
    Quad3 force, torque;
} SideLoad;

typedef struct {
    SideLoad one, two;
} PairLoad;

/* Stiffness and damping over the pair's reduced mass. */
typedef struct {
    double k_n, d_n, k_t, d_t;
    double friction;
} ContactLaw;

static inline ContactLaw contact_law(const GrainModel *model)
{
    const double ln_e = log(model->restitution), t_c = model->collision_time;
    const double kappa = 2 * (1 - model->poisson) / (2 - model->poisson);
    const double k_n = (M_PI * M_PI + ln_e * ln_e) / (t_c * t_c), d_n = -2 * ln_e / t_c;
    return (ContactLaw){k_n, d_n, kappa * k_n, sqrt(kappa) * d_n, model->friction};
}

/* Turns the spring into the plane normal to e, keeping its length. */
QUAD_INLINE Quad3 turned_spring(Quad3 spring, Quad3 e)
{
    const Quad3 in_plane = quad3_reject(spring, e);
    const Quad left = quad3_dot(in_plane, in_plane);
    const Quad stretch =
        quad_sqrt(quad3_dot(spring, spring) / quad_if(left > 0, left, quad_all(1)));
    return quad3_scale(stretch, in_plane);
}

/* Linear spring and dashpot with Coulomb friction, acting at the middle of the overlap. Advances
 * the tangential spring by dt. */
QUAD_INLINE PairLoad contact_load(const ContactLaw *law, const PairState *pair, double dt,
                                  Quad3 *spring)
{
    const Quad3 e = pair->e;
    const Quad mass = 1 / (pair->one.inverse_mass + pair->two.inverse_mass);
    const Quad arm_1 = pair->one.radius + 0.5 * pair->gap;
    const Quad arm_2 = pair->two.radius + 0.5 * pair->gap;

    const Quad3 du = quad3_sub(pair->two.velocity, pair->one.velocity);
    const Quad3 rolling = quad3_cross(e, quad3_mix(arm_1, pair->one.spin, arm_2, pair->two.spin));
    const Quad3 slip = quad3_add(quad3_reject(du, e), rolling);

    /* Forces on side 1, over the reduced mass. */
    const Quad normal = law->k_n * pair->gap + law->d_n * quad3_dot(du, e);
    const Quad3 stretched = quad3_add(turned_spring(*spring, e), quad3_scale(quad_all(dt), slip));
    const Quad3 damping = quad3_scale(quad_all(law->d_t), slip);
    const Quad3 sticking = quad3_add(quad3_scale(quad_all(law->k_t), stretched), damping);

    const Quad needed = quad_sqrt(quad3_dot(sticking, sticking));
    const Quad available = law->friction * quad_abs(normal);
    const QuadMask slides = needed > available;
    const Quad3 tangential =
        quad3_scale(quad_if(slides, available / needed, quad_all(1)), sticking);
    const Quad3 reset = quad3_scale(quad_all(1 / law->k_t), quad3_sub(tangential, damping));
    *spring = quad3_if(slides, reset, stretched);

    const Quad3 force = quad3_mix(mass * normal, e, mass, tangential);
    const Quad3 lever = quad3_cross(e, tangential);
    return (PairLoad){{force, quad3_scale(mass * arm_1, lever)},
                      {quad3_negate(force), quad3_scale(mass * arm_2, lever)}};
}

/* How each kind of resistance grows as the gap closes; both are 0 from their cutoff on. */
typedef struct {
    Quad normal;     /* 1/h − 3/2 */
    Quad tangential; /* L = ln(h/½) */
} Singularity;

QUAD_INLINE Singularity singularity(Quad gap, Quad smallest)
{
    const Quad h = quad_max(gap, smallest), zero = quad_all(0);
    return (Singularity){quad_if(h < NORMAL_CUTOFF, 1 / h - 1 / NORMAL_CUTOFF, zero),
                         quad_if(h < TANGENTIAL_CUTOFF, quad_log(h / TANGENTIAL_CUTOFF), zero)};
}

/* The lubrication that the lattice misses (Jeffrey and Onishi 1984; Simeonov and Calantoni 2012).
 * Written in s = κ/(1 + κ) and t = 1/(1 + κ), κ = r₂/r₁, the terms are symmetric in the two sides
 * and finite for a wall. */
QUAD_INLINE PairLoad lubrication_load(double viscosity, MinGapRule rule, const PairState *pair)
{
    const PairSide *one = &pair->one, *two = &pair->two;
    const Quad r_1 = one->radius, r_2 = two->radius;
    const QuadMask wall = r_1 == 0;
    const Quad s = quad_if(wall, quad_all(0), r_2 / (r_1 + r_2)), t = 1 - s;
    const Quad r_eff = r_2 * t;
    const Quad couple_1 = r_1 * r_1 * s * (s + 4 * t), couple_2 = r_2 * r_2 * t * (t + 4 * s);

    const Quad3 e = pair->e, du = quad3_sub(two->velocity, one->velocity);
    const Quad approach = quad3_dot(du, e);
    const Quad3 spin_1 = quad3_reject(one->spin, e), spin_2 = quad3_reject(two->spin, e);
    const Quad3 e_cross_du = quad3_cross(e, du);

    /* The force on side 1 is πη (squeeze e · normal + shear · tangential). */
    const Quad squeeze = 6 * r_eff * r_eff * approach;
    const Quad3 shear = quad3_mix(
        -1.6 * r_eff * (2 * s * s + s * t + 2 * t * t), quad3_reject(du, e), quad_all(0.8),
        quad3_cross(quad3_mix(couple_1, one->spin, couple_2, two->spin), e));
    const Quad own = 3.2 * r_eff, other = 0.8 * r_eff * r_1 * r_2;
    const Quad3 twist_1 = quad3_sub(quad3_mix(own * r_1 * r_1, spin_1, other, spin_2),
                                    quad3_scale(0.8 * couple_1, e_cross_du));
    const Quad3 twist_2 = quad3_sub(quad3_mix(own * r_2 * r_2, spin_2, other, spin_1),
                                    quad3_scale(0.8 * couple_2, e_cross_du));

    const Quad least_2 = two->smallest_gap, least_1 = quad_if(wall, least_2, one->smallest_gap);
    const bool shared = rule == MIN_GAP_PAIR;
    const Singularity on_1 = singularity(pair->gap, shared ? 0.5 * (least_1 + least_2) : least_1);
    const Singularity on_2 = shared ? on_1 : singularity(pair->gap, least_2);

    const double scale = M_PI * viscosity;
    const Quad log_1 = scale * on_1.tangential, log_2 = scale * on_2.tangential;
    return (PairLoad){
        {quad3_mix(scale * on_1.normal * squeeze, e, log_1, shear), quad3_scale(log_1, twist_1)},
        {quad3_negate(quad3_mix(scale * on_2.normal * squeeze, e, log_2, shear)),
         quad3_scale(log_2, twist_2)}};
}

#endif
