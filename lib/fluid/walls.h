/* Floor and lid: half-way bounce-back, at a velocity of their own, or a free surface. */
#ifndef SHEARBED_FLUID_WALLS_H
#define SHEARBED_FLUID_WALLS_H

#include "domain/box.h"
#include "domain/fixed_point.h"
#include "fluid/field.h"
#include "fluid/solid_mask.h"

typedef struct {
    Vec3 velocity;
    WallSide side;
    bool slips; /* it is a mirror, and so takes no momentum along itself */
} Wall;

/* Returns to the cells next to a wall what they sent into it. */
void wall_reflect(Field *field, Wall wall);

/* Adds the momentum that the fluid cells' leaving values give to a wall. */
void wall_add_force(const Field *field, const SolidMask *mask, Wall wall, FixedSum force[3]);

#endif
