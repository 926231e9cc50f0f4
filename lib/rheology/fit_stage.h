/* One stage of a fit: the coefficients of one model, with their errors and intervals. */
#ifndef SHEARBED_RHEOLOGY_FIT_STAGE_H
#define SHEARBED_RHEOLOGY_FIT_STAGE_H

#include "rheology/estimate.h"
#include "rheology/least_squares.h"

/* A stage needs so many points more than it has unknowns. */
enum { SPARE_POINTS = 2 };

/* Sets the unknowns in `law`; to NaN if there are too few points or a held coefficient is NaN.
 *
 * Unless `estimates` is NULL it sets theirs too: standard errors from the residuals, and intervals
 * that hold every value that fits at this confidence. The interval of a scale that could as well
 * lie beyond its grid is infinite. */
void stage_fit(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
               Estimate estimates[]);

/* Likewise, but only goes downhill from `law`, and so takes any number of scales. */
void stage_refine(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
                  Estimate estimates[]);

#endif
