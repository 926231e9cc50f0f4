/* Samples of a run or a bed, from wherever they are kept. */
#ifndef SHEARBED_ANALYSIS_SAMPLE_SOURCE_H
#define SHEARBED_ANALYSIS_SAMPLE_SOURCE_H

#include "experiment/parameters.h"
#include "experiment/sample.h"
#include "packing/packing.h"

typedef struct {
    const char *name;                /* for messages */
    const Packing *packing;          /* the grains are those of the sample last read */
    const RunParameters *parameters; /* zero for a bed */
    size_t planes;                   /* of the fluid's means; 0 for a bed */
    size_t sample_count;

    /* The sample lasts until the next is read. */
    bool (*read)(void *context, size_t index, SimulationSample *sample, Error *error);
    void *context;
} SampleSource;

#endif
