/* Field files: velocity and pressure in every cell at one step, with the grains. */
#ifndef SHEARBED_STORE_FIELD_FILE_H
#define SHEARBED_STORE_FIELD_FILE_H

#include "coupling/simulation.h"
#include "store/parameters_file.h"
#include "store/run_names.h"

double field_file_bytes(const SimulationSetup *setup, size_t grain_count);

/* Collective; the path and the provenance count on rank 0. */
bool field_file_write(const Communicator *comm, Simulation *simulation,
                      const RunParameters *parameters, const char *path,
                      const Provenance *provenance, Error *error);

/* The velocity [z][x][3] in the plane of cells at y. The caller frees it; NULL after a fault. */
float *field_read_slice(StoreFile *file, const SimulationSetup *setup, int y);

#endif
