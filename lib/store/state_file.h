/* The group `state` of a checkpoint, but for the populations. */
#ifndef SHEARBED_STORE_STATE_FILE_H
#define SHEARBED_STORE_STATE_FILE_H

#include "coupling/simulation.h"
#include "experiment/parameters.h"
#include "store/handle.h"

/* Its checksum covers the parameters too. Free the state that is read, even after a fault. */
void state_write(StoreFile *file, const RunParameters *parameters, const SimulationState *state);
SimulationState state_read(StoreFile *file, const RunParameters *parameters);

/* Fails the file unless it has this checksum at that path. */
void state_verify(StoreFile *file, const char *path, uint64_t checksum);

#endif
