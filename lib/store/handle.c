#include "store/handle.h"

#include <stdarg.h>
#include <string.h>

void store_fail(StoreFile *file, const char *format, ...)
{
    if (file->failed)
        return;
    char text[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    file->failed = !FAIL(&file->error, "%s: %s", file->name, text);
}

void store_fail_to_write(StoreFile *file, int cause)
{
    store_fail(file, "cannot write%s: %s", file->output.streamed ? " its copy in TMPDIR" : "",
               strerror(cause));
}

bool store_check(const StoreFile *file, Error *error)
{
    if (file->failed)
        *error = file->error;
    return !file->failed;
}
