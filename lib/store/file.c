#include "store/file.h"

#include "base/claim.h"
#include "base/progress.h"
#include "base/version.h"
#include "store/dataset.h"
#include "store/failure_note.h"
#include "store/run_names.h"
#include "text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A run's provenance is rewritten in place when it is resumed with other options. */
enum { PROVENANCE_ROOM = 8000 };

static const struct {
    Kind kind;
    const char *name, *described, *readers;
} KINDS[] = {
    {KIND_BED, "bed", "a bed", "couette, profile"},
    {KIND_RUN, "run", "a run", "profile"},
    {KIND_CHECKPOINT, "checkpoint", "a checkpoint", "couette"},
    {KIND_FIELD, "field", "a flow field", "bedplot"},
    {KIND_PROFILES, "profiles", "a file of profiles", "rheofit"},
    {KIND_FIT, "fit", "a fit", "bedplot, rheofit"},
};

const char *kind_name(Kind kind)
{
    return KINDS[__builtin_ctz(kind)].name;
}

const char *kind_described(Kind kind)
{
    return KINDS[__builtin_ctz(kind)].described;
}

static Kind kind_named(const char *name)
{
    for (size_t i = 0; i < LENGTH(KINDS); i++)
        if (strcmp(name, KINDS[i].name) == 0)
            return KINDS[i].kind;
    return KIND_NONE;
}

void store_start(void)
{
    H5dont_atexit(); /* every file is closed by then, and MPI may be gone */
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

bool input_is_hdf5(int descriptor)
{
    char start[4];
    return pread(descriptor, start, sizeof start, 0) == sizeof start &&
           memcmp(start, "\x89HDF", sizeof start) == 0;
}

static StoreFile *new_file(const char *name, int descriptor, bool writable)
{
    store_start();
    StoreFile *file = memory_new(1, sizeof *file);
    *file = (StoreFile){.id = H5I_INVALID_HID,
                        .name = memory_text("%s", name),
                        .writes = {.descriptor = descriptor, .writable = writable},
                        .output.descriptor = -1};
    return file;
}

static StoreFile *checked(StoreFile *file, Error *error)
{
    if (store_check(file, error))
        return file;
    store_close(file);
    return NULL;
}

static void open_hdf5(StoreFile *file)
{
    OrderedWrites *writes = &file->writes;
    const hid_t access = ordered_writes_access(writes);
    writes->committed = (haddr_t)lseek(writes->descriptor, 0, SEEK_END);
    if (writes->committed == 0)
        store_fail(file, "is empty");
    else if (!input_is_hdf5(writes->descriptor))
        store_fail(file, "is not a shearbed file (not HDF5)");
    else if ((file->id =
                  H5Fopen("file", writes->writable ? H5F_ACC_RDWR : H5F_ACC_RDONLY, access)) < 0)
        store_fail(file, "is truncated or damaged");
    H5Pclose(access);
}

static void identify(StoreFile *file, Kind accepted)
{
    const htri_t ours = file->failed ? 1 : H5Aexists(file->id, "shearbed_kind");
    if (ours <= 0)
        store_fail(file, "%s", ours < 0 ? "is damaged" : "is HDF5, but not a shearbed file");
    const double format = attribute_get_number(file, "/", "shearbed_format");
    file->format = format >= 1 && format <= STORE_FORMAT ? (int)format : STORE_FORMAT;
    if (format > STORE_FORMAT)
        store_fail(file, "has format %g, and this shearbed reads up to %d: use a newer version",
                   format, STORE_FORMAT);
    char *name = attribute_get_text(file, "/", "shearbed_kind");
    file->kind = kind_named(name);
    if (file->kind && !(accepted & file->kind))
        store_fail(file, "is %s, which is read by %s and bedcat", kind_described(file->kind),
                   KINDS[__builtin_ctz(file->kind)].readers);
    if (!file->kind || !(format >= 1))
        store_fail(file, "is of an unknown kind or format: '%s', %g", name, format);
    free(name);
    file->version = attribute_get_text(file, "/", "shearbed_version");
    file->commit = !file->failed && H5Aexists(file->id, "shearbed_commit") != 0
                       ? attribute_get_text(file, "/", "shearbed_commit")
                       : memory_text("unknown");
    file->provenance.history = data_get_text(file, "provenance/history");
    file->provenance.case_text = data_get_text(file, "provenance/case");
    file->run_failure = failure_note_find(file->provenance.history);
}

/* NULL unless it is a regular file: opening a pipe or a device could disturb it. */
static StoreFile *open_regular(const char *path, bool may_be_short)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    StoreFile *file = new_file(path, open(path, O_RDONLY), false);
    file->writes.may_be_short = may_be_short;
    open_hdf5(file);
    return file;
}

StoreFile *store_peek(const char *path, Kind accepted)
{
    StoreFile *file = open_regular(path, false);
    if (!file)
        return NULL;
    Error ignored;
    identify(file, accepted);
    return checked(file, &ignored);
}

Kind store_kind_at(const char *path)
{
    StoreFile *file = open_regular(path, true);
    if (!file)
        return KIND_NONE;
    char *name = attribute_get_text(file, "/", "shearbed_kind");
    const Kind kind = kind_named(name);
    free(name);
    store_close(file);
    return kind;
}

static bool spare_runs(const char *path, Error *error)
{
    if (claim_is_held(path))
        return FAIL(error, "%s: belongs to a run that couette is still writing", path);
    const Kind kind = store_kind_at(path);
    return !(kind & KINDS_OF_A_RUN) ||
           FAIL(error, "%s: is %s, which %s will not replace: choose another name, or remove it",
                path, kind_described(kind), message_tool());
}

/* From the start, so that no tool can forget it, and a slip is refused before the work. */
__attribute__((constructor)) static void guard_outputs(void)
{
    output_set_guard(spare_runs);
}

StoreFile *store_peek_owner(StoreFile *file)
{
    char *paths[3] = {run_of_companion(file->name)};
    paths[1] = paths[0] ? run_twin(paths[0]) : NULL;
    paths[2] = data_exists(file, RUN_OF_CHECKPOINT) ? data_get_text(file, RUN_OF_CHECKPOINT) : NULL;
    StoreFile *owner = NULL;
    for (size_t i = 0; i < LENGTH(paths); i++) {
        StoreFile *run = paths[i] && !owner ? store_peek(paths[i], KIND_RUN) : NULL;
        const char *history = file->provenance.history;
        if (run && strncmp(run->provenance.history, history, strlen(history)) == 0)
            owner = run;
        else
            store_close(run);
        free(paths[i]);
    }
    return owner;
}

/* A checkpoint or a field file is older than the failure, which only its run knows of. */
static char *failure_of_owner(StoreFile *file)
{
    StoreFile *run = store_peek_owner(file);
    char *failure = run && run->run_failure && !failure_is_of_disk(run->run_failure)
                        ? memory_text("%s", run->run_failure)
                        : NULL;
    store_close(run);
    return failure;
}

/* Of a run's own files, which are often read together, only the first speaks. */
static void warn_of_failure(StoreFile *file)
{
    static char told[ERROR_MESSAGE_SIZE];
    if (file->failed || message_verbosity() == VERBOSITY_SILENT)
        return;
    if (!file->run_failure && (file->kind & (KIND_CHECKPOINT | KIND_FIELD)))
        file->run_failure = failure_of_owner(file);
    if (!file->run_failure ||
        ((file->kind & KINDS_OF_A_RUN) && strcmp(told, file->run_failure) == 0))
        return;
    snprintf(told, sizeof told, "%s", file->run_failure);
    message_warn("%s: %s: %s", file->name,
                 file->kind == KIND_RUN          ? "the run failed"
                 : (file->kind & KINDS_OF_A_RUN) ? "its run failed later"
                                                 : "comes from a run that failed",
                 file->run_failure);
}

StoreFile *store_adopt(int descriptor, const char *path, Kind accepted, Error *error)
{
    StoreFile *file = new_file(input_name(path), descriptor, false);
    open_hdf5(file);
    identify(file, accepted);
    warn_of_failure(file);
    return checked(file, error);
}

StoreFile *store_open(const char *path, Kind accepted, Error *error)
{
    const int descriptor = input_open(path, error);
    return descriptor < 0 ? NULL : store_adopt(descriptor, path, accepted, error);
}

StoreFile *store_open_to_grow(const char *path, bool after_crash, Error *error)
{
    const int descriptor = open(path, O_RDWR), cause = errno;
    StoreFile *file = new_file(path, descriptor, true);
    file->writes.may_be_short = after_crash;
    if (descriptor < 0)
        store_fail_to_write(file, cause);
    else
        open_hdf5(file);
    file->writes.may_be_short = false;
    identify(file, KIND_RUN);
    if (!failure_is_of_disk(file->run_failure))
        warn_of_failure(file);
    return checked(file, error);
}

void store_reopen(StoreFile *file)
{
    H5Fclose(file->id);
    file->id = H5I_INVALID_HID;
    file->failed = false;
    open_hdf5(file);
}

StoreFile *store_create(const char *path, Kind kind, const Provenance *provenance, Error *error)
{
    Output output;
    if (!output_open(&output, path, kind & (KIND_CHECKPOINT | KIND_FIELD), error))
        return NULL;
    StoreFile *file =
        new_file(path_is_standard(path) ? "standard output" : path, output.descriptor, true);
    file->output = output;
    file->kind = kind;
    file->run_failure = kind == KIND_PROFILES ? failure_note_find(provenance->history) : NULL;

    const hid_t creation = data_checked_header(H5P_FILE_CREATE),
                access = ordered_writes_access(&file->writes);
    file->id = H5Fcreate("file", H5F_ACC_TRUNC, creation, access);
    H5Pclose(creation);
    H5Pclose(access);
    attribute_put_text(file, "/", "shearbed_kind", kind_name(kind));
    file->format = STORE_FORMAT;
    attribute_put_integer(file, "/", "shearbed_format", STORE_FORMAT);
    attribute_put_text(file, "/", "shearbed_version", SHEARBED_VERSION);
    attribute_put_text(file, "/", "shearbed_commit", SHEARBED_COMMIT);
    const size_t room = kind == KIND_RUN ? PROVENANCE_ROOM : 0;
    data_put_group(file, "provenance");
    data_put_text(file, "provenance/history", provenance->history, room);
    data_put_text(file, "provenance/case", provenance->case_text, room);
    return checked(file, error);
}

StoreFile *store_create_output(const Settings *settings, Kind kind, Error *error)
{
    Provenance provenance = settings_provenance(settings);
    StoreFile *file = store_create(settings_output(settings), kind, &provenance, error);
    provenance_free(&provenance);
    return file;
}

char *store_history_with(const StoreFile *file, const char *command)
{
    static const char RESUMED[] = "\n# resumed by shearbed ";
    const char *history = file->provenance.history, *last = NULL;
    for (const char *note = history; (note = strstr(note, RESUMED)); note++)
        last = note;
    char *own = memory_text("%s%s, commit %s\n", RESUMED, SHEARBED_VERSION, SHEARBED_COMMIT);
    char *line = memory_text("\n%s\n", command);
    const bool repeats = text_ends_with(history, line);
    const bool created =
        strcmp(file->version, SHEARBED_VERSION) == 0 && strcmp(file->commit, SHEARBED_COMMIT) == 0;
    /* The last note may be that of a run which this one branched from. */
    const bool is_known =
        last ? strncmp(last, own, strlen(own)) == 0 &&
                   (created || strchr(last + strlen(own), '\n') == strrchr(history, '\n'))
             : created;
    char *longer = memory_text("%s%s%s", history, is_known ? "" : own + 1,
                               is_known && repeats ? "" : line + 1);
    free(own);
    free(line);
    return longer;
}

void store_update_provenance(StoreFile *file, const Provenance *provenance)
{
    /* Even if the new one does not fit, an earlier failure is no longer the last word. */
    failure_note_remove(file->provenance.history);
    data_replace_text(file, "provenance/history", file->provenance.history);
    if (!data_replace_text(file, "provenance/history", provenance->history) ||
        !data_replace_text(file, "provenance/case", provenance->case_text))
        message_warn("%s: its history is full, and lacks this command", file->name);
}

void store_note_failure(StoreFile *file, const char *cause)
{
    char *history = data_get_text(file, "provenance/history");
    /* If the history is full, its last commands make way. */
    for (size_t kept = strlen(history); kept > 0 && !file->failed; kept--) {
        if (history[kept - 1] != '\n')
            continue;
        history[kept] = '\0';
        char *noted = failure_note_add(history, cause);
        const bool fits = data_replace_text(file, "provenance/history", noted);
        free(noted);
        if (fits)
            break;
    }
    free(history);
}

static void commit(StoreFile *file, herr_t flushed)
{
    if (flushed < 0)
        store_fail(file, "HDF5 could not write it");
    if (!file->failed && !ordered_writes_commit(&file->writes))
        store_fail_to_write(file, file->writes.failure);
}

void store_flush(StoreFile *file)
{
    commit(file, H5Fflush(file->id, H5F_SCOPE_LOCAL));
}

void store_sync(StoreFile *file)
{
    enum { WORK_PER_WAIT = 100 };
    const double start = clock_seconds();
    if (!file->failed && !file->output.streamed && fsync(file->writes.descriptor) != 0)
        store_fail_to_write(file, errno);
    file->next_cheap_sync = start + WORK_PER_WAIT * (clock_seconds() - start);
}

void store_sync_if_cheap(StoreFile *file)
{
    if (clock_seconds() >= file->next_cheap_sync)
        store_sync(file);
}

void store_publish(StoreFile *file)
{
    if (!file->failed && file->output.temporary)
        file->failed = !output_publish(&file->output, &file->error);
}

void store_seal(StoreFile *file)
{
    if (file->id >= 0)
        commit(file, H5Fclose(file->id));
    file->id = H5I_INVALID_HID;
}

bool store_finish(StoreFile *file, Error *error)
{
    store_seal(file);
    if (!file->output.temporary)
        store_sync(file);
    store_publish(file);
    const bool ok = store_check(file, error) &&
                    (!file->output.streamed || output_publish(&file->output, error));
    store_close(file);
    return ok;
}

void store_close(StoreFile *file)
{
    if (!file)
        return;
    if (file->id >= 0)
        H5Fclose(file->id);
    if (file->output.path)
        output_close(&file->output);
    else if (file->writes.descriptor >= 0)
        close(file->writes.descriptor);
    pieces_free(&file->writes.held);
    provenance_free(&file->provenance);
    free(file->version);
    free(file->commit);
    free(file->run_failure);
    free(file->name);
    free(file);
}
