/* What a checkpoint keeps of its run, so that nothing that is written later can harm the run.
 *
 * A sample is never written twice, but the nodes of HDF5's index that lead to the last one are
 * changed in place by those that follow. After a crash any of their pages may be old or new, which
 * can cut off earlier samples too. The mark is a copy of these nodes, which a resume puts back. */
#ifndef SHEARBED_STORE_RUN_MARK_H
#define SHEARBED_STORE_RUN_MARK_H

#include "store/trajectory.h"

/* Zeroed, it marks nothing. */
typedef struct {
    uint64_t sample_count;
    uint64_t sample_sum; /* of the last, to tell whether the nodes still belong to the file */
    Pieces nodes;
    const char *run_path; /* as the job was given it; only written, and the run owns it */
} RunMark;

/* Of a run that is being written, as it now is in its file. Faults go to that file. */
RunMark run_mark_take(const Trajectory *run);
void run_mark_free(RunMark *mark);

/* Into and out of a checkpoint, which may have none. */
void run_mark_write(StoreFile *checkpoint, const RunMark *mark);
RunMark run_mark_read(StoreFile *checkpoint);

/* Opens a run of these parameters in order to go on from that step; `kept` are its samples up to
 * there. The file is not changed before trajectory_rewind(). A mark that does not fit, as after
 * h5repack, is ignored. */
bool run_open_at(Trajectory *run, const char *path, const RunParameters *parameters, int64_t step,
                 const RunMark *mark, size_t *kept, Error *error);

/* Opens a run that is being written a second time, to read it, even if it is bound for a pipe.
 * Close the view whatever the result. */
bool run_read_back(const Trajectory *run, Trajectory *view, Error *error);

/* Frees the trajectory and closes its file, if it has one. */
void run_close(Trajectory *run);

#endif
