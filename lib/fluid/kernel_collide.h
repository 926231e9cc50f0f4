/* The two-relaxation-time collision of one vector of cells. For opposite directions q and q̄,
 *
 *     even = (1 − ω⁺) (f + f̄)/2 + ω⁺ w (δρ − 1.5 u² + 4.5 (c·u)²)
 *     odd  = (1 − ω⁻) (f − f̄)/2 + ω⁻ 3 w c·u
 *     f* = even + odd,   f̄* = even − odd
 */
#ifndef SHEARBED_FLUID_KERNEL_COLLIDE_H
#define SHEARBED_FLUID_KERNEL_COLLIDE_H

#include "fluid/kernel_vector.h"

/* With w = 1/36; directions along an axis have twice that. */
typedef struct {
    Real even_kept, even_gain; /* (1 − ω⁺)/2, ω⁺ w */
    Real odd_kept, odd_gain;   /* (1 − ω⁻)/2, 3 ω⁻ w */
} Collision;

/* Rounded each on its own, the four factors would gain or lose a part in 1e8 of the momentum in
 * every step of single precision, which across a gap of 150 cells shifts the stress by a part in
 * 1000. So the gains are rounded a little further, to where the factors that conserve mass and
 * momentum are exact. */
static inline Collision collision_of(Relaxation rates)
{
    const double quantum = REAL_EPSILON / 8;
    const double even_gain = quantum * rint(rates.even / 36 / quantum);
    const double odd_gain = quantum * rint(rates.odd / 12 / quantum);
    return (Collision){(Real)fma(-18, even_gain, 0.5), (Real)even_gain,
                       (Real)fma(-6, odd_gain, 0.5), (Real)odd_gain};
}

/* Adding −0 changes nothing, so the compiler drops it: sums start from it. */
#define EMPTY_SUM reals_all((Real)-0.0)

KERNEL_INLINE Reals add_signed(Reals sum, int sign, Reals term)
{
    return sign > 0 ? sum + term : sign < 0 ? sum - term : sum;
}

/* `cells` points at their resting values; the other two offsets of a pair are ±arriving[q]. Each
 * result goes where its opposite came from. Returns u². */
KERNEL_INLINE Reals collide(const Collision *collision, Real *cells, const ptrdiff_t *arriving)
{
    const Reals resting = *(Reals *)cells;
    Reals sum[REST], difference[REST], density = resting;
    Reals3 u = {EMPTY_SUM, EMPTY_SUM, EMPTY_SUM};
    UNROLLED for (int q = 0; q < REST; q++)
    {
        const Reals f = *(Reals *)(cells + arriving[q]), f_bar = *(Reals *)(cells - arriving[q]);
        sum[q] = f + f_bar;
        difference[q] = f - f_bar;
        density += sum[q];
        u.x = add_signed(u.x, LATTICE[q][0], difference[q]);
        u.y = add_signed(u.y, LATTICE[q][1], difference[q]);
        u.z = add_signed(u.z, LATTICE[q][2], difference[q]);
    }

    const Reals speed_squared = reals3_dot(u, u);
    const Reals isotropic = collision->even_gain * (density - (Real)1.5 * speed_squared);
    *(Reals *)cells = 2 * collision->even_kept * resting + 12 * isotropic;
    UNROLLED for (int q = 0; q < REST; q++)
    {
        const int *c = LATTICE[q];
        const Real weight = c[0] * c[0] + c[1] * c[1] + c[2] * c[2] == 1 ? 2 : 1;
        const Reals cu =
            add_signed(add_signed(add_signed(EMPTY_SUM, c[0], u.x), c[1], u.y), c[2], u.z);
        const Reals even =
            collision->even_kept * sum[q] +
            ((Real)4.5 * weight * collision->even_gain * cu * cu + weight * isotropic);
        const Reals odd = collision->odd_kept * difference[q] + weight * collision->odd_gain * cu;
        *(Reals *)(cells - arriving[q]) = even + odd;
        *(Reals *)(cells + arriving[q]) = even - odd;
    }
    return speed_squared;
}

#endif
