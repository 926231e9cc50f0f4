/* Checkpoints: one file, whatever the number of ranks. */
#ifndef SHEARBED_STORE_CHECKPOINT_H
#define SHEARBED_STORE_CHECKPOINT_H

#include "coupling/simulation.h"
#include "store/run_mark.h"
#include "store/run_names.h"

double checkpoint_bytes(const SimulationSetup *setup, size_t grain_count);

/* Collective; the path, the provenance and the mark count on rank 0. Unless `keep_previous` is
 * false, as for a damaged one, the file that is replaced becomes the previous. */
bool checkpoint_write(const Communicator *comm, Simulation *simulation,
                      const RunParameters *parameters, const char *path,
                      const Provenance *provenance, const RunMark *mark, bool keep_previous,
                      Error *error);

/* All but the populations, checked against its checksum. Free the state whatever the result. */
bool checkpoint_read_state(StoreFile *file, RunParameters *parameters, SimulationState *state,
                           Error *error);

/* As parameters_match(), with the file's name and what to do instead. */
bool checkpoint_matches(const char *name, const RunParameters *stored, const RunParameters *wanted,
                        Error *error);

/* Collective; each rank passes the open file, or NULL after the failure that is in `error`. `setup`
 * is that of the checkpoint. */
bool checkpoint_read_populations(const Communicator *comm, StoreFile *file,
                                 const SimulationSetup *setup, Simulation *simulation,
                                 Error *error);

/* Reads the whole checkpoint and checks its sums, without keeping anything. */
bool checkpoint_verify(StoreFile *file, Error *error);

#endif
