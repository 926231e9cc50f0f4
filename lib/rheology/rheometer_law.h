/* One law from a rheometer's points, each of which is a run of its own. */
#ifndef SHEARBED_RHEOLOGY_RHEOMETER_LAW_H
#define SHEARBED_RHEOLOGY_RHEOMETER_LAW_H

#include "rheology/fitting.h"

/* A run reaches its J only within 30 %. So the law holds this factor beyond its outermost points,
 * and points within SAME_J of each other count as being at one J. */
#define J_MARGIN 1.5
#define SAME_J 2.0

/* As an input gives it. */
typedef struct {
    Point point;
    double sand, friction; /* NaN if unknown */
    size_t line;           /* in a table; 0 for profiles */
} RheometerPoint;

typedef LIST(RheometerPoint) RheometerPoints;

/* Whether profile's reasons to distrust it matter to a law. A point that has only missed its J is
 * as good as any at the J that it reached. */
bool rheometer_distrusts(const Point *point);

/* Sorts them by J, and keeps one of a point that came several times. Gives the number that went. */
size_t rheometer_order_points(Points *points);

/* The number of different J among ordered points, without those left out. */
size_t rheometer_levels(const Points *points, Range flow_range);

/* How many of mu's coefficients a fitted bed did not hold. It needs as many different J. */
size_t rheometer_mu_unknowns(const BedFit *bed);

/* Fits the bed's ordered points, and sets its estimates, curve, counts and findings. */
Doubts rheometer_fit(const FitSettings *settings, BedFit *bed);

/* Sets the bands of a fitted bed. They follow from what a file of the fit holds. */
void rheometer_find_bands(Range flow_range, double confidence, BedFit *bed);

#endif
