/* What --onto pours onto, and what the layered bed hands on. */
#ifndef SHEARBED_BEDGEN_ONTO_H
#define SHEARBED_BEDGEN_ONTO_H

#include "origin.h"
#include "packing/pour.h"

typedef struct {
    Packing bed;
    Origin origin;
    Case old_case;
    char *layer; /* the options that describe the new grains */
} Onto;

/* Reads the bed, and lays its case under the settings. Free `onto` whatever the result. */
bool onto_read(Settings *settings, Onto *onto, Error *error);

/* Sets the sizes and the density of the new grains, and what they fall onto. Lengths in d or in mm
 * are measured by the old ones. */
bool onto_complete_recipe(Settings *settings, Onto *onto, Recipe *recipe, Error *error);

/* Replaces bedgen's own options in the settings, so call it when they have done their work. */
void onto_hand_on(Onto *onto, Settings *settings);

void onto_free(Onto *onto);

#endif
