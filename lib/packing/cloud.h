/* The loose cloud of grains from which a bed is poured. */
#ifndef SHEARBED_PACKING_CLOUD_H
#define SHEARBED_PACKING_CLOUD_H

#include "grains/grain.h"
#include "packing/sizes.h"

#include <gsl/gsl_rng.h>

/* Fills `grains` with a sample of the distribution, at rest at the origin, the coarsest first. */
void cloud_draw(const Sizes *sizes, Grain *grains, size_t count);

/* Puts drawn grains at random places above the floor, none touching another, and gives each
 * component of their velocities a random value within ±speed. They fit the box: see
 * dem_check_box(). */
void cloud_scatter(Grain *grains, size_t count, double lx, double ly, double speed,
                   gsl_rng *random);

/* In the order of the choices of --grading. */
typedef enum { GRADING_MIXED, GRADING_COARSE_UP, GRADING_FINE_UP } Grading;

/* The same, with the sizes in this order over height. Grains of one size stay mixed. */
void cloud_scatter_graded(Grain *grains, size_t count, Grading grading, double lx, double ly,
                          double speed, gsl_rng *random);

#endif
