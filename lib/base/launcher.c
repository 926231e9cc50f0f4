#include "base/launcher.h"

#include "base/memory.h"

#include <stdlib.h>

bool started_by_mpi_launcher(void)
{
    static const char *const SIGNS[] = {"SHEARBED_MPI", "OMPI_COMM_WORLD_RANK", "PMIX_RANK",
                                        "PMI_RANK",     "MV2_COMM_WORLD_RANK",  "PALS_RANKID",
                                        "ALPS_APP_PE"};
    for (size_t i = 0; i < LENGTH(SIGNS); i++)
        if (getenv(SIGNS[i]))
            return true;
    const char *tasks = getenv("SLURM_STEP_NUM_TASKS");
    return tasks && strtol(tasks, NULL, 10) > 1;
}
