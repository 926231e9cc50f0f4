#include "fluid/tile.h"

#include "base/memory.h"

#include <stdlib.h>
#ifdef __SSE2__
#include <immintrin.h>
#endif

/* Where `lanes` is a parameter of these, it is a constant, and with it the size of a value. */
#define EDIT_INLINE static inline __attribute__((always_inline))

enum { SEARCH_WORDS = VECTOR_BYTES / sizeof(uint32_t) };
typedef uint32_t SearchWords __attribute__((vector_size(VECTOR_BYTES), aligned(4)));

/* A bit for each word of a vector that matches in the bits of `compared`. */
EDIT_INLINE uint64_t matches(const uint32_t *words, uint32_t compared, uint32_t wanted)
{
    const SearchWords parts = *(const SearchWords *)words & compared;
#if VECTOR_BYTES == 64 && defined(__AVX512F__)
    return _mm512_cmpeq_epi32_mask((__m512i)parts, _mm512_set1_epi32((int)wanted));
#elif VECTOR_BYTES == 32 && defined(__AVX__)
    return (uint64_t)_mm256_movemask_ps((__m256)(parts == wanted));
#elif VECTOR_BYTES == 16 && defined(__SSE2__)
    return (uint64_t)_mm_movemask_ps((__m128)(parts == wanted));
#else
    uint64_t bits = 0;
    for (int word = 0; word < SEARCH_WORDS; word++)
        bits |= (uint64_t)(parts[word] == wanted) << word;
    return bits;
#endif
}

EDIT_INLINE PackHead empty_head(SphereIndex sphere)
{
    return (PackHead)sphere << HEAD_USED_BITS;
}

enum { HEADS_AT_ONCE = 64 };

/* A bit for each of the packs from `first` on that is of this sphere. */
EDIT_INLINE uint64_t packs_of_sphere(const Tile *tile, int first, SphereIndex sphere)
{
    const int left = tile->count - first;
    uint64_t bits = 0;
#pragma GCC unroll 16
    for (int k = 0; k < HEADS_AT_ONCE; k += SEARCH_WORDS)
        bits |= matches(tile->heads + first + k, ~0U << HEAD_USED_BITS, empty_head(sphere)) << k;
    return left < HEADS_AT_ONCE ? bits & ((UINT64_C(1) << left) - 1) : bits;
}

static int roomy(int packs)
{
    return packs + packs / 20 + 2;
}

Tile tile_copy(const Tile *tile, int lanes)
{
    const size_t count = (size_t)tile->count, room = (size_t)roomy(tile->count);
    const size_t link_bytes = (size_t)lanes * sizeof(Link), value_bytes = (size_t)2 * VECTOR_BYTES;
    const size_t inbox = inbox_bytes((size_t)(VECTOR_BYTES / lanes));
    const size_t links_end = whole_lines(inbox + room * (sizeof(PackHead) + link_bytes));
    const size_t filled = links_end + room * value_bytes;
    const size_t searched = inbox + (room + HEADS_AT_ONCE) * sizeof(PackHead);
    char *block = memory_aligned(filled > searched ? filled : searched, 1);
    const Tile copy = {.block = block,
                       .heads = (PackHead *)(block + inbox),
                       .links = (Link *)(block + links_end - room * link_bytes),
                       .values = block + links_end,
                       .count = tile->count,
                       .capacity = (int32_t)room};
    if (count > 0) {
        memcpy(copy.heads, tile->heads, count * sizeof(PackHead));
        memcpy(copy.links, tile->links, count * link_bytes);
        memcpy(copy.values, tile->values, count * value_bytes);
    }
    return copy;
}

static void refit(Tile *tile, int lanes)
{
    char *old = tile->block;
    *tile = tile_copy(tile, lanes);
    free(old);
}

/* A slot is pack · lanes + lane. Its value against the link follows a vector later. */
EDIT_INLINE char *slot_value(const Tile *tile, int lanes, int slot)
{
    return (char *)tile->values + (ptrdiff_t)(slot + (slot & -lanes)) * (VECTOR_BYTES / lanes);
}

EDIT_INLINE void slot_set(Tile *tile, int lanes, int slot, Link link, const void *along,
                          const void *against)
{
    char *value = slot_value(tile, lanes, slot);
    tile->links[slot] = link;
    memmove(value, along, (size_t)(VECTOR_BYTES / lanes));
    memmove(value + VECTOR_BYTES, against, (size_t)(VECTOR_BYTES / lanes));
}

enum { MOST_PACKS = 18 * TILE_BYTES / VECTOR_BYTES, NO_PACK = -1 };

/* The packs of one sphere in a tile. Edits come in runs for one sphere, which share this. */
typedef struct {
    SphereIndex sphere;
    int count;
    int packs[MOST_PACKS];
    int open; /* the one that is not full, or NO_PACK */
} Group;

EDIT_INLINE void find_group(Group *group, const Tile *tile, int lanes, SphereIndex sphere)
{
    int count = 0, open = NO_PACK;
    for (int first = 0; first < tile->count; first += HEADS_AT_ONCE) {
        for (uint64_t own = packs_of_sphere(tile, first, sphere); own; own &= own - 1) {
            const int pack = group->packs[count++] = first + __builtin_ctzll(own);
            open = tile->heads[pack] & (PackHead)lanes ? open : pack;
        }
    }
    group->sphere = sphere;
    group->count = count;
    group->open = open;
}

/* It looks at all packs, which is quicker than a jump that cannot be foreseen. */
EDIT_INLINE int find_slot(const Tile *tile, int lanes, const Group *group, Link link)
{
    uint64_t found = 0;
    for (int k = 0; k < group->count; k++) {
        const int first = group->packs[k] * lanes;
        const uint64_t hit = matches(tile->links + first, ~LINK_HALF_WAY, link & ~LINK_HALF_WAY) &
                             ((1U << lanes) - 1);
        const uint64_t ranked = hit << 32 | (uint64_t)first;
        found = ranked > found ? ranked : found;
    }
    if (found >> 32 == 0)
        abort(); /* the links no longer match the mask: no result could be trusted */
    return (int)(uint32_t)found + __builtin_ctzll(found >> 32);
}

EDIT_INLINE int new_pack(Tile *tile, int lanes, SphereIndex sphere)
{
    if (tile->count == tile->capacity)
        refit(tile, lanes);
    const int pack = tile->count++;
    tile->heads[pack] = empty_head(sphere);
    memset(slot_value(tile, lanes, pack * lanes), 0, (size_t)2 * VECTOR_BYTES);
    for (int lane = 0; lane < lanes; lane++)
        tile->links[pack * lanes + lane] = NO_LINK;
    return pack;
}

EDIT_INLINE void drop_pack(Tile *tile, int lanes, int pack)
{
    const int slot = pack * lanes, last = --tile->count * lanes;
    tile->heads[pack] = tile->heads[tile->count];
    if (slot == last)
        return;
    memcpy(slot_value(tile, lanes, slot), slot_value(tile, lanes, last), (size_t)2 * VECTOR_BYTES);
    memcpy(tile->links + slot, tile->links + last, (size_t)lanes * sizeof(Link));
}

EDIT_INLINE void add_link(Tile *tile, int lanes, Group *group, Link link, const char *values)
{
    if (group->open == NO_PACK)
        group->open = group->packs[group->count++] = new_pack(tile, lanes, group->sphere);
    const int pack = group->open, lane = (int)(tile->heads[pack]++ - empty_head(group->sphere));
    slot_set(tile, lanes, pack * lanes + lane, link, values, values + VECTOR_BYTES / lanes);
    group->open = lane == lanes - 1 ? NO_PACK : pack;
}

/* The sphere's last link fills the hole. */
EDIT_INLINE void remove_link(Tile *tile, int lanes, Group *group, Link link)
{
    static const double ZERO = 0;
    const int slot = find_slot(tile, lanes, group, link);
    const int pack = group->open = group->open == NO_PACK ? slot / lanes : group->open;
    const int lane = (int)(--tile->heads[pack] - empty_head(group->sphere));
    const int last = pack * lanes + lane;
    const char *value = slot_value(tile, lanes, last);
    slot_set(tile, lanes, slot, tile->links[last], value, value + VECTOR_BYTES);
    slot_set(tile, lanes, last, NO_LINK, &ZERO, &ZERO);
    if (lane == 0) {
        drop_pack(tile, lanes, pack);
        group->sphere = FLUID; /* packs have moved */
    }
}

EDIT_INLINE void settle_with_lanes(Tile *tile, int lanes)
{
    char inbox[LARGEST_INBOX]; /* the block may move meanwhile */
    const size_t waiting = (size_t)tile->waiting;
    memcpy(inbox, tile->block, inbox_bytes((size_t)(VECTOR_BYTES / lanes)));
    tile->waiting = 0;
    Group group;
    group.sphere = FLUID;
    group.count = group.open = 0;
    for (size_t next = 0; next < waiting; next += edit_bytes((size_t)(VECTOR_BYTES / lanes))) {
        LinkEdit edit;
        memcpy(&edit, inbox + next, sizeof edit);
        if (group.sphere != edit.sphere)
            find_group(&group, tile, lanes, edit.sphere);
        if (edit.action == LINK_ADD)
            add_link(tile, lanes, &group, edit.link, inbox + next + sizeof edit);
        else if (edit.action == LINK_REMOVE)
            remove_link(tile, lanes, &group, edit.link);
        else
            tile->links[find_slot(tile, lanes, &group, edit.link)] = edit.link;
    }
    if (tile->capacity > roomy(roomy(roomy(tile->count))))
        refit(tile, lanes);
}

void tile_settle(Tile *tile, Precision precision)
{
    if (precision == PRECISION_SINGLE)
        settle_with_lanes(tile, VECTOR_BYTES / sizeof(float));
    else
        settle_with_lanes(tile, VECTOR_BYTES / sizeof(double));
}

void tile_make_room(Tile *tile, Precision precision)
{
    if (tile->block)
        tile_settle(tile, precision);
    else
        refit(tile, precision_lanes(precision));
}
