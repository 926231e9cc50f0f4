/* Edits of links wait here, sorted by tile, until the sweep has brought their tile into the cache.
 */
#ifndef SHEARBED_FLUID_INBOX_H
#define SHEARBED_FLUID_INBOX_H

#include "fluid/tile_edit.h"

/* An edit that is not yet sorted. */
typedef struct {
    LinkEdit edit;
    uint32_t shelf;
    int q;          /* of a link that is added, */
    ptrdiff_t cell; /* and its origin in the field */
} Draft;

/* There is a shelf for each kind of edit of each tile. */
static inline uint32_t inbox_shelf(uint32_t tile, EditKind kind)
{
    return EDIT_KINDS * tile + kind;
}

/* Empty when zeroed. */
typedef struct {
    LIST(Draft) drafts;
    LIST(LinkEdit) edits;
    LIST(char) values;
    LIST(uint32_t) starts;       /* of the shelves, from the first tile's */
    size_t first_tile, end_tile; /* that were sorted */
    size_t next_tile;            /* those before it have been taken */
} Inbox;

/* Gives room for the drafts of one cell: itself, and each kind for each neighbour. */
static inline Draft *inbox_open(Inbox *inbox)
{
    const size_t room = inbox->drafts.count + (size_t)EDIT_KINDS * LATTICE_DIRECTIONS;
    if (room > inbox->drafts.capacity)
        inbox->drafts.items =
            memory_reserve(inbox->drafts.items, &inbox->drafts.capacity, room, sizeof(Draft));
    return inbox->drafts.items + inbox->drafts.count;
}

/* Keeps those before `end`. */
static inline void inbox_close(Inbox *inbox, const Draft *end)
{
    inbox->drafts.count = (size_t)(end - inbox->drafts.items);
}

/* Sorts the drafts, which are all for tiles from the first up to the end, and reads the new links'
 * values. On a shelf they keep their order. */
void inbox_sort(Inbox *inbox, const Field *field, size_t first_tile, size_t end_tile);

static inline bool inbox_waits(const Inbox *inbox)
{
    return inbox->next_tile < inbox->end_tile;
}

/* False if there are none. Ask for all tiles, in rising order. */
static inline bool inbox_take(Inbox *inbox, size_t tile, TileEdits *edits)
{
    if (tile < inbox->next_tile || tile >= inbox->end_tile)
        return false;
    inbox->next_tile = tile + 1;
    const uint32_t *starts = inbox->starts.items + EDIT_KINDS * (tile - inbox->first_tile);
    *edits = (TileEdits){inbox->edits.items, inbox->values.items, starts};
    return starts[EDIT_KINDS] > starts[0];
}

void inbox_free(Inbox *inbox);

#endif
