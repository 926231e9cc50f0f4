#include "coupling/ghosts.h"

#include "domain/relay.h"
#include "grains/neighbours.h"

#include <stdlib.h>
#include <string.h>

/* Cells. Grains are offered this much farther than they are wanted, whatever the rounding. */
#define OFFER_MARGIN 0.01

typedef enum { ROUTE_LOADS, ROUTE_FORCES, ROUTE_MOTION } Route;

struct Ghosts {
    Dem *dem;
    Blocks blocks;
    Relay *relay;
    int place[3]; /* of this rank */
    double widest;
    GrainRole *roles;
    Vec3 *grouped_at;
};

/* A pair's history, on its way to the new owner of one of its grains. */
typedef struct {
    PairHistory history;
    int home[3];
} MovingHistory;

static int grain_compare(const void *a, const void *b)
{
    const Grain *p = a, *q = b;
    return (p->id > q->id) - (p->id < q->id);
}

static bool is_here(const Ghosts *ghosts, const int place[3])
{
    return memcmp(place, ghosts->place, sizeof ghosts->place) == 0;
}

static bool is_alone(const Ghosts *ghosts)
{
    return decomposition_ranks(ghosts->blocks.domains) == 1;
}

/* A centre beyond a wall counts as lying on it, which brings it no farther from any other. */
static double centre_to_span(const Ghosts *ghosts, const Grain *grain, int axis, Span span)
{
    const double height = ghosts->blocks.domains->cells[2];
    const double centre =
        axis < 2 ? vec3_at(grain->position, axis) : fmin(fmax(grain->position.z, 0), height);
    return blocks_gap(&ghosts->blocks, axis, (Span){centre, centre}, span);
}

static bool grain_concerns(const void *context, const void *item, int axis, int place)
{
    const Ghosts *ghosts = context;
    const Grain *grain = item;
    const Blocks *blocks = &ghosts->blocks;
    const double radius = grain->diameter / 2 + OFFER_MARGIN;
    return centre_to_span(ghosts, grain, axis, blocks_box_span(blocks, axis, place)) <=
               radius + COVER_GAP ||
           (blocks_leads(blocks, axis, place) &&
            centre_to_span(ghosts, grain, axis, blocks_span(blocks, axis, place)) <=
                radius + PARTNER_GAP + ghosts->widest / 2);
}

static bool history_concerns(const void *context, const void *item, int axis, int place)
{
    (void)context;
    return ((const MovingHistory *)item)->home[axis] == place;
}

/* Whether a grain can hold a cell of this rank's box or halo before the next regrouping. */
static bool may_cover(const Ghosts *ghosts, const Grain *grain)
{
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        const Span box = blocks_box_span(&ghosts->blocks, axis, ghosts->place[axis]);
        const double gap = centre_to_span(ghosts, grain, axis, (Span){box.low - 1, box.high + 1});
        squared += gap * gap;
    }
    const double reach = grain->diameter / 2 + GHOST_SKIN;
    return squared <= reach * reach;
}

/* Makes partners of the bystanders that can act on an owned grain. */
static void find_partners(const Ghosts *ghosts, const Grain *grains, size_t count, GrainRole *roles)
{
    const int *cells = ghosts->blocks.domains->cells;
    IndexPairs near = {0};
    neighbours_find(grains, count, cells[0], cells[1], PARTNER_GAP, &near);
    for (size_t k = 0; k < near.count; k++) {
        GrainRole *one = &roles[near.items[k].first], *two = &roles[near.items[k].second];
        if ((*one == GRAIN_OWNED) != (*two == GRAIN_OWNED))
            *(*one == GRAIN_OWNED ? two : one) = GRAIN_PARTNER;
    }
    free(near.items);
}

/* None if the rank has no use for the grain. A fixed ghost never changes, so it takes only the
 * route of the loads. */
static uint32_t routes_for(const Ghosts *ghosts, const Grain *grain, GrainRole role)
{
    const bool covers = may_cover(ghosts, grain), follows = role != GRAIN_BYSTANDER;
    if (!grain_can_move(grain))
        return (uint32_t)(covers || follows) << ROUTE_LOADS;
    return (uint32_t)covers << ROUTE_LOADS | (uint32_t)follows << ROUTE_FORCES |
           (uint32_t)(covers || follows) << ROUTE_MOTION;
}

/* Gives the grains on offer their roles, lays their routes, and drops those that are on none.
 * Returns how many are left. */
static size_t subscribe(Ghosts *ghosts, Grain *grains, size_t count)
{
    GrainRole *roles = ghosts->roles = memory_resize(ghosts->roles, count, sizeof *roles);
    Subscription *subscriptions = memory_new(count, sizeof *subscriptions);
    for (size_t i = 0; i < count; i++) {
        subscriptions[i].id = grains[i].id;
        blocks_home(&ghosts->blocks, grains[i].position, subscriptions[i].home);
        roles[i] = is_here(ghosts, subscriptions[i].home) ? GRAIN_OWNED : GRAIN_BYSTANDER;
    }
    find_partners(ghosts, grains, count, roles);
    for (size_t i = 0; i < count; i++)
        subscriptions[i].routes = routes_for(ghosts, &grains[i], roles[i]);
    relay_lay_routes(ghosts->relay, subscriptions, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!subscriptions[i].routes)
            continue;
        grains[kept] = grains[i];
        roles[kept++] = roles[i];
    }
    free(subscriptions);
    return kept;
}

static void note_places(Ghosts *ghosts)
{
    const size_t count = dem_count(ghosts->dem);
    ghosts->grouped_at = memory_resize(ghosts->grouped_at, count, sizeof *ghosts->grouped_at);
    for (size_t i = 0; i < count; i++)
        ghosts->grouped_at[i] = dem_grains(ghosts->dem)[i].position;
}

/* Each rank offers its grains to all that they may concern, their new owners among them. Then it
 * loads the DEM with what it wants of its own and the others' offers. Frees the grains. */
static void take_in(Ghosts *ghosts, Parcels grains, const PairHistory *histories,
                    size_t history_count)
{
    relay_spread(ghosts->relay, &grains, grain_concerns, ghosts);
    if (grains.count > 1)
        qsort(grains.items, grains.count, sizeof(Grain), grain_compare);
    const size_t count = subscribe(ghosts, grains.items, grains.count);
    dem_load(ghosts->dem, grains.items, ghosts->roles, count, histories, history_count);
    note_places(ghosts);
    free(grains.items);
}

/* Not by the widest grain: a few large ones would leave all the work to a few ranks. */
Blocks ghosts_blocks(const Decomposition *domains, const Grain *grains, size_t count)
{
    return blocks_create(domains, grains_mean_diameter(grains, count) + PARTNER_GAP);
}

Ghosts *ghosts_create(Messages *messages, const Decomposition *domains, Dem *dem,
                      const Grain *grains, size_t count, const PairHistory *histories,
                      size_t history_count)
{
    Ghosts *ghosts = memory_new(1, sizeof *ghosts);
    ghosts->dem = dem;
    ghosts->blocks = ghosts_blocks(domains, grains, count);
    domain_place(domains, messages->comm.rank, ghosts->place);
    LIST(Grain) owned = {0};
    for (size_t i = 0; i < count; i++) {
        int home[3];
        blocks_home(&ghosts->blocks, grains[i].position, home);
        if (is_here(ghosts, home))
            *LIST_APPEND(owned) = grains[i];
        ghosts->widest = fmax(ghosts->widest, grains[i].diameter);
    }
    /* A grain that is offered may have strayed from its owner's block. */
    ghosts->relay = relay_create(messages, &ghosts->blocks,
                                 ghosts->widest + PARTNER_GAP + GHOST_SKIN + 2 * OFFER_MARGIN);
    take_in(ghosts, (Parcels){owned.items, owned.count, owned.capacity, sizeof(Grain)}, histories,
            history_count);
    return ghosts;
}

void ghosts_destroy(Ghosts *ghosts)
{
    if (!ghosts)
        return;
    relay_destroy(ghosts->relay);
    blocks_free(&ghosts->blocks);
    free(ghosts->roles);
    free(ghosts->grouped_at);
    free(ghosts);
}

/* Those of the owned grains, and of all that come to this rank. The caller frees them. */
static PairHistory *exchange_histories(Ghosts *ghosts, const Grain *owned, size_t owned_count,
                                       size_t *count)
{
    LIST(MovingHistory) leaving = {0};
    LIST(Grain) migrants = {0};
    for (size_t i = 0; i < owned_count; i++) {
        int home[3];
        blocks_home(&ghosts->blocks, owned[i].position, home);
        if (!is_here(ghosts, home))
            *LIST_APPEND(migrants) = owned[i];
    }
    PairHistory *histories = dem_histories(ghosts->dem, count);
    for (size_t k = 0; migrants.count > 0 && k < *count; k++) {
        for (int side = 0; side < 2; side++) {
            const Grain key = {.id = side == 0 ? histories[k].first : histories[k].second};
            const Grain *migrant =
                bsearch(&key, migrants.items, migrants.count, sizeof key, grain_compare);
            if (!migrant)
                continue;
            MovingHistory *moving = memset(LIST_APPEND(leaving), 0, sizeof *moving);
            moving->history = histories[k];
            blocks_home(&ghosts->blocks, migrant->position, moving->home);
        }
    }
    free(migrants.items);

    Parcels parcels = {leaving.items, leaving.count, leaving.capacity, sizeof(MovingHistory)};
    relay_spread(ghosts->relay, &parcels, history_concerns, NULL);
    const MovingHistory *moving = parcels.items;
    histories = memory_resize(histories, *count + parcels.count, sizeof *histories);
    for (size_t k = 0; k < parcels.count; k++)
        if (is_here(ghosts, moving[k].home))
            histories[(*count)++] = moving[k].history;
    free(parcels.items);
    return histories;
}

void ghosts_rebuild(Ghosts *ghosts)
{
    if (is_alone(ghosts)) {
        note_places(ghosts);
        return;
    }
    LIST(Grain) owned = {0};
    for (size_t i = 0; i < dem_count(ghosts->dem); i++)
        if (ghosts_is_owned(ghosts, i))
            *LIST_APPEND(owned) = dem_grains(ghosts->dem)[i];
    size_t history_count = 0;
    PairHistory *histories = exchange_histories(ghosts, owned.items, owned.count, &history_count);
    take_in(ghosts, (Parcels){owned.items, owned.count, owned.capacity, sizeof(Grain)}, histories,
            history_count);
    free(histories);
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
    return ghosts->roles[index] == GRAIN_OWNED;
}

static void write_load(const void *loads, size_t index, void *note)
{
    *(FixedLoad *)note = ((const FixedLoad *)loads)[index];
}

static void add_load(void *loads, size_t index, const void *note)
{
    fixed_load_add((FixedLoad *)loads + index, note);
}

void ghosts_collect_loads(Ghosts *ghosts, FixedLoad *loads)
{
    static const Cargo LOADS = {ROUTE_LOADS, sizeof(FixedLoad), write_load, add_load};
    relay_homewards(ghosts->relay, &LOADS, loads);
}

static void write_force(const void *grains, size_t index, void *note)
{
    const Grain *grain = (const Grain *)grains + index;
    *(ForceNote *)note = (ForceNote){grain->force, grain->torque};
}

static void read_force(void *grains, size_t index, const void *note)
{
    Grain *ghost = (Grain *)grains + index;
    const ForceNote *original = note;
    ghost->force = original->force;
    ghost->torque = original->torque;
}

void ghosts_update_forces(Ghosts *ghosts)
{
    static const Cargo FORCES = {ROUTE_FORCES, sizeof(ForceNote), write_force, read_force};
    relay_outwards(ghosts->relay, &FORCES, dem_grains(ghosts->dem));
}

static void write_motion(const void *grains, size_t index, void *note)
{
    const Grain *grain = (const Grain *)grains + index;
    *(MotionNote *)note =
        (MotionNote){grain->position, grain->velocity, grain->spin, {grain->force, grain->torque}};
}

static void read_motion(void *grains, size_t index, const void *note)
{
    Grain *ghost = (Grain *)grains + index;
    const MotionNote *original = note;
    ghost->position = original->position;
    ghost->velocity = original->velocity;
    ghost->spin = original->spin;
    read_force(grains, index, &original->forces);
}

void ghosts_update_motion(Ghosts *ghosts)
{
    static const Cargo MOTION = {ROUTE_MOTION, sizeof(MotionNote), write_motion, read_motion};
    relay_outwards(ghosts->relay, &MOTION, dem_grains(ghosts->dem));
}
