#include "fluid/tile.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static int roomy(int packs)
{
    return packs + packs / 20 + 2;
}

Tile tile_copy(const Tile *tile, int lanes)
{
    const size_t count = (size_t)tile->count, room = (size_t)roomy(tile->count);
    const size_t link_bytes = (size_t)lanes * sizeof(Link), value_bytes = (size_t)2 * VECTOR_BYTES;
    const size_t links_end = whole_lines(room * (sizeof(PackHead) + link_bytes));
    char *block = memory_aligned(links_end + room * value_bytes, 1);
    const Tile copy = {.heads = (PackHead *)block,
                       .links = (Link *)(block + links_end - room * link_bytes),
                       .values = block + links_end,
                       .count = tile->count,
                       .capacity = (int32_t)room};
    if (count > 0) {
        memcpy(copy.heads, tile->heads, count * sizeof(PackHead));
        memcpy(copy.links, tile->links, count * link_bytes);
        memcpy(copy.values, tile->values, count * value_bytes);
    }
    return copy;
}

void tile_refit(Tile *tile, int lanes)
{
    PackHead *old = tile->heads;
    *tile = tile_copy(tile, lanes);
    free(old);
}

void tile_trim(Tile *tile, int lanes)
{
    if (tile->capacity > roomy(roomy(roomy(tile->count))))
        tile_refit(tile, lanes);
}
