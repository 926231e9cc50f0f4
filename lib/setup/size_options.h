/* From bedgen's options to the sizes of grains and box. */
#ifndef SHEARBED_SETUP_SIZE_OPTIONS_H
#define SHEARBED_SETUP_SIZE_OPTIONS_H

#include "options/settings.h"
#include "packing/pour.h"

/* A log-normal, a sieve curve or a mixture, in cells and after its limits. In a laboratory case, a
 * sieve curve also sets --si-diameter. */
bool size_distribution(Settings *settings, Sizes *sizes, Error *error);

/* After that: how wide a cell is in the mm of the sieve curve; NaN without one. */
double sieve_cell_in_mm(const Settings *settings, const Sizes *sizes);

/* For an option that has no effect beside the option `source`: refuses it on the command line,
 * warns of it in the case that names the source, and does not hand it on. */
bool pass_over(Settings *settings, const char *name, const char *source, Error *error);

/* --lx or --ly in whole cells; NaN if it is not given. */
bool box_side(const Settings *settings, const char *name, double mean_diameter, double *side,
              Error *error);

/* Sets a new bed's sizes and amount, and the sides of its empty box. */
bool recipe_read(Settings *settings, Recipe *recipe, Packing *box, Error *error);

#endif
