/* The numbers behind the figures of several subjects, which all offer what the figure needs. */
#ifndef SHEARBED_PLOT_OVERLAYS_H
#define SHEARBED_PLOT_OVERLAYS_H

#include "plot/subjects.h"

typedef bool OverlayData(FILE *out, const Subjects *subjects, const Settings *settings,
                         Error *error);

OverlayData overlay_profiles, overlay_laws, overlay_study;

#endif
