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

struct Ghosts {
    Messages *messages;
    const Decomposition *domains;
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
static double from_middle(const Decomposition *domains, const Extent *extent, int axis,
                          double coordinate)
{
    const double direct = coordinate - (extent->low[axis] + extent->high[axis]) / 2;
    return axis < 2 ? direct - domains->cells[axis] * rint(direct / domains->cells[axis]) : direct;
}

static bool extents_within(const Decomposition *domains, const Extent *a, const Extent *b,
                           double distance)
{
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double apart = from_middle(domains, a, axis, (b->low[axis] + b->high[axis]) / 2);
        const double widths = a->high[axis] - a->low[axis] + b->high[axis] - b->low[axis];
        const double gap = fabs(apart) - widths / 2;
        squared += gap > 0 ? gap * gap : 0;
    }
    return squared <= distance * distance;
}

static Extent own_extent(const Ghosts *ghosts, const Grains *owned)
{
    const Extent box = extent_of_box(domain_box(ghosts->domains, ghosts->messages->comm.rank));
    Extent extent = box;
    for (size_t i = 0; i < owned->count; i++) {
        const double reach = owned->items[i].diameter / 2 + DEM_REACH;
        for (int axis = 0; axis < 3; axis++) {
            const double centre =
                (box.low[axis] + box.high[axis]) / 2 +
                from_middle(ghosts->domains, &box, axis, vec3_at(owned->items[i].position, axis));
            extent.low[axis] = fmin(extent.low[axis], centre - reach);
            extent.high[axis] = fmax(extent.high[axis], centre + reach);
        }
    }
    return extent;
}

static bool peer_needs(const Ghosts *ghosts, const Peer *peer, const Grain *grain)
{
    const Vec3 p = grain->position;
    const Extent centre = {{p.x, p.y, p.z}, {p.x, p.y, p.z}};
    return extents_within(ghosts->domains, &peer->extent, &centre,
                          grain->diameter / 2 + 2 * GHOST_SKIN);
}

/* Appends a message of unknown length to the parts of a LIST. */
static void *receive_more(Messages *messages, int rank, Tag tag, void *items, size_t *count,
                          size_t *capacity, size_t size)
{
    const size_t bytes = messages_probe(messages, rank, tag);
    char *grown = memory_reserve(items, capacity, *count + bytes / size, size);
    messages_take(messages, rank, tag, grown + *count * size, bytes);
    *count += bytes / size;
    return grown;
}

#define RECEIVE_MORE(messages, rank, tag, list)                                                    \
    ((list).items = receive_more(messages, rank, tag, (list).items, &(list).count,                 \
                                 &(list).capacity, sizeof *(list).items))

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

static void exchange_extents(Ghosts *ghosts, const Grains *owned)
{
    const Extent mine = own_extent(ghosts, owned);
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        messages_receive(ghosts->messages, peer->rank, TAG_EXTENT, &peer->extent, sizeof(Extent));
        messages_send(ghosts->messages, peer->rank, TAG_EXTENT, &mine, sizeof mine);
    }
    messages_wait(ghosts->messages);
}

/* Appends the ghosts to the owned grains, peer by peer. */
static void exchange_ghosts(Ghosts *ghosts, Grains *grains)
{
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        peer->outgoing.count = 0;
        for (size_t i = 0; i < grains->count; i++)
            if (peer_needs(ghosts, peer, &grains->items[i]))
                *LIST_APPEND(peer->outgoing) = grains->items[i];
        peer->lent.count = peer->outgoing.count;
        messages_send(ghosts->messages, peer->rank, TAG_GHOSTS, peer->outgoing.items,
                      peer->outgoing.count * sizeof(Grain));
    }
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        const size_t before = grains->count;
        RECEIVE_MORE(ghosts->messages, peer->rank, TAG_GHOSTS, *grains);
        peer->borrowed.count = grains->count - before;
    }
    messages_wait(ghosts->messages);
}

/* Loads the DEM with the owned grains and the ghosts that they need. */
static void take_in(Ghosts *ghosts, Grains *grains, const PairHistory *histories,
                    size_t history_count)
{
    size_t next_ghost = grains->count;
    exchange_extents(ghosts, grains);
    exchange_ghosts(ghosts, grains);

    const size_t count = grains->count;
    Grains sorted = {memory_copy(grains->items, count, sizeof(Grain)), count, count};
    if (ghosts->peers.count > 0)
        sort_grains(&sorted);
    ghosts->owned = memory_resize(ghosts->owned, count, sizeof *ghosts->owned);
    ghosts->grouped_at = memory_resize(ghosts->grouped_at, count, sizeof *ghosts->grouped_at);
    for (size_t i = 0; i < count; i++) {
        ghosts->owned[i] = true;
        ghosts->grouped_at[i] = sorted.items[i].position;
    }
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        share(&peer->lent, peer->outgoing.items, &sorted);
        share(&peer->borrowed, grains->items + next_ghost, &sorted);
        next_ghost += peer->borrowed.count;
        for (size_t k = 0; k < peer->borrowed.count; k++)
            ghosts->owned[peer->borrowed.indices[k]] = false;
    }
    dem_load(ghosts->dem, sorted.items, ghosts->owned, count, histories, history_count);
    free(sorted.items);
}

static void find_peers(Ghosts *ghosts, double widest)
{
    const Decomposition *domains = ghosts->domains;
    const int me = ghosts->messages->comm.rank;
    const Extent mine = extent_of_box(domain_box(domains, me));
    for (int rank = 0; rank < decomposition_ranks(domains); rank++) {
        const Extent theirs = extent_of_box(domain_box(domains, rank));
        /* The ends of the boxes are whole numbers, so both ranks decide alike. */
        if (rank != me &&
            extents_within(domains, &mine, &theirs, widest + DEM_REACH + 2 * GHOST_SKIN))
            *LIST_APPEND(ghosts->peers) = (Peer){.rank = rank};
    }
}

Ghosts *ghosts_create(Messages *messages, const Decomposition *domains, Dem *dem,
                      const Grain *grains, size_t count, const PairHistory *histories,
                      size_t history_count)
{
    Ghosts *ghosts = memory_new(1, sizeof *ghosts);
    *ghosts = (Ghosts){.messages = messages, .domains = domains, .dem = dem};
    Grains owned = {0};
    double widest = 0;
    for (size_t i = 0; i < count; i++) {
        widest = fmax(widest, grains[i].diameter);
        if (domain_owner(domains, grains[i].position) == messages->comm.rank)
            *LIST_APPEND(owned) = grains[i];
    }
    find_peers(ghosts, widest);
    take_in(ghosts, &owned, histories, history_count);
    free(owned.items);
    return ghosts;
}

void ghosts_destroy(Ghosts *ghosts)
{
    if (!ghosts)
        return;
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        free(peer->outgoing.items);
        free(peer->outgoing_histories.items);
        free(peer->lent.indices);
        free(peer->lent.message);
        free(peer->borrowed.indices);
        free(peer->borrowed.message);
    }
    free(ghosts->peers.items);
    free(ghosts->owned);
    free(ghosts->grouped_at);
    free(ghosts);
}

static void send_migrants(Ghosts *ghosts, Peer *peer, const PairHistories *histories)
{
    const Grains *migrants = &peer->outgoing;
    peer->outgoing_histories.count = 0;
    for (size_t k = 0; migrants->count > 0 && k < histories->count; k++) {
        const PairHistory *history = &histories->items[k];
        if (index_of(migrants->items, migrants->count, history->first) < migrants->count ||
            index_of(migrants->items, migrants->count, history->second) < migrants->count)
            *LIST_APPEND(peer->outgoing_histories) = *history;
    }
    messages_send(ghosts->messages, peer->rank, TAG_MIGRANTS, migrants->items,
                  migrants->count * sizeof(Grain));
    if (migrants->count > 0)
        messages_send(ghosts->messages, peer->rank, TAG_HISTORIES, peer->outgoing_histories.items,
                      peer->outgoing_histories.count * sizeof(PairHistory));
}

/* Where a grain goes: to the peer that now owns it, or else to those that stay. */
static Grains *destination(Ghosts *ghosts, const Grain *grain, Grains *staying)
{
    const int owner = domain_owner(ghosts->domains, grain->position);
    for (size_t p = 0; owner != ghosts->messages->comm.rank && p < ghosts->peers.count; p++)
        if (ghosts->peers.items[p].rank == owner)
            return &ghosts->peers.items[p].outgoing;
    return staying;
}

void ghosts_rebuild(Ghosts *ghosts)
{
    Grains owned = {0};
    PairHistories histories = {0};
    histories.items = dem_histories(ghosts->dem, &histories.count);
    histories.capacity = histories.count;

    for (size_t p = 0; p < ghosts->peers.count; p++)
        ghosts->peers.items[p].outgoing.count = 0;
    const Grain *grains = dem_grains(ghosts->dem);
    for (size_t i = 0; i < dem_count(ghosts->dem); i++) {
        if (!ghosts->owned[i])
            continue;
        Grains *list = destination(ghosts, &grains[i], &owned);
        *LIST_APPEND(*list) = grains[i];
    }
    for (size_t p = 0; p < ghosts->peers.count; p++)
        send_migrants(ghosts, &ghosts->peers.items[p], &histories);
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        const size_t before = owned.count;
        RECEIVE_MORE(ghosts->messages, ghosts->peers.items[p].rank, TAG_MIGRANTS, owned);
        if (owned.count > before)
            RECEIVE_MORE(ghosts->messages, ghosts->peers.items[p].rank, TAG_HISTORIES, histories);
    }
    messages_wait(ghosts->messages);

    take_in(ghosts, &owned, histories.items, histories.count);
    free(owned.items);
    free(histories.items);
}

double ghosts_largest_move(const Ghosts *ghosts)
{
    const Grain *grains = dem_grains(ghosts->dem);
    double farthest = 0;
    for (size_t i = 0; i < dem_count(ghosts->dem); i++) {
        const Vec3 strayed = vec3_sub(grains[i].position, ghosts->grouped_at[i]);
        const double squared = vec3_dot(strayed, strayed);
        farthest = squared > farthest ? squared : farthest;
    }
    return sqrt(farthest);
}

bool ghosts_is_owned(const Ghosts *ghosts, size_t index)
{
    return ghosts->owned[index];
}

/* Sends one message and expects another, with `size` bytes for each grain. */
static void swap_notes(Messages *messages, int rank, Tag tag, const Shared *out, Shared *in,
                       size_t size)
{
    if (in->count > 0)
        messages_receive(messages, rank, tag, in->message, in->count * size);
    if (out->count > 0)
        messages_send(messages, rank, tag, out->message, out->count * size);
}

void ghosts_update_forces(Ghosts *ghosts)
{
    Grain *grains = dem_grains(ghosts->dem);
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        TotalLoad *totals = peer->lent.message;
        for (size_t k = 0; k < peer->lent.count; k++) {
            const Grain *grain = &grains[peer->lent.indices[k]];
            totals[k] = (TotalLoad){grain->force, grain->torque};
        }
        swap_notes(ghosts->messages, peer->rank, TAG_FORCES, &peer->lent, &peer->borrowed,
                   sizeof(TotalLoad));
    }
    messages_wait(ghosts->messages);
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        const Shared *borrowed = &ghosts->peers.items[p].borrowed;
        const TotalLoad *totals = borrowed->message;
        for (size_t k = 0; k < borrowed->count; k++) {
            Grain *ghost = &grains[borrowed->indices[k]];
            ghost->force = totals[k].force;
            ghost->torque = totals[k].torque;
        }
    }
}

void ghosts_collect_loads(Ghosts *ghosts, FixedLoad *loads)
{
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        Peer *peer = &ghosts->peers.items[p];
        FixedLoad *parts = peer->borrowed.message;
        for (size_t k = 0; k < peer->borrowed.count; k++)
            parts[k] = loads[peer->borrowed.indices[k]];
        swap_notes(ghosts->messages, peer->rank, TAG_LOADS, &peer->borrowed, &peer->lent,
                   sizeof(FixedLoad));
    }
    messages_wait(ghosts->messages);
    for (size_t p = 0; p < ghosts->peers.count; p++) {
        const Shared *lent = &ghosts->peers.items[p].lent;
        const FixedLoad *parts = lent->message;
        for (size_t k = 0; k < lent->count; k++)
            fixed_load_add(&loads[lent->indices[k]], &parts[k]);
    }
}
