/* A cell for grains without weight, sheared evenly between two rough walls. Each wall is a slab of
 * frozen grains that moves with the floor or the lid, and lets the fluid through. */
#ifndef SHEARBED_EXPERIMENT_RHEOMETER_H
#define SHEARBED_EXPERIMENT_RHEOMETER_H

#include "experiment/apparatus.h"

extern const Apparatus RHEOMETER;

/* P = η γ̇/J at the J that is aimed at. */
double rheometer_pressure(const SimulationSetup *setup);

#endif
