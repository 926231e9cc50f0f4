/* How the coefficients vary from bed to bed. */
#ifndef SHEARBED_RHEOLOGY_TRENDS_H
#define SHEARBED_RHEOLOGY_TRENDS_H

#include "rheology/fit_set.h"

Trend trend_find(const FitSet *fits, Coefficient coefficient);

/* The law that the trends give for this phi_m, as the paper forms its correlations: straight lines
 * for some coefficients, and means for the rest. */
Law trends_law(const Trend trends[COEFFICIENT_COUNT], double phi_m);

#endif
