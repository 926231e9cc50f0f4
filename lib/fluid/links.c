#include "fluid/links.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static int divide_up(int total, int part)
{
    return (total + part - 1) / part;
}

static Links tiling_of(const int size[3], Precision precision)
{
    const int lanes = precision_lanes(precision);
    const int vectors = divide_up(size[0], lanes);
    const int tile_vectors = divide_up(vectors, divide_up(vectors, TILE_BYTES / VECTOR_BYTES));
    const int rows = TILE_BYTES / (tile_vectors * VECTOR_BYTES), most_rows = 1 << LINK_Y_BITS;
    const int tiles_in_y = divide_up(size[1], rows < most_rows ? rows : most_rows);
    Links links = {.tile_size = {tile_vectors * lanes, divide_up(size[1], tiles_in_y)},
                   .lanes = lanes};
    for (int axis = 0; axis < 2; axis++)
        links.tile_count[axis] = divide_up(size[axis], links.tile_size[axis]);
    links.count = (size_t)links.tile_count[0] * (size_t)links.tile_count[1] * (size_t)size[2];
    return links;
}

double links_bytes(const int size[3], Precision precision, double link_count)
{
    const Links links = tiling_of(size, precision);
    const double spare = 1.2; /* empty lanes and room to grow */
    return spare * link_count / links.lanes * (double)pack_bytes(links.lanes) +
           (double)links.count * sizeof(Tile);
}

static void tile_resize(Tile *tile, int lanes, int capacity)
{
    const size_t room = (size_t)capacity, count = (size_t)tile->count;
    Tile resized = {memory_aligned(room, pack_bytes(lanes)), .count = tile->count,
                    .capacity = capacity};
    resized.links = (Link *)((char *)resized.values + room * 2 * VECTOR_BYTES);
    resized.heads = (PackHead *)(resized.links + room * (size_t)lanes);
    if (count > 0) {
        memcpy(resized.values, tile->values, count * 2 * VECTOR_BYTES);
        memcpy(resized.links, tile->links, count * (size_t)lanes * sizeof(Link));
        memcpy(resized.heads, tile->heads, count * sizeof(PackHead));
    }
    free(tile->values);
    *tile = resized;
}

static int roomy(int packs)
{
    return packs + packs / 16 + 2;
}

/* What all work on links needs. */
typedef struct {
    Links *links;
    const Field *field;
    const SolidMask *mask;
} Scene;

static Tile *tile_of(const Links *links, Cell cell)
{
    const size_t row =
        (size_t)cell.z * (size_t)links->tile_count[1] + (size_t)(cell.y / links->tile_size[1]);
    return &links->tiles[row * (size_t)links->tile_count[0] +
                         (size_t)(cell.x / links->tile_size[0])];
}

static Link signed_field(int value, int shift, int bits)
{
    return ((Link)value & ((1U << bits) - 1)) << shift;
}

static Link link_of(const Links *links, Cell cell, int q)
{
    Link link = (Link)cell.x | (Link)(cell.y % links->tile_size[1]) << LINK_Y_SHIFT |
                signed_field(q - REST, LINK_Q_SHIFT, LINK_Q_BITS);
    for (int axis = 0; axis < 3; axis++)
        link |= signed_field(LATTICE[q][axis], LINK_C_SHIFT + axis * LINK_C_BITS, LINK_C_BITS);
    return link;
}

/* A slot is pack · lanes + lane. */
static void slot_set(const Scene *scene, Tile *tile, int slot, Link link, double along,
                     double against)
{
    const int lanes = scene->links->lanes, first = slot + (slot & -lanes);
    tile->links[slot] = link;
    field_write(scene->field, tile->values, first, along);
    field_write(scene->field, tile->values, first + lanes, against);
}

static void slot_copy(const Scene *scene, Tile *tile, int to, int from)
{
    const int lanes = scene->links->lanes, first = from + (from & -lanes);
    slot_set(scene, tile, to, tile->links[from], field_read(scene->field, tile->values, first),
             field_read(scene->field, tile->values, first + lanes));
}

/* The sphere's pack that is not full, or −1. */
static int open_pack(const Tile *tile, int lanes, SphereIndex sphere)
{
    int pack = tile->count - 1;
    while (pack >= 0 && (tile->heads[pack].sphere != sphere || tile->heads[pack].used == lanes))
        pack--;
    return pack;
}

static int new_pack(const Scene *scene, Tile *tile, SphereIndex sphere)
{
    const int lanes = scene->links->lanes;
    if (tile->count == tile->capacity)
        tile_resize(tile, lanes, roomy(tile->count));
    const int pack = tile->count++;
    tile->heads[pack] = (PackHead){sphere, 0};
    for (int lane = 0; lane < lanes; lane++)
        slot_set(scene, tile, pack * lanes + lane, NO_LINK, 0, 0);
    return pack;
}

static void drop_pack(const Scene *scene, Tile *tile, int pack)
{
    const int lanes = scene->links->lanes, last = --tile->count;
    tile->heads[pack] = tile->heads[last];
    for (int lane = 0; lane < lanes; lane++)
        slot_copy(scene, tile, pack * lanes + lane, last * lanes + lane);
    if (tile->capacity > roomy(roomy(roomy(tile->count))))
        tile_resize(tile, lanes, roomy(tile->count));
}

static void add_link(const Scene *scene, Tile *tile, Cell cell, int q, SphereIndex sphere)
{
    const int lanes = scene->links->lanes, open = open_pack(tile, lanes, sphere);
    const int pack = open >= 0 ? open : new_pack(scene, tile, sphere);
    const bool half_way = solid_mask_at(scene->mask, cell_towards(cell, opposite(q))) != FLUID;
    slot_set(scene, tile, pack * lanes + tile->heads[pack].used++,
             link_of(scene->links, cell, q) | (half_way ? LINK_HALF_WAY : 0),
             field_leaving(scene->field, cell, q), field_leaving(scene->field, cell, opposite(q)));
}

/* The slot of a link that exists. */
static int find_link(const Scene *scene, const Tile *tile, Cell cell, int q, SphereIndex sphere)
{
    const int lanes = scene->links->lanes;
    const Link wanted = link_of(scene->links, cell, q);
    for (int pack = 0; pack < tile->count; pack++) {
        if (tile->heads[pack].sphere != sphere)
            continue;
        for (int slot = pack * lanes; slot < (pack + 1) * lanes; slot++)
            if ((tile->links[slot] & ~LINK_HALF_WAY) == wanted)
                return slot;
    }
    abort(); /* the links no longer match the mask: no result could be trusted */
}

static void remove_link(const Scene *scene, Tile *tile, Cell cell, int q, SphereIndex sphere)
{
    const int lanes = scene->links->lanes, slot = find_link(scene, tile, cell, q, sphere);
    const int open = open_pack(tile, lanes, sphere), pack = open >= 0 ? open : slot / lanes;
    const int last = pack * lanes + --tile->heads[pack].used;
    slot_copy(scene, tile, slot, last);
    slot_set(scene, tile, last, NO_LINK, 0, 0);
    if (tile->heads[pack].used == 0)
        drop_pack(scene, tile, pack);
}

typedef void LinkAction(const Scene *scene, Tile *tile, Cell cell, int q, SphereIndex sphere);

static void for_links_from(const Scene *scene, Tile *tile, Cell cell, LinkAction *action)
{
    FOR_DIRECTIONS (q) {
        const SphereIndex ahead = solid_mask_at(scene->mask, cell_towards(cell, q));
        if (ahead >= 0)
            action(scene, tile, cell, q, ahead);
    }
}

/* Gathers a tile's links in `scratch`, so that its own block is allocated once, next to that of the
 * tile before. */
static void fill_tile(const Scene *scene, Cell corner, Tile *scratch)
{
    const Links *links = scene->links;
    const int *size = scene->mask->size;
    scratch->count = 0;
    for (int y = corner.y; y < corner.y + links->tile_size[1] && y < size[1]; y++)
        for (int x = corner.x; x < corner.x + links->tile_size[0] && x < size[0]; x++)
            if (solid_mask_at(scene->mask, (Cell){x, y, corner.z}) == FLUID)
                for_links_from(scene, scratch, (Cell){x, y, corner.z}, add_link);
    if (scratch->count == 0)
        return;
    Tile *tile = tile_of(links, corner);
    *tile = *scratch;
    tile->values = memory_copy(scratch->values, (size_t)scratch->count, (size_t)2 * VECTOR_BYTES);
    tile_resize(tile, links->lanes, roomy(tile->count));
}

void links_create(Links *links, const Field *field, const SolidMask *mask)
{
    *links = tiling_of(field->size, field->precision);
    links->tiles = memory_new(links->count, sizeof(Tile));
    const Scene scene = {links, field, mask};
    Tile scratch = {0};
    tile_resize(&scratch, links->lanes, roomy(0));
    for (int z = 0; z < field->size[2]; z++)
        for (int y = 0; y < field->size[1]; y += links->tile_size[1])
            for (int x = 0; x < field->size[0]; x += links->tile_size[0])
                fill_tile(&scene, (Cell){x, y, z}, &scratch);
    free(scratch.values);
}

void links_free(Links *links)
{
    for (size_t i = 0; i < links->count; i++)
        free(links->tiles[i].values);
    free(links->tiles);
    *links = (Links){0};
}

/* The fluid cell `from` has the changed cell in direction q. */
static void change_neighbour(const Scene *scene, Cell from, int q, CellChange change)
{
    Tile *tile = tile_of(scene->links, from);
    if (change.before != FLUID)
        remove_link(scene, tile, from, q, change.before);
    if (change.after != FLUID)
        add_link(scene, tile, from, q, change.after);
    const SphereIndex across = solid_mask_at(scene->mask, cell_towards(from, opposite(q)));
    if (across >= 0 && (change.before == FLUID) != (change.after == FLUID))
        tile->links[find_link(scene, tile, from, opposite(q), across)] ^= LINK_HALF_WAY;
}

void links_change_cell(Links *links, const Field *field, SolidMask *mask, CellChange change)
{
    const Scene scene = {links, field, mask};
    solid_mask_set(mask, change.cell, change.after);
    if (cell_inside(change.cell, mask->size) && (change.before == FLUID || change.after == FLUID))
        for_links_from(&scene, tile_of(links, change.cell), change.cell,
                       change.after == FLUID ? add_link : remove_link);
    FOR_DIRECTIONS (q) {
        const Cell from = cell_towards(change.cell, opposite(q));
        if (cell_inside(from, mask->size) && solid_mask_at(mask, from) == FLUID)
            change_neighbour(&scene, from, q, change);
    }
}
