/* Brings the grains of a rheometer near their steady state, cheaply and without the lattice.
 *
 * In a fluid, φ can change only as fast as the pores drain, and then not evenly. Here the whole gap
 * is stretched alike, so the packing stays even and finds its φ within a strain of about 1. */
#ifndef SHEARBED_PACKING_PILOT_H
#define SHEARBED_PACKING_PILOT_H

#include "packing/cell.h"

/* Shakes the free grains like a gas of hard spheres, while the walls close to this φ in the core.
 * That is at most PILOT_DENSEST_GAS, above which equal spheres freeze. */
#define PILOT_DENSEST_GAS 0.49
bool pilot_shake(Packing *packing, double phi, gsl_rng *random, Error *error);

typedef struct {
    GrainModel model;
    double shear_rate, strain;
    double viscous_number; /* held, unless φ is */
    double phi;            /* in the core; NaN to hold the pressure */
    bool ends_at_mean;     /* of the gap, which is to be held from now on */
} PilotShear;

/* Means over the second half. */
typedef struct {
    double viscous_number, phi;
} PilotResult;

/* Shears the grains, with their contacts, their lubrication and a drag towards the even flow. They
 * end at rest, with x and y in the box. */
bool pilot_shear(Packing *packing, const PilotShear *shear, PilotResult *result, Error *error);

#endif
