/* Opens, creates and closes the HDF5 files of shearbed-files(5).
 *
 * Faults stick: after the first, the functions of store/ do nothing more to that file, and
 * store_check() or store_finish() reports it. */
#ifndef SHEARBED_STORE_FILE_H
#define SHEARBED_STORE_FILE_H

#include "base/output.h"
#include "options/settings.h"
#include "store/ordered_writes.h"

enum { STORE_FORMAT = 2 };

typedef enum {
    KIND_BED = 1,
    KIND_RUN = 2,
    KIND_CHECKPOINT = 4,
    KIND_FIELD = 8,
    KIND_PROFILES = 16,
    KIND_FIT = 32,
    KINDS_WITH_GRAINS = KIND_BED | KIND_RUN | KIND_CHECKPOINT | KIND_FIELD,
    KINDS_ALL = KINDS_WITH_GRAINS | KIND_PROFILES | KIND_FIT,
} Kind;

const char *kind_name(Kind kind);

typedef struct {
    hid_t id;
    char *name; /* for messages */
    Kind kind;
    int format;
    Provenance provenance; /* of a file that was opened */
    OrderedWrites writes;
    Output output; /* of a file that was created */
    bool failed;
    Error error;
} StoreFile;

/* A descriptor that can seek, for a path or for "-"; -1 on failure. */
int input_open(const char *path, Error *error);
const char *input_name(const char *path);
bool input_is_hdf5(int descriptor);

/* Opens a file of one of these kinds. store_adopt() takes over the descriptor. */
StoreFile *store_open(const char *path, Kind accepted, Error *error);
StoreFile *store_adopt(int descriptor, const char *path, Kind accepted, Error *error);

/* Opens a run in order to add to it. Fails if another process does so. */
StoreFile *store_open_to_grow(const char *path, Error *error);

/* Fails if another process is writing that run. */
bool store_check_unclaimed(const char *path, Error *error);

/* Forgets what was read of a file that is growing. */
void store_reopen(StoreFile *file);

/* The file takes its name only in store_publish() or store_finish(). */
StoreFile *store_create(const char *path, Kind kind, const Provenance *provenance, Error *error);

/* The same for a tool's --output. */
StoreFile *store_create_output(const Settings *settings, Kind kind, Error *error);

/* Replaces the provenance of a run, which has room for that. */
void store_update_provenance(StoreFile *file, const Provenance *provenance);

/* Makes all that was written visible to readers. */
void store_flush(StoreFile *file);

/* Gives a run its name while it is still open; does nothing to one that goes to a pipe. */
void store_publish(StoreFile *file);

/* Ends HDF5's part, so that others can open the temporary file. */
void store_seal(StoreFile *file);

/* Seals, publishes and closes. */
bool store_finish(StoreFile *file, Error *error);

/* A file that was created and not published is gone. `file` may be NULL. */
void store_close(StoreFile *file);

void store_fail(StoreFile *file, const char *format, ...) PRINTF_LIKE(2);
void store_fail_to_write(StoreFile *file, int cause);
bool store_check(const StoreFile *file, Error *error);

/* Starts HDF5 without its error reports. */
void store_start(void);

#endif
