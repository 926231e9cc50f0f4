/* Allocation. Release everything with free() unless a function says otherwise.
 *
 * Sizes that come from a user or a file go through memory_try(), which reports failure. The rest is
 * bookkeeping in proportion to what is already held; if even that fails there is no way on, and
 * the process ends with a message and status 1, which also ends an MPI job. */
#ifndef SHEARBED_BASE_MEMORY_H
#define SHEARBED_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed memory, or NULL with an error that names `what`. */
void *memory_try(size_t count, size_t size, const char *what, Error *error);

#define NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed memory. */
void *memory_new(size_t count, size_t size) NEVER_NULL;
void *memory_resize(void *block, size_t count, size_t size) NEVER_NULL;
void *memory_copy(const void *block, size_t count, size_t size) NEVER_NULL;

enum { CACHE_LINE = 64 };

/* Not zeroed, and starting at a cache line. */
void *memory_aligned(size_t count, size_t size) NEVER_NULL;

char *memory_text(const char *format, ...) PRINTF_LIKE(1) NEVER_NULL;

/* Lengthens text that memory_text() made. */
void memory_append_text(char **text, const char *format, ...) PRINTF_LIKE(2);

/* Grows `block`, geometrically, until *capacity >= count. */
void *memory_reserve(void *block, size_t *capacity, size_t count, size_t size) NEVER_NULL;

/* A growing array, empty when zeroed. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count, capacity;                                                                    \
    }

/* Appends an item without setting it, and gives its address. */
#define LIST_APPEND(list)                                                                          \
    ((list).items =                                                                                \
         memory_reserve((list).items, &(list).capacity, (list).count + 1, sizeof *(list).items),   \
     &(list).items[(list).count++])

/* Gives the items, of which new ones are not set. */
#define LIST_RESIZE(list, new_count)                                                               \
    ((list).count = (new_count),                                                                   \
     (list).items =                                                                                \
         memory_reserve((list).items, &(list).capacity, (list).count, sizeof *(list).items))

/* Zeroed, page-aligned memory on huge pages where the system has them. Release it with
 * memory_unmap() and the same size. */
void *memory_map(size_t bytes, const char *what, Error *error);
void memory_unmap(void *block, size_t bytes);

#endif
