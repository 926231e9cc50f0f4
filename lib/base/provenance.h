/* Where a file came from. It names no host, user or time. */
#ifndef SHEARBED_BASE_PROVENANCE_H
#define SHEARBED_BASE_PROVENANCE_H

#include <stdlib.h>

typedef struct {
    char *history;   /* the commands, one a line, quoted for a shell */
    char *case_text; /* the options that the next tool inherits */
} Provenance;

static inline void provenance_free(Provenance *provenance)
{
    free(provenance->history);
    free(provenance->case_text);
    *provenance = (Provenance){0};
}

#endif
