#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static _Noreturn void give_up(void)
{
    fprintf(stderr, "%s: out of memory\n", message_tool());
    _Exit(STATUS_FAILURE);
}

static bool is_addressable(size_t count, size_t size)
{
    return size == 0 || count <= PTRDIFF_MAX / size;
}

static void report_shortage(double bytes, const char *what, Error *error)
{
    error_format(error, STATUS_FAILURE, "not enough memory for %s (%.3g GB)", what, bytes / 1e9);
}

void *memory_try(size_t count, size_t size, const char *what, Error *error)
{
    void *block = is_addressable(count, size) ? calloc(count ? count : 1, size ? size : 1) : NULL;
    if (!block)
        report_shortage((double)count * (double)size, what, error);
    return block;
}

void *memory_new(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size ? size : 1);
    if (!block)
        give_up();
    return block;
}

void *memory_aligned(size_t count, size_t size)
{
    void *block = NULL;
    if (!is_addressable(count, size) || posix_memalign(&block, CACHE_LINE, count * size + 1) != 0)
        give_up();
    return block;
}

void *memory_resize(void *block, size_t count, size_t size)
{
    if (!is_addressable(count, size))
        give_up();
    const size_t bytes = count * size;
    void *resized = realloc(block, bytes ? bytes : 1);
    if (!resized)
        give_up();
    return resized;
}

void *memory_copy(const void *block, size_t count, size_t size)
{
    void *copy = memory_resize(NULL, count, size);
    if (count > 0)
        memcpy(copy, block, count * size);
    return copy;
}

char *memory_text(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        give_up();
    return text;
}

void *memory_reserve(void *block, size_t *capacity, size_t count, size_t size)
{
    if (block && count <= *capacity)
        return block;
    const size_t grown = *capacity + *capacity / 2 + 4;
    *capacity = count > grown ? count : grown;
    return memory_resize(block, *capacity, size);
}

void *memory_map(size_t bytes, const char *what, Error *error)
{
    void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) {
        report_shortage((double)bytes, what, error);
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    madvise(block, bytes, MADV_HUGEPAGE); /* only advice: small pages work too */
#endif
    return block;
}

void memory_unmap(void *block, size_t bytes)
{
    if (block)
        munmap(block, bytes);
}

void memory_append_text(char **text, const char *format, ...)
{
    char *more = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&more, format, arguments);
    va_end(arguments);
    if (length < 0)
        give_up();
    char *longer = memory_text("%s%s", *text, more);
    free(more);
    free(*text);
    *text = longer;
}
