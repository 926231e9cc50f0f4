/* Whether a run is steady in a window. The verdict depends on the samples in the window alone, and
 * not on how the window was chosen. */
#ifndef SHEARBED_ANALYSIS_STEADINESS_H
#define SHEARBED_ANALYSIS_STEADINESS_H

#include "analysis/profiles.h"

/* In failed_tests: no drift was found, but the window is too noisy to rule out a large one. */
#define STEADINESS_NOISY 32

/* Sets steady and failed_tests, for so many samples from `first` on. Needs `moving`. If they are so
 * many `periods` of an oscillation, and not 0, each period counts as one sample. */
void steadiness_judge(Profiles *profiles, size_t first, size_t samples, size_t periods);

/* The tests that failed in either of two runs; NaN if neither tells. */
double steadiness_join(double failed_tests, double others);

/* "not steady", or "not known to be steady" if noise is all that has failed. */
const char *steadiness_verdict(double failed_tests);

/* The failed tests by name, as "flux,sorting", or in words. Both are "" for none or NaN. The caller
 * frees the text. */
char *steadiness_names(double failed_tests);
char *steadiness_explain(double failed_tests);

#endif
