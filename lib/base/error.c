#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

static const char *tool_name = "shearbed";
static Verbosity current_verbosity = VERBOSITY_NORMAL;
static bool status_shown = false;

void error_format(Error *error, Status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

void error_add_context(Error *error, const char *format, ...)
{
    const Error cause = *error;
    char context[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    error_format(error, cause.status, "%s: %s", context, cause.message);
}

void message_set_tool(const char *name)
{
    tool_name = name;
}

void message_set_verbosity(Verbosity verbosity)
{
    current_verbosity = verbosity;
}

const char *message_tool(void)
{
    return tool_name;
}

Verbosity message_verbosity(void)
{
    return current_verbosity;
}

/* Messages quote users' text, whose control characters must not break the line or steer a
 * terminal. One write keeps the lines of a pipeline's tools apart. */
static void print_line(const char *label, char *text, char end)
{
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    fprintf(stderr, "%s%s: %s%s%c", status_shown ? "\033[K" : "", tool_name, label, text, end);
    status_shown = end == '\r';
}

__attribute__((format(printf, 3, 0))) static void
print_formatted(const char *label, char end, const char *format, va_list arguments)
{
    char text[ERROR_MESSAGE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    print_line(label, text, end);
}

void message_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (current_verbosity >= VERBOSITY_NORMAL)
        print_formatted("", '\n', format, arguments);
    va_end(arguments);
}

void message_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (current_verbosity >= VERBOSITY_QUIET)
        print_formatted("warning: ", '\n', format, arguments);
    va_end(arguments);
}

void message_status(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (current_verbosity >= VERBOSITY_NORMAL)
        print_formatted("", '\r', format, arguments);
    va_end(arguments);
}

int message_error(const Error *error)
{
    Error copy = *error;
    if (current_verbosity >= VERBOSITY_QUIET)
        print_line("", copy.message, '\n');
    return (int)error->status;
}
