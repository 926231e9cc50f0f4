/* The forces between two spheres, or a wall and a sphere, for a vector of pairs at a time.
 * The equations are in shearbed-method(7). */
#ifndef SHEARBED_GRAINS_LAWS_H
#define SHEARBED_GRAINS_LAWS_H

#include "grains/grain.h"
#include "grains/simd.h"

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
    Simd3 velocity, spin;
    Simd radius, inverse_mass, smallest_gap;
} PairSide;

typedef struct {
    PairSide one, two;
    Simd3 e;  /* unit vector from 1 towards 2 */
    Simd gap; /* negative in contact */
} PairState;

typedef struct {
    Simd3 force, torque;
} SideLoad;

typedef struct {
    SideLoad one, two;
    SimdMask slides; /* a contact at Coulomb's limit */
} PairLoad;

/* Stiffness and damping over the pair's reduced mass. */
typedef struct {
    double k_n, d_n, k_t, d_t;
    double friction, static_friction;
} ContactLaw;

/* The fluid's force reaches a grain one step late, so it feeds any vibration whose period is under
 * four steps, where it should damp it. The fastest is the spin of a small grain between large ones,
 * with a period of about 2 T_c/3. Collisions shorter than this many steps therefore get a
 * tangential damping of at least k_t T_c/8, a fifth of the critical one. Restitution is not
 * affected. */
#define RINGING_COLLISION_TIME 10.0

static inline ContactLaw contact_law(const GrainModel *model)
{
    const double ln_e = log(model->restitution), t_c = model->collision_time;
    const double kappa = 2 * (1 - model->poisson) / (2 - model->poisson);
    const double k_n = (M_PI * M_PI + ln_e * ln_e) / (t_c * t_c), d_n = -2 * ln_e / t_c;
    const double k_t = kappa * k_n, d_t = sqrt(kappa) * d_n;
    const bool rings = model->viscosity > 0 && t_c < RINGING_COLLISION_TIME;
    return (ContactLaw){.k_n = k_n,
                        .d_n = d_n,
                        .k_t = k_t,
                        .d_t = rings ? fmax(d_t, k_t * t_c / 8) : d_t,
                        .friction = model->friction,
                        .static_friction = fmax(model->static_friction, model->friction)};
}

/* Turns the spring into the plane normal to e, keeping its length. */
ALWAYS_INLINE Simd3 turned_spring(Simd3 spring, Simd3 e)
{
    const Simd3 in_plane = simd3_reject(spring, e);
    const Simd left = simd3_dot(in_plane, in_plane);
    const Simd stretch =
        simd_sqrt(simd3_dot(spring, spring) / simd_if(left > 0, left, simd_all(1)));
    return simd3_scale(stretch, in_plane);
}

/* Linear spring and dashpot with Coulomb friction, acting at the middle of the overlap. Advances
 * the tangential spring by dt.
 *
 * A contact holds up to the static friction. Once it has `slid`, it carries the sliding friction,
 * and sticks again when it needs less than that. */
ALWAYS_INLINE PairLoad contact_load(const ContactLaw *law, const PairState *pair, double dt,
                                    SimdMask slid, Simd3 *spring)
{
    const Simd3 e = pair->e;
    const Simd mass = 1 / (pair->one.inverse_mass + pair->two.inverse_mass);
    const Simd arm_1 = pair->one.radius + 0.5 * pair->gap;
    const Simd arm_2 = pair->two.radius + 0.5 * pair->gap;

    const Simd3 du = simd3_sub(pair->two.velocity, pair->one.velocity);
    const Simd3 rolling = simd3_cross(e, simd3_mix(arm_1, pair->one.spin, arm_2, pair->two.spin));
    const Simd3 slip = simd3_add(simd3_reject(du, e), rolling);

    /* Forces on side 1, over the reduced mass. */
    const Simd normal = law->k_n * pair->gap + law->d_n * simd3_dot(du, e);
    const Simd3 stretched = simd3_add(turned_spring(*spring, e), simd3_scale(simd_all(dt), slip));
    const Simd3 damping = simd3_scale(simd_all(law->d_t), slip);
    const Simd3 sticking = simd3_add(simd3_scale(simd_all(law->k_t), stretched), damping);

    const Simd needed = simd_sqrt(simd3_dot(sticking, sticking));
    const Simd available = law->friction * simd_abs(normal);
    const SimdMask slides =
        needed > simd_if(slid, available, law->static_friction * simd_abs(normal));
    const Simd3 tangential =
        simd3_scale(simd_if(slides, available / needed, simd_all(1)), sticking);
    const Simd3 reset = simd3_scale(simd_all(1 / law->k_t), simd3_sub(tangential, damping));
    *spring = simd3_if(slides, reset, stretched);

    const Simd3 force = simd3_mix(mass * normal, e, mass, tangential);
    const Simd3 lever = simd3_cross(e, tangential);
    return (PairLoad){{force, simd3_scale(mass * arm_1, lever)},
                      {simd3_negate(force), simd3_scale(mass * arm_2, lever)},
                      slides};
}

/* How each kind of resistance grows as the gap closes; both are 0 from their cutoff on. */
typedef struct {
    Simd normal;     /* 1/h − 3/2 */
    Simd tangential; /* L = ln(h/½) */
} Singularity;

ALWAYS_INLINE Singularity singularity(Simd gap, Simd smallest)
{
    const Simd h = simd_max(gap, smallest), zero = simd_all(0);
    return (Singularity){simd_if(h < NORMAL_CUTOFF, 1 / h - 1 / NORMAL_CUTOFF, zero),
                         simd_if(h < TANGENTIAL_CUTOFF, simd_log(h / TANGENTIAL_CUTOFF), zero)};
}

/* The part of a pair's reduced mass that its film may bring to rest in one substep. A grain has
 * several films, and must not be turned round by all of them together. */
#define FILM_MASS_SHARE 0.2

/* The force F = c u of a film with the resistance c, at the speed of separation u.
 *
 * An explicit substep bears a resistance of only `bearable`. The excess c₁ acts in series with the
 * stiffest spring k that a substep bears, k Δt = bearable: a Maxwell element, whose force
 *
 *     dF₁/dt = k (u − F₁/c₁)
 *
 * is advanced implicitly in *carried. A steady force thus meets exactly c, and a passing one moves
 * the pair exactly as far; the film only gives by F₁/k meanwhile, which vanishes as Δt². */
ALWAYS_INLINE Simd film_force(Simd resistance, Simd bearable, Simd speed, Simd *carried)
{
    const Simd excess = simd_max(resistance - bearable, simd_all(0));
    *carried = excess / (excess + bearable) * (*carried + bearable * speed);
    return (resistance - excess) * speed + *carried;
}

/* The lubrication that the lattice misses (Jeffrey and Onishi 1984; Simeonov and Calantoni 2012).
 * Written in s = κ/(1 + κ) and t = 1/(1 + κ), κ = r₂/r₁, the terms are symmetric in the two sides
 * and finite for a wall. Advances by dt the force that the film carries on each side. */
ALWAYS_INLINE PairLoad lubrication_load(double viscosity, MinGapRule rule, const PairState *pair,
                                        double dt, Simd film[2])
{
    const PairSide *one = &pair->one, *two = &pair->two;
    const Simd r_1 = one->radius, r_2 = two->radius;
    const SimdMask wall = r_1 == 0;
    const Simd s = simd_if(wall, simd_all(0), r_2 / (r_1 + r_2)), t = 1 - s;
    const Simd r_eff = r_2 * t;
    const Simd couple_1 = r_1 * r_1 * s * (s + 4 * t), couple_2 = r_2 * r_2 * t * (t + 4 * s);

    const Simd3 e = pair->e, du = simd3_sub(two->velocity, one->velocity);
    const Simd3 spin_1 = simd3_reject(one->spin, e), spin_2 = simd3_reject(two->spin, e);
    const Simd3 e_cross_du = simd3_cross(e, du);

    /* The tangential force on side 1 is πη L shear, and the torques are πη L twist. */
    const Simd3 shear = simd3_mix(
        -1.6 * r_eff * (2 * s * s + s * t + 2 * t * t), simd3_reject(du, e), simd_all(0.8),
        simd3_cross(simd3_mix(couple_1, one->spin, couple_2, two->spin), e));
    const Simd own = 3.2 * r_eff, other = 0.8 * r_eff * r_1 * r_2;
    const Simd3 twist_1 = simd3_sub(simd3_mix(own * r_1 * r_1, spin_1, other, spin_2),
                                    simd3_scale(0.8 * couple_1, e_cross_du));
    const Simd3 twist_2 = simd3_sub(simd3_mix(own * r_2 * r_2, spin_2, other, spin_1),
                                    simd3_scale(0.8 * couple_2, e_cross_du));

    const Simd least_2 = two->smallest_gap, least_1 = simd_if(wall, least_2, one->smallest_gap);
    const bool shared = rule == MIN_GAP_PAIR;
    const Singularity on_1 = singularity(pair->gap, shared ? 0.5 * (least_1 + least_2) : least_1);
    const Singularity on_2 = shared ? on_1 : singularity(pair->gap, least_2);

    const double scale = M_PI * viscosity;
    const Simd squeeze = 6 * scale * r_eff * r_eff, parting = simd3_dot(du, e);
    const Simd bearable = (FILM_MASS_SHARE / dt) / (one->inverse_mass + two->inverse_mass);
    const Simd normal_1 = film_force(squeeze * on_1.normal, bearable, parting, &film[0]);
    const Simd normal_2 =
        shared ? normal_1 : film_force(squeeze * on_2.normal, bearable, parting, &film[1]);
    if (shared)
        film[1] = film[0];

    const Simd log_1 = scale * on_1.tangential, log_2 = scale * on_2.tangential;
    return (PairLoad){
        {simd3_mix(normal_1, e, log_1, shear), simd3_scale(log_1, twist_1)},
        {simd3_negate(simd3_mix(normal_2, e, log_2, shear)), simd3_scale(log_2, twist_2)},
        {0}};
}

/* How fast the tangential lubrication can stop a grain's motion and its spin, per step, when it is
 * caged by films at the smallest gap: eight of its own size, or fewer and larger ones. */
typedef struct {
    double motion, spin;
} CageRates;

static inline CageRates cage_rates(const GrainModel *model, const Grain *grain)
{
    const double diameter = grain->diameter;
    const double closeness = fmax(0, log(TANGENTIAL_CUTOFF / smallest_gap(diameter)));
    const double rate =
        M_PI * model->viscosity * closeness * (diameter / 2) / grain_mass(model, grain);
    return (CageRates){13 * rate, 27 * rate};
}

#endif
