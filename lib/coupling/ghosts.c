#include "coupling/ghosts.h"

#include <stdlib.h>

typedef LIST(Grain) Grains;
typedef LIST(PairHistory) PairHistories;

/* A box in space, periodic in x and y. */
typedef struct {
    double low[3], high[3];
} Extent;

typedef struct {
    Vec3 force, torque;
} TotalLoad;

typedef union {
    TotalLoad total;
    FixedLoad load;
} Note;

/* The grains that are a peer's ghosts, or ours from it. */
typedef struct {
    size_t count;
    uint32_t *indices;
    void *message; /* room for a Note each */
} Shared;

typedef struct {
    int rank;
    Extent extent;   /* of its cells and grains */
    Grains outgoing; /* while regrouping */
    PairHistories outgoing_histories;
    Shared lent, borrowed;
} Peer;

struct Roster {
    Post *post;
    const Layout *layout;
    Dem *dem;
    LIST(Peer) peers;
    bool *owned;
    Vec3 *grouped_at;
};

/* With its halo of one cell. */
static Extent extent_of_box(Box box)
{
    Extent extent;
    for (int axis = 0; axis < 3; axis++) {
        extent.low[axis] = box.origin[axis] - 1;
        extent.high[axis] = box.origin[axis] + box.size[axis] + 1;
    }
    return extent;
}

/* From the middle of the extent to the nearest image of a coordinate. */
static double from_middle(const Layout *layout, const Extent *extent, int axis, double coordinate)
{
    const double direct = coordinate - (extent->low[axis] + extent->high[axis]) / 2;
    return axis < 2 ? direct - layout->cells[axis] * rint(direct / layout->cells[axis]) : direct;
}

static bool extents_within(const Layout *layout, const Extent *a, const Extent *b, double distance)
{
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double apart = from_middle(layout, a, axis, (b->low[axis] + b->high[axis]) / 2);
        const double widths = a->high[axis] - a->low[axis] + b->high[axis] - b->low[axis];
        const double gap = fabs(apart) - widths / 2;
        squared += gap > 0 ? gap * gap : 0;
    }
    return squared <= distance * distance;
}

static Extent own_extent(const Roster *roster, const Grains *owned)
{
    const Extent box = extent_of_box(layout_box(roster->layout, roster->post->team.rank));
    Extent extent = box;
    for (size_t i = 0; i < owned->count; i++) {
        const double reach = owned->items[i].diameter / 2 + DEM_REACH;
        for (int axis = 0; axis < 3; axis++) {
            const double centre =
                (box.low[axis] + box.high[axis]) / 2 +
                from_middle(roster->layout, &box, axis, vec3_at(owned->items[i].position, axis));
            extent.low[axis] = fmin(extent.low[axis], centre - reach);
            extent.high[axis] = fmax(extent.high[axis], centre + reach);
        }
    }
    return extent;
}

static bool peer_needs(const Roster *roster, const Peer *peer, const Grain *grain)
{
    const Vec3 p = grain->position;
    const Extent centre = {{p.x, p.y, p.z}, {p.x, p.y, p.z}};
    return extents_within(roster->layout, &peer->extent, &centre,
                          grain->diameter / 2 + 2 * ROSTER_MARGIN);
}

/* Appends a message of unknown length to the parts of a LIST. */
static void *receive_more(Post *post, int rank, Tag tag, void *items, size_t *count,
                          size_t *capacity, size_t size)
{
    const size_t bytes = post_probe(post, rank, tag);
    char *grown = memory_reserve(items, capacity, *count + bytes / size, size);
    post_take(post, rank, tag, grown + *count * size, bytes);
    *count += bytes / size;
    return grown;
}

#define RECEIVE_MORE(post, rank, tag, list)                                                        \
    ((list).items = receive_more(post, rank, tag, (list).items, &(list).count, &(list).capacity,   \
                                 sizeof *(list).items))

static int grain_compare(const void *a, const void *b)
{
    const Grain *p = a, *q = b;
    return (p->id > q->id) - (p->id < q->id);
}

static void sort_grains(Grains *grains)
{
    if (grains->count > 1)
        qsort(grains->items, grains->count, sizeof(Grain), grain_compare);
}

/* The index of a grain that is among the sorted ones; `count` if it is not. */
static size_t index_of(const Grain *sorted, size_t count, GrainId id)
{
    const Grain key = {.id = id};
    const Grain *found = count ? bsearch(&key, sorted, count, sizeof key, grain_compare) : NULL;
    return found ? (size_t)(found - sorted) : count;
}

static void share(Shared *shared, const Grain *which, const Grains *sorted)
{
    shared->indices = memory_resize(shared->indices, shared->count, sizeof *shared->indices);
    shared->message = memory_resize(shared->message, shared->count, sizeof(Note));
    for (size_t k = 0; k < shared->count; k++)
        shared->indices[k] = (uint32_t)index_of(sorted->items, sorted->count, which[k].id);
}

static void exchange_extents(Roster *roster, const Grains *owned)
{
    const Extent mine = own_extent(roster, owned);
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        post_receive(roster->post, peer->rank, TAG_EXTENT, &peer->extent, sizeof(Extent));
        post_send(roster->post, peer->rank, TAG_EXTENT, &mine, sizeof mine);
    }
    post_wait(roster->post);
}

/* Appends the ghosts to the owned grains, peer by peer. */
static void exchange_ghosts(Roster *roster, Grains *grains)
{
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        peer->outgoing.count = 0;
        for (size_t i = 0; i < grains->count; i++)
            if (peer_needs(roster, peer, &grains->items[i]))
                *LIST_APPEND(peer->outgoing) = grains->items[i];
        peer->lent.count = peer->outgoing.count;
        post_send(roster->post, peer->rank, TAG_GHOSTS, peer->outgoing.items,
                  peer->outgoing.count * sizeof(Grain));
    }
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        const size_t before = grains->count;
        RECEIVE_MORE(roster->post, peer->rank, TAG_GHOSTS, *grains);
        peer->borrowed.count = grains->count - before;
    }
    post_wait(roster->post);
}

/* Loads the DEM with the owned grains and the ghosts that they need. */
static void take_in(Roster *roster, Grains *grains, const PairHistory *histories,
                    size_t history_count)
{
    size_t next_ghost = grains->count;
    exchange_extents(roster, grains);
    exchange_ghosts(roster, grains);

    const size_t count = grains->count;
    Grains sorted = {memory_copy(grains->items, count, sizeof(Grain)), count, count};
    if (roster->peers.count > 0)
        sort_grains(&sorted);
    roster->owned = memory_resize(roster->owned, count, sizeof *roster->owned);
    roster->grouped_at = memory_resize(roster->grouped_at, count, sizeof *roster->grouped_at);
    for (size_t i = 0; i < count; i++) {
        roster->owned[i] = true;
        roster->grouped_at[i] = sorted.items[i].position;
    }
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        share(&peer->lent, peer->outgoing.items, &sorted);
        share(&peer->borrowed, grains->items + next_ghost, &sorted);
        next_ghost += peer->borrowed.count;
        for (size_t k = 0; k < peer->borrowed.count; k++)
            roster->owned[peer->borrowed.indices[k]] = false;
    }
    dem_load(roster->dem, sorted.items, roster->owned, count, histories, history_count);
    free(sorted.items);
}

static void find_peers(Roster *roster, double widest)
{
    const Layout *layout = roster->layout;
    const int me = roster->post->team.rank;
    const Extent mine = extent_of_box(layout_box(layout, me));
    for (int rank = 0; rank < layout_ranks(layout); rank++) {
        const Extent theirs = extent_of_box(layout_box(layout, rank));
        /* The ends of the boxes are whole numbers, so both ranks decide alike. */
        if (rank != me &&
            extents_within(layout, &mine, &theirs, widest + DEM_REACH + 2 * ROSTER_MARGIN))
            *LIST_APPEND(roster->peers) = (Peer){.rank = rank};
    }
}

Roster *roster_create(Post *post, const Layout *layout, Dem *dem, const Grain *grains, size_t count,
                      const PairHistory *histories, size_t history_count)
{
    Roster *roster = memory_new(1, sizeof *roster);
    *roster = (Roster){.post = post, .layout = layout, .dem = dem};
    Grains owned = {0};
    double widest = 0;
    for (size_t i = 0; i < count; i++) {
        widest = fmax(widest, grains[i].diameter);
        if (layout_owner(layout, grains[i].position) == post->team.rank)
            *LIST_APPEND(owned) = grains[i];
    }
    find_peers(roster, widest);
    take_in(roster, &owned, histories, history_count);
    free(owned.items);
    return roster;
}

void roster_destroy(Roster *roster)
{
    if (!roster)
        return;
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        free(peer->outgoing.items);
        free(peer->outgoing_histories.items);
        free(peer->lent.indices);
        free(peer->lent.message);
        free(peer->borrowed.indices);
        free(peer->borrowed.message);
    }
    free(roster->peers.items);
    free(roster->owned);
    free(roster->grouped_at);
    free(roster);
}

static void send_migrants(Roster *roster, Peer *peer, const PairHistories *histories)
{
    const Grains *migrants = &peer->outgoing;
    peer->outgoing_histories.count = 0;
    for (size_t k = 0; migrants->count > 0 && k < histories->count; k++) {
        const PairHistory *history = &histories->items[k];
        if (index_of(migrants->items, migrants->count, history->first) < migrants->count ||
            index_of(migrants->items, migrants->count, history->second) < migrants->count)
            *LIST_APPEND(peer->outgoing_histories) = *history;
    }
    post_send(roster->post, peer->rank, TAG_MIGRANTS, migrants->items,
              migrants->count * sizeof(Grain));
    if (migrants->count > 0)
        post_send(roster->post, peer->rank, TAG_HISTORIES, peer->outgoing_histories.items,
                  peer->outgoing_histories.count * sizeof(PairHistory));
}

/* Where a grain goes: to the peer that now owns it, or else to those that stay. */
static Grains *destination(Roster *roster, const Grain *grain, Grains *staying)
{
    const int owner = layout_owner(roster->layout, grain->position);
    for (size_t p = 0; owner != roster->post->team.rank && p < roster->peers.count; p++)
        if (roster->peers.items[p].rank == owner)
            return &roster->peers.items[p].outgoing;
    return staying;
}

void roster_regroup(Roster *roster)
{
    Grains owned = {0};
    PairHistories histories = {0};
    histories.items = dem_histories(roster->dem, &histories.count);
    histories.capacity = histories.count;

    for (size_t p = 0; p < roster->peers.count; p++)
        roster->peers.items[p].outgoing.count = 0;
    const Grain *grains = dem_grains(roster->dem);
    for (size_t i = 0; i < dem_count(roster->dem); i++) {
        if (!roster->owned[i])
            continue;
        Grains *list = destination(roster, &grains[i], &owned);
        *LIST_APPEND(*list) = grains[i];
    }
    for (size_t p = 0; p < roster->peers.count; p++)
        send_migrants(roster, &roster->peers.items[p], &histories);
    for (size_t p = 0; p < roster->peers.count; p++) {
        const size_t before = owned.count;
        RECEIVE_MORE(roster->post, roster->peers.items[p].rank, TAG_MIGRANTS, owned);
        if (owned.count > before)
            RECEIVE_MORE(roster->post, roster->peers.items[p].rank, TAG_HISTORIES, histories);
    }
    post_wait(roster->post);

    take_in(roster, &owned, histories.items, histories.count);
    free(owned.items);
    free(histories.items);
}

double roster_strayed(const Roster *roster)
{
    const Grain *grains = dem_grains(roster->dem);
    double farthest = 0;
    for (size_t i = 0; i < dem_count(roster->dem); i++) {
        const Vec3 strayed = vec3_sub(grains[i].position, roster->grouped_at[i]);
        const double squared = vec3_dot(strayed, strayed);
        farthest = squared > farthest ? squared : farthest;
    }
    return sqrt(farthest);
}

bool roster_owns(const Roster *roster, size_t index)
{
    return roster->owned[index];
}

/* Sends one message and expects another, with `size` bytes for each grain. */
static void swap_notes(Post *post, int rank, Tag tag, const Shared *out, Shared *in, size_t size)
{
    if (in->count > 0)
        post_receive(post, rank, tag, in->message, in->count * size);
    if (out->count > 0)
        post_send(post, rank, tag, out->message, out->count * size);
}

void roster_update_ghosts(Roster *roster)
{
    Grain *grains = dem_grains(roster->dem);
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        TotalLoad *totals = peer->lent.message;
        for (size_t k = 0; k < peer->lent.count; k++) {
            const Grain *grain = &grains[peer->lent.indices[k]];
            totals[k] = (TotalLoad){grain->force, grain->torque};
        }
        swap_notes(roster->post, peer->rank, TAG_FORCES, &peer->lent, &peer->borrowed,
                   sizeof(TotalLoad));
    }
    post_wait(roster->post);
    for (size_t p = 0; p < roster->peers.count; p++) {
        const Shared *borrowed = &roster->peers.items[p].borrowed;
        const TotalLoad *totals = borrowed->message;
        for (size_t k = 0; k < borrowed->count; k++) {
            Grain *ghost = &grains[borrowed->indices[k]];
            ghost->force = totals[k].force;
            ghost->torque = totals[k].torque;
        }
    }
}

void roster_collect_loads(Roster *roster, FixedLoad *loads)
{
    for (size_t p = 0; p < roster->peers.count; p++) {
        Peer *peer = &roster->peers.items[p];
        FixedLoad *parts = peer->borrowed.message;
        for (size_t k = 0; k < peer->borrowed.count; k++)
            parts[k] = loads[peer->borrowed.indices[k]];
        swap_notes(roster->post, peer->rank, TAG_LOADS, &peer->borrowed, &peer->lent,
                   sizeof(FixedLoad));
    }
    post_wait(roster->post);
    for (size_t p = 0; p < roster->peers.count; p++) {
        const Shared *lent = &roster->peers.items[p].lent;
        const FixedLoad *parts = lent->message;
        for (size_t k = 0; k < lent->count; k++)
            fixed_load_add(&loads[lent->indices[k]], &parts[k]);
    }
}
