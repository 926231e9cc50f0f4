/* The depths of a profile as points to fit. */
#ifndef SHEARBED_RHEOLOGY_PROFILE_POINTS_H
#define SHEARBED_RHEOLOGY_PROFILE_POINTS_H

#include "analysis/profiles.h"
#include "rheology/rheometer_law.h"

typedef struct {
    const Profiles *profiles;
    bool drop_noisy; /* from the resamples */
} ProfilePoints;

/* Those above the cut with a positive, finite J and mu. The caller frees the points. */
Measurements profile_points_measure(const ProfilePoints *selection);

/* The one point of a rheometer's profiles. */
RheometerPoint profile_points_core(const Profiles *profiles);

/* What the profiles tell of their run. */
Findings profile_findings(const Profiles *profiles);

/* Adds the state of the bed in the window that profiles in lattice units were made for. */
void profile_window_findings(const Profiles *profiles, Range window, Findings *findings);

/* Valid as long as `selection`. */
Blocks profile_points_blocks(const ProfilePoints *selection);

#endif
