/* Rank 0 names the files that the job will write, and makes sure that none is another run's. */
#include "job.h"
#include "store/run_names.h"

#include <sys/stat.h>
#include <unistd.h>

bool parameters_at(const char *path, RunParameters *parameters)
{
    StoreFile *file = path ? store_peek(path, KINDS_OF_A_RUN) : NULL;
    if (file)
        *parameters = parameters_read(file);
    const bool ok = file && !file->failed;
    store_close(file);
    return ok;
}

bool is_of_run(const char *path, const RunParameters *parameters)
{
    RunParameters found;
    Error difference;
    return parameters_at(path, &found) && parameters_match(&found, parameters, &difference);
}

bool field_is_of(const char *run_path, int64_t step, const RunParameters *parameters)
{
    char *path = field_path(run_path, step);
    const bool same = is_of_run(path, parameters);
    free(path);
    return same;
}

bool job_owns_checkpoints(const Job *job, Error *error)
{
    char *previous = checkpoint_previous(job->checkpoint);
    const char *const paths[] = {job->checkpoint, previous};
    bool ok = true;
    for (size_t i = 0; ok && i < LENGTH(paths); i++) {
        RunParameters found;
        ok = !parameters_at(paths[i], &found) || is_of_run(paths[i], &job->spec.parameters) ||
             FAIL(error, "%s: is the checkpoint of another run: choose another name, or remove it",
                  paths[i]);
    }
    free(previous);
    return ok;
}

/* A run that is reached through a link finds the checkpoint that it has under its own name. */
static char *usual_checkpoint(const char *output)
{
    char *real = path_resolved(output), *usual = checkpoint_path(output),
         *of_target = checkpoint_path(real);
    const bool follow = access(usual, F_OK) != 0 && access(of_target, F_OK) == 0;
    free(real);
    free(follow ? usual : of_target);
    return follow ? of_target : usual;
}

bool job_choose_files(Job *job, Error *error)
{
    const Settings *settings = job->settings;
    const char *named = settings_text(settings, "checkpoint");
    const bool streamed = path_is_stream(job->output), resume = settings_switch(settings, "resume");
    job->checkpoint = named      ? memory_text("%s", named)
                      : streamed ? NULL
                                 : usual_checkpoint(job->output);
    job->spec.keeps_checkpoints &= job->checkpoint != NULL;
    if (streamed && (resume || job->spec.fields_every > 0))
        return FAIL_USAGE(error, "--%s needs the run in a file: give -o FILE",
                          resume ? "resume" : "fields-every");
    if (!job->checkpoint &&
        (settings_given(settings, "max-wall") || settings_typed(settings, "checkpoint-every")))
        return FAIL_USAGE(error,
                          "there is no place for a checkpoint: give -o FILE or --checkpoint");
    if (!job->checkpoint)
        return true;
    if (path_is_stream(job->checkpoint))
        return FAIL_USAGE(error, "--checkpoint: %s is not a file", job->checkpoint);
    char *previous = checkpoint_previous(job->checkpoint);
    const char *input = settings_input(settings);
    const bool clash = path_is_same(job->output, previous) ||
                       (job_starts_at_zero(job) &&
                        (path_is_same(job->checkpoint, input) || path_is_same(previous, input)));
    free(previous);
    return !clash || FAIL_USAGE(error, "%s: the checkpoint would replace the input or the output",
                                job->checkpoint);
}

/* `foreign` are the kinds of file that must not be there. */
static bool claim_name(Claim *claim, const char *path, Kind foreign, Error *error)
{
    if (path_is_stream(path))
        return true;
    char *real = path_resolved(path);
    const bool reserved = is_field_path(real);
    free(real);
    if (reserved)
        return FAIL_USAGE(error, "%s: such names are kept for field files: choose another", path);
    if (!claim_take(claim, path, error))
        return false;
    const Kind kind = store_kind_at(path);
    return !(kind & foreign) ||
           FAIL(error, "%s: is %s, not a %s: choose another name, or remove it", path,
                kind_described(kind), (foreign & KIND_RUN) ? "checkpoint" : "run");
}

static bool claim_checkpoints(Job *job, Error *error)
{
    const Kind foreign = KINDS_ALL & ~KIND_CHECKPOINT;
    char *previous = checkpoint_previous(job->checkpoint);
    const bool ok = claim_name(&job->claims[CLAIM_CHECKPOINT], job->checkpoint, foreign, error) &&
                    claim_name(&job->claims[CLAIM_PREVIOUS], previous, foreign, error);
    free(previous);
    return ok;
}

static bool twin_has_fields(const Job *job, const char *twin)
{
    RunParameters its;
    if (!twin || path_is_same(job->output, twin) || !parameters_at(twin, &its))
        return false;
    FieldSteps steps = field_steps(job->output);
    bool found = false;
    for (size_t i = 0; !found && i < steps.count; i++)
        found = field_is_of(job->output, steps.items[i], &its);
    free(steps.items);
    return found;
}

/* The claim on the first field file stands for all. */
static bool claim_fields(Job *job, Error *error)
{
    char *first = field_path(job->output, 0), *twin = run_twin(job->output);
    const bool ok =
        claim_take(&job->claims[CLAIM_FIELDS], first, error) &&
        (!twin_has_fields(job, twin) ||
         FAIL(error, "%s: its field files would take the names of those of %s: choose another name",
              job->output, twin));
    free(twin);
    free(first);
    return ok;
}

/* A claim is on a name, so under a second hard link another job could add to the same file. */
static bool part_from_links(const Job *job, Error *error)
{
    struct stat status;
    const bool may_go_on = settings_switch(job->settings, "resume") || !job_starts_at_zero(job);
    if (!may_go_on || path_is_stream(job->output) || stat(job->output, &status) != 0 ||
        status.st_nlink == 1)
        return true;
    message_note("%s has other hard links, so it goes on as a copy", job->output);
    return output_copy(job->output, job->output, error);
}

/* A signal makes any job write a checkpoint, so all claim its name. */
bool job_claim_files(Job *job, Error *error)
{
    return claim_name(&job->claims[CLAIM_RUN], job->output, KIND_CHECKPOINT | KIND_FIELD, error) &&
           (!job->checkpoint || claim_checkpoints(job, error)) &&
           (job->spec.fields_every == 0 || claim_fields(job, error)) && part_from_links(job, error);
}
