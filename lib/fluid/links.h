/* The links from fluid cells into spheres.
 *
 * The box is cut into flat tiles that fit a core's own cache. A tile keeps its links in packs of
 * one vector's length, each pack of one sphere, so the sweep treats a tile's links and collides its
 * cells while they are at hand. With each link go the two values that left its cell along it in the
 * last collision: in the field they now belong to other cells, in other tiles.
 *
 * Links are added and removed one by one as cells change. Their order is of no consequence. */
#ifndef SHEARBED_FLUID_LINKS_H
#define SHEARBED_FLUID_LINKS_H

#include "fluid/field.h"
#include "fluid/solid_mask.h"

/* A link in 32 bits. From the lowest: x in the box, y in the tile, then q − REST and the three
 * parts of c, all signed, and a flag where the cell behind is not fluid. */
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

typedef struct {
    SphereIndex sphere;
    int32_t
        used; /* lanes, from the first; a sphere has at most one pack in a tile that is not full */
} PackHead;

static inline size_t pack_bytes(int lanes)
{
    return (size_t)2 * VECTOR_BYTES + (size_t)lanes * sizeof(Link) + sizeof(PackHead);
}

/* At most so much of each direction's sheet. Small tiles fit the first cache, but leave more lanes
 * of their packs empty. With AVX2 on Zen 3 they are the faster. */
enum { TILE_BYTES = VECTOR_BYTES == 32 ? 1024 : 4096 };

/* One block holds a tile's values, links and heads, in this order. */
typedef struct {
    void *values; /* [pack][along, against][lane] in the field's precision */
    Link *links;  /* [pack][lane] */
    PackHead *heads;
    int32_t count, capacity; /* packs */
} Tile;

typedef struct {
    int tile_size[2], tile_count[2]; /* in x and y; a tile is one cell high */
    int lanes;
    size_t count;
    Tile *tiles; /* [z][y][x] */
} Links;

/* Memory for so many links in a box. */
double links_bytes(const int size[3], Precision precision, double link_count);

/* Finds all links. The field's fluid cells must be set. */
void links_create(Links *links, const Field *field, const SolidMask *mask);
void links_free(Links *links);

/* Changes one cell of the mask, and the links with it. A cell that turns fluid must be set. */
void links_change_cell(Links *links, const Field *field, SolidMask *mask, CellChange change);

#endif
