/* Least squares of one model through points, from a given start. */
#ifndef SHEARBED_RHEOLOGY_LEAST_SQUARES_H
#define SHEARBED_RHEOLOGY_LEAST_SQUARES_H

#include "rheology/model.h"

/* A point, as a model sees it. */
typedef struct {
    double J, y;
    double error,
        J_error;        /* of the observable, and of J, each over its value; NaN or 0 if unknown */
    double weight;      /* of its residual: 1, or 1 over that's standard error */
    double correlation; /* as in a Point */
} CurvePoint;

/* The points that a model is held against. */
typedef struct {
    const Model *model;
    bool logarithmic; /* y is the logarithm of the observable */
    bool weighted;
    size_t count;
    CurvePoint *points;
    Range J_reached;
    double scatter; /* that each point has beyond its errors: relative, if y spans decades */
} Curve;

/* Takes the points that lie in the range and have the model's observable. They count alike. */
Curve curve_select(const Points *points, const Model *model, Range range, bool linear);
void curve_free(Curve *curve);

/* Weights the points by their errors, if any has one; a point without gets the largest. An error of
 * J counts through the slope of the law. `law` may be NULL for a first fit. */
void curve_weigh(Curve *curve, const Law *law);

/* The law's y less the point's, times its weight. */
double curve_residual(const Curve *curve, const Law *law, size_t i);

/* 1 - (residual sum of squares)/(total sum of squares); NaN if the points do not vary. */
double curve_r2(const Curve *curve, const Law *law);

/* The root mean square of the residuals; NaN without points. */
double curve_rms(const Curve *curve, const Law *law);

typedef struct {
    Law law;
    double squares; /* the residual sum of squares; infinite if there is no solution */
    /* Of each unknown, or of its logarithm if it is a scale, per unit variance of the residuals.
     * Infinite where the unknowns depend on each other. */
    double variance[MOST_COEFFICIENTS];
} Solution;

/* The nearest minimum without a negative friction. There must be at least as many points as
 * unknowns. */
Solution curve_solve(const Curve *curve, const Unknowns *unknowns, const Law *start);

#endif
