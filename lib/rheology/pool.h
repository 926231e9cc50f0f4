/* One fit from several runs of one bed.
 *
 * The seed of the pour is the unit of replication: it changes the coefficients far more than more
 * time would. So each run is fitted alone, and the intervals come from the scatter between them. */
#ifndef SHEARBED_RHEOLOGY_POOL_H
#define SHEARBED_RHEOLOGY_POOL_H

#include "rheology/doubts.h"

/* The runs are at least two. Sets all of `pooled` but its name and its
 * scores. */
Doubts pool_runs(const BedFit *runs, size_t count, const FitSet *fits, BedFit *pooled);

#endif
