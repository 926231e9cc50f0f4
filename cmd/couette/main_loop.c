/* The loop over time: steps, samples, fields, checkpoints, and stopping when told to. */
#include "base/leftovers.h"
#include "base/number.h"
#include "base/progress.h"
#include "job.h"
#include "setup/cell.h"
#include "store/checkpoint.h"
#include "store/field_file.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHECKPOINT_SECONDS 900.0

/* Bytes per second that a checkpoint is taken to be written at, until one has been timed. */
#define CAUTIOUS_DISK_SPEED 1e8

static volatile sig_atomic_t caught_signal = 0;

static void note_signal(int number)
{
    if (number == SIGINT && caught_signal == SIGINT) /* a second Ctrl-C is meant to kill */
        leftovers_die_of(number);
    caught_signal = number;
}

void job_catch_signal(int number)
{
    sigaction(number, &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART}, NULL);
}

/* Rank 0's times, by clock_seconds(); infinite on the others. */
typedef struct {
    double deadline, next_checkpoint;
    double checkpoint_seconds;
} Clocks;

/* Why some rank wants the loop's attention: a signal's number, or 1. */
enum { CALL_SIGNAL, CALL_DEADLINE, CALL_CHECKPOINT, CALL_COUNT };

static bool find_calls(const Clocks *clocks, double calls[CALL_COUNT])
{
    const double now = clock_seconds();
    calls[CALL_SIGNAL] = caught_signal;
    calls[CALL_DEADLINE] = now + 1.5 * clocks->checkpoint_seconds > clocks->deadline;
    calls[CALL_CHECKPOINT] = now > clocks->next_checkpoint;
    return calls[CALL_SIGNAL] + calls[CALL_DEADLINE] + calls[CALL_CHECKPOINT] > 0;
}

static bool is_due(int64_t step, int64_t every)
{
    return every > 0 && step % every == 0;
}

static int64_t steps_to_next_event(const JobSpec *spec, int64_t step)
{
    const int64_t periods[] = {(int64_t)spec->parameters.setup.sample_every, spec->fields_every,
                               spec->checkpoint_every};
    int64_t steps = spec->end_step - step;
    for (size_t i = 0; i < LENGTH(periods); i++)
        if (periods[i] > 0 && periods[i] - step % periods[i] < steps)
            steps = periods[i] - step % periods[i];
    return steps;
}

static bool write_sample(Job *job, Error *error)
{
    SimulationSample sample;
    simulation_sample(job->simulation, &sample);
    if (job->comm.rank == 0) {
        warn_of_sample(&job->spec.parameters, &sample, &job->warnings);
        trajectory_append(&job->run, &sample);
        store_publish(job->run.file);
    }
    return comm_agree(&job->comm, job->comm.rank > 0 || store_check(job->run.file, error), error) &&
           cell_check_flow(&job->spec.parameters.setup, &sample, error);
}

static bool write_outputs(Job *job, Error *error)
{
    const int64_t step = simulation_step(job->simulation);
    if (is_due(step, (int64_t)job->spec.parameters.setup.sample_every) && !write_sample(job, error))
        return false;
    if (!is_due(step, job->spec.fields_every))
        return true;
    char *path = job->comm.rank == 0 ? field_path(job->output, step) : NULL;
    const bool ok = field_file_write(&job->comm, job->simulation, &job->spec.parameters, path,
                                     &job->provenance, error);
    free(path);
    return ok;
}

/* The samples reach the disk first: a checkpoint is of no use without them. */
static bool write_checkpoint(Job *job, Clocks *clocks, Error *error)
{
    const double start = clock_seconds();
    RunMark mark = {0};
    if (job->comm.rank == 0) {
        store_sync(job->run.file);
        mark = run_mark_take(&job->run);
    }
    const bool ok =
        comm_agree(&job->comm, job->comm.rank > 0 || store_check(job->run.file, error), error) &&
        checkpoint_write(&job->comm, job->simulation, &job->spec.parameters, job->checkpoint,
                         &job->provenance, &mark, job->checkpoint_good, error);
    run_mark_free(&mark);
    if (!ok)
        return false;
    job->checkpoint_good = true;
    clocks->checkpoint_seconds = clock_seconds() - start;
    if (isfinite(clocks->next_checkpoint))
        clocks->next_checkpoint = clock_seconds() + CHECKPOINT_SECONDS;
    return true;
}

static Clocks set_clocks(const Job *job)
{
    const JobSpec *spec = &job->spec;
    Clocks clocks = {INFINITY, INFINITY,
                     checkpoint_bytes(&spec->parameters.setup, 0) / CAUTIOUS_DISK_SPEED};
    if (job->comm.rank == 0 && settings_given(job->settings, "max-wall"))
        clocks.deadline = job->started + settings_number(job->settings, "max-wall");
    if (job->comm.rank == 0 && spec->keeps_checkpoints && spec->checkpoint_every == 0)
        clocks.next_checkpoint = clock_seconds() + CHECKPOINT_SECONDS;
    return clocks;
}

static bool stop_early(Job *job, Clocks *clocks, int signal_number, Error *error)
{
    const char *cause = signal_number == SIGUSR1   ? "SIGUSR1"
                        : signal_number == SIGTERM ? "SIGTERM"
                        : signal_number == SIGINT  ? "SIGINT"
                                                   : "--max-wall";
    const long long step = simulation_step(job->simulation);
    bool has_place = job->checkpoint != NULL;
    comm_broadcast(&job->comm, &has_place, sizeof has_place);
    if (!has_place)
        return FAIL(error, "stopped by %s at step %lld; a run into a pipe has no checkpoint", cause,
                    step);
    if (write_checkpoint(job, clocks, error))
        error_format(error, STATUS_RESUMABLE,
                     "stopped by %s at step %lld of %lld; --resume goes on from %s", cause, step,
                     (long long)job->spec.end_step,
                     job->checkpoint ? job->checkpoint : "the checkpoint");
    return false;
}

static bool advance_to_end(Job *job, Progress *progress, Error *error)
{
    const JobSpec *spec = &job->spec;
    Clocks clocks = set_clocks(job);
    int64_t step = simulation_step(job->simulation);
    if (step == 0 && !write_outputs(job, error))
        return false;
    *progress = progress_start(step, spec->end_step, progress->cells);
    while (step < spec->end_step) {
        double calls[CALL_COUNT];
        bool called = find_calls(&clocks, calls);
        if (!simulation_advance(job->simulation, steps_to_next_event(spec, step), &called, error) ||
            !write_outputs(job, error) || !job_check_goal(job, error))
            return false;
        step = simulation_step(job->simulation);
        progress_update(progress, step);
        if (called)
            comm_max(&job->comm, calls, CALL_COUNT);
        if (step < spec->end_step && calls[CALL_SIGNAL] + calls[CALL_DEADLINE] > 0)
            return stop_early(job, &clocks, (int)calls[CALL_SIGNAL], error);
        if (spec->keeps_checkpoints &&
            (calls[CALL_CHECKPOINT] > 0 || is_due(step, spec->checkpoint_every) ||
             step == spec->end_step) &&
            !write_checkpoint(job, &clocks, error))
            return false;
    }
    return true;
}

static void print_timing(const Job *job, const Progress *progress)
{
    const double elapsed = clock_seconds() - progress->started;
    const SimulationCosts costs = simulation_costs(job->simulation);
    const double steps = (double)(simulation_step(job->simulation) - progress->first_step);
    if (job->comm.rank > 0 || steps == 0)
        return;
    const double updates = steps * progress->cells;
    double rest = elapsed;
    fprintf(stderr, "%-16s %10s %8s %12s\n", "phase", "seconds", "share", "ns/cell/rank");
    for (int phase = 0; phase <= PHASE_COUNT; phase++) {
        const double seconds = phase < PHASE_COUNT ? costs.seconds[phase] : fmax(rest, 0);
        rest -= seconds;
        fprintf(stderr, "%-16s %10.3f %6.1f %% %12.2f\n",
                phase < PHASE_COUNT ? PHASE_NAMES[phase] : "output", seconds,
                100 * seconds / elapsed, 1e9 * seconds * job->comm.size / updates);
    }
    fprintf(stderr, "%-16s %10.1f million updates/s\n", "rate", 1e-6 * updates / elapsed);
    fprintf(stderr, "%-16s %10.1f bytes/cell (%s on the fullest rank)\n", "memory",
            costs.peak_bytes * job->comm.size / progress->cells,
            number_bytes(costs.peak_bytes).text);
    fprintf(stderr, "%-16s %10.1f in a step, with %.0f bytes, from the busiest rank\n", "messages",
            costs.messages / steps, costs.message_bytes / steps);
}

static bool goes_down_a_pipe(const Job *job)
{
    struct stat status;
    return path_is_stream(job->output) &&
           !((path_is_standard(job->output) ? fstat(STDOUT_FILENO, &status)
                                            : stat(job->output, &status)) == 0 &&
             S_ISREG(status.st_mode));
}

/* What a failed run has sampled stays, with the cause. It does not go down a pipe, whose last tool
 * would then succeed. */
static bool finish_run(Job *job, bool ok, Error *error)
{
    StoreFile *file = job->run.file;
    const bool failed = !ok && error->status != STATUS_RESUMABLE;
    const bool deliver = job->run.sample_count > 0 && !(failed && goes_down_a_pipe(job));
    if (ok)
        trajectory_trim(&job->run);
    trajectory_free(&job->run);
    if (!deliver) {
        store_close(file);
        return ok;
    }
    if (failed)
        store_note_failure(file, error->message);
    const bool has_name = !file->output.temporary && !file->output.streamed;
    Error later;
    if (store_finish(file, failed ? &later : error))
        return ok;
    /* The note needs no new space, so a file that could not grow still takes it. */
    file = has_name ? store_open_to_grow(job->output, false, &later) : NULL;
    if (file)
        store_note_failure(file, error->message);
    store_close(file);
    return false;
}

bool job_run(Job *job, Error *error)
{
    const SimulationSetup *setup = &job->spec.parameters.setup;
    const Box box = simulation_whole_box(setup);
    message_note("%d x %d x %d cells on %d rank%s; nu = %.4g, g = %.4g; %lld steps", box.size[0],
                 box.size[1], box.size[2], job->comm.size, job->comm.size > 1 ? "s" : "",
                 setup->model.viscosity, setup->model.gravity, (long long)job->spec.end_step);
    Progress progress = progress_start(0, job->spec.end_step, (double)box_cells(&box));
    const bool ok = advance_to_end(job, &progress, error);
    if (job->spec.timing)
        print_timing(job, &progress);
    if (ok)
        message_note("done in %s, at %.0f million updates/s",
                     number_duration(clock_seconds() - progress.started).text,
                     progress_rate(&progress, simulation_step(job->simulation)));
    return comm_agree(&job->comm, job->comm.rank == 0 ? finish_run(job, ok, error) : ok, error);
}
