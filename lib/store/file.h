/* Opens, creates and closes the HDF5 files of shearbed-files(5). */
#ifndef SHEARBED_STORE_FILE_H
#define SHEARBED_STORE_FILE_H

#include "base/input.h"
#include "options/settings.h"
#include "store/handle.h"

/* In a checkpoint, since format 4: the path of its run. */
#define RUN_OF_CHECKPOINT "provenance/run"

const char *kind_name(Kind kind);

/* For a message: "a run". */
const char *kind_described(Kind kind);

bool input_is_hdf5(int descriptor);

/* Opens a file of one of these kinds, and warns if it is of a run that failed. store_adopt() takes
 * over the descriptor. */
StoreFile *store_open(const char *path, Kind accepted, Error *error);
StoreFile *store_adopt(int descriptor, const char *path, Kind accepted, Error *error);

/* Without a word: NULL if no sound file of these kinds is there. */
StoreFile *store_peek(const char *path, Kind accepted);

/* Likewise the run that a checkpoint or a field file belongs to. */
StoreFile *store_peek_owner(StoreFile *file);

/* What is there, even if it has lost its end or is of a later format. */
Kind store_kind_at(const char *path);

/* Opens a run in order to add to it. `after_crash` allows a file that has lost its end. */
StoreFile *store_open_to_grow(const char *path, bool after_crash, Error *error);

/* Forgets what was read of a file that is growing. */
void store_reopen(StoreFile *file);

/* The file takes its name only in store_publish() or store_finish(). */
StoreFile *store_create(const char *path, Kind kind, const Provenance *provenance, Error *error);

/* The same for a tool's --output. */
StoreFile *store_create_output(const Settings *settings, Kind kind, Error *error);

/* The history of a run that this command resumes, with a note if another build wrote it last. The
 * slots of a job chain repeat one command, which is on record once. The caller frees it. */
char *store_history_with(const StoreFile *file, const char *command);

/* Replaces the provenance of a run, which has room for that. */
void store_update_provenance(StoreFile *file, const Provenance *provenance);

/* Puts on record why a run has failed, until its provenance is next replaced. */
void store_note_failure(StoreFile *file, const char *cause);

/* Makes all that was written visible to readers. */
void store_flush(StoreFile *file);

/* Waits until all that was written is on the disk, where other nodes see it too. */
void store_sync(StoreFile *file);

/* The same, unless such waits would then take more than a hundredth of the time. */
void store_sync_if_cheap(StoreFile *file);

/* Gives a run its name while it is still open; does nothing to one that goes to a pipe. */
void store_publish(StoreFile *file);

/* Ends HDF5's part, so that others can open the temporary file. */
void store_seal(StoreFile *file);

/* Seals, publishes and closes. */
bool store_finish(StoreFile *file, Error *error);

/* A file that was created and not published is gone. `file` may be NULL. */
void store_close(StoreFile *file);

/* Starts HDF5 without its error reports. */
void store_start(void);

#endif
