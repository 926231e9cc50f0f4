#include "fluid/tile.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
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
    return packs + packs / 16 + 2;
}

Tile tile_copy(const Tile *tile, int lanes)
{
    const size_t count = (size_t)tile->count, room = (size_t)roomy(tile->count);
    const size_t overrun = HEADS_AT_ONCE * sizeof(PackHead); /* of a search */
    Tile copy = {memory_aligned(room * pack_bytes(lanes) + overrun, 1), .count = tile->count,
                 .capacity = (int32_t)room};
    copy.links = (Link *)((char *)copy.values + room * 2 * VECTOR_BYTES);
    copy.heads = copy.links + room * (size_t)lanes;
    if (count > 0) {
        memcpy(copy.values, tile->values, count * 2 * VECTOR_BYTES);
        memcpy(copy.links, tile->links, count * (size_t)lanes * sizeof(Link));
        memcpy(copy.heads, tile->heads, count * sizeof(PackHead));
    }
    return copy;
}

static void refit(Tile *tile, int lanes)
{
    void *old = tile->values;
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
    memmove(slot_value(tile, lanes, slot), slot_value(tile, lanes, last), (size_t)2 * VECTOR_BYTES);
    memmove(tile->links + slot, tile->links + last, (size_t)lanes * sizeof(Link));
    if (tile->capacity > roomy(roomy(roomy(tile->count))))
        refit(tile, lanes);
}

EDIT_INLINE void add_link(Tile *tile, int lanes, const LinkEdit *edit)
{
    const int open = open_pack(tile, lanes, edit->sphere);
    const int pack = open >= 0 ? open : new_pack(tile, lanes, edit->sphere);
    const int lane = (int)(tile->heads[pack]++ - empty_head(edit->sphere));
    slot_set(tile, lanes, pack * lanes + lane, edit->link, edit->along, edit->against);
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

EDIT_INLINE void edit_with_lanes(const LinkEdit *edits, size_t count, int lanes)
{
    for (const LinkEdit *edit = edits; edit < edits + count; edit++) {
        Tile *tile = edit->tile;
        if (edit->action == LINK_ADD)
            add_link(tile, lanes, edit);
        else if (edit->action == LINK_REMOVE)
            remove_link(tile, lanes, edit);
        else
            tile->links[find_slot(tile, lanes, edit)] = edit->link;
    }
}

void tiles_edit(const LinkEdit *edits, size_t count, Precision precision)
{
    if (precision == PRECISION_SINGLE)
        edit_with_lanes(edits, count, VECTOR_BYTES / sizeof(float));
    else
        edit_with_lanes(edits, count, VECTOR_BYTES / sizeof(double));
}
