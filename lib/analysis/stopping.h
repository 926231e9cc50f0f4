/* When a run is steady and precise enough to end.
 *
 * An estimated error scatters, and a run that ended at its first small value would report too small
 * a one. So the rule looks only now and then, and a run must pass twice, the second time when it is
 * half as long again. The verdict depends on the samples alone, so a resumed run ends alike. */
#ifndef SHEARBED_ANALYSIS_STOPPING_H
#define SHEARBED_ANALYSIS_STOPPING_H

#include "analysis/profiles.h"
#include "base/error.h"

typedef struct {
    double error;      /* relative: of a bed's grain flux, or the larger of a cell's μ and J */
    const char *hitch; /* why that cannot be relied on, after "the run is"; NULL if it can */
} Standing;

Standing standing_of(const Profiles *profiles);

/* The standing of a run's first samples. */
typedef bool Assessor(void *run, size_t sample_count, Standing *standing, Error *error);

/* False for a number of samples at which no run ends. */
bool stopping_looks_at(size_t sample_count);

/* Sets whether a run with so many samples ends, and if so its standing. */
bool stopping_decide(Assessor *assess, void *run, size_t sample_count, double goal, bool *ends,
                     Standing *standing, Error *error);

#endif
