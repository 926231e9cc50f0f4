/* The links of one tile, in packs of one vector's length, each pack of one sphere. Their order is
 * of no consequence. With each link go the two values that left its cell along it in the last
 * collision: in the field they now belong to other cells, in other tiles. */
#ifndef SHEARBED_FLUID_TILE_H
#define SHEARBED_FLUID_TILE_H

#include "fluid/field.h"
#include "fluid/solid_mask.h"

/* At most so much of each direction's sheet. Small tiles stay in a nearer cache, but leave more
 * lanes of their packs empty. */
enum { TILE_BYTES = VECTOR_BYTES == 32 ? 2048 : 4096 };

/* A link in 32 bits. From the lowest: x in the box, y in the tile, then q − REST and the three
 * parts of c, all signed, and a flag if it meets its sphere half-way. */
typedef uint32_t Link;
enum {
    LINK_X_BITS = 15,
    LINK_Y_BITS = 5,
    LINK_Q_BITS = 5,
    LINK_C_BITS = 2,
    LINK_Y_SHIFT = LINK_X_BITS,
    LINK_Q_SHIFT = LINK_Y_SHIFT + LINK_Y_BITS,
    LINK_C_SHIFT = LINK_Q_SHIFT + LINK_Q_BITS,
    LINK_WIDEST_BOX = (1 << LINK_X_BITS) - 1,
};
#define LINK_HALF_WAY (UINT32_C(1) << 31)

/* Fills a pack. It has c = 0, and the sweep points it at a value that is always 0, so it exerts no
 * force. */
#define NO_LINK LINK_HALF_WAY

/* A pack's sphere, and below it the number of lanes in use, from the first. A sphere has at most
 * one pack in a tile that is not full. */
typedef uint32_t PackHead;
enum { HEAD_USED_BITS = 5 };

static inline SphereIndex head_sphere(PackHead head)
{
    return (SphereIndex)(head >> HEAD_USED_BITS);
}

static inline size_t whole_lines(size_t bytes)
{
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static inline size_t pack_bytes(int lanes)
{
    return (size_t)2 * VECTOR_BYTES + (size_t)lanes * sizeof(Link) + sizeof(PackHead);
}

/* One block holds a tile's heads, links and values, in this order. Empty when zeroed. */
typedef struct {
    PackHead *heads;
    Link *links;             /* [pack][lane] */
    void *values;            /* [pack][along, against][lane] in the field's precision */
    int32_t count, capacity; /* packs */
} Tile;

/* The part of a block that the sweep will read. */
static inline ptrdiff_t tile_bytes(const Tile *tile)
{
    return tile->heads ? (char *)tile->values + (ptrdiff_t)2 * VECTOR_BYTES * tile->count -
                             (char *)tile->heads
                       : 0;
}

/* With a little room to grow. Release its heads. */
Tile tile_copy(const Tile *tile, int lanes);

/* Moves it to such a block. Trimming does so only if it has far too much room. */
void tile_refit(Tile *tile, int lanes);
void tile_trim(Tile *tile, int lanes);

#endif
