/* The depths of a profile as points to fit. */
#ifndef SHEARBED_RHEOLOGY_PROFILE_POINTS_H
#define SHEARBED_RHEOLOGY_PROFILE_POINTS_H

#include "analysis/profiles.h"
#include "rheology/fitting.h"

typedef struct {
    const Profiles *profiles;
    bool drop_noisy;
} Depths;

/* Those above the cut with a positive, finite J and mu. The caller frees the points. */
Measurements depths_measure(const Depths *depths);

/* Valid as long as `depths`. */
Blocks depths_blocks(const Depths *depths);

#endif
