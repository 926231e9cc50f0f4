/* The rules by which a coefficient is left undetermined. They hold for single and pooled laws. */
#ifndef SHEARBED_RHEOLOGY_DOUBTS_H
#define SHEARBED_RHEOLOGY_DOUBTS_H

#include "rheology/fit_set.h"

/* Why each coefficient is undetermined; NULL for the others. */
typedef struct {
    const char *reason[COEFFICIENT_COUNT];
} Doubts;

/* Each makes undetermined only what was fitted. This one, the coefficients of creep. */
void doubt_creep(BedFit *bed, const char *reason, Doubts *doubts);

/* Those two, unless mu_0 is clearly below mu_1. True if it is. */
bool doubt_absent_creep(BedFit *bed, Doubts *doubts);

/* A scale that the points do not straddle, and the friction beyond it. */
void doubt_extrapolation(const Points *points, Range flow_range, Range full_range, BedFit *bed,
                         Doubts *doubts);

/* Whatever has too wide an interval, and then creep without mu_1. */
void doubt_wide_intervals(BedFit *bed, const char *reason, Doubts *doubts);

#endif
