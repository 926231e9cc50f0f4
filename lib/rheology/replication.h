/* Means over runs, in which the packing is the unit of replication. */
#ifndef SHEARBED_RHEOLOGY_REPLICATION_H
#define SHEARBED_RHEOLOGY_REPLICATION_H

#include "rheology/fit_set.h"

/* Runs of one seed, at several Shields numbers say, share their packing and count as one. If all
 * runs do, the scatter between them is all there is, and each is a group. */
typedef struct {
    const BedFit *runs;
    size_t run_count, packings, count;
    size_t *group; /* of each run; the caller frees it */
} Groups;

Groups group_by_packing(const BedFit *runs, size_t count);

/* What one run found, and its own standard error. Either is NaN if unknown. */
typedef struct {
    double value, error;
} Reading;

/* Of the groups that have a value. */
typedef struct {
    size_t count;
    double mean;
    double scatter_error; /* of the mean, from the scatter between the groups */
    double own_error;     /* what the runs' own errors give, were the seed to make no difference */
} Average;

/* There is a reading for each run. */
Average average_groups(const Groups *groups, const Reading *readings);

/* A few runs can agree by chance, more closely than the noise within each allows. So the larger
 * error counts, and the wider interval. */
double average_error(const Average *average);
double average_margin(const Average *average, double confidence);

#endif
