/* Least squares of one form of the law through points, from a given start. */
#ifndef SHEARBED_RHEOLOGY_LEAST_SQUARES_H
#define SHEARBED_RHEOLOGY_LEAST_SQUARES_H

#include "rheology/fit_set.h"

typedef enum { FORM_MU, FORM_MU_WITH_CREEP, FORM_PHI } Form;

/* The points that one form is held against. */
typedef struct {
    Form form;
    bool logarithmic; /* y is ln mu */
    size_t count;
    double *J, *y;
    Range J_reached;
} Curve;

/* Takes the points that lie in the range and have the form's quantity. */
Curve curve_select(const Points *points, Form form, Range range, bool linear);
void curve_free(Curve *curve);

/* 1 - (residual sum of squares)/(total sum of squares); NaN if the points do not vary. */
double curve_r2(const Curve *curve, const Law *law);

/* The root mean square of the residuals; NaN without points. */
double curve_rms(const Curve *curve, const Law *law);

typedef struct {
    Coefficient items[COEFFICIENT_COUNT];
    size_t count;
} Unknowns;

typedef struct {
    Law law;
    double squares; /* the residual sum of squares; infinite if there is no solution */
    /* Of each unknown, or of its logarithm if it is a scale, per unit variance of the residuals.
     * Infinite where the unknowns depend on each other. */
    double variance[COEFFICIENT_COUNT];
} Solution;

/* The nearest minimum without a negative friction. There must be at least as many points as
 * unknowns. */
Solution curve_solve(const Curve *curve, const Unknowns *unknowns, const Law *start);

#endif
