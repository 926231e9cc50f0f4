/* The fluid in one rank's box, between walls and around moving spheres. */
#ifndef SHEARBED_FLUID_FLUID_H
#define SHEARBED_FLUID_FLUID_H

#include "domain/decomposition.h"
#include "domain/fixed_point.h"
#include "fluid/links.h"
#include "fluid/narrow_gaps.h"
#include "fluid/refill.h"
#include "fluid/walls.h"

/* Faster than this, the speed of sound, a flow has lost all meaning. */
#define FLUID_SPEED_LIMIT 0.57735

typedef LIST(char) Scratch;

typedef struct {
    Field field;
    SolidMask mask;
    Links links;
    Halo halo;
    Refill refill;
    Relaxation rates;
    NarrowGaps narrow_gaps;
    Wall walls[WALL_COUNT]; /* one with a velocity along z lets fluid through */
    double body_force;      /* along x, of the last collision or of the one under way */
    const double *sources;  /* mass that a collision adds to a cell, by plane of the box; or NULL */
    Scratch obstacles, link_places; /* the kernel's */
} Fluid;

/* To start: create it, set its walls, solid mask and populations, and call fluid_link(). */
bool fluid_create(Fluid *fluid, Messages *messages, const Decomposition *domains,
                  Precision precision, double viscosity, NarrowGaps narrow_gaps, Error *error);
void fluid_link(Fluid *fluid);
void fluid_free(Fluid *fluid);

/* A collision leaves the momentum half the body force ahead of the velocity. */
static inline Moments fluid_moments(const Fluid *fluid, Cell cell)
{
    Moments moments = field_moments(&fluid->field, cell);
    moments.velocity.x -= fluid->body_force / 2;
    return moments;
}

/* Adds what this rank's populations will give to floor and lid in the next step. */
void fluid_add_wall_forces(const Fluid *fluid, FixedSum floor[3], FixedSum lid[3]);

/* What the links of this rank give in a sweep. */
typedef struct {
    FixedLoad *on_spheres;  /* set, for each sphere */
    FixedLoad *from_planes; /* added to, for each plane of the box; NULL if not wanted */
} SweepLoads;

/* Collective. A step is these three, in this order. */

/* Brings what arrives from periodic faces and walls, and sends what leaves for the neighbours.
 * The sweep takes in theirs. */
void fluid_close_box(Fluid *fluid);

/* Treats the links, streams and collides. False if a cell broke the speed limit or turned
 * non-finite; *unstable is then the worst. */
bool fluid_sweep(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads,
                 Cell *unstable);

/* Whether an unstable cell lies where the rule for narrow gaps is the likely cause. */
bool fluid_blames_gap(const Fluid *fluid, Cell cell);

/* Follows the spheres' move. The changes are in order of z, y and x, one for a cell at most. */
void fluid_change_mask(Fluid *fluid, const Sphere *spheres, const CellChange *changes,
                       size_t count);

#endif
