/* Grains over time, in H5MD. A run has many samples, with the fluid's means; a bed, a checkpoint
 * and a field file have one, of grains alone. */
#ifndef SHEARBED_STORE_TRAJECTORY_H
#define SHEARBED_STORE_TRAJECTORY_H

#include "analysis/sample_source.h"
#include "store/dataset.h"
#include "store/parameters_file.h"

/* Position, step, time, velocity, spin and force; then the sampled quantities. */
enum { GRAIN_SERIES = 6, MOST_SERIES = GRAIN_SERIES + SAMPLED_COUNT };

typedef struct {
    StoreFile *file;          /* the caller's, which it closes after trajectory_free() */
    Packing packing;          /* the grains are those of the sample last read */
    RunParameters parameters; /* zero for a bed */
    size_t planes;            /* of the fluid's means; 0 unless this is a run */
    size_t sample_count;
    size_t indexed_count; /* at most so many were in the index when the file was opened */
    int64_t end_step;     /* where a run is to end */

    hid_t series[MOST_SERIES]; /* 0 for one that this file lacks */
    Chunking chunking[MOST_SERIES];
    double *buffer;
    SimulationSample sample; /* owns the arrays of the one last read */
} Trajectory;

typedef enum { RUN_RUNNING, RUN_STOPPED, RUN_FAILED, RUN_FINISHED } RunState;

/* Of an open run, which is running while some other job holds the claim on its name. */
RunState trajectory_state(Trajectory *run);

/* Lays out an empty trajectory in a new file. `parameters` is NULL for a bed. */
void trajectory_create(Trajectory *trajectory, StoreFile *file, const Packing *packing,
                       const RunParameters *parameters);

/* Readers see the sample only once it is whole. */
void trajectory_append(Trajectory *trajectory, const SimulationSample *sample);

/* Both of the above, for a file of one sample. */
void trajectory_write_single(StoreFile *file, const Packing *packing,
                             const RunParameters *parameters, int64_t step);

/* Of a run: keeps so many samples, and sets its end. */
void trajectory_rewind(Trajectory *trajectory, size_t sample_count, int64_t end_step);

/* Of a run: drops what lies beyond the last sample. */
void trajectory_trim(Trajectory *trajectory);

/* Free the trajectory whatever the result. */
bool trajectory_open(Trajectory *trajectory, StoreFile *file, Error *error);
void trajectory_free(Trajectory *trajectory);

/* The sample's arrays last until the next is read. All its numbers are finite, but for
 * quantities that the file is too old to have. */
bool trajectory_read(Trajectory *trajectory, size_t index, SimulationSample *sample, Error *error);

/* The index of the sample of that step, or for NaN of the last. */
bool trajectory_find(Trajectory *trajectory, double step, size_t *index, Error *error);

/* For analysis, which knows no files. */
SampleSource trajectory_source(Trajectory *trajectory);

/* The size of a run is that of its samples and its fixed part. */
double trajectory_sample_bytes(size_t grain_count, size_t planes);
double trajectory_fixed_bytes(size_t grain_count);

#endif
