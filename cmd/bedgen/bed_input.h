/* Where bedgen's options say that the grains come from. */
#ifndef SHEARBED_BEDGEN_BED_INPUT_H
#define SHEARBED_BEDGEN_BED_INPUT_H

#include "origin.h"
#include "packing/packing.h"
#include "packing/sizes.h"

/* A log-normal, a sieve curve or a mixture, in cells and after its limits. In a laboratory case, a
 * sieve curve also sets --si-diameter. */
bool size_distribution(Settings *settings, Sizes *sizes, Error *error);

/* For an option that has no effect beside the option `source`: refuses it on the command line,
 * warns of it in the case that names the source, and does not hand it on. */
bool pass_over(Settings *settings, const char *name, const char *source, Error *error);

/* --lx or --ly in whole cells; NaN if it is not given. */
bool box_side(const Settings *settings, const char *name, double mean_diameter, double *side,
              Error *error);

/* The grains of one sample, at rest and wrapped into the box. Those that a run had fixed for their
 * height are free again. */
bool bed_read_sample(StoreFile *file, double step, Packing *packing, Error *error);

/* The packing of --from, in cells. Free it and its origin whatever the result. The settings inherit
 * the case of one of shearbed's own files. */
bool import_packing(Settings *settings, Packing *packing, Origin *origin, Error *error);

#endif
