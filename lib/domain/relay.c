#include "domain/relay.h"

#include <stdlib.h>
#include <string.h>

typedef LIST(uint32_t) Indices;
typedef LIST(char) Bytes;

/* Which way an item lies from a peer: it comes from this rank's side, or from the peer's. */
typedef enum { LENT, BORROWED, SIDES } Side;

/* A rank whose place differs from this one's along one axis only. */
typedef struct {
    int rank, place;
    Indices shared[SIDES][MOST_ROUTES];
    Bytes sent, received;
} Peer;

struct Relay {
    Messages *messages;
    int place[3];
    LIST(Peer) peers[3];
};

#define FOR_PEERS(peer, relay, axis)                                                               \
    /* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the peer */                         \
    for (Peer *peer = (relay)->peers[axis].items;                                                  \
         (peer) && (peer) < (relay)->peers[axis].items + (relay)->peers[axis].count; (peer)++)

Relay *relay_create(Messages *messages, const Blocks *blocks, double reach)
{
    Relay *relay = memory_new(1, sizeof *relay);
    relay->messages = messages;
    domain_place(blocks->domains, messages->comm.rank, relay->place);
    for (int axis = 0; axis < 3; axis++) {
        const Span mine = blocks_span(blocks, axis, relay->place[axis]);
        int place[3] = {relay->place[0], relay->place[1], relay->place[2]};
        /* Spans end at whole numbers, so both ranks decide alike. */
        for (place[axis] = 0; place[axis] < blocks->domains->grid[axis]; place[axis]++)
            if (place[axis] != relay->place[axis] &&
                blocks_gap(blocks, axis, mine, blocks_span(blocks, axis, place[axis])) <= reach)
                *LIST_APPEND(relay->peers[axis]) =
                    (Peer){.rank = domain_rank_at(blocks->domains, place), .place = place[axis]};
    }
    return relay;
}

void relay_destroy(Relay *relay)
{
    if (!relay)
        return;
    for (int axis = 0; axis < 3; axis++) {
        FOR_PEERS (peer, relay, axis) {
            for (int route = 0; route < MOST_ROUTES; route++) {
                free(peer->shared[LENT][route].items);
                free(peer->shared[BORROWED][route].items);
            }
            free(peer->sent.items);
            free(peer->received.items);
        }
        free(relay->peers[axis].items);
    }
    free(relay);
}

static void set_length(Bytes *bytes, size_t count)
{
    bytes->items = memory_reserve(bytes->items, &bytes->capacity, count, 1);
    bytes->count = count;
}

static void append(Bytes *bytes, const void *item, size_t size)
{
    set_length(bytes, bytes->count + size);
    memcpy(bytes->items + bytes->count - size, item, size);
}

/* Swaps messages of any length, also empty ones, with all peers along an axis. */
static void swap_unannounced(Relay *relay, int axis)
{
    Messages *messages = relay->messages;
    FOR_PEERS (peer, relay, axis)
        messages_send(messages, peer->rank, TAG_PARCELS, peer->sent.items, peer->sent.count);
    FOR_PEERS (peer, relay, axis) {
        Bytes *received = &peer->received;
        set_length(received, messages_probe(messages, peer->rank, TAG_PARCELS));
        messages_take(messages, peer->rank, TAG_PARCELS, received->items, received->count);
    }
    messages_wait(messages);
}

void relay_spread(Relay *relay, Parcels *parcels, Concerns *concerns, const void *context)
{
    const size_t size = parcels->item_size;
    for (int axis = 0; axis < 3; axis++) {
        FOR_PEERS (peer, relay, axis) {
            peer->sent.count = 0;
            for (size_t i = 0; i < parcels->count; i++) {
                const char *item = (const char *)parcels->items + i * size;
                if (concerns(context, item, axis, peer->place))
                    append(&peer->sent, item, size);
            }
        }
        swap_unannounced(relay, axis);
        FOR_PEERS (peer, relay, axis) {
            const size_t before = parcels->count;
            parcels->count += peer->received.count / size;
            parcels->items =
                memory_reserve(parcels->items, &parcels->capacity, parcels->count, size);
            memcpy((char *)parcels->items + before * size, peer->received.items,
                   peer->received.count);
        }
    }
}

/* Asks a peer to keep this rank on some of an item's routes. */
typedef struct {
    int32_t id;
    uint32_t routes;
} Request;

static void share(Peer *peer, Side side, uint32_t routes, size_t index)
{
    for (int route = 0; route < MOST_ROUTES; route++)
        if (routes >> route & 1)
            *LIST_APPEND(peer->shared[side][route]) = (uint32_t)index;
}

/* The last axis along which an item travels from its home to this rank; −1 if it is at home. */
static int last_leg(const Relay *relay, const Subscription *subscription)
{
    int axis = 2;
    while (axis >= 0 && subscription->home[axis] == relay->place[axis])
        axis--;
    return axis;
}

static void write_requests(const Relay *relay, int axis, Peer *peer,
                           const Subscription *subscriptions, size_t count)
{
    peer->sent.count = 0;
    for (int route = 0; route < MOST_ROUTES; route++)
        peer->shared[LENT][route].count = peer->shared[BORROWED][route].count = 0;
    for (size_t i = 0; i < count; i++) {
        const Subscription *wanted = &subscriptions[i];
        if (!wanted->routes || wanted->home[axis] != peer->place || last_leg(relay, wanted) != axis)
            continue;
        append(&peer->sent, &(Request){wanted->id, wanted->routes}, sizeof(Request));
        share(peer, BORROWED, wanted->routes, i);
    }
}

static void read_requests(Peer *peer, Subscription *subscriptions, size_t count)
{
    size_t i = 0;
    for (size_t at = 0; at < peer->received.count; at += sizeof(Request)) {
        Request request;
        memcpy(&request, peer->received.items + at, sizeof request);
        while (i < count && subscriptions[i].id != request.id)
            i++;
        if (i == count)
            abort(); /* the route would break off here: no result could be trusted */
        subscriptions[i].routes |= request.routes;
        share(peer, LENT, request.routes, i);
    }
}

static void renumber(Peer *peer, const uint32_t *numbers)
{
    for (int side = 0; side < SIDES; side++) {
        for (int route = 0; route < MOST_ROUTES; route++) {
            Indices *shared = &peer->shared[side][route];
            for (size_t k = 0; k < shared->count; k++)
                shared->items[k] = numbers[shared->items[k]];
        }
    }
}

/* Requests go the way that the notes will come, backwards. */
void relay_lay_routes(Relay *relay, Subscription *subscriptions, size_t count)
{
    for (int axis = 2; axis >= 0; axis--) {
        FOR_PEERS (peer, relay, axis)
            write_requests(relay, axis, peer, subscriptions, count);
        swap_unannounced(relay, axis);
        FOR_PEERS (peer, relay, axis)
            read_requests(peer, subscriptions, count);
    }
    uint32_t *numbers = memory_new(count + 1, sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        numbers[i + 1] = numbers[i] + (subscriptions[i].routes != 0);
    for (int axis = 0; axis < 3; axis++)
        FOR_PEERS (peer, relay, axis)
            renumber(peer, numbers);
    free(numbers);
}

/* Along one axis, sends the notes of the items on one side and reads those of the other. */
static void pass_notes(Relay *relay, int axis, Side from, const Cargo *cargo, void *store)
{
    const Side to = from == LENT ? BORROWED : LENT;
    const int tag = TAG_NOTES + cargo->route;
    FOR_PEERS (peer, relay, axis) {
        const Indices *out = &peer->shared[from][cargo->route];
        Bytes *sent = &peer->sent, *received = &peer->received;
        set_length(received, peer->shared[to][cargo->route].count * cargo->size);
        if (received->count > 0)
            messages_receive(relay->messages, peer->rank, tag, received->items, received->count);
        set_length(sent, out->count * cargo->size);
        for (size_t k = 0; k < out->count; k++)
            cargo->write(store, out->items[k], sent->items + k * cargo->size);
        if (sent->count > 0)
            messages_send(relay->messages, peer->rank, tag, sent->items, sent->count);
    }
    messages_wait(relay->messages);
    FOR_PEERS (peer, relay, axis) {
        const Indices *in = &peer->shared[to][cargo->route];
        for (size_t k = 0; k < in->count; k++)
            cargo->read(store, in->items[k], peer->received.items + k * cargo->size);
    }
}

void relay_outwards(Relay *relay, const Cargo *cargo, void *store)
{
    for (int axis = 0; axis < 3; axis++)
        pass_notes(relay, axis, LENT, cargo, store);
}

void relay_homewards(Relay *relay, const Cargo *cargo, void *store)
{
    for (int axis = 2; axis >= 0; axis--)
        pass_notes(relay, axis, BORROWED, cargo, store);
}
