/* Errors and messages.
 *
 * A function that can fail takes an Error last and returns false (or NULL) after filling it in.
 * Only the programs in cmd/ print it and exit. */
#ifndef SHEARBED_BASE_ERROR_H
#define SHEARBED_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILURE = 1,
    STATUS_USAGE = 2,
    STATUS_RESUMABLE = 75, /* EX_TEMPFAIL */
} Status;

enum { ERROR_MESSAGE_SIZE = 1024 };

typedef struct {
    Status status;
    char message[ERROR_MESSAGE_SIZE]; /* one line, without the tool's name or a full stop */
} Error;

void error_format(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3);

/* Puts "context: " before the message: a file's name, say. */
void error_add_context(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* These are false, for `return FAIL(error, ...)`. As macros they let the static analyser see so. */
#define FAIL(error, ...) (error_format(error, STATUS_FAILURE, __VA_ARGS__), false)
#define FAIL_USAGE(error, ...) (error_format(error, STATUS_USAGE, __VA_ARGS__), false)
#define FAIL_IN(error, ...) (error_add_context(error, __VA_ARGS__), false)

typedef enum {
    VERBOSITY_SILENT, /* ranks other than the first */
    VERBOSITY_QUIET,  /* warnings and errors */
    VERBOSITY_NORMAL,
} Verbosity;

/* Each message is one line on standard error that starts with the tool's name. */
void message_set_tool(const char *name);
void message_set_verbosity(Verbosity verbosity);
const char *message_tool(void);
Verbosity message_verbosity(void);
void message_note(const char *format, ...) PRINTF_LIKE(1);
void message_warn(const char *format, ...) PRINTF_LIKE(1);

/* A note for a terminal, which the next message overwrites. */
void message_status(const char *format, ...) PRINTF_LIKE(1);

/* Prints the error and returns its exit status. */
int message_error(const Error *error);

#endif
