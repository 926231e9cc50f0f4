/* The numbers behind each figure, of a file that has the traits that the figure needs. */
#ifndef SHEARBED_PLOT_FIGURES_H
#define SHEARBED_PLOT_FIGURES_H

#include "options/settings.h"
#include "store/file.h"

typedef bool FigureData(FILE *out, StoreFile *file, const Settings *settings, Error *error);

FigureData plot_bed, plot_slice;
FigureData plot_profiles; /* of a file of profiles, or of a run or bed with profile's defaults */
FigureData plot_fit, plot_transport;

#endif
