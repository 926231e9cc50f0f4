/* Reduces samples to profiles. It holds one sample of grains at a time, and a few numbers for
 * each plane of each sample. */
#ifndef SHEARBED_ANALYSIS_REDUCE_H
#define SHEARBED_ANALYSIS_REDUCE_H

#include "analysis/classes.h"
#include "analysis/rheometry.h"
#include "analysis/sample_source.h"

/* By default the fluid's, but the grains' where fluid seeps through the bed. */
typedef enum { RATE_DEFAULT, RATE_FLUID, RATE_GRAINS } RateSource;

/* NaN leaves the choice to reduce(). */
typedef struct {
    double from, to;       /* t_ref */
    double cut, top_layer; /* cells */
    size_t blocks;
    RateSource rate;
    StressSource stress;
    ClassChoice classes;
    bool aims_at_phi; /* a rheometer that was given a phi, and so cannot miss its J */
} Reduction;

/* In lattice units. Free the profiles whatever the result. */
bool reduce(SampleSource source, const Reduction *choices, Profiles *profiles, Error *error);

#endif
