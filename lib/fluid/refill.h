/* Gives populations to the cells that a sphere has left, by Grad's approximation from the sphere's
 * velocity and the moments of the fluid around them.
 *
 * A rank maps its halo too, so it knows which of its cells a neighbour will need. Their moments go
 * unasked, and no message goes where no cell was freed. */
#ifndef SHEARBED_FLUID_REFILL_H
#define SHEARBED_FLUID_REFILL_H

#include "fluid/halo.h"
#include "fluid/solid_mask.h"

typedef LIST(Moments) MomentList;

/* Empty when zeroed. */
typedef struct {
    MomentList offered[LATTICE_DIRECTIONS]; /* by the direction of the neighbour */
    size_t needed[LATTICE_DIRECTIONS];
    MomentList sent, received; /* all messages, one after another */
} Refill;

/* Collective. `freed` lists the cells of box and halo, in order of z, y and x. The mask does not
 * yet show them as fluid, but does show the cells that have just turned solid. */
void refill_cells(Refill *refill, Field *field, const SolidMask *mask, const Halo *halo,
                  const Sphere *spheres, const CellChange *freed, size_t count, Relaxation rates,
                  double body_force);

void refill_free(Refill *refill);

#endif
