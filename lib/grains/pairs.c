#include "grains/pairs.h"

#include <stdlib.h>

/* The stamp of a pair without history. */
#define NEVER (-1.0)

int history_compare(const void *a, const void *b)
{
    const PairHistory *p = a, *q = b;
    if (p->first != q->first)
        return p->first < q->first ? -1 : 1;
    return (p->second > q->second) - (p->second < q->second);
}

/* Of pair k, and as yet empty. */
static PairHistory history_of(const Pairs *pairs, const Grain *grains, size_t k)
{
    const IndexPair pair = pairs->pairs.items[k];
    return (PairHistory){.first = k < pairs->wall_pairs.count ? pairs->wall_pairs.items[k].wall
                                                              : grains[pair.first].id,
                         .second = grains[pair.second].id};
}

static void list_grains(Pairs *pairs, const Grain *grains, size_t count)
{
    pairs->grain_count = pairs->bodies.count = count;
    pairs->bodies.items =
        memory_reserve(pairs->bodies.items, &pairs->bodies.capacity, count, sizeof(Body));
    for (size_t i = 0; i < count; i++) {
        const double diameter = grains[i].diameter;
        Body *body = &pairs->bodies.items[i];
        *body = (Body){.place = {0, 0, 0, diameter / 2},
                       .motion = {0, 0, 0, 1 / grain_mass(&pairs->model, &grains[i])},
                       .rotation = {0, 0, 0, smallest_gap(diameter)}};
        body_follow(body, &grains[i]);
    }
}

static void list_wall_pairs(Pairs *pairs, const Grain *grains, const GrainRole *roles, GrainId wall,
                            double gap)
{
    const double height = wall == LID_ID ? pairs->model.lz : 0;
    for (uint32_t i = 0; i < pairs->grain_count; i++) {
        const Grain *grain = &grains[i];
        if (roles[i] != GRAIN_OWNED || !grain_is_free(grain) ||
            !(fabs(grain->position.z - height) < grain->diameter / 2 + gap))
            continue;
        *LIST_APPEND(pairs->wall_pairs) = (WallPair){wall, i};
        *LIST_APPEND(pairs->pairs) = (IndexPair){(uint32_t)pairs->bodies.count, i};
        *LIST_APPEND(pairs->bodies) = (Body){.place = {0, 0, height}};
    }
}

static void list_grain_pairs(Pairs *pairs, const Grain *grains, const GrainRole *roles, double gap)
{
    IndexPairs near = {0};
    neighbours_find(grains, pairs->grain_count, pairs->model.lx, pairs->model.ly, gap, &near);
    IndexPairs *list = &pairs->pairs;
    list->items =
        memory_reserve(list->items, &list->capacity, list->count + near.count, sizeof(IndexPair));
    for (size_t k = 0; k < near.count; k++) {
        const uint32_t i = near.items[k].first, j = near.items[k].second;
        if ((roles[i] == GRAIN_OWNED || roles[j] == GRAIN_OWNED) && roles[i] != GRAIN_BYSTANDER &&
            roles[j] != GRAIN_BYSTANDER && (grain_is_free(&grains[i]) || grain_is_free(&grains[j])))
            list->items[list->count++] = near.items[k];
    }
    free(near.items);
}

void pairs_rebuild(Pairs *pairs, const Grain *grains, const GrainRole *roles, size_t count,
                   double gap, const PairHistory *histories, size_t history_count)
{
    pairs->wall_pairs.count = pairs->pairs.count = 0;
    list_grains(pairs, grains, count);
    list_wall_pairs(pairs, grains, roles, FLOOR_ID, gap);
    list_wall_pairs(pairs, grains, roles, LID_ID, gap);
    list_grain_pairs(pairs, grains, roles, gap);

    pairs->springs = memory_resize(pairs->springs, pairs->pairs.count, sizeof(Vec4));
    pairs->films = memory_resize(pairs->films, pairs->pairs.count, sizeof(Vec4));
    pairs->lubricated = memory_resize(pairs->lubricated, pairs->pairs.count + 1, sizeof(uint32_t));
    size_t next = 0;
    for (size_t k = 0; k < pairs->pairs.count; k++) {
        pairs->springs[k] = pairs->films[k] = (Vec4){0, 0, 0, NEVER};
        const PairHistory key = history_of(pairs, grains, k);
        while (next < history_count && history_compare(&histories[next], &key) < 0)
            next++;
        if (next == history_count || history_compare(&histories[next], &key) != 0)
            continue;
        const PairHistory *history = &histories[next];
        if (history_is_film(history))
            pairs->films[k] = (Vec4){history->film[0], history->film[1], 0, pairs->substep};
        else
            pairs->springs[k] =
                vec4_of(history->spring, pairs->substep + (history->slides ? STAMP_OF_SLIDING : 0));
    }
}

PairHistory *pairs_histories(const Pairs *pairs, const Grain *grains, size_t *count)
{
    PairHistory *histories = memory_resize(NULL, pairs->pairs.count, sizeof *histories);
    *count = 0;
    for (size_t k = 0; k < pairs->pairs.count; k++) {
        const Vec4 spring = pairs->springs[k], film = pairs->films[k];
        PairHistory history = history_of(pairs, grains, k);
        const bool touches = spring[3] >= pairs->substep;
        history.slides = spring[3] > pairs->substep;
        if (touches)
            history.spring = vec4_head(spring);
        for (int side = 0; side < 2 && film[3] == pairs->substep; side++)
            history.film[side] = film[side];
        if (touches || history_is_film(&history))
            histories[(*count)++] = history;
    }
    return histories;
}

void pairs_free(Pairs *pairs)
{
    free(pairs->bodies.items);
    free(pairs->wall_pairs.items);
    free(pairs->pairs.items);
    free(pairs->springs);
    free(pairs->films);
    free(pairs->lubricated);
    free(pairs->log.items);
}
