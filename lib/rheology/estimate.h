/* A coefficient as it was found. */
#ifndef SHEARBED_RHEOLOGY_ESTIMATE_H
#define SHEARBED_RHEOLOGY_ESTIMATE_H

#include "rheology/points.h"

typedef enum {
    ORIGIN_UNDETERMINED, /* the value is NaN */
    ORIGIN_FITTED,
    ORIGIN_FIXED,     /* by the user, or by the dilute limit */
    ORIGIN_MEASURED,  /* taken from the input */
    ORIGIN_PREDICTED, /* by a published law */
    ORIGIN_COUNT,
} Origin;

/* "undetermined", "fitted", "fixed", "measured", "predicted" */
extern const char *const origin_names[ORIGIN_COUNT];

/* Where the points do not follow the law that a coefficient belongs to. All NaN if they do. */
typedef struct {
    Range J;
    double excess;  /* of those points over the law of the others: 0.1 is 10 % in mu or phi */
    double without; /* the coefficient of the others; NaN if they do not determine it */
} Misfit;

typedef struct {
    double value;
    double error;   /* one standard error, with the bias; NaN if there is none */
    Range interval; /* at the set's confidence level; NaN if there is none */
    Origin origin;
    double joint; /* its value if flow and creep are fitted together; NaN without creep */
    Misfit misfit;
} Estimate;

/* A value that is NaN is undetermined, whatever the origin given. */
Estimate estimate_without_error(double value, Origin origin);

/* Stretched to hold the value, if it is around the joint one. */
void estimate_set_interval(Estimate *estimate, Range interval);

/* How far the value lies from the joint one; 0 without that. Like an error, that of a scale is the
 * value times that of its logarithm. It adds to the error in quadrature. */
double estimate_bias(const Estimate *estimate, bool is_scale);

#endif
