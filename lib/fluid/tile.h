/* The links of one tile, in packs of one vector's length, each pack of one sphere. Their order is
 * of no consequence. With each link go the two values that left its cell along it in the last
 * collision: in the field they now belong to other cells, in other tiles. */
#ifndef SHEARBED_FLUID_TILE_H
#define SHEARBED_FLUID_TILE_H

#include "fluid/field.h"
#include "fluid/solid_mask.h"

#include <string.h>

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

typedef enum { LINK_ADD, LINK_REMOVE, LINK_SET_FLAG } LinkAction;

/* A change of a link. In a tile's inbox it is followed by two values, which one that is added
 * takes.
 */
typedef struct {
    Link link;
    unsigned action : 2;
    signed sphere : 30;
} LinkEdit;

/* Edits wait in a tile's inbox until the sweep has brought its links into the cache. */
enum { LARGEST_INBOX = TILE_BYTES * 3 / 8 };

/* A tile of doubles has fewer cells. */
static inline size_t inbox_bytes(size_t value_bytes)
{
    return value_bytes == sizeof(float) ? LARGEST_INBOX : LARGEST_INBOX / 6;
}

static inline size_t edit_bytes(size_t value_bytes)
{
    return sizeof(LinkEdit) + 2 * value_bytes;
}

/* One block holds a tile's inbox, heads, links and values, in this order. Empty when zeroed. */
typedef struct {
    char *block;
    PackHead *heads;
    Link *links;             /* [pack][lane] */
    void *values;            /* [pack][along, against][lane] in the field's precision */
    int32_t count, capacity; /* packs */
    int32_t waiting;         /* bytes of edits */
} Tile;

/* The part of a block that the sweep will read. */
static inline const char *tile_start(const Tile *tile)
{
    return tile->waiting > 0 ? tile->block : (const char *)tile->heads;
}

static inline ptrdiff_t tile_bytes(const Tile *tile)
{
    return tile->block
               ? (char *)tile->values + (ptrdiff_t)2 * VECTOR_BYTES * tile->count - tile_start(tile)
               : 0;
}

/* Makes the edits that wait, in their order. */
void tile_settle(Tile *tile, Precision precision);

/* Settles a tile whose inbox is full, or gives an empty one its block. */
void tile_make_room(Tile *tile, Precision precision);

static inline void tile_post(Tile *tile, Precision precision, LinkEdit edit, const void *along,
                             const void *against)
{
    const size_t value = precision_bytes(precision);
    if (!tile->block || (size_t)tile->waiting + edit_bytes(value) > inbox_bytes(value))
        tile_make_room(tile, precision);
    char *place = tile->block + tile->waiting;
    memcpy(place, &edit, sizeof edit);
    memcpy(place + sizeof edit, along, value);
    memcpy(place + sizeof edit + value, against, value);
    tile->waiting += (int32_t)edit_bytes(value);
}

/* Of a tile that is settled, with a little room to grow. Release its block. */
Tile tile_copy(const Tile *tile, int lanes);

#endif
