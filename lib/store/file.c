#include "store/file.h"

#include "base/progress.h"
#include "base/version.h"
#include "store/dataset.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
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
    for (size_t i = 0; i < LENGTH(KINDS); i++) {
        if (strcmp(name, KINDS[i].name) != 0)
            continue;
        file->kind = KINDS[i].kind;
        if (!(accepted & file->kind))
            store_fail(file, "is %s, which is read by %s and bedcat", KINDS[i].described,
                       KINDS[i].readers);
    }
    if (!file->kind || !(format >= 1))
        store_fail(file, "is of an unknown kind or format: '%s', %g", name, format);
    free(name);
    file->provenance.history = data_get_text(file, "provenance/history");
    file->provenance.case_text = data_get_text(file, "provenance/case");
}

StoreFile *store_adopt(int descriptor, const char *path, Kind accepted, Error *error)
{
    StoreFile *file = new_file(input_name(path), descriptor, false);
    open_hdf5(file);
    identify(file, accepted);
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

    const hid_t creation = data_checked_header(H5P_FILE_CREATE),
                access = ordered_writes_access(&file->writes);
    file->id = H5Fcreate("file", H5F_ACC_TRUNC, creation, access);
    H5Pclose(creation);
    H5Pclose(access);
    attribute_put_text(file, "/", "shearbed_kind", kind_name(kind));
    file->format = STORE_FORMAT;
    attribute_put_integer(file, "/", "shearbed_format", STORE_FORMAT);
    attribute_put_text(file, "/", "shearbed_version", SHEARBED_VERSION);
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

void store_update_provenance(StoreFile *file, const Provenance *provenance)
{
    if (!data_replace_text(file, "provenance/history", provenance->history) ||
        !data_replace_text(file, "provenance/case", provenance->case_text))
        message_warn("%s: its history is full, and lacks this command", file->name);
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
    free(file->name);
    free(file);
}
