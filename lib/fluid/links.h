/* The links from fluid cells into spheres.
 *
 * The box is cut into flat tiles that fit a core's own cache, and each keeps the links of its
 * cells. So the sweep treats a tile's links and collides its cells while they are at hand. */
#ifndef SHEARBED_FLUID_LINKS_H
#define SHEARBED_FLUID_LINKS_H

#include "fluid/field.h"
#include "fluid/inbox.h"
#include "fluid/narrow_gaps.h"
#include "fluid/solid_mask.h"

/* What a cell's x, or its y, adds to the number of its tile and to its links. */
typedef struct {
    uint32_t tile;
    Link place;
} TilePart;

typedef struct {
    int tile_size[2], tile_count[2]; /* in x and y; a tile is one cell high */
    TilePart *parts[2];              /* for each x, and for each y */
    int lanes;
    NarrowGaps rule;
    size_t count;
    Tile *tiles; /* [z][y][x] */
    Inbox inbox;
    TileWorkshop workshop;
} Links;

/* Memory for so many links in a box. */
double links_bytes(const int size[3], Precision precision, double link_count);

/* Finds all links. The field's fluid cells must be set. */
void links_create(Links *links, const Field *field, const SolidMask *mask, NarrowGaps rule);
void links_free(Links *links);

/* These two change the mask, and the links with it. The first takes the cells that get a sphere,
 * or another one. The second follows it with those that turn fluid, which must be set by then. */
void links_cover_cells(Links *links, const Field *field, SolidMask *mask, const CellChange *changes,
                       size_t count);
void links_uncover_cells(Links *links, const Field *field, SolidMask *mask,
                         const CellChange *changes, size_t count);

/* Brings a tile up to date. The sweep calls it when it has the tile at hand. */
static inline void links_settle(Links *links, Precision precision, Tile *tile)
{
    TileEdits edits;
    if (inbox_take(&links->inbox, (size_t)(tile - links->tiles), &edits))
        tile_edit(tile, precision, edits, &links->workshop);
}

#endif
