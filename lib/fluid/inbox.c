#include "fluid/inbox.h"

#include <stdlib.h>
#include <string.h>

enum { DRAFTS_AHEAD = 48 }; /* whose values are fetched, since they lie far apart */

/* It copies values for every edit, which is quicker than asking its kind. `bytes` is a constant. */
ALWAYS_INLINE void shelve(Inbox *inbox, const Field *field, uint32_t *next_places, ptrdiff_t bytes)
{
    const char *populations = field->values;
    const size_t first_shelf = EDIT_KINDS * inbox->first_tile;
    LinkEdit *edits = inbox->edits.items;
    char *values = inbox->values.items;
    const Draft *end = inbox->drafts.items + inbox->drafts.count;
    for (const Draft *draft = inbox->drafts.items; draft < end; draft++) {
        const Draft *later = end - draft > DRAFTS_AHEAD ? draft + DRAFTS_AHEAD : draft;
        __builtin_prefetch(populations + (later->cell + field->leaving[later->q]) * bytes);
        __builtin_prefetch(populations +
                           (later->cell + field->leaving[opposite(later->q)]) * bytes);
        const ptrdiff_t place = next_places[draft->shelf - first_shelf]++;
        const char *along = populations + (draft->cell + field->leaving[draft->q]) * bytes;
        const char *against =
            populations + (draft->cell + field->leaving[opposite(draft->q)]) * bytes;
        edits[place] = draft->edit;
        memcpy(values + 2 * place * bytes, along, (size_t)bytes);
        memcpy(values + (2 * place + 1) * bytes, against, (size_t)bytes);
    }
}

/* A counting sort. */
void inbox_sort(Inbox *inbox, const Field *field, size_t first_tile, size_t end_tile)
{
    const size_t count = inbox->drafts.count, shelves = EDIT_KINDS * (end_tile - first_tile);
    inbox->first_tile = inbox->next_tile = first_tile;
    inbox->end_tile = count > 0 ? end_tile : first_tile;
    if (count == 0)
        return;
    LIST_RESIZE(inbox->edits, count);
    LIST_RESIZE(inbox->values, 2 * count * precision_bytes(field->precision));
    LIST_RESIZE(inbox->starts, shelves + 2);

    /* Each shelf's start first lies an entry too late, and shelving moves it on to the next's. */
    uint32_t *starts = memset(inbox->starts.items, 0, (shelves + 2) * sizeof *starts);
    for (size_t k = 0; k < count; k++)
        starts[inbox->drafts.items[k].shelf - EDIT_KINDS * first_tile + 2]++;
    for (size_t shelf = 2; shelf <= shelves; shelf++)
        starts[shelf] += starts[shelf - 1];
    if (field->precision == PRECISION_SINGLE)
        shelve(inbox, field, starts + 1, sizeof(float));
    else
        shelve(inbox, field, starts + 1, sizeof(double));
    inbox->drafts.count = 0;
}

void inbox_free(Inbox *inbox)
{
    free(inbox->drafts.items);
    free(inbox->edits.items);
    free(inbox->values.items);
    free(inbox->starts.items);
}
