/* Why a run failed, as a comment in its history after the command.
 *
 * Runs of every format have room there, and each file that is made from a run inherits it. */
#ifndef SHEARBED_STORE_FAILURE_NOTE_H
#define SHEARBED_STORE_FAILURE_NOTE_H

#include <stdbool.h>

/* The history with the note at its end. The caller frees it. */
char *failure_note_add(const char *history, const char *cause);

/* Cuts off a note that ends the history. */
void failure_note_remove(char *history);

/* The cause, or NULL; the caller frees it. A failure ceases to count once the run goes on, or a
 * new bed is made of its grains. */
char *failure_note_find(const char *history);

/* True if the cause, which may be NULL, is a write that failed: a resume cures that. */
bool failure_is_of_disk(const char *cause);

#endif
