/* The interval of a law at any J, from a few points whose own errors do not tell all.
 *
 * The points depart from the fitted law by
 *
 *     (errors of the coefficients) + form(J) + point + (their stated errors).
 *
 * `form` is where the truth leaves the law's form: smooth in ln J, and the same for all seeds.
 * `point` is what the stated errors miss, such as the scatter between packings: each seed at each J
 * is one of its own. A dozen points cannot fix the sizes of these two. So every combination of
 * sizes counts, as far as it explains the points, as in a hierarchical model of a meta-analysis. */
#ifndef SHEARBED_RHEOLOGY_BAND_H
#define SHEARBED_RHEOLOGY_BAND_H

#include "rheology/least_squares.h"

typedef struct Band Band;

/* How far the truth may lie from a fitted value. All are in the curve's y, or for a scale in its
 * logarithm. */
typedef struct {
    double error; /* root mean square */
    double mean;
    Range interval; /* it need not hold 0, if the form does not fit */
} Offset;

/* Takes over the curve, whose weights are 1 over the stated errors unless it is not weighted.
 * NULL if the law has no value. */
Band *band_create(Curve curve, const Unknowns *unknowns, const Law *law, double confidence);
void band_free(Band *band);

Offset band_at(const Band *band, double J);
Offset band_of_coefficient(const Band *band, Coefficient unknown);

/* What a single point scatters beyond its stated error, most likely. */
double band_scatter(const Band *band);

#endif
