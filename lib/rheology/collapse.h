/* Whether runs at different Shields numbers follow one mu(J), as a local rheology must. */
#ifndef SHEARBED_RHEOLOGY_COLLAPSE_H
#define SHEARBED_RHEOLOGY_COLLAPSE_H

#include "rheology/fit_set.h"

/* Sets collapse and collapse_spread; both stay NaN if the runs have one Shields number. */
void collapse_judge(const BedFit *runs, size_t count, const FitSet *fits, Findings *findings);

#endif
