/* The best coefficients of a model, found without starting values.
 *
 * A model is nearly linear in all its coefficients but one. So that one is stepped through its
 * whole range, the others are solved for at each step, and the best step is refined. The other
 * steps show which values fit about as well. */
#ifndef SHEARBED_RHEOLOGY_SEARCH_H
#define SHEARBED_RHEOLOGY_SEARCH_H

#include "rheology/least_squares.h"

typedef struct {
    const CoefficientTraits *coefficients;
    Coefficient stepped;
    Grid grid;
    LIST(Solution) steps; /* none if that coefficient is held */
    Solution best;
} Search;

/* `held` gives the coefficients that are not among the unknowns. If `stepped` is one of those, the
 * others are only solved for from their starts. */
Search search_best(const Curve *curve, const Unknowns *unknowns, Law held, Coefficient stepped,
                   Grid grid);

/* The best solution stays. */
void search_free(Search *search);

/* What an unknown can be, at any step, with a sum of squares under the limit; NaN if there is no
 * such step. */
Range search_admit(const Search *search, Coefficient unknown, double limit);

/* Whether the first or the last step is under the limit. */
bool search_admits_end(const Search *search, double limit);

#endif
