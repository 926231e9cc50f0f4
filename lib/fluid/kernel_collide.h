/* The two-relaxation-time collision of one vector of cells. For opposite directions q and q̄,
 *
 *     even = (1 − ω⁺) (f + f̄)/2 + ω⁺ w (δρ − 1.5 u² + 4.5 (c·u)²)
 *     odd  = (1 − ω⁻) (f − f̄)/2 + ω⁻ 3 w c·u
 *     f* = even + odd,   f̄* = even − odd
 *
 * A body force G along x (Guo et al. 2002) makes u = Σ f c + G/2, and adds
 *
 *     to even  (1 − ω⁺/2) w G (9 c_x c·u − 3 u_x),     to odd  (1 − ω⁻/2) 3 w G c_x
 *
 * A source of mass S adds w S to even. Where `forced` is a parameter it is a constant, so a run
 * with neither pays nothing. */
#ifndef SHEARBED_FLUID_KERNEL_COLLIDE_H
#define SHEARBED_FLUID_KERNEL_COLLIDE_H

#include "fluid/kernel_prefetch.h"

/* With w = 1/36; directions along an axis have twice that. */
typedef struct {
    Real even_kept, even_gain;                /* (1 − ω⁺)/2, ω⁺ w */
    Real odd_kept, odd_gain;                  /* (1 − ω⁻)/2, 3 ω⁻ w */
    Real square_gain;                         /* 4.5 ω⁺ w */
    Real half_force, even_source, odd_source; /* G/2, 3 (1 − ω⁺/2) w G, 3 (1 − ω⁻/2) w G */
    Real mass_source;                         /* w S */
} Collision;

/* Rounded each on its own, the four factors would gain or lose a part in 1e8 of the momentum in
 * every step of single precision, which across a gap of 150 cells shifts the stress by a part in
 * 1000. So the gains are rounded a little further, to where the factors that conserve mass and
 * momentum are exact. */
static inline Collision collision_of(Relaxation rates, double force)
{
    const double quantum = REAL_EPSILON / 8;
    const double even_gain = quantum * rint(rates.even / 36 / quantum);
    const double odd_gain = quantum * rint(rates.odd / 12 / quantum);
    return (Collision){.even_kept = (Real)fma(-18, even_gain, 0.5),
                       .even_gain = (Real)even_gain,
                       .odd_kept = (Real)fma(-6, odd_gain, 0.5),
                       .odd_gain = (Real)odd_gain,
                       .square_gain = (Real)(4.5 * even_gain),
                       .half_force = (Real)(force / 2),
                       .even_source = (Real)((1 - rates.even / 2) * force / 12),
                       .odd_source = (Real)((1 - rates.odd / 2) * force / 12)};
}

/* What a vector of cells relaxes towards. */
typedef struct {
    Reals3 u;
    Reals speed_squared;
    Reals isotropic; /* ω⁺ w (δρ − 1.5 u²) */
} Target;

/* Where the populations of a vector of cells arrive. There are more of them than registers, but
 * each is one of five rows plus one of four steps, which an instruction adds for free. */
typedef struct {
    char *level[3], *below, *above;     /* of c = (0, −1 to 1, 0), (0, 0, −1) and (0, 0, 1) */
    ptrdiff_t west, east, south, north; /* bytes; the last two hold above and below */
} Lines;

ALWAYS_INLINE Reals *line_at(const Lines *lines, int q)
{
    const int *c = LATTICE[q];
    char *row = c[2] < 0 ? lines->below : c[2] > 0 ? lines->above : lines->level[c[1] + 1];
    const ptrdiff_t along_y = c[2] == 0 || c[1] == 0 ? 0 : c[1] < 0 ? lines->south : lines->north;
    return (Reals *)(row + (c[0] < 0 ? lines->west : c[0] > 0 ? lines->east : along_y));
}

ALWAYS_INLINE Lines lines_of(const Field *field, Real *cells)
{
    const ptrdiff_t *at = field->arriving;
    const ptrdiff_t east = at[10] * REAL_BYTES, north = (at[18] - at[16]) * REAL_BYTES;
    return (Lines){{(char *)(cells + at[6]), (char *)cells, (char *)(cells + at[12])},
                   (char *)(cells + at[2]),
                   (char *)(cells + at[16]),
                   -east,
                   east,
                   -north,
                   north};
}

/* Hides the rows from the compiler, which would otherwise keep all 19 addresses, in memory. */
ALWAYS_INLINE void lines_hide(Lines *lines)
{
    __asm__(""
            : "+r"(lines->level[0]), "+r"(lines->level[1]), "+r"(lines->level[2]),
              "+r"(lines->below), "+r"(lines->above));
}

ALWAYS_INLINE void lines_advance(Lines *lines, ptrdiff_t bytes)
{
    UNROLLED for (int y = 0; y < 3; y++) lines->level[y] += bytes;
    lines->below += bytes;
    lines->above += bytes;
    lines_hide(lines);
}

/* The sums follow the order of LATTICE, and share their parts. */
ALWAYS_INLINE Target find_target(const Collision *collision, const Lines *lines)
{
#define F(q) (*line_at(lines, q))
    const Reals south_down = F(0), west_down = F(1), east_down = F(3), north_down = F(4);
    const Reals down = (south_down + north_down) + (west_down + east_down) + F(2);
    Reals x = east_down - west_down, y = north_down - south_down;
    const Reals south_up = F(14), west_up = F(15), east_up = F(17), north_up = F(18);
    const Reals up = (south_up + north_up) + (west_up + east_up) + F(16);
    x += east_up - west_up;
    y += north_up - south_up;
    const Reals south_west = F(5), south_east = F(7), north_west = F(11), north_east = F(13);
    const Reals south = south_west + south_east + F(6), north = north_west + north_east + F(12);
    const Reals west = F(8), east = F(10);
    const Reals3 u = {x + ((south_east - south_west) + (north_east - north_west) + (east - west)),
                      y + (north - south), up - down};
    const Reals density = (down + up) + (south + north) + (west + east + F(9));
    const Reals speed_squared = reals3_dot(u, u);
#undef F
    return (Target){u, speed_squared, collision->even_gain * (density - (Real)1.5 * speed_squared)};
}

/* The same under a body force, or with a source. */
ALWAYS_INLINE Target force_target(const Collision *collision, Target target)
{
    const Reals ux = target.u.x + collision->half_force;
    const Reals added_square = collision->half_force * (ux + target.u.x);
    return (Target){
        {ux, target.u.y, target.u.z},
        target.speed_squared + added_square,
        target.isotropic -
            ((Real)1.5 * collision->even_gain * added_square + collision->even_source * ux) +
            collision->mass_source};
}

/* `weight` is 36 w. */
ALWAYS_INLINE void relax_pair(const Collision *collision, const Lines *lines, int q, Reals cu,
                              Real weight, Reals isotropic, bool forced)
{
    Reals *forth = line_at(lines, q), *back = line_at(lines, opposite(q));
    const Reals f = *forth, f_bar = *back;
    Reals even = collision->even_kept * (f + f_bar) +
                 (weight * collision->square_gain * cu * cu + isotropic);
    Reals odd = collision->odd_kept * (f - f_bar) + weight * collision->odd_gain * cu;
    if (forced && LATTICE[q][0] != 0) {
        /* The source can be less than the last digit of odd. Added to a product before that is
         * rounded, it still counts in the mean. */
        const Real share = weight * (Real)LATTICE[q][0];
        even += 3 * share * collision->even_source * cu;
        odd = collision->odd_kept * (f - f_bar) +
              (weight * collision->odd_gain * cu + share * collision->odd_source);
    }
    *back = even + odd;
    *forth = even - odd;
}

/* Each result goes where its opposite came from. The requests for the next tile are spread out
 * between them. */
ALWAYS_INLINE void relax(const Collision *collision, const Lines *lines, const Target *target,
                         bool forced, const Prefetch *prefetch)
{
    const Reals3 u = target->u;
    const Reals diagonal = target->isotropic, axial = diagonal + diagonal;
    Reals *resting = line_at(lines, REST);
    *resting = 2 * collision->even_kept * *resting + 12 * diagonal;
    prefetch_piece(prefetch, 1);
    relax_pair(collision, lines, 10, u.x, 2, axial, forced);
    prefetch_piece(prefetch, 2);
    relax_pair(collision, lines, 12, u.y, 2, axial, forced);
    prefetch_piece(prefetch, 3);
    relax_pair(collision, lines, 16, u.z, 2, axial, forced);
    prefetch_piece(prefetch, 4);
    relax_pair(collision, lines, 11, u.y - u.x, 1, diagonal, forced);
    prefetch_piece(prefetch, 5);
    relax_pair(collision, lines, 13, u.y + u.x, 1, diagonal, forced);
    prefetch_piece(prefetch, 6);
    relax_pair(collision, lines, 14, u.z - u.y, 1, diagonal, forced);
    prefetch_piece(prefetch, 7);
    relax_pair(collision, lines, 15, u.z - u.x, 1, diagonal, forced);
    prefetch_piece(prefetch, 8);
    relax_pair(collision, lines, 17, u.z + u.x, 1, diagonal, forced);
    prefetch_piece(prefetch, 9);
    relax_pair(collision, lines, 18, u.z + u.y, 1, diagonal, forced);
}

#endif
