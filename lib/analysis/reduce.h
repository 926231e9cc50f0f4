/* Reduces samples to profiles. It holds one sample of grains at a time, and a few numbers for
 * each plane of each sample. */
#ifndef SHEARBED_ANALYSIS_REDUCE_H
#define SHEARBED_ANALYSIS_REDUCE_H

#include "analysis/profiles.h"
#include "analysis/sample_source.h"

/* NaN leaves the choice to reduce(). */
typedef struct {
    double from, to;       /* t_ref */
    double cut, top_layer; /* cells */
    size_t blocks;
} Reduction;

/* In lattice units. Free the profiles whatever the result. */
bool reduce(SampleSource source, const Reduction *choices, Profiles *profiles, Error *error);

/* The smoothed planes of every sample, [time][z]; the parts of reduce() share them. */
typedef enum {
    RECORD_PHI,
    RECORD_FLUX,
    RECORD_NUMBER,
    RECORD_NUMBER_SIZE,
    RECORD_U,
    RECORD_COUNT
} Record;

typedef struct {
    double *values[RECORD_COUNT];
    size_t first, count; /* the samples in the window */
} Records;

/* Sets the means over the window, their blocks and errors, and J over time. */
void reduce_average(const Records *records, Profiles *profiles);

#endif
