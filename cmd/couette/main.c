/* couette: shears a bed. Rank 0 reads options and input, and speaks for all. */
#include "base/launcher.h"
#include "base/progress.h"
#include "job.h"

#include <signal.h>
#include <string.h>

static bool asks_only_for_text(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0 ||
            strcmp(argv[i], "--version") == 0 || strcmp(argv[i], "--print-case") == 0)
            return true;
    return false;
}

/* Under a launcher that MPI does not understand, each task would run the whole box alone. */
static bool check_launcher(const Communicator *world, Error *error)
{
    const long tasks = launcher_task_count();
    if (world->size > 1 || tasks == 1)
        return true;
    return FAIL(error,
                "the launcher started %ld tasks, but MPI sees each alone: use the mpirun of the "
                "MPI that couette was built with, or the right --mpi for srun",
                tasks);
}

static bool work(Job *job, const Communicator *world, Error *error)
{
    job_catch_signal(SIGTERM);
    job_catch_signal(SIGINT);
    comm_broadcast(world, &job->spec, sizeof job->spec);
    bool ok = true;
    if (!job->spec.done && comm_narrow(world, job->spec.plan.ranks, &job->comm)) {
        ok = job_start(job, error) && (job->spec.done || job_run(job, error));
        simulation_destroy(job->simulation);
        comm_release(&job->comm);
    }
    return comm_agree(world, ok, error);
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    Job job = {.settings = &settings, .started = clock_seconds()};
    job_catch_signal(SIGUSR1);
    output_set_guard(NULL); /* this tool does write over runs: see files.c and set_aside.c */
    const Communicator world = asks_only_for_text(argc, argv) ? comm_alone() : comm_start();
    message_set_tool(COUETTE.name);
    if (world.rank > 0)
        message_set_verbosity(VERBOSITY_SILENT);

    Error error = {0};
    bool ok = world.rank > 0 || (settings_start(&settings, &COUETTE, argc, argv, &error) &&
                                 (settings.answered || (check_launcher(&world, &error) &&
                                                        job_prepare(&job, world.size, &error))));
    job.spec.done |= settings.answered;
    ok = comm_agree(&world, ok, &error) && work(&job, &world, &error);
    const int status = ok ? STATUS_DONE : message_error(&error);

    job_free(&job);
    settings_free(&settings);
    comm_stop();
    return status;
}
