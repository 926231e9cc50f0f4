/* bedgen for a rheometer. */
#ifndef SHEARBED_BEDGEN_RHEOMETER_H
#define SHEARBED_BEDGEN_RHEOMETER_H

#include "options/settings.h"
#include "packing/packing.h"

/* Packs the cell, and puts the J and φ that it is packed for into the settings. */
bool pack_rheometer(Settings *settings, Packing *packing, Error *error);

#endif
