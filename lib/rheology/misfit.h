/* Whether the points follow the form of the law at all, and where they do not. */
#ifndef SHEARBED_RHEOLOGY_MISFIT_H
#define SHEARBED_RHEOLOGY_MISFIT_H

#include "rheology/fitting.h"

/* Sets the misfit of each coefficient that the bed's fit in the flow range had to find. */
void misfit_judge(const Measurements *measured, const FitSettings *settings, BedFit *bed);

/* A finished fit again, without a range of J. It holds what the bed held, and needs no freeing. */
BedFit misfit_refit(const BedFit *bed, const FitSet *fits, Range J);

#endif
