/* Field files: velocity and pressure in every cell at one step, with the grains. */
#ifndef SHEARBED_STORE_FIELD_FILE_H
#define SHEARBED_STORE_FIELD_FILE_H

#include "store/parameters_file.h"

enum { FIELD_BYTES_PER_CELL = 20 };

/* "run.field-000001000.h5" for "run.h5". The caller frees it. */
char *field_path(const char *run_path, int64_t step);

typedef LIST(int64_t) FieldSteps;

/* The steps of the field files beside a run, in order. */
FieldSteps field_steps(const char *run_path);

/* Collective; the path and the provenance count on rank 0. */
bool field_file_write(const Communicator *comm, Simulation *simulation,
                      const RunParameters *parameters, const char *path,
                      const Provenance *provenance, Error *error);

/* The velocity [z][x][3] in the plane of cells at y. The caller frees it; NULL after a fault. */
float *field_read_slice(StoreFile *file, const SimulationSetup *setup, int y);

#endif
