/* Adds and removes the links of a tile, when cells in it or beside it have changed. */
#ifndef SHEARBED_FLUID_TILE_EDIT_H
#define SHEARBED_FLUID_TILE_EDIT_H

#include "fluid/tile.h"

/* The kinds of edit, in the order in which a tile makes them. Only an addition is for one link.
 * The others are for a whole cell, so that one pass over the packs finds all that they concern. */
typedef enum {
    EDIT_TARGET, /* removes all links that end where this one does, in its sphere */
    EDIT_ADD,
    EDIT_ORIGIN, /* of all links that start where this one does, sets the flags or removes them */
    EDIT_KINDS
} EditKind;

typedef struct {
    Link link;
    union {
        SphereIndex sphere;
        Directions half_way; /* of an origin; or ORIGIN_COVERED */
    };
} LinkEdit;

#define ORIGIN_COVERED (UINT32_C(1) << 31)

/* Those of a kind lie from its start to the next one's. */
typedef struct {
    const LinkEdit *edits;
    const void *values; /* [edit][along, against], for the links that are added */
    const uint32_t *starts;
} TileEdits;

/* What an edit needs to know of a sphere. Entries stay from earlier tiles, and are checked. */
typedef struct {
    int32_t open_pack; /* the one that is not full */
    bool is_named;     /* by an edit of a target */
} SphereNote;

/* Room to work in, empty when zeroed. */
typedef struct {
    LIST(SphereNote) spheres;
    LIST(uint32_t) doomed; /* for each pack, the lanes to remove; all 0 between two tiles */
    LIST(int32_t) lists;   /* room for two lists of packs */
} TileWorkshop;

/* Call it before a tile gets a link to this sphere. */
static inline void tile_workshop_admit(TileWorkshop *workshop, SphereIndex sphere)
{
    while (workshop->spheres.count <= (size_t)sphere)
        *LIST_APPEND(workshop->spheres) = (SphereNote){0};
}

void tile_workshop_free(TileWorkshop *workshop);

void tile_edit(Tile *tile, Precision precision, TileEdits edits, TileWorkshop *workshop);

#endif
