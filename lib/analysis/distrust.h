/* The reasons not to trust a rheometer's point. */
#ifndef SHEARBED_ANALYSIS_DISTRUST_H
#define SHEARBED_ANALYSIS_DISTRUST_H

#include "analysis/profiles.h"

/* Reason r counts 2^r in core_distrust. Files hold these numbers. */
typedef enum {
    DISTRUST_SLIP,
    DISTRUST_BAND,
    DISTRUST_ORDER,
    DISTRUST_SORTED,
    DISTRUST_SHORT,
    DISTRUST_UNSTEADY,
    DISTRUST_MISSED,
    DISTRUST_INERTIA,
    DISTRUST_SOFT,
    DISTRUST_UNLOADED,
    DISTRUST_COUNT
} Distrust;

/* False for NaN. */
bool distrust_has(double distrust, Distrust reason);

/* Short phrases, joined by commas; "" for 0 or NaN. The caller frees them. */
char *distrust_explain(double distrust);

/* One reason with its figure and its remedy. The caller frees it. */
char *distrust_advise(const Profiles *profiles, Distrust reason);

#endif
