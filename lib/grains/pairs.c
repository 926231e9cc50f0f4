#include "grains/pairs.h"

#include <stdlib.h>

/* The stamp of a pair that has not touched. */
#define NEVER (-1.0)

int contact_compare(const void *a, const void *b)
{
    const Contact *p = a, *q = b;
    if (p->first != q->first)
        return p->first < q->first ? -1 : 1;
    return (p->second > q->second) - (p->second < q->second);
}

static Contact contact_of(const Pairs *pairs, const Grain *grains, size_t k)
{
    const IndexPair pair = pairs->pairs.items[k];
    return (Contact){k < pairs->feet.count ? pairs->feet.items[k].wall : grains[pair.first].id,
                     grains[pair.second].id, quad_vector(pairs->springs[k])};
}

static void list_grains(Pairs *pairs, const Grain *grains, size_t count)
{
    pairs->grain_count = pairs->bodies.count = count;
    pairs->bodies.items =
        memory_reserve(pairs->bodies.items, &pairs->bodies.capacity, count, sizeof(Body));
    for (size_t i = 0; i < count; i++) {
        const double diameter = grains[i].diameter;
        Body *body = &pairs->bodies.items[i];
        *body =
            (Body){.place = {0, 0, 0, diameter / 2},
                   .motion = {0, 0, 0, 1 / (pairs->model.density_ratio * sphere_volume(diameter))},
                   .rotation = {0, 0, 0, smallest_gap(diameter)}};
        body_follow(body, &grains[i]);
    }
}

static void list_feet(Pairs *pairs, const Grain *grains, const bool *owned, GrainId wall,
                      double gap)
{
    const double height = wall == LID_ID ? pairs->model.lz : 0;
    const double speed = wall == LID_ID ? pairs->model.wall_speed : 0;
    for (uint32_t i = 0; i < pairs->grain_count; i++) {
        const Grain *grain = &grains[i];
        if (!owned[i] || grain->fixed ||
            !(fabs(grain->position.z - height) < grain->diameter / 2 + gap))
            continue;
        *LIST_APPEND(pairs->feet) = (Foot){wall, i};
        *LIST_APPEND(pairs->pairs) = (IndexPair){(uint32_t)pairs->bodies.count, i};
        *LIST_APPEND(pairs->bodies) = (Body){.place = {0, 0, height}, .motion = {speed}};
    }
}

static void list_grain_pairs(Pairs *pairs, const Grain *grains, const bool *owned, double gap)
{
    IndexPairs near = {0};
    neighbours_find(grains, pairs->grain_count, pairs->model.lx, pairs->model.ly, gap, &near);
    IndexPairs *list = &pairs->pairs;
    list->items =
        memory_reserve(list->items, &list->capacity, list->count + near.count, sizeof(IndexPair));
    for (size_t k = 0; k < near.count; k++) {
        const uint32_t i = near.items[k].first, j = near.items[k].second;
        if ((owned[i] || owned[j]) && !(grains[i].fixed && grains[j].fixed))
            list->items[list->count++] = near.items[k];
    }
    free(near.items);
}

void pairs_rebuild(Pairs *pairs, const Grain *grains, const bool *owned, size_t count, double gap,
                   const Contact *contacts, size_t contact_count)
{
    pairs->feet.count = pairs->pairs.count = 0;
    list_grains(pairs, grains, count);
    list_feet(pairs, grains, owned, FLOOR_ID, gap);
    list_feet(pairs, grains, owned, LID_ID, gap);
    list_grain_pairs(pairs, grains, owned, gap);

    pairs->springs = memory_resize(pairs->springs, pairs->pairs.count, sizeof(Quad));
    pairs->lubricated = memory_resize(pairs->lubricated, pairs->pairs.count + 1, sizeof(uint32_t));
    size_t next = 0;
    for (size_t k = 0; k < pairs->pairs.count; k++) {
        pairs->springs[k] = (Quad){0, 0, 0, NEVER};
        const Contact key = contact_of(pairs, grains, k);
        while (next < contact_count && contact_compare(&contacts[next], &key) < 0)
            next++;
        if (next < contact_count && contact_compare(&contacts[next], &key) == 0)
            pairs->springs[k] = quad_record(contacts[next].spring, pairs->substep);
    }
}

Contact *pairs_contacts(const Pairs *pairs, const Grain *grains, size_t *count)
{
    Contact *contacts = memory_resize(NULL, pairs->pairs.count, sizeof *contacts);
    *count = 0;
    for (size_t k = 0; k < pairs->pairs.count; k++)
        if (pairs->springs[k][3] == pairs->substep)
            contacts[(*count)++] = contact_of(pairs, grains, k);
    return contacts;
}

void pairs_free(Pairs *pairs)
{
    free(pairs->bodies.items);
    free(pairs->feet.items);
    free(pairs->pairs.items);
    free(pairs->springs);
    free(pairs->lubricated);
}
