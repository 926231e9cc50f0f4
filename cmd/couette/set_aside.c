/* Rank 0 moves an earlier run out of the way, so that a forgotten --resume costs nothing. The names
 * are those that a run called NAME.replaced would have, so it can be read and resumed as it is. If
 * any of them is taken, they are those of NAME.replaced-2, and so on. */
#include "job.h"
#include "store/run_names.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RUN, CHECKPOINT, PREVIOUS, FILE_COUNT };

/* NULL for what the job does not write to a file. */
typedef struct {
    char *now[FILE_COUNT], *aside[FILE_COUNT];
} Names;

static Names names_of(const Job *job, int generation)
{
    Names names = {0};
    char *suffix =
        generation > 1 ? memory_text(".replaced-%d", generation) : memory_text(".replaced");
    struct stat status;
    if (!path_is_stream(job->output)) {
        const bool is_link = lstat(job->output, &status) == 0 && S_ISLNK(status.st_mode);
        names.now[RUN] = is_link ? path_resolved(job->output) : memory_text("%s", job->output);
        names.aside[RUN] = memory_text("%s%s", names.now[RUN], suffix);
    }
    if (job->checkpoint) {
        names.now[CHECKPOINT] = memory_text("%s", job->checkpoint);
        names.aside[CHECKPOINT] = settings_text(job->settings, "checkpoint")
                                      ? memory_text("%s%s", job->checkpoint, suffix)
                                      : checkpoint_path(names.aside[RUN]);
        names.now[PREVIOUS] = checkpoint_previous(names.now[CHECKPOINT]);
        names.aside[PREVIOUS] = checkpoint_previous(names.aside[CHECKPOINT]);
    }
    free(suffix);
    return names;
}

static void names_free(Names *names)
{
    for (int i = 0; i < FILE_COUNT; i++) {
        free(names->now[i]);
        free(names->aside[i]);
    }
}

static bool are_taken(const Names *names)
{
    struct stat status;
    for (int i = 0; i < FILE_COUNT; i++)
        if (names->aside[i] &&
            (lstat(names->aside[i], &status) == 0 || claim_is_held(names->aside[i])))
            return true;
    FieldSteps fields = names->aside[RUN] ? field_steps(names->aside[RUN]) : (FieldSteps){0};
    free(fields.items);
    return fields.count > 0;
}

static Names unused_names(const Job *job)
{
    for (int generation = 1;; generation++) {
        Names names = names_of(job, generation);
        if (!are_taken(&names))
            return names;
        names_free(&names);
    }
}

static bool move(const char *from, const char *to, Error *error)
{
    return rename(from, to) == 0 ||
           FAIL(error, "%s: cannot set it aside as %s: %s", from, to, strerror(errno));
}

/* Gives the job's field files to a run called `to`, but for those of a run with the parameters
 * `staying`, which may be NULL. */
static bool move_fields(const Job *job, const char *to, const RunParameters *staying, size_t *moved,
                        Error *error)
{
    FieldSteps steps = field_steps(job->output);
    bool ok = true;
    for (size_t i = 0; ok && i < steps.count; i++) {
        if (staying && field_is_of(job->output, steps.items[i], staying))
            continue;
        char *old = field_path(job->output, steps.items[i]), *new = field_path(to, steps.items[i]);
        ok = move(old, new, error);
        ++*moved;
        free(new);
        free(old);
    }
    free(steps.items);
    return ok;
}

/* Those of its twin stay, and all do while its twin is writing them. */
static bool move_fields_of_run(const Job *job, const Names *names, Error *error)
{
    char *twin = run_twin(job->output), *first = field_path(job->output, 0);
    RunParameters its;
    const bool has_twin = parameters_at(twin, &its);
    const bool in_use = job->spec.fields_every == 0 && claim_is_held(first);
    free(first);
    free(twin);
    size_t moved = 0;
    return in_use || move_fields(job, names->aside[RUN], has_twin ? &its : NULL, &moved, error);
}

bool job_set_fields_aside(const Job *job, Error *error)
{
    if (job->spec.fields_every == 0)
        return true;
    Names names = unused_names(job);
    size_t moved = 0;
    const bool ok = move_fields(job, names.aside[RUN], &job->spec.parameters, &moved, error);
    if (ok && moved > 0)
        message_warn("another run has left field files under the names of those of %s; they are "
                     "kept as %s.field-*",
                     job->output, names.aside[RUN]);
    names_free(&names);
    return ok;
}

static bool is_checkpoint(const char *path, Error *error)
{
    StoreFile *file = store_open(path, KIND_CHECKPOINT, error);
    store_close(file);
    return file || FAIL_IN(error, "will not replace what is not a sound checkpoint");
}

static const char *why_not_resumed(const Job *job)
{
    return job_starts_at_zero(job) && !settings_switch(job->settings, "resume")
               ? "--resume was not given"
               : "cannot be resumed";
}

bool job_set_aside(const Job *job, bool with_checkpoints, Error *error)
{
    Names names = unused_names(job);
    struct stat status;
    bool moves[FILE_COUNT] = {names.now[RUN] && stat(names.now[RUN], &status) == 0 &&
                              status.st_size > 0};
    bool ok = true;
    for (int i = CHECKPOINT; with_checkpoints && job->checkpoint && i < FILE_COUNT; i++) {
        moves[i] = access(names.now[i], F_OK) == 0 &&
                   !path_is_same(names.now[i], settings_input(job->settings));
        ok = ok && (!moves[i] || is_checkpoint(names.now[i], error));
    }
    for (int i = 0; ok && i < FILE_COUNT; i++)
        ok = !moves[i] || move(names.now[i], names.aside[i], error);
    ok = ok && (!moves[RUN] || move_fields_of_run(job, &names, error));
    const int first = moves[RUN] ? RUN : moves[CHECKPOINT] ? CHECKPOINT : PREVIOUS;
    const bool with_more = moves[RUN] && (moves[CHECKPOINT] || moves[PREVIOUS]);
    if (ok && moves[first])
        message_warn("%s was there already, and %s; it is kept as %s%s until you remove it",
                     names.now[first], why_not_resumed(job), names.aside[first],
                     with_more ? ", with its checkpoints," : "");
    names_free(&names);
    return ok && job_set_fields_aside(job, error);
}

bool job_copy_aside(const Job *job, Error *error)
{
    Names names = unused_names(job);
    const bool ok = output_copy(job->output, names.aside[RUN], error);
    const int64_t step = simulation_step(job->simulation), end = job->spec.end_step;
    const bool shortened = end < job->run.end_step;
    if (ok)
        message_warn("%s has samples after step %lld, where it is now to %s; a copy is kept as %s "
                     "until you remove it",
                     job->output, (long long)(shortened ? end : step), shortened ? "end" : "go on",
                     names.aside[RUN]);
    names_free(&names);
    return ok;
}
