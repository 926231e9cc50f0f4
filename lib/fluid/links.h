/* The links from fluid cells into spheres.
 *
 * The box is cut into flat tiles that fit a core's own cache, and each keeps the links of its
 * cells. So the sweep treats a tile's links and collides its cells while they are at hand. */
#ifndef SHEARBED_FLUID_LINKS_H
#define SHEARBED_FLUID_LINKS_H

#include "fluid/field.h"
#include "fluid/narrow_gaps.h"
#include "fluid/solid_mask.h"
#include "fluid/tile.h"

typedef struct {
    int tile_size[2], tile_count[2]; /* in x and y; a tile is one cell high */
    int *tile_of[2];                 /* for each x, and for each y */
    int lanes;
    NarrowGaps rule;
    size_t count;
    Tile *tiles; /* [z][y][x] */
} Links;

/* Memory for so many links in a box. */
double links_bytes(const int size[3], Precision precision, double link_count);

/* Finds all links. The field's fluid cells must be set. */
void links_create(Links *links, const Field *field, const SolidMask *mask, NarrowGaps rule);
void links_free(Links *links);

/* Changes cells of the mask, and the links with them. Cells that turn fluid must be set. */
void links_change_cells(Links *links, const Field *field, SolidMask *mask,
                        const CellChange *changes, size_t count);

#endif
