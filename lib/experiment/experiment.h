/* An experiment: what is done to the grains and the fluid in their box. In lattice units.
 *
 * These numbers are all that tells one experiment from another. kinds.h says what follows from
 * them: its scales, its groups of grains, and how it is measured. */
#ifndef SHEARBED_EXPERIMENT_EXPERIMENT_H
#define SHEARBED_EXPERIMENT_EXPERIMENT_H

#include "grains/grain.h"

/* For the fluid. Grains meet a solid wall either way. */
typedef enum { SURFACE_SOLID, SURFACE_FREE } Surface;

typedef struct {
    Surface surface;
    double speed; /* along x */
} Boundary;

/* With a period, the gradient and the walls' speeds are the amplitudes of a sine. */
typedef struct {
    double gradient; /* −dp/dx */
    double period;   /* steps; 0 if the drive is steady */
    double start;    /* how far into a period step 0 is, in steps */
    double slope;    /* degrees; it tilts the grains' weight towards +x, and does not oscillate */
} Drive;

/* All 0 for a bed. */
typedef struct {
    double viscous_number; /* the J that is aimed at */
    double load;           /* P on the upper wall; 0 if the volume is held */
    double bottom, top;    /* the walls' inner faces, as they were packed */
    double grain_size;     /* D, the mean diameter by volume */
} Rheometer;

typedef struct {
    Boundary walls[WALL_COUNT];
    Drive drive;
    Rheometer rheometer;
    double bed_height; /* of the flat bed that the scales and the first flow refer to */
    double fix_below;  /* grains whose centres start lower make the floor rough */
} Experiment;

/* The sine's argument over 2π, at a time in steps; 0 for a steady drive. */
double drive_phase(const Drive *drive, double time);

/* √(2ν/ω), the depth that an oscillation reaches from a wall. */
double drive_stokes_layer(const Drive *drive, double viscosity);

Forcing experiment_forcing(const Experiment *experiment, double time);

#endif
