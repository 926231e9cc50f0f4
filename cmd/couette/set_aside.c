/* Rank 0 moves an earlier run out of the way, so that a forgotten --resume costs nothing. The names
 * are those that a run called NAME.replaced would have, so it can be read and resumed as it is. */
#include "job.h"
#include "store/checkpoint.h"
#include "store/field_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SUFFIX ".replaced"

enum { RUN, CHECKPOINT, PREVIOUS, FILE_COUNT };

/* NULL for what the job does not write to a file. */
typedef struct {
    char *now[FILE_COUNT], *aside[FILE_COUNT];
} Names;

static Names names_of(const Job *job)
{
    Names names = {0};
    struct stat status;
    if (!path_is_stream(job->output)) {
        const bool is_link = lstat(job->output, &status) == 0 && S_ISLNK(status.st_mode);
        names.now[RUN] = is_link ? path_resolved(job->output) : memory_text("%s", job->output);
        names.aside[RUN] = memory_text("%s" SUFFIX, names.now[RUN]);
    }
    if (job->checkpoint) {
        names.now[CHECKPOINT] = memory_text("%s", job->checkpoint);
        names.aside[CHECKPOINT] = settings_text(job->settings, "checkpoint")
                                      ? memory_text("%s" SUFFIX, job->checkpoint)
                                      : memory_text("%s" SUFFIX ".checkpoint", job->output);
        names.now[PREVIOUS] = checkpoint_previous(names.now[CHECKPOINT]);
        names.aside[PREVIOUS] = checkpoint_previous(names.aside[CHECKPOINT]);
    }
    return names;
}

static void names_free(Names *names)
{
    for (int i = 0; i < FILE_COUNT; i++) {
        free(names->now[i]);
        free(names->aside[i]);
    }
}

static off_t size_of(const char *path)
{
    struct stat status;
    return path && stat(path, &status) == 0 ? status.st_size : 0;
}

static bool move(const char *from, const char *to, Error *error)
{
    return rename(from, to) == 0 ||
           FAIL(error, "%s: cannot set it aside as %s: %s", from, to, strerror(errno));
}

/* Deletes the field files of a run, or with `to` gives them to a run of that name. */
static bool move_fields(const char *run, const char *to, Error *error)
{
    FieldSteps steps = field_steps(run);
    bool ok = true;
    for (size_t i = 0; ok && i < steps.count; i++) {
        char *old = field_path(run, steps.items[i]),
             *new = to ? field_path(to, steps.items[i]) : NULL;
        if (new)
            ok = move(old, new, error);
        else
            unlink(old);
        free(new);
        free(old);
    }
    free(steps.items);
    return ok;
}

static bool is_checkpoint(const char *path, Error *error)
{
    StoreFile *file = store_open(path, KIND_CHECKPOINT, error);
    store_close(file);
    return file || FAIL_IN(error, "will not replace what is not a sound checkpoint");
}

/* What was set aside before is deleted, which must not be what this job starts from or writes. */
static bool spares_own_files(const Job *job, const Names *names, Error *error)
{
    for (int i = 0; i < FILE_COUNT; i++) {
        const char *aside = names->aside[i];
        if (aside && (path_is_same(aside, settings_input(job->settings)) ||
                      path_is_same(job->output, aside) ||
                      (job->checkpoint && path_is_same(job->checkpoint, aside))))
            return FAIL_USAGE(error,
                              "%s: would be lost when the earlier files of this job are set aside: "
                              "rename it, or choose another output",
                              aside);
    }
    return true;
}

static bool make_room(const Job *job, const Names *names, Error *error)
{
    if (!spares_own_files(job, names, error))
        return false;
    for (int i = 0; i < FILE_COUNT; i++)
        if (names->aside[i])
            unlink(names->aside[i]);
    return move_fields(names->aside[RUN], NULL, error);
}

/* A job that died before its first checkpoint starts again. What it had written is about to be
 * written once more, and is no reason to delete a longer run that it had set aside. */
static bool is_false_start(const Job *job, const Names *names)
{
    if (!settings_switch(job->settings, "resume") ||
        size_of(names->now[RUN]) >= size_of(names->aside[RUN]))
        return false;
    Error ignored;
    Trajectory old = {0};
    StoreFile *file = store_open(job->output, KIND_RUN, &ignored);
    const bool same = file && trajectory_open(&old, file, &ignored) &&
                      parameters_match(&old.parameters, &job->spec.parameters, &ignored) &&
                      old.end_step == job->spec.end_step;
    run_close(&old);
    return same;
}

/* The run goes first: while it has its name, another try would delete what was already moved. */
static bool move_all(const Job *job, const Names *names, const bool moves[FILE_COUNT], Error *error)
{
    if (!(moves[RUN] ? make_room(job, names, error) : spares_own_files(job, names, error)))
        return false;
    for (int i = 0; i < FILE_COUNT; i++)
        if (moves[i] && !move(names->now[i], names->aside[i], error))
            return false;
    return !moves[RUN] || move_fields(job->output, names->aside[RUN], error);
}

static const char *why_not_resumed(const Job *job)
{
    return job_starts_at_zero(job) && !settings_switch(job->settings, "resume")
               ? "--resume was not given"
               : "cannot be resumed";
}

bool job_set_aside(const Job *job, bool with_checkpoints, Error *error)
{
    Names names = names_of(job);
    bool moves[FILE_COUNT] = {size_of(names.now[RUN]) > 0 && !is_false_start(job, &names)};
    bool ok = true;
    for (int i = CHECKPOINT; with_checkpoints && job->checkpoint && i < FILE_COUNT; i++) {
        moves[i] = access(names.now[i], F_OK) == 0 &&
                   !path_is_same(names.now[i], settings_input(job->settings));
        ok = ok && (!moves[i] || is_checkpoint(names.now[i], error));
    }
    const int first = moves[RUN] ? RUN : moves[CHECKPOINT] ? CHECKPOINT : PREVIOUS;
    ok = ok && (!moves[first] || move_all(job, &names, moves, error));
    const bool with_more = moves[RUN] && (moves[CHECKPOINT] || moves[PREVIOUS]);
    if (ok && moves[first])
        message_warn("%s was there already, and %s; it is kept as %s%s until the next is replaced",
                     names.now[first], why_not_resumed(job), names.aside[first],
                     with_more ? ", with its checkpoints," : "");
    names_free(&names);
    return ok;
}

bool job_copy_aside(const Job *job, Error *error)
{
    Names names = names_of(job);
    Output copy = {.descriptor = -1};
    const int run = open(job->output, O_RDONLY);
    const bool ok = output_open(&copy, names.aside[RUN], false, error) &&
                    (descriptor_copy(run, copy.descriptor) ||
                     FAIL(error, "%s: cannot write: %s", names.aside[RUN], strerror(errno))) &&
                    make_room(job, &names, error) && output_publish(&copy, error);
    if (ok)
        message_warn("%s has samples after step %lld, where it is now to end; a copy is kept as %s "
                     "until the next is replaced",
                     job->output, (long long)job->spec.end_step, names.aside[RUN]);
    output_close(&copy);
    if (run >= 0)
        close(run);
    names_free(&names);
    return ok;
}
