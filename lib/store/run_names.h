/* The names of a run's companions: its checkpoints and field files. The caller frees each. */
#ifndef SHEARBED_STORE_RUN_NAMES_H
#define SHEARBED_STORE_RUN_NAMES_H

#include "base/memory.h"

#include <stdint.h>

/* Unless it is given another name. */
char *checkpoint_path(const char *run_path);

/* The name under which the checkpoint before is kept. */
char *checkpoint_previous(const char *path);

/* "run.field-000001000.h5" for "run.h5". */
char *field_path(const char *run_path, int64_t step);
bool is_field_path(const char *path);

typedef LIST(int64_t) FieldSteps;

/* The steps of the field files beside a run, in order. */
FieldSteps field_steps(const char *run_path);

/* The other run whose field files have the same names: "run" for "run.h5", and the reverse. NULL
 * if there can be none. */
char *run_twin(const char *run_path);

/* The run that a companion is named after, or its twin; NULL if the name is no companion's. */
char *run_of_companion(const char *path);

#endif
