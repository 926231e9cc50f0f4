/* What is fitted: mu and phi at several J. */
#ifndef SHEARBED_RHEOLOGY_POINTS_H
#define SHEARBED_RHEOLOGY_POINTS_H

#include "base/memory.h"

#include <math.h>

typedef struct {
    double low, high;
} Range;

static inline bool range_holds(Range range, double value)
{
    return value >= range.low && value <= range.high;
}

/* An end that is NaN counts as not there. */
static inline void range_widen(Range *range, Range other)
{
    *range = (Range){fmin(range->low, other.low), fmax(range->high, other.high)};
}

/* One depth of a profile, one run of a rheometer, or one row of a table. What was not measured is
 * NaN. */
typedef struct {
    double J, mu, phi;
    double z;                            /* height above the floor, in the input's unit */
    bool noisy;                          /* the shear rate cannot be told from noise */
    bool reversed;                       /* or it clearly runs against the stress */
    bool left_out;                       /* of the fit, because it is distrusted */
    double J_error, mu_error, phi_error; /* standard errors; NaN or 0 where there is none */

    /* Of a rheometer's point; 0 for others. */
    double correlation; /* of the errors of mu and J */
    double seed;
    double distrust; /* see analysis/distrust.h */
} Point;

static inline bool point_is_fitted(const Point *point, Range range)
{
    return !point->left_out && range_holds(range, point->J);
}

typedef LIST(Point) Points;

/* The member of a Point that a model is held against. */
typedef struct {
    const char *name;
    size_t value, error; /* offsets */
    bool spans_decades;  /* so it is fitted as its logarithm, unless the fit is linear */
    const char *absence; /* why there is no fit, if no point has it; may be NULL */
    bool is_correlated;  /* the point's correlation is that of its error */
} Observable;

static inline double point_member(const Point *point, size_t offset)
{
    return *(const double *)((const char *)point + offset);
}

#endif
