#include "base/launcher.h"

#include "base/memory.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

/* What is typed into the shell of `srun --pty` inherits the variables of a task, though no other
 * tasks run it. The tasks of a further srun inherit them too, but have no terminal. */
static bool typed_into_srun_shell(void)
{
    if (!getenv("SLURM_PTY_PORT") || number_in("SLURM_TASK_PID") == getpid())
        return false;
    const int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK);
    if (terminal >= 0)
        close(terminal);
    return terminal >= 0;
}

bool started_by_mpi_launcher(void)
{
    static const char *const NEVER_FROM_SRUN[] = {"SHEARBED_MPI",    "OMPI_COMM_WORLD_RANK",
                                                  "MPI_LOCALNRANKS", "MV2_COMM_WORLD_RANK",
                                                  "PALS_RANKID",     "ALPS_APP_PE"};
    for (size_t i = 0; i < LENGTH(NEVER_FROM_SRUN); i++)
        if (getenv(NEVER_FROM_SRUN[i]))
            return true;
    return (getenv("PMIX_RANK") || getenv("PMI_RANK") || number_in("SLURM_STEP_NUM_TASKS") > 1) &&
           !typed_into_srun_shell();
}

long launcher_task_count(void)
{
    /* Slurm is last, since any mpirun may itself be inside one of its steps. */
    static const char *const SIZES[] = {"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE",
                                        "SLURM_STEP_NUM_TASKS"};
    if (!started_by_mpi_launcher())
        return 1;
    for (size_t i = 0; i < LENGTH(SIZES); i++)
        if (number_in(SIZES[i]) > 0)
            return number_in(SIZES[i]);
    return 1;
}
