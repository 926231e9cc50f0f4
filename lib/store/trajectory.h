/* Grains over time, in H5MD. A run has many samples, with the fluid's means; a bed, a checkpoint
 * and a field file have one, of grains alone. This reads them. */
#ifndef SHEARBED_STORE_TRAJECTORY_H
#define SHEARBED_STORE_TRAJECTORY_H

#include "analysis/sample_source.h"
#include "store/parameters_file.h"
#include "store/series.h"

typedef struct {
    StoreFile *file;          /* the caller's, which it closes after trajectory_free() */
    Packing packing;          /* the grains are those of the sample last read */
    RunParameters parameters; /* zero for a bed */
    size_t planes;            /* of the fluid's means; 0 unless this is a run */
    size_t sample_count;
    size_t indexed_count; /* at most so many were in the index when the file was opened */
    int64_t end_step;     /* where a run is to end */

    SeriesList series;
    double *row;             /* of the series last read or written */
    SimulationSample sample; /* owns the arrays of the one last read */
} Trajectory;

typedef enum { RUN_RUNNING, RUN_STOPPED, RUN_FAILED, RUN_FINISHED } RunState;

/* Of an open run, which is running while some other job holds the claim on its name. */
RunState trajectory_state(Trajectory *run);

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

/* For the writer too: sets `series` and `row`, from the file's format and the sizes. A run of an
 * older format goes on in that format. */
void trajectory_list_series(Trajectory *trajectory);

#endif
