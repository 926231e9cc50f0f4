/* The numbers behind each figure, of a file that has the traits that the figure needs. */
#ifndef SHEARBED_PLOT_FIGURES_H
#define SHEARBED_PLOT_FIGURES_H

#include "analysis/profiles.h"
#include "options/settings.h"
#include "packing/packing.h"
#include "rheology/fit_set.h"
#include "store/file.h"

typedef bool FigureData(FILE *out, StoreFile *file, const Settings *settings, Error *error);

FigureData plot_bed, plot_slice;
FigureData plot_profiles; /* of a file of profiles, or of a run or bed with profile's defaults */
FigureData plot_fit, plot_transport;

/* What the overlays and the movie share with them. */

/* Free the profiles whatever the result. */
bool plot_read_profiles(StoreFile *file, bool in_si, Profiles *profiles, Error *error);

/* The grains from the side, as the block $discs: x, z, radius, diameter and speed. */
void plot_discs(FILE *out, const Packing *packing);

/* As a bed's number of runs: it only lends its points to a figure. */
enum { NO_FIT_WAS_TRIED = 0 };

/* `laws` are those to draw beside them, as --laws lists them. */
bool plot_fit_set(FILE *out, const FitSet *fits, const char *laws, const Settings *settings,
                  Error *error);

#endif
