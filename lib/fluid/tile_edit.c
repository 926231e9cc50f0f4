#include "fluid/tile_edit.h"

#include "base/inline.h"

#include <stdlib.h>
#include <string.h>
#ifdef __SSE2__
#include <immintrin.h>
#endif

/* Packs are appended without a jump, which could not be foreseen: always stored, but counted only
 * if they belong. */
typedef struct {
    int32_t *packs;
    int count;
} PackList;

ALWAYS_INLINE void list_if(PackList *list, int pack, bool belongs)
{
    list->packs[list->count] = pack;
    list->count += belongs;
}

/* A tile that is being edited. Links are first doomed, and removed last, so that none moves while
 * others are looked for. */
typedef struct {
    Tile *tile;
    int lanes; /* a constant, and with it the size of a value */
    SphereNote *notes;
    uint32_t *doomed;
    PackList with_doomed;
    int32_t *spare_list;
} Work;

ALWAYS_INLINE PackHead empty_head(SphereIndex sphere)
{
    return (PackHead)sphere << HEAD_USED_BITS;
}

ALWAYS_INLINE int head_used(PackHead head)
{
    return (int)(head & ((1U << HEAD_USED_BITS) - 1));
}

enum { NO_PACK = -1 };

ALWAYS_INLINE int open_pack(const Work *work, SphereIndex sphere)
{
    const int pack = work->notes[sphere].open_pack;
    const bool holds = pack < work->tile->count &&
                       work->tile->heads[pack] - empty_head(sphere) < (PackHead)work->lanes;
    return holds ? pack : NO_PACK;
}

/* A slot is pack · lanes + lane. Its value against the link follows a vector later. */
ALWAYS_INLINE char *slot_value(const Work *work, int slot)
{
    return (char *)work->tile->values +
           (ptrdiff_t)(slot + (slot & -work->lanes)) * (VECTOR_BYTES / work->lanes);
}

ALWAYS_INLINE void slot_set(const Work *work, int slot, Link link, const void *along,
                            const void *against)
{
    char *value = slot_value(work, slot);
    work->tile->links[slot] = link;
    memmove(value, along, (size_t)(VECTOR_BYTES / work->lanes));
    memmove(value + VECTOR_BYTES, against, (size_t)(VECTOR_BYTES / work->lanes));
}

/* A pack's links. In double precision they fill half of it, and what follows them the rest. */
typedef uint32_t Words __attribute__((vector_size(VECTOR_BYTES), aligned(4)));
typedef int32_t Ints __attribute__((vector_size(VECTOR_BYTES), aligned(4)));

ALWAYS_INLINE Words pack_links(const Work *work, int pack)
{
    return *(const Words *)(work->tile->links + (ptrdiff_t)pack * work->lanes);
}

/* The highest bit of each word. */
ALWAYS_INLINE uint32_t highest_bits(Words words)
{
#if VECTOR_BYTES == 64 && defined(__AVX512F__)
    return _mm512_cmplt_epi32_mask((__m512i)words, _mm512_setzero_si512());
#elif VECTOR_BYTES == 32 && defined(__AVX__)
    return (uint32_t)_mm256_movemask_ps((__m256)words);
#elif VECTOR_BYTES == 16 && defined(__SSE2__)
    return (uint32_t)_mm_movemask_ps((__m128)words);
#else
    uint32_t bits = 0;
    for (unsigned word = 0; word < VECTOR_BYTES / sizeof(uint32_t); word++)
        bits |= words[word] >> 31 << word;
    return bits;
#endif
}

ALWAYS_INLINE void doom(Work *work, int pack, uint32_t lanes)
{
    lanes &= (1U << head_used(work->tile->heads[pack])) - 1;
    list_if(&work->with_doomed, pack, (lanes != 0) & (work->doomed[pack] == 0));
    work->doomed[pack] |= lanes;
}

ALWAYS_INLINE Words signed_bits(Words links, int shift, int bits)
{
    return (Words)((Ints)(links << (32 - shift - bits)) >> (32 - bits));
}

/* The cell at which each link starts. */
ALWAYS_INLINE Words origins_of(Words links)
{
    return links & ((1U << LINK_Q_SHIFT) - 1);
}

/* A number for the cell at which each link ends, which may lie beside the tile. */
ALWAYS_INLINE Words targets_of(Words links)
{
    const Words x = (links & LINK_WIDEST_BOX) + signed_bits(links, LINK_C_SHIFT, LINK_C_BITS);
    const Words y = (origins_of(links) >> LINK_Y_SHIFT) +
                    signed_bits(links, LINK_C_SHIFT + LINK_C_BITS, LINK_C_BITS);
    const Words z = links & 3U << (LINK_C_SHIFT + 2 * LINK_C_BITS);
    return x + (y << (LINK_X_BITS + 1)) + z;
}

/* Edits from the first up to the end. */
typedef struct {
    const LinkEdit *first, *end;
} Edits;

/* A tile has only a few edits of cells. So many stay in registers while the packs pass by. */
enum { EDITS_AT_ONCE = 4 };

typedef struct {
    Words cells[EDITS_AT_ONCE];
} Wanted;

ALWAYS_INLINE Edits take_some(Edits *edits)
{
    const LinkEdit *first = edits->first;
    edits->first = edits->end - first > EDITS_AT_ONCE ? first + EDITS_AT_ONCE : edits->end;
    return (Edits){first, edits->first};
}

ALWAYS_INLINE Wanted wanted_by(Edits some, EditKind kind)
{
    Wanted wanted;
#pragma GCC unroll 4
    for (int k = 0; k < EDITS_AT_ONCE; k++) {
        const Words links = (Words){0} + some.first[k < some.end - some.first ? k : 0].link;
        wanted.cells[k] = kind == EDIT_TARGET ? targets_of(links) : links;
    }
    return wanted;
}

ALWAYS_INLINE uint32_t lanes_among(Words cells, const Wanted *wanted)
{
    Ints found = {0};
#pragma GCC unroll 4
    for (int k = 0; k < EDITS_AT_ONCE; k++)
        found |= cells == wanted->cells[k];
    return highest_bits((Words)found);
}

/* Notes each sphere's open pack, and lists the packs of the spheres that these edits name. */
ALWAYS_INLINE PackList survey_packs(const Work *work, Edits edits)
{
    for (const LinkEdit *edit = edits.first; edit < edits.end; edit++)
        work->notes[edit->sphere].is_named = true;
    PackList named = {work->spare_list, 0};
    const PackHead *heads = work->tile->heads;
    SphereNote unused;
    for (int pack = 0, count = work->tile->count; pack < count; pack++) {
        const PackHead head = heads[pack];
        SphereNote *note = &work->notes[head_sphere(head)];
        list_if(&named, pack, note->is_named);
        (head & (PackHead)work->lanes ? &unused : note)->open_pack = pack;
    }
    for (const LinkEdit *edit = edits.first; edit < edits.end; edit++)
        work->notes[edit->sphere].is_named = false;
    return named;
}

ALWAYS_INLINE void edit_targets(Work *work, Edits edits, PackList named)
{
    while (edits.first < edits.end) {
        const Wanted wanted = wanted_by(take_some(&edits), EDIT_TARGET);
        for (const int32_t *pack = named.packs; pack < named.packs + named.count; pack++)
            doom(work, *pack, lanes_among(targets_of(pack_links(work, *pack)), &wanted));
    }
}

ALWAYS_INLINE int new_pack(const Work *work, SphereIndex sphere)
{
    Tile *tile = work->tile;
    if (tile->count == tile->capacity)
        tile_refit(tile, work->lanes);
    const int pack = work->notes[sphere].open_pack = tile->count++;
    tile->heads[pack] = empty_head(sphere);
    memset(slot_value(work, pack * work->lanes), 0, (size_t)2 * VECTOR_BYTES);
    for (int lane = 0; lane < work->lanes; lane++)
        tile->links[pack * work->lanes + lane] = NO_LINK;
    return pack;
}

ALWAYS_INLINE void add_link(const Work *work, LinkEdit edit, const char *values)
{
    int pack = open_pack(work, edit.sphere);
    if (pack == NO_PACK)
        pack = new_pack(work, edit.sphere);
    slot_set(work, pack * work->lanes + head_used(work->tile->heads[pack]++), edit.link, values,
             values + VECTOR_BYTES / work->lanes);
}

/* The last edit of a cell holds. NO_LINK has the direction REST, and keeps its flag. */
ALWAYS_INLINE void edit_origins_in(Work *work, int pack, Edits edits)
{
    const Words links = pack_links(work, pack);
    const Words q = (signed_bits(links, LINK_Q_SHIFT, LINK_Q_BITS) + REST) % 32;
    Words half_way = links >> 31 << q;
    for (const LinkEdit *edit = edits.first; edit < edits.end; edit++) {
        const Words here = (Words)(origins_of(links) == edit->link);
        half_way = (here & edit->half_way) | (~here & half_way);
    }
    const Words edited = (links & ~LINK_HALF_WAY) | (half_way | directions_of(REST)) >> q << 31;
    memcpy(work->tile->links + (ptrdiff_t)pack * work->lanes, &edited,
           (size_t)work->lanes * sizeof(Link));
    doom(work, pack, highest_bits(half_way & ORIGIN_COVERED));
}

ALWAYS_INLINE void edit_origins(Work *work, Edits edits)
{
    while (edits.first < edits.end) {
        const Edits some = take_some(&edits);
        const Wanted wanted = wanted_by(some, EDIT_ORIGIN);
        PackList found = {work->spare_list, 0};
        for (int pack = 0, count = work->tile->count; pack < count; pack++)
            list_if(&found, pack, lanes_among(origins_of(pack_links(work, pack)), &wanted));
        for (int k = 0; k < found.count; k++)
            edit_origins_in(work, found.packs[k], some);
    }
}

/* Links from the end of the sphere's open pack fill the holes. That pack must be this one, or have
 * no doomed links left. */
ALWAYS_INLINE void remove_doomed_in(const Work *work, int pack, PackList *emptied)
{
    static const double ZERO = 0;
    PackHead *heads = work->tile->heads;
    const SphereIndex sphere = head_sphere(heads[pack]);
    int open = open_pack(work, sphere);
    open = open == NO_PACK ? pack : open;
    for (uint32_t doomed = work->doomed[pack]; doomed;) {
        const int lane = 31 - __builtin_clz(doomed);
        doomed ^= 1U << lane;
        open = head_used(heads[open]) == 0 ? pack : open;
        const int left = head_used(--heads[open]), last = open * work->lanes + left;
        const char *value = slot_value(work, last);
        slot_set(work, pack * work->lanes + lane, work->tile->links[last], value,
                 value + VECTOR_BYTES);
        slot_set(work, last, NO_LINK, &ZERO, &ZERO);
        list_if(emptied, open, left == 0);
    }
    work->notes[sphere].open_pack = open;
    work->doomed[pack] = 0;
}

/* The last pack that is not empty takes its place. */
ALWAYS_INLINE void drop_pack(const Work *work, int pack)
{
    Tile *tile = work->tile;
    while (tile->count > 0 && head_used(tile->heads[tile->count - 1]) == 0)
        tile->count--;
    if (pack >= tile->count)
        return;
    const int slot = pack * work->lanes, last = --tile->count * work->lanes;
    tile->heads[pack] = tile->heads[tile->count];
    memcpy(slot_value(work, slot), slot_value(work, last), (size_t)2 * VECTOR_BYTES);
    memcpy(tile->links + slot, tile->links + last, (size_t)work->lanes * sizeof(Link));
}

ALWAYS_INLINE void remove_doomed(const Work *work)
{
    PackList emptied = {work->spare_list, 0}, full = {work->with_doomed.packs, 0};
    for (int k = 0; k < work->with_doomed.count; k++) {
        const int pack = work->with_doomed.packs[k];
        if (head_used(work->tile->heads[pack]) == work->lanes)
            list_if(&full, pack, true);
        else
            remove_doomed_in(work, pack, &emptied);
    }
    for (int k = 0; k < full.count; k++)
        remove_doomed_in(work, full.packs[k], &emptied);
    for (int k = 0; k < emptied.count; k++)
        drop_pack(work, emptied.packs[k]);
}

ALWAYS_INLINE Edits edits_of_kind(TileEdits all, EditKind kind)
{
    return (Edits){all.edits + all.starts[kind], all.edits + all.starts[kind + 1]};
}

ALWAYS_INLINE void edit_with_lanes(Tile *tile, int lanes, TileEdits all, TileWorkshop *workshop)
{
    Work work = {.tile = tile,
                 .lanes = lanes,
                 .notes = workshop->spheres.items,
                 .doomed = workshop->doomed.items,
                 .with_doomed.packs = workshop->lists.items,
                 .spare_list = workshop->lists.items + workshop->doomed.count};
    const Edits targets = edits_of_kind(all, EDIT_TARGET);
    edit_targets(&work, targets, survey_packs(&work, targets));
    for (size_t k = all.starts[EDIT_ADD], end = all.starts[EDIT_ADD + 1]; k < end; k++)
        add_link(&work, all.edits[k],
                 (const char *)all.values + 2 * k * (size_t)(VECTOR_BYTES / lanes));
    edit_origins(&work, edits_of_kind(all, EDIT_ORIGIN));
    remove_doomed(&work);
    tile_trim(tile, lanes);
}

void tile_edit(Tile *tile, Precision precision, TileEdits edits, TileWorkshop *workshop)
{
    /* Each new link may start a pack, and a list stores one more than it counts. */
    const size_t room =
        (size_t)tile->count + edits.starts[EDIT_ADD + 1] - edits.starts[EDIT_ADD] + 1;
    if (room > workshop->doomed.count) {
        LIST_RESIZE(workshop->lists, 2 * room);
        memset(LIST_RESIZE(workshop->doomed, room), 0, room * sizeof *workshop->doomed.items);
    }
    if (precision == PRECISION_SINGLE)
        edit_with_lanes(tile, VECTOR_BYTES / sizeof(float), edits, workshop);
    else
        edit_with_lanes(tile, VECTOR_BYTES / sizeof(double), edits, workshop);
}

void tile_workshop_free(TileWorkshop *workshop)
{
    free(workshop->spheres.items);
    free(workshop->doomed.items);
    free(workshop->lists.items);
}
