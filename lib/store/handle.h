/* An open file, and the first fault that it met.
 *
 * Faults stick: after the first, the functions of store/ do nothing more to that file, and
 * store_check() or store_finish() reports it. */
#ifndef SHEARBED_STORE_HANDLE_H
#define SHEARBED_STORE_HANDLE_H

#include "base/output.h"
#include "base/provenance.h"
#include "store/ordered_writes.h"

enum { STORE_FORMAT = 5 };

typedef enum {
    KIND_NONE = 0,
    KIND_BED = 1,
    KIND_RUN = 2,
    KIND_CHECKPOINT = 4,
    KIND_FIELD = 8,
    KIND_PROFILES = 16,
    KIND_FIT = 32,
    KINDS_WITH_GRAINS = KIND_BED | KIND_RUN | KIND_CHECKPOINT | KIND_FIELD,
    KINDS_OF_A_RUN = KIND_RUN | KIND_CHECKPOINT | KIND_FIELD,
    KINDS_ALL = KINDS_WITH_GRAINS | KIND_PROFILES | KIND_FIT,
} Kind;

typedef struct {
    hid_t id;
    char *name; /* for messages */
    Kind kind;
    int format;
    Provenance provenance;  /* of a file that was opened */
    char *version, *commit; /* of the tool that created it; likewise */
    char *run_failure;      /* why the run failed that it is or comes from; else NULL */
    OrderedWrites writes;
    Output output;          /* of a file that was created */
    double next_cheap_sync; /* by clock_seconds() */
    bool failed;
    Error error;
} StoreFile;

void store_fail(StoreFile *file, const char *format, ...) PRINTF_LIKE(2);
void store_fail_to_write(StoreFile *file, int cause);
bool store_check(const StoreFile *file, Error *error);

#endif
