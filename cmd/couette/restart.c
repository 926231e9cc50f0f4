/* Where a job starts: at its checkpoint, at the one before, or at its input. */
#include "base/memory_limit.h"
#include "base/number.h"
#include "job.h"
#include "store/checkpoint.h"
#include "store/failure_note.h"
#include "store/field_file.h"
#include "store/lattice_file.h"
#include "text/text.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef enum { START_TAKEN, START_ABSENT, START_DAMAGED, START_REFUSED } Start;

static void *share_array(const Communicator *comm, void *items, size_t count, size_t size)
{
    if (comm->rank > 0)
        items = memory_new(count + 1, size);
    comm_broadcast(comm, items, count * size);
    return items;
}

static bool create_simulation(Job *job, SimulationState *state, Error *error)
{
    const Communicator *comm = &job->comm;
    comm_broadcast(comm, state, sizeof *state);
    state->grains = share_array(comm, state->grains, state->grain_count, sizeof(Grain));
    state->histories =
        share_array(comm, state->histories, state->history_count, sizeof(PairHistory));
    state->shared_cells =
        share_array(comm, state->shared_cells, state->shared_cell_count, sizeof(SharedCell));
    state->drain = share_array(comm, state->drain, state->drain_count, sizeof(double));
    state->stress_in_hand =
        share_array(comm, state->stress_in_hand, state->stress_count, sizeof(double));
    job->simulation = simulation_create(comm, &job->spec.parameters.setup, state, error);
    return job->simulation != NULL;
}

/* `file` and `path` are rank 0's; the other ranks open the file for themselves. */
static bool load_populations(Job *job, StoreFile *file, const char *path,
                             const SimulationSetup *stored, Error *error)
{
    char name[PATH_MAX] = "";
    if (job->comm.rank == 0)
        snprintf(name, sizeof name, "%s", path);
    comm_broadcast(&job->comm, name, sizeof name);
    StoreFile *own = NULL;
    if (job->comm.rank > 0 && path_is_stream(name))
        error_format(error, STATUS_USAGE,
                     "several ranks cannot read a checkpoint from a pipe: name its file");
    else if (job->comm.rank > 0)
        file = own = store_open(name, KIND_CHECKPOINT, error);
    const bool ok = checkpoint_read_populations(&job->comm, file, stored, job->simulation, error);
    store_close(own);
    return ok;
}

static int64_t first_sample_step(const Job *job)
{
    const int64_t every = (int64_t)job->spec.parameters.setup.sample_every;
    return job_starts_at_zero(job) ? 0 : (job->state.step / every + 1) * every;
}

void job_free(Job *job)
{
    run_close(&job->run);
    store_close(job->input);
    simulation_state_free(&job->state);
    provenance_free(&job->provenance);
    free(job->checkpoint);
    for (int i = CLAIM_COUNT - 1; i >= 0; i--)
        claim_release(&job->claims[i]);
}

/* Opens the run that a checkpoint of this step belongs to; `kept` are its samples up to there. */
static bool open_run(Job *job, StoreFile *checkpoint, int64_t step, size_t *kept, Error *error)
{
    RunMark mark = checkpoint ? run_mark_read(checkpoint) : (RunMark){0};
    const bool ok =
        (!checkpoint || store_check(checkpoint, error)) &&
        run_open_at(&job->run, job->output, &job->spec.parameters, step, &mark, kept, error);
    run_mark_free(&mark);
    return ok;
}

/* Under --renew, a checkpoint counts only if it lies on the way of the run that is now asked for.
 */
static bool is_outdated(const Job *job, const char *path, const RunParameters *stored, int64_t step)
{
    Error reason;
    if (!settings_switch(job->settings, "renew") ||
        (parameters_match(stored, &job->spec.parameters, &reason) &&
         (step <= job->spec.end_step || FAIL(&reason, "lies beyond the run's end"))))
        return false;
    message_note("%s: %s", path, reason.message);
    return true;
}

static Start examine(Job *job, const char *path, StoreFile **file, SimulationState *state,
                     size_t *kept, Error *error)
{
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return START_ABSENT;
    RunParameters stored;
    *file = store_open(path, KINDS_ALL, error);
    if (*file && (*file)->kind != KIND_CHECKPOINT) {
        error_format(error, STATUS_FAILURE, "%s: is a %s file, not a checkpoint", path,
                     kind_name((*file)->kind));
        return START_REFUSED;
    }
    if (!*file || !checkpoint_read_state(*file, &stored, state, error))
        return START_DAMAGED;
    if (is_outdated(job, path, &stored, state->step))
        return START_ABSENT;
    if (!checkpoint_matches(path, &stored, &job->spec.parameters, error)) {
        error_add_context(error, "cannot resume");
        return START_REFUSED;
    }
    if (open_run(job, *file, state->step, kept, error))
        return START_TAKEN;
    if ((*file)->failed)
        return START_DAMAGED;
    if (state->step < first_sample_step(job)) /* a new file would lack none of this job's samples */
        return START_TAKEN;
    error_add_context(error, "cannot resume from %s without the run's earlier samples", path);
    return START_REFUSED;
}

/* Collective. */
static Start try_checkpoint(Job *job, const char *path, size_t *kept, Error *error)
{
    StoreFile *file = NULL;
    SimulationState state = {0};
    Start start =
        job->comm.rank == 0 ? examine(job, path, &file, &state, kept, error) : START_ABSENT;
    comm_broadcast(&job->comm, &start, sizeof start);
    comm_broadcast(&job->comm, &state.step, sizeof state.step);
    comm_agree(&job->comm, job->comm.rank > 0 || start == START_TAKEN || start == START_ABSENT,
               error);
    if (start == START_TAKEN && state.step >= job->spec.end_step) {
        message_note("the run has reached step %lld; there is nothing to do",
                     (long long)state.step);
        job->spec.done = true;
    } else if (start == START_TAKEN && !create_simulation(job, &state, error)) {
        start = START_REFUSED;
    } else if (start == START_TAKEN &&
               !load_populations(job, file, path, &job->spec.parameters.setup, error)) {
        simulation_destroy(job->simulation);
        job->simulation = NULL;
        run_close(&job->run);
        start = START_DAMAGED;
    }
    simulation_state_free(&state);
    store_close(file);
    return start;
}

/* Collective. */
static Start resume(Job *job, size_t *kept, Error *error)
{
    const Start newest = try_checkpoint(job, job->checkpoint, kept, error);
    job->checkpoint_good = newest == START_TAKEN;
    if (newest == START_TAKEN || newest == START_REFUSED)
        return newest;
    const Error damage = *error;
    char *path = job->comm.rank == 0 ? checkpoint_previous(job->checkpoint) : NULL;
    Start previous = try_checkpoint(job, path, kept, error);
    if (newest == START_DAMAGED && previous == START_TAKEN)
        message_warn("%s; falling back to %s", damage.message, path);
    free(path);
    if (newest == START_DAMAGED && (previous == START_ABSENT || previous == START_DAMAGED)) {
        error_format(error, STATUS_FAILURE,
                     "%s, and there is no good checkpoint before it; remove it to start afresh",
                     damage.message);
        previous = START_REFUSED;
    }
    return previous;
}

static void record_command(Job *job)
{
    StoreFile *file = job->run.file;
    failure_note_remove(file->provenance.history);
    free(job->provenance.history);
    job->provenance.history = store_history_with(file, job->settings->command);
    store_update_provenance(file, &job->provenance);
}

/* A renewed run hands on today's options for the later tools, even if it has nothing to compute. */
static bool needs_new_case(const Job *job)
{
    return job->run.file && settings_switch(job->settings, "renew") &&
           strcmp(job->run.file->provenance.case_text, job->provenance.case_text) != 0;
}

/* A run whose checkpoints were cleared away is finished all the same. */
static bool is_finished(Job *job)
{
    Error ignored;
    size_t kept = 0;
    if (access(job->output, F_OK) != 0 || !open_run(job, NULL, job->spec.end_step, &kept, &ignored))
        return false;
    const bool exact = kept == job->run.sample_count;
    if (exact && (failure_is_of_disk(job->run.file->run_failure) || needs_new_case(job)))
        record_command(job);
    run_close(&job->run);
    if (!exact && settings_switch(job->settings, "renew"))
        return false;
    message_note("the run has all its samples; there is nothing to do");
    return true;
}

static bool create_run(Job *job, Error *error)
{
    const RunParameters *parameters = &job->spec.parameters;
    if (first_sample_step(job) > job->spec.end_step)
        return FAIL_USAGE(error,
                          "%s is at step %lld, and no sample falls between there and the end: give "
                          "a later --steps or --time",
                          job->input->name, (long long)job->state.step);
    StoreFile *file = store_create(job->output, KIND_RUN, &job->provenance, error);
    if (!file)
        return false;
    const Packing packing = job_packing(job);
    trajectory_create(&job->run, file, &packing, parameters);
    return store_check(file, error);
}

/* Samples after the checkpoint are dropped and computed again, but only as far as the job gets.
 * That is accepted for the few that a job which broke off took after its last checkpoint. */
static bool would_lose_samples(Job *job, size_t kept, bool resumed)
{
    const int64_t every = (int64_t)job->spec.parameters.setup.sample_every;
    const int64_t to_come = job->spec.end_step / every - simulation_step(job->simulation) / every;
    const int64_t dropped = (int64_t)(job->run.sample_count - kept);
    return dropped > 0 && (dropped > to_come || !(resumed || job->checkpoint_good) ||
                           trajectory_state(&job->run) == RUN_FINISHED);
}

static bool ready_run(Job *job, bool resumed, size_t kept, Error *error)
{
    Error ignored;
    if (!resumed && !job_starts_at_zero(job) && !path_is_stream(job->output)) {
        if (access(job->output, F_OK) == 0)
            open_run(job, job->input, job->state.step, &kept, &ignored);
        if (!store_check(job->input, error))
            return false;
        job->checkpoint_good =
            job->checkpoint && path_is_same(job->checkpoint, settings_input(job->settings));
    }
    if (job->run.file) {
        if (!resumed && !job_owns_checkpoints(job, error))
            return false;
        if ((would_lose_samples(job, kept, resumed) && !job_copy_aside(job, error)) ||
            !job_set_fields_aside(job, error))
            return false;
        record_command(job);
    } else {
        kept = 0;
        if (!create_run(job, error) || !job_set_aside(job, !resumed, error))
            return false;
    }
    trajectory_rewind(&job->run, kept, job->spec.end_step);
    if (simulation_step(job->simulation) > 0)
        message_note("resuming from step %lld", (long long)simulation_step(job->simulation));
    return store_check(job->run.file, error);
}

static bool check_memory(const Job *job, Error *error)
{
    const double needed = comm_sum_on_node(&job->comm, job->spec.plan.bytes / job->comm.size);
    const bool ok = needed <= memory_limit() ||
                    FAIL(error,
                         "the ranks on one node need %s of memory, and the job has %s there: "
                         "ask for more, or use more nodes, single precision or a smaller box",
                         number_bytes(needed).text, number_bytes(memory_limit()).text);
    return comm_agree(&job->comm, ok, error);
}

/* Collective. */
static bool check_shared_disk(const Job *job, Error *error)
{
    if (job->comm.size == 1)
        return true;
    char *field = job->comm.rank == 0 ? field_path(job->output, 0) : NULL;
    const bool ok =
        (!job->spec.keeps_checkpoints ||
         lattice_file_rehearse(&job->comm, job->checkpoint, error)) &&
        (job->spec.fields_every == 0 || lattice_file_rehearse(&job->comm, field, error));
    free(field);
    return ok;
}

/* Collective. */
static bool load_input_fluid(Job *job, Error *error)
{
    const JobSpec *spec = &job->spec;
    if (!load_populations(
            job, job->input, job->comm.rank == 0 ? settings_input(job->settings) : NULL,
            spec->branches ? &spec->branching.parent : &spec->parameters.setup, error))
        return false;
    if (spec->branches)
        branch_fluid(&spec->branching, job->simulation);
    return true;
}

bool job_start(Job *job, Error *error)
{
    const bool leader = job->comm.rank == 0;
    struct {
        bool resume, from_checkpoint;
    } asked = {leader && settings_switch(job->settings, "resume"),
               leader && job->input->kind == KIND_CHECKPOINT};
    comm_broadcast(&job->comm, &asked, sizeof asked);
    if (!check_memory(job, error) || !check_shared_disk(job, error))
        return false;

    size_t kept = 0;
    const Start start = asked.resume ? resume(job, &kept, error) : START_ABSENT;
    if (start == START_DAMAGED || start == START_REFUSED)
        return false;
    if (start == START_ABSENT && asked.resume) {
        job->spec.done = leader && is_finished(job);
        comm_broadcast(&job->comm, &job->spec.done, sizeof job->spec.done);
    }
    if (job->spec.done) {
        const bool renews = leader && needs_new_case(job);
        if (renews)
            record_command(job);
        return comm_agree(&job->comm, !renews || store_check(job->run.file, error), error);
    }
    if (start == START_ABSENT && (!create_simulation(job, &job->state, error) ||
                                  (asked.from_checkpoint && !load_input_fluid(job, error))))
        return false;
    const bool ok =
        comm_agree(&job->comm, !leader || ready_run(job, start == START_TAKEN, kept, error), error);
    simulation_state_free(&job->state);
    return ok;
}
