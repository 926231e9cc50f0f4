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

enum { HEADS_AT_ONCE = 64 };

/* A bit for each of the packs from `first` on whose head matches. */
EDIT_INLINE uint64_t matching_packs(const Tile *tile, int first, PackHead compared, PackHead wanted)
{
    const int left = tile->count - first;
    uint64_t bits = 0;
#pragma GCC unroll 16
    for (int k = 0; k < HEADS_AT_ONCE; k += SEARCH_WORDS)
        bits |= matches(tile->heads + first + k, compared, wanted) << k;
    return left < HEADS_AT_ONCE ? bits & ((UINT64_C(1) << left) - 1) : bits;
}

static int roomy(int packs)
{
    return packs + packs / 32 + 2;
}

static size_t whole_lines(size_t bytes)
{
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static Tile copy_with_room(const Tile *tile, int lanes, int capacity, int inbox)
{
    const size_t count = (size_t)tile->count, room = (size_t)capacity;
    const size_t link_bytes = (size_t)lanes * sizeof(Link), value_bytes = (size_t)2 * VECTOR_BYTES;
    const size_t links_end = whole_lines((size_t)inbox + room * (sizeof(PackHead) + link_bytes));
    const size_t searched =
        inbox > 0 ? (size_t)inbox + (room + HEADS_AT_ONCE) * sizeof(PackHead) : 0;
    const size_t bytes = links_end + room * value_bytes;
    char *block = memory_aligned(bytes > searched ? bytes : searched, 1);
    const Tile copy = {block,
                       (PackHead *)(block + inbox),
                       (Link *)(block + links_end - room * link_bytes),
                       block + links_end,
                       tile->count,
                       capacity,
                       .inbox = inbox};
    if (count > 0) {
        memcpy(copy.heads, tile->heads, count * sizeof(PackHead));
        memcpy(copy.links, tile->links, count * link_bytes);
        memcpy(copy.values, tile->values, count * value_bytes);
    }
    return copy;
}

Tile tile_tight_copy(const Tile *tile, int lanes)
{
    return copy_with_room(tile, lanes, tile->count, 0);
}

static void refit(Tile *tile, int lanes)
{
    char *old = tile->block;
    *tile = copy_with_room(tile, lanes, roomy(tile->count), INBOX_BYTES);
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

EDIT_INLINE PackHead empty_head(SphereIndex sphere)
{
    return (PackHead)sphere << HEAD_USED_BITS;
}

/* The sphere's pack that is not full, or −1. Only a full one has the bit `lanes` in its head. */
EDIT_INLINE int open_pack(const Tile *tile, int lanes, SphereIndex sphere)
{
    for (int first = 0; first < tile->count; first += HEADS_AT_ONCE) {
        const uint64_t open = matching_packs(tile, first, (PackHead)-lanes, empty_head(sphere));
        if (open)
            return first + __builtin_ctzll(open);
    }
    return -1;
}

EDIT_INLINE int find_slot(const Tile *tile, int lanes, const LinkEdit *edit)
{
    for (int first = 0; first < tile->count; first += HEADS_AT_ONCE) {
        uint64_t packs =
            matching_packs(tile, first, ~0U << HEAD_USED_BITS, empty_head(edit->sphere));
        for (; packs; packs &= packs - 1) {
            const int slot = (first + __builtin_ctzll(packs)) * lanes;
            const uint64_t found =
                matches(tile->links + slot, ~LINK_HALF_WAY, edit->link & ~LINK_HALF_WAY) &
                ((1U << lanes) - 1);
            if (found)
                return slot + __builtin_ctzll(found);
        }
    }
    abort(); /* the links no longer match the mask: no result could be trusted */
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

EDIT_INLINE void add_link(Tile *tile, int lanes, const LinkEdit *edit, const char *values)
{
    const int open = open_pack(tile, lanes, edit->sphere);
    const int pack = open >= 0 ? open : new_pack(tile, lanes, edit->sphere);
    const int lane = (int)(tile->heads[pack]++ - empty_head(edit->sphere));
    slot_set(tile, lanes, pack * lanes + lane, edit->link, values, values + VECTOR_BYTES / lanes);
}

/* The sphere's last link fills the hole. */
EDIT_INLINE void remove_link(Tile *tile, int lanes, const LinkEdit *edit)
{
    static const double ZERO = 0;
    const int slot = find_slot(tile, lanes, edit), open = open_pack(tile, lanes, edit->sphere);
    const int pack = open >= 0 ? open : slot / lanes;
    const int lane = (int)(--tile->heads[pack] - empty_head(edit->sphere));
    const int last = pack * lanes + lane;
    const char *value = slot_value(tile, lanes, last);
    slot_set(tile, lanes, slot, tile->links[last], value, value + VECTOR_BYTES);
    slot_set(tile, lanes, last, NO_LINK, &ZERO, &ZERO);
    if (lane == 0)
        drop_pack(tile, lanes, pack);
}

EDIT_INLINE void settle_with_lanes(Tile *tile, int lanes)
{
    char inbox[INBOX_BYTES]; /* the block may move meanwhile */
    const size_t waiting = (size_t)tile->waiting;
    memcpy(inbox, tile->block, sizeof inbox);
    tile->waiting = 0;
    for (size_t next = 0; next < waiting; next += edit_bytes((size_t)(VECTOR_BYTES / lanes))) {
        LinkEdit edit;
        memcpy(&edit, inbox + next, sizeof edit);
        if (edit.action == LINK_ADD)
            add_link(tile, lanes, &edit, inbox + next + sizeof edit);
        else if (edit.action == LINK_REMOVE)
            remove_link(tile, lanes, &edit);
        else
            tile->links[find_slot(tile, lanes, &edit)] = edit.link;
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
    if (tile->inbox > 0)
        tile_settle(tile, precision);
    else
        refit(tile, precision_lanes(precision));
}
