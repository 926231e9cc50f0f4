/* Writes a trajectory: a new one, or one that trajectory_open() has opened to grow. */
#ifndef SHEARBED_STORE_TRAJECTORY_WRITER_H
#define SHEARBED_STORE_TRAJECTORY_WRITER_H

#include "store/trajectory.h"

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

/* The size of a run is that of its samples and its fixed part. */
double trajectory_sample_bytes(size_t grain_count, size_t planes);
double trajectory_fixed_bytes(size_t grain_count);

#endif
