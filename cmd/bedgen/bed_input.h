/* Where bedgen's options say that the grains come from. */
#ifndef SHEARBED_BEDGEN_BED_INPUT_H
#define SHEARBED_BEDGEN_BED_INPUT_H

#include "origin.h"
#include "packing/packing.h"
#include "setup/size_options.h"

/* The grains of one sample, at rest and wrapped into the box. Those that a run had fixed for their
 * height are free again. */
bool bed_read_sample(StoreFile *file, double step, Packing *packing, Error *error);

/* The packing of --from, in cells. Free it and its origin whatever the result. The settings inherit
 * the case of one of shearbed's own files. */
bool import_packing(Settings *settings, Packing *packing, Origin *origin, Error *error);

#endif
