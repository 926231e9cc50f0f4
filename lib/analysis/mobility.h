/* Whether a bed moves, how deep, and how much it carries. All follows from its mean profiles. */
#ifndef SHEARBED_ANALYSIS_MOBILITY_H
#define SHEARBED_ANALYSIS_MOBILITY_H

#include "analysis/profiles.h"

/* Sets above_cut, reversed and moving. */
void profiles_complete(Profiles *profiles);

/* Sets flux_viscous, mobile_depth and relative_gradient. */
void profiles_find_transport(Profiles *profiles);

#endif
