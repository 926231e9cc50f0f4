#include "fluid/links.h"

#include "base/memory.h"

#include <stdlib.h>

static int divide_up(int total, int part)
{
    return (total + part - 1) / part;
}

static Links tiling_of(const int size[3], Precision precision)
{
    const int lanes = precision_lanes(precision);
    /* With AVX2, double precision waits for memory, and small tiles are the faster. */
    const int bytes =
        VECTOR_BYTES == 32 && precision == PRECISION_DOUBLE ? TILE_BYTES / 2 : TILE_BYTES;
    const int vectors = divide_up(size[0], lanes);
    const int tile_vectors = divide_up(vectors, divide_up(vectors, bytes / VECTOR_BYTES));
    const int rows = bytes / (tile_vectors * VECTOR_BYTES), most_rows = 1 << LINK_Y_BITS;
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
    const double spare = 1.2; /* empty lanes, room to grow and the edits */
    return spare * link_count / links.lanes * (double)pack_bytes(links.lanes) +
           (double)links.count * sizeof(Tile);
}

typedef struct {
    Links *links;
    const Field *field;
    const SolidMask *mask;
    Link of_direction[LATTICE_DIRECTIONS]; /* a link's bits for q and c */
} Editor;

static Link signed_field(int value, int shift, int bits)
{
    return ((Link)value & ((1U << bits) - 1)) << shift;
}

static Editor editor_of(Links *links, const Field *field, const SolidMask *mask)
{
    Editor editor = {.links = links, .field = field, .mask = mask};
    for (int q = 0; q < LATTICE_DIRECTIONS; q++) {
        editor.of_direction[q] = signed_field(q - REST, LINK_Q_SHIFT, LINK_Q_BITS);
        for (int axis = 0; axis < 3; axis++)
            editor.of_direction[q] |=
                signed_field(LATTICE[q][axis], LINK_C_SHIFT + axis * LINK_C_BITS, LINK_C_BITS);
    }
    return editor;
}

/* A cell of the box, as the origin of links. */
typedef struct {
    uint32_t tile;
    Link place;
    ptrdiff_t index; /* in the field */
} Origin;

static inline Origin origin_at(const Editor *editor, Cell cell)
{
    const Links *links = editor->links;
    const TilePart x = links->parts[0][cell.x], y = links->parts[1][cell.y];
    const uint32_t below = (uint32_t)(cell.z * links->tile_count[0] * links->tile_count[1]);
    return (Origin){below + y.tile + x.tile, x.place | y.place, field_index(editor->field, cell)};
}

static inline Draft addition(const Editor *editor, Origin origin, int q, SphereIndex sphere,
                             Directions half_way)
{
    const Link flag = half_way & directions_of(q) ? LINK_HALF_WAY : 0;
    return (Draft){{origin.place | editor->of_direction[q] | flag, .sphere = sphere},
                   inbox_shelf(origin.tile, EDIT_ADD),
                   q,
                   origin.index};
}

static inline Draft edit_of_origin(Origin origin, Directions half_way)
{
    return (Draft){{origin.place, .half_way = half_way},
                   .shelf = inbox_shelf(origin.tile, EDIT_ORIGIN)};
}

static inline Draft edit_of_target(const Editor *editor, Origin origin, int q, SphereIndex sphere)
{
    return (Draft){{origin.place | editor->of_direction[q], .sphere = sphere},
                   .shelf = inbox_shelf(origin.tile, EDIT_TARGET)};
}

/* All links of a fluid cell. */
static void link_cell(const Editor *editor, Cell cell)
{
    const SolidMask *mask = editor->mask;
    const Cover *cover = mask->covers + solid_mask_index(mask, cell);
    const Directions solid = cover_neighbours(*cover);
    const Directions half_way = half_way_links(editor->links->rule, solid);
    const Origin origin = origin_at(editor, cell);
    Draft *draft = inbox_open(&editor->links->inbox);
    FOR_EACH_OF (solid & ~solid_mask_walls(mask, cell.z), q) {
        const SphereIndex sphere = cover[mask->towards[q]];
        tile_workshop_admit(&editor->links->workshop, sphere);
        *draft++ = addition(editor, origin, q, sphere, half_way);
    }
    inbox_close(&editor->links->inbox, draft);
}

/* Gathers a tile's links in `scratch`, so that its own block is allocated once, next to that of the
 * tile before. */
static void fill_tile(const Editor *editor, Cell corner, Tile *scratch)
{
    Links *links = editor->links;
    const SolidMask *mask = editor->mask;
    for (int y = corner.y; y < corner.y + links->tile_size[1] && y < mask->size[1]; y++) {
        for (int x = corner.x; x < corner.x + links->tile_size[0] && x < mask->size[0]; x++) {
            const Cell cell = {x, y, corner.z};
            if (solid_mask_at(mask, cell) == FLUID && solid_mask_around(mask, cell))
                link_cell(editor, cell);
        }
    }
    const size_t tile = origin_at(editor, corner).tile;
    TileEdits edits;
    inbox_sort(&links->inbox, editor->field, tile, tile + 1);
    if (!inbox_take(&links->inbox, tile, &edits))
        return;
    scratch->count = 0;
    tile_edit(scratch, editor->field->precision, edits, &links->workshop);
    links->tiles[tile] = tile_copy(scratch, links->lanes);
}

void links_create(Links *links, const Field *field, const SolidMask *mask, NarrowGaps rule)
{
    *links = tiling_of(field->size, field->precision);
    links->rule = rule;
    links->tiles = memory_new(links->count, sizeof(Tile));
    for (int axis = 0; axis < 2; axis++)
        links->parts[axis] = memory_new((size_t)field->size[axis], sizeof(TilePart));
    for (int x = 0; x < field->size[0]; x++)
        links->parts[0][x] = (TilePart){(uint32_t)(x / links->tile_size[0]), (Link)x};
    for (int y = 0; y < field->size[1]; y++)
        links->parts[1][y] = (TilePart){(uint32_t)(y / links->tile_size[1] * links->tile_count[0]),
                                        (Link)(y % links->tile_size[1]) << LINK_Y_SHIFT};
    const Editor editor = editor_of(links, field, mask);
    Tile scratch = {0};
    for (int z = 0; z < field->size[2]; z++)
        for (int y = 0; y < field->size[1]; y += links->tile_size[1])
            for (int x = 0; x < field->size[0]; x += links->tile_size[0])
                fill_tile(&editor, (Cell){x, y, z}, &scratch);
    free(scratch.heads);
}

void links_free(Links *links)
{
    for (size_t i = 0; i < links->count; i++)
        free(links->tiles[i].heads);
    free(links->tiles);
    free(links->parts[0]);
    free(links->parts[1]);
    inbox_free(&links->inbox);
    tile_workshop_free(&links->workshop);
    *links = (Links){0};
}

/* Changes a cell of the mask, and the links that its fluid neighbours have. `covers` is a constant,
 * and tells whether the cell gets a sphere. */
ALWAYS_INLINE void change_cell(const Editor *editor, SolidMask *mask, CellChange change,
                               bool covers)
{
    const NarrowGaps rule = editor->links->rule;
    const Cover *cover = mask->covers + solid_mask_index(mask, change.cell);
    Draft *draft = inbox_open(&editor->links->inbox);
    if (change.before == FLUID && cell_inside(change.cell, mask->size))
        *draft++ = edit_of_origin(origin_at(editor, change.cell), ORIGIN_COVERED);
    uint32_t last_tile = UINT32_MAX;
    FOR_EACH_OF (solid_mask_set(mask, change.cell, change.after), outwards) {
        const int q = opposite(outwards);
        const Origin origin = origin_at(editor, cell_towards(change.cell, outwards));
        const Directions solid = cover_neighbours(cover[mask->towards[outwards]]);
        if (change.before != FLUID) {
            *draft = edit_of_target(editor, origin, q, change.before);
            draft += origin.tile != last_tile;
            last_tile = origin.tile;
        }
        if (covers) {
            field_prefetch_leaving(editor->field, origin.index, q);
            field_prefetch_leaving(editor->field, origin.index, outwards);
            *draft++ = addition(editor, origin, q, change.after, half_way_links(rule, solid));
        }
        /* Only a solid on the other side lets the change pinch the neighbour, or free it. */
        if (solid & directions_of(outwards)) {
            const Directions now = half_way_links(rule, solid);
            const Directions before = half_way_links(rule, solid ^ directions_of(q));
            *draft = edit_of_origin(origin, now);
            draft += ((now ^ before) & ~directions_of(q)) != 0;
        }
    }
    inbox_close(&editor->links->inbox, draft);
}

void links_cover_cells(Links *links, const Field *field, SolidMask *mask, const CellChange *changes,
                       size_t count)
{
    for (size_t tile = 0; inbox_waits(&links->inbox); tile++) /* if no sweep has come between */
        links_settle(links, field->precision, &links->tiles[tile]);
    const Editor editor = editor_of(links, field, mask);
    for (size_t k = 0; k < count; k++) {
        solid_mask_prefetch_later(mask, changes, k, count);
        tile_workshop_admit(&links->workshop, changes[k].after);
        change_cell(&editor, mask, changes[k], true);
    }
}

void links_uncover_cells(Links *links, const Field *field, SolidMask *mask,
                         const CellChange *changes, size_t count)
{
    const Editor editor = editor_of(links, field, mask);
    for (size_t k = 0; k < count; k++) {
        solid_mask_prefetch_later(mask, changes, k, count);
        change_cell(&editor, mask, changes[k], false);
    }
    /* Only now, since a tile would keep a new link into a cell that is uncovered later. */
    for (size_t k = 0; k < count; k++) {
        solid_mask_prefetch_later(mask, changes, k, count);
        if (cell_inside(changes[k].cell, mask->size))
            link_cell(&editor, changes[k].cell);
    }
    inbox_sort(&links->inbox, field, 0, links->count);
}
