/* The fluid in one rank's box, between walls and around moving spheres. */
#ifndef SHEARBED_FLUID_FLUID_H
#define SHEARBED_FLUID_FLUID_H

#include "domain/decomposition.h"
#include "domain/fixed_point.h"
#include "fluid/links.h"
#include "fluid/refill.h"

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
    Vec3 lid_velocity;              /* with a part along z, the lid lets fluid out */
    Scratch obstacles, link_places; /* the kernel's */
} Fluid;

/* To start: create it, set its solid mask and populations, and call fluid_link(). */
bool fluid_create(Fluid *fluid, Messages *messages, const Decomposition *domains,
                  Precision precision, double viscosity, double lid_speed, Error *error);
void fluid_link(Fluid *fluid);
void fluid_free(Fluid *fluid);

/* Collective. A step is these three, in this order. */

/* Brings what arrives from beyond the box: from neighbours, periodic faces and walls. */
void fluid_close_box(Fluid *fluid);

/* Treats the links, streams and collides, and gives the load on each sphere from this rank's links.
 * False if a cell broke the speed limit or turned non-finite; *unstable is then the worst. */
bool fluid_sweep(Fluid *fluid, const Sphere *spheres, size_t count, FixedLoad *loads,
                 Cell *unstable);

/* Follows the spheres' move. The changes are in order of z, y and x, one for a cell at most. */
void fluid_change_mask(Fluid *fluid, const Sphere *spheres, const CellChange *changes,
                       size_t count);

#endif
