/* What the parts of reduce() share. */
#ifndef SHEARBED_ANALYSIS_RECORDS_H
#define SHEARBED_ANALYSIS_RECORDS_H

#include "analysis/profiles.h"
#include "analysis/sample_source.h"

/* The smoothed planes of every sample, [time][z]. */
typedef enum {
    RECORD_PHI,
    RECORD_FLUX,
    RECORD_NUMBER,
    RECORD_NUMBER_SIZE,
    RECORD_U,
    RECORD_DRIFT_PHI,  /* phi and flux from this sample to the next in the window, by the */
    RECORD_DRIFT_FLUX, /* displacements of the grains that are not loose */
    RECORD_COUNT
} Record;

typedef struct {
    double *values[RECORD_COUNT];
    size_t first, count; /* the samples in the window */
} Records;

typedef struct {
    size_t from, to; /* samples */
} Span;

static inline Span block_span(const Records *records, size_t block, size_t blocks)
{
    return (Span){records->first + block * records->count / blocks,
                  records->first + (block + 1) * records->count / blocks};
}

/* Reads the window again, and sets the two records of the drift. */
bool record_drift(const SampleSource *source, const Profiles *profiles, Records *records,
                  Error *error);

/* Sets the means over the window, their blocks and errors, and J over time. */
void reduce_average(const Records *records, Profiles *profiles);

#endif
