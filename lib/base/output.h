/* Output that appears whole or not at all.
 *
 * It is written to a temporary file, which then takes the place of the named one. For "-", pipes
 * and devices the temporary file is copied out instead. */
#ifndef SHEARBED_BASE_OUTPUT_H
#define SHEARBED_BASE_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

typedef struct {
    char *path;      /* with links resolved */
    char *temporary; /* NULL if it has no name, or no longer that one */
    int descriptor;  /* open for reading and writing */
    bool streamed;
} Output;

/* Says whether a file may be put at this path. It is asked when an output is opened or probed, and
 * again before that takes its name. NULL allows all. */
typedef bool OutputGuard(const char *path, Error *error);
void output_set_guard(OutputGuard *chosen);

bool path_is_standard(const char *path);

/* What follows the last slash. */
const char *path_name(const char *path);

/* Without links, as far as it exists. The caller frees it. */
char *path_resolved(const char *path);

/* True if both name one file, existing or not. "-" stands for standard output in the first place
 * and for standard input in the second. */
bool path_is_same(const char *output, const char *input);

/* True for "-", pipes and devices. */
bool path_is_stream(const char *path);

/* An empty file without a name, in TMPDIR; -1 on failure. */
int scratch_open(Error *error);

/* Copies from the one's offset to its end. Leaves errno set on failure. */
bool descriptor_copy(int from, int to);

/* Finds out now whether `bytes` could be written there later. */
bool output_probe(const char *path, double bytes, Error *error);

/* The temporary of a `shared` output has a name that MPI-IO accepts, and always the same one, so
 * that killed jobs leave at most one. */
bool output_open(Output *output, const char *path, bool shared, Error *error);

/* Appends all that can be read from the descriptor. */
bool output_fill(const Output *output, int from, Error *error);

/* Claims the disk space for the file's present size, where the file system can. */
bool output_reserve(const Output *output, Error *error);

/* The descriptor stays open. */
bool output_publish(Output *output, Error *error);

/* Removes what was not published. */
void output_close(Output *output);

/* Both may be one name, whose file then has no other hard link. */
bool output_copy(const char *from, const char *to, Error *error);

typedef bool TextWriter(FILE *out, void *context, Error *error);

/* Text for "-" is not held back, so that it flows through a pipe. */
bool output_text(const char *path, TextWriter *writer, void *context, Error *error);

#endif
