/* Whether this process is one of an MPI job. */
#ifndef SHEARBED_BASE_LAUNCHER_H
#define SHEARBED_BASE_LAUNCHER_H

#include <stdbool.h>

/* True under mpirun, srun and their like. */
bool started_by_mpi_launcher(void);

/* How many tasks that launcher says it has started; 1 if there is none, or it does not say. */
long launcher_task_count(void);

#endif
