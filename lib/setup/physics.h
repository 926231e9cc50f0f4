/* From the options to the lattice's parameters. */
#ifndef SHEARBED_SETUP_PHYSICS_H
#define SHEARBED_SETUP_PHYSICS_H

#include "experiment/parameters.h"
#include "options/settings.h"
#include "packing/cell.h"
#include "packing/densities.h"

typedef struct {
    double lx, ly;
    double diameter; /* 0 without grains */
    double height;   /* unless --bed-height says otherwise */
    Densities densities;
    CellMeasures cell; /* all 0 but in a rheometer */
} BedMeasures;

/* h_b in cells. */
double physics_bed_height(const Settings *settings, BedMeasures bed);

/* Starts the parameters with what every experiment has: the box's sides, the contacts' laws and the
 * rule for narrow gaps. */
bool physics_of_grains(const Settings *settings, BedMeasures bed, RunParameters *parameters,
                       Error *error);

/* Sets all but substeps, precision, sampling and checksum. `gap` is the clear fluid's height if the
 * options place no lid, or NaN to demand that they do. */
bool physics_derive(const Settings *settings, BedMeasures bed, double gap,
                    RunParameters *parameters, Error *error);

/* Makes the step of derived parameters --pace times as long. The fluid is clear above the bed and
 * above the centre of the highest fixed grain. */
bool physics_set_pace(const Settings *settings, double highest_fixed, RunParameters *parameters,
                      Error *error);

#endif
