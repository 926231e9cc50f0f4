/* One stage of the fit: the best coefficients of one form, found without starting values.
 *
 * Each form has one scale of J and is nearly linear in its other coefficients. So the scale is
 * stepped through its whole range, the others are solved for at each step, and the best step is
 * refined. The other steps show which values fit about as well. */
#ifndef SHEARBED_RHEOLOGY_FIT_STAGE_H
#define SHEARBED_RHEOLOGY_FIT_STAGE_H

#include "rheology/least_squares.h"

/* Where J_f, J_c or K_n is sought. */
Range stage_search_range(Coefficient scale);

/* Sets the unknowns in `law`; to NaN if there are too few points or a held coefficient is NaN.
 *
 * Unless `estimates` is NULL it sets theirs too: standard errors from the residuals, and intervals
 * that hold every value that fits at this confidence. The interval of a scale that could as well
 * lie beyond its search range is infinite. */
void stage_fit(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
               Estimate estimates[COEFFICIENT_COUNT]);

/* Likewise, but only goes downhill from `law`, and so takes any number of scales. */
void stage_refine(const Curve *curve, const Unknowns *unknowns, double confidence, Law *law,
                  Estimate estimates[COEFFICIENT_COUNT]);

/* value -+ width, or for a scale value x exp(-+ width) */
Range interval_around(Coefficient coefficient, double value, double width);

#endif
