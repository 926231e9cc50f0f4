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
    const double spare = 1.2; /* empty lanes, room to grow and the inbox */
    return spare * link_count / links.lanes * (double)pack_bytes(links.lanes) +
           (double)links.count * sizeof(Tile);
}

/* Edits are posted once there are so many, and their values are fetched meanwhile. */
enum { WAITING_EDITS = 64, MOST_EDITS_OF_A_CELL = 2 * LATTICE_DIRECTIONS };

typedef struct {
    LinkEdit edit;
    Tile *tile;
    ptrdiff_t along, against; /* where its values are in the field */
} Draft;

typedef struct {
    Links *links;
    const Field *field;
    const SolidMask *mask;
    Link of_direction[LATTICE_DIRECTIONS]; /* a link's bits for q and c */
    size_t count;
    Draft drafts[WAITING_EDITS + MOST_EDITS_OF_A_CELL];
} Editor;

static Link signed_field(int value, int shift, int bits)
{
    return ((Link)value & ((1U << bits) - 1)) << shift;
}

static void editor_start(Editor *editor, Links *links, const Field *field, const SolidMask *mask)
{
    editor->links = links;
    editor->field = field;
    editor->mask = mask;
    editor->count = 0;
    for (int q = 0; q < LATTICE_DIRECTIONS; q++) {
        editor->of_direction[q] = signed_field(q - REST, LINK_Q_SHIFT, LINK_Q_BITS);
        for (int axis = 0; axis < 3; axis++)
            editor->of_direction[q] |=
                signed_field(LATTICE[q][axis], LINK_C_SHIFT + axis * LINK_C_BITS, LINK_C_BITS);
    }
}

static inline void post_drafts(const Editor *editor, Precision precision)
{
    const char *values = editor->field->values;
    const ptrdiff_t bytes = (ptrdiff_t)precision_bytes(precision);
    for (const Draft *draft = editor->drafts; draft < editor->drafts + editor->count; draft++)
        tile_post(draft->tile, precision, draft->edit, values + draft->along * bytes,
                  values + draft->against * bytes);
}

static void editor_flush(Editor *editor)
{
    if (editor->field->precision == PRECISION_SINGLE)
        post_drafts(editor, PRECISION_SINGLE);
    else
        post_drafts(editor, PRECISION_DOUBLE);
    editor->count = 0;
}

/* A cell of the box, as the origin of links. */
typedef struct {
    Tile *tile;
    Link place;
    const Cover *cover;
    ptrdiff_t index; /* in the field */
} Origin;

static inline Origin origin_at(Editor *editor, Cell cell)
{
    const Links *links = editor->links;
    const int column = links->tile_of[0][cell.x], row = links->tile_of[1][cell.y];
    const ptrdiff_t rows_before = (ptrdiff_t)cell.z * links->tile_count[1] + row;
    Tile *tile = &links->tiles[rows_before * links->tile_count[0] + column];
    if (editor->count >= WAITING_EDITS)
        editor_flush(editor);
    if (tile->block)
        __builtin_prefetch(tile->block + tile->waiting + CACHE_LINE / 2);
    return (Origin){tile, (Link)cell.x | (Link)(cell.y - row * links->tile_size[1]) << LINK_Y_SHIFT,
                    editor->mask->covers + solid_mask_index(editor->mask, cell),
                    field_index(editor->field, cell)};
}

static inline void edit_link(Editor *editor, const Origin *origin, LinkAction action, int q,
                             SphereIndex sphere, Directions half_way)
{
    const Field *field = editor->field;
    Draft *draft = &editor->drafts[editor->count++];
    const Link flag = half_way & directions_of(q) ? LINK_HALF_WAY : 0;
    *draft = (Draft){{origin->place | editor->of_direction[q] | flag, action, sphere},
                     .tile = origin->tile};
    if (action == LINK_ADD) {
        draft->along = origin->index + field->leaving[q];
        draft->against = origin->index + field->leaving[opposite(q)];
        __builtin_prefetch(field_address(field, field->values, draft->along));
        __builtin_prefetch(field_address(field, field->values, draft->against));
    }
}

/* The links in these directions, to the spheres that the mask shows there. */
static inline void edit_links(Editor *editor, const Origin *origin, LinkAction action,
                              Directions directions, Directions half_way)
{
    FOR_EACH_OF (directions, q)
        edit_link(editor, origin, action, q, origin->cover[editor->mask->towards[q]], half_way);
}

/* All links of a fluid cell that has solid neighbours in these directions. */
static inline void edit_cell(Editor *editor, const Origin *origin, int z, LinkAction action,
                             Directions solid)
{
    edit_links(editor, origin, action, solid & ~solid_mask_walls(editor->mask, z),
               half_way_links(editor->links->rule, solid));
}

/* Gathers a tile's links in `scratch`, so that its own block is allocated once, next to that of the
 * tile before. */
static void fill_tile(Editor *editor, Cell corner, Tile *scratch)
{
    const Links *links = editor->links;
    const SolidMask *mask = editor->mask;
    scratch->count = 0;
    for (int y = corner.y; y < corner.y + links->tile_size[1] && y < mask->size[1]; y++) {
        for (int x = corner.x; x < corner.x + links->tile_size[0] && x < mask->size[0]; x++) {
            const Cell cell = {x, y, corner.z};
            if (solid_mask_at(mask, cell) != FLUID || !solid_mask_around(mask, cell))
                continue;
            Origin origin = origin_at(editor, cell);
            origin.tile = scratch;
            edit_cell(editor, &origin, cell.z, LINK_ADD, solid_mask_around(mask, cell));
        }
    }
    editor_flush(editor);
    if (scratch->waiting == 0)
        return;
    tile_settle(scratch, editor->field->precision);
    *origin_at(editor, corner).tile = tile_copy(scratch, links->lanes);
}

void links_create(Links *links, const Field *field, const SolidMask *mask, NarrowGaps rule)
{
    *links = tiling_of(field->size, field->precision);
    links->rule = rule;
    links->tiles = memory_new(links->count, sizeof(Tile));
    for (int axis = 0; axis < 2; axis++) {
        links->tile_of[axis] = memory_new((size_t)field->size[axis], sizeof(int));
        for (int cell = 0; cell < field->size[axis]; cell++)
            links->tile_of[axis][cell] = cell / links->tile_size[axis];
    }
    Editor editor;
    editor_start(&editor, links, field, mask);
    Tile scratch = {0};
    for (int z = 0; z < field->size[2]; z++)
        for (int y = 0; y < field->size[1]; y += links->tile_size[1])
            for (int x = 0; x < field->size[0]; x += links->tile_size[0])
                fill_tile(&editor, (Cell){x, y, z}, &scratch);
    free(scratch.block);
}

void links_free(Links *links)
{
    for (size_t i = 0; i < links->count; i++)
        free(links->tiles[i].block);
    free(links->tiles);
    free(links->tile_of[0]);
    free(links->tile_of[1]);
    *links = (Links){0};
}

/* The fluid cell `from` has the changed cell in direction q, and the mask shows the change. */
static inline void change_neighbour(Editor *editor, Cell from, int q, const CellChange *change)
{
    const Origin origin = origin_at(editor, from);
    const Directions others = cover_neighbours(*origin.cover) & ~directions_of(q);
    const Directions half_way = half_way_links(editor->links->rule, others | directions_of(q));
    if (change->before != FLUID)
        edit_link(editor, &origin, LINK_REMOVE, q, change->before, 0);
    if (change->after != FLUID)
        edit_link(editor, &origin, LINK_ADD, q, change->after, half_way);
    /* Only a solid on the other side lets the change pinch the cell, or free it. */
    if (!(others & directions_of(opposite(q))))
        return;
    const Directions without = half_way_links(editor->links->rule, others);
    edit_links(editor, &origin, LINK_SET_FLAG,
               others & (half_way ^ without) & ~solid_mask_walls(editor->mask, from.z),
               change->after == FLUID ? without : half_way);
}

static void change_cell(Editor *editor, SolidMask *mask, const CellChange *change)
{
    const Cell cell = change->cell;
    const bool has_links = cell_inside(cell, mask->size);
    if (has_links && change->before == FLUID) {
        const Origin origin = origin_at(editor, cell);
        edit_cell(editor, &origin, cell.z, LINK_REMOVE, solid_mask_around(mask, cell));
    }
    FOR_EACH_OF (solid_mask_set(mask, cell, change->after), q)
        change_neighbour(editor, cell_towards(cell, q), opposite(q), change);
    if (has_links && change->after == FLUID) {
        const Origin origin = origin_at(editor, cell);
        edit_cell(editor, &origin, cell.z, LINK_ADD, solid_mask_around(mask, cell));
    }
}

void links_change_cells(Links *links, const Field *field, SolidMask *mask,
                        const CellChange *changes, size_t count)
{
    Editor editor;
    editor_start(&editor, links, field, mask);
    for (size_t k = 0; k < count; k++) {
        solid_mask_prefetch(mask, changes[k + 2 < count ? k + 2 : k].cell);
        change_cell(&editor, mask, &changes[k]);
    }
    editor_flush(&editor);
}
