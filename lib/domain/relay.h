/* Passes data between nearby ranks along x, then y, then z. What goes to a diagonal neighbour is
 * handed on by the ranks between, so six messages reach 26 neighbours. Every function but the first
 * two is collective. */
#ifndef SHEARBED_DOMAIN_RELAY_H
#define SHEARBED_DOMAIN_RELAY_H

#include "domain/blocks.h"
#include "domain/messages.h"

typedef struct Relay Relay;

/* Along each axis it joins the ranks whose blocks_span() lie within `reach` cells of each other. It
 * keeps `messages`. */
Relay *relay_create(Messages *messages, const Blocks *blocks, double reach);
void relay_destroy(Relay *relay);

/* A LIST of any type. */
typedef struct {
    void *items;
    size_t count, capacity, item_size;
} Parcels;

/* Whether ranks at this place along an axis may need an item. */
typedef bool Concerns(const void *context, const void *item, int axis, int place);

/* Adds to the parcels those of other ranks that concern this one along every axis in which the two
 * differ. It needs no routes, but sends a message to every rank within reach along an axis. */
void relay_spread(Relay *relay, Parcels *parcels, Concerns *concerns, const void *context);

/* A route leads from each item's home to the ranks that have subscribed to it. */
enum { MOST_ROUTES = 3 };

typedef struct {
    int32_t id;
    uint32_t routes; /* a bit for each that this rank wants to be on */
    int home[3];     /* the place of the item's owner */
} Subscription;

/* Lays all routes anew. The subscriptions are in order of id, and list every item whose routes
 * could pass through this rank; those that do get the route's bit. From then on an item's index is
 * its number among the subscriptions that have a bit. */
void relay_lay_routes(Relay *relay, Subscription *subscriptions, size_t count);

/* What travels on a route: a note of `size` bytes for each item of some store. */
typedef struct {
    int route;
    size_t size;
    void (*write)(const void *store, size_t index, void *note);
    void (*read)(void *store, size_t index, const void *note);
} Cargo;

/* From the owners to the subscribers, and the other way. A rank reads the notes that it gets before
 * it writes those that it hands on. No message goes where there is no note. */
void relay_outwards(Relay *relay, const Cargo *cargo, void *store);
void relay_homewards(Relay *relay, const Cargo *cargo, void *store);

#endif
