/* One point of a sand's law, from the samples of a rheometer's core. */
#ifndef SHEARBED_ANALYSIS_POINT_H
#define SHEARBED_ANALYSIS_POINT_H

#include "analysis/core.h"

/* Over less strain than this, grains keep their neighbours and the errors cannot be told. */
#define POINT_LEAST_STRAIN 2.0

typedef struct {
    double value, error; /* a standard error that allows for correlation in time, or NaN */
} Measured;

typedef struct {
    Measured J, mu; /* NaN unless the pressure is clearly above 0 */
    Measured phi, eta_s, eta_n;
    double correlation; /* of the errors of J and mu, which share the pressure */
    double freedom;     /* the errors' degrees of freedom */
    double strain;
    bool drifts; /* clearly */
    bool steady; /* it does not, and the window is calm enough to rule out a large drift */
} CorePoint;

/* The strain from the first of these samples to the last. */
double point_strain(const CoreSample *samples, size_t count);

/* How many samples belong to the start-up: at most half of them, but always one at step 0. */
size_t point_start_up(const CoreSample *samples, size_t count);

/* These two need at least one sample. `member` points into the first. */
CorePoint point_of(const CoreSample *window, size_t count, double viscosity);
Measured point_mean(const CoreSample *window, size_t count, const double *member);

#endif
