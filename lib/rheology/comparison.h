/* Beds beside each other, and beside the published laws. */
#ifndef SHEARBED_RHEOLOGY_COMPARISON_H
#define SHEARBED_RHEOLOGY_COMPARISON_H

#include "rheology/fit_set.h"

/* What is known to differ between the making of two beds' runs, their analyses and their fits,
 * beyond the packing and the Shields number; "" if nothing. The caller frees it. */
char *bed_differences(const BedFit *a, const BedFit *b);

/* Whether they are known to be pours of one recipe, and nothing else differs. */
bool bed_repeats_experiment(const BedFit *a, const BedFit *b);

/* Sets first_alike. The same data under another name, or in another form, are no second bed. */
void fit_set_find_repeats(FitSet *fits);

/* Finds the repeats, the scores and the trends, once the beds are fitted and the laws chosen. */
void fit_set_compare(FitSet *fits);

#endif
