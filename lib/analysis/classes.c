#include "analysis/classes.h"

#include "base/memory.h"

#include <stdlib.h>

/* More kinds of grain than this are a distribution and no mixture; more densities, no materials. */
enum { MOST_KINDS = 24, MOST_MATERIALS = 4, USUAL_PARTS = 3 };

/* Grains that are all alike. */
typedef struct {
    int layer;
    double diameter, density;
    size_t grains;
    size_t part;     /* kinds of one part and one material make a class */
    double material; /* 0 if densities are not told apart */
    size_t number;   /* of that class */
} Kind;

static Kind kind_of(const Grain *grain, bool by_layer)
{
    return (Kind){by_layer ? grain->layer : 0, grain->diameter, grain->density, .grains = 1};
}

static int kind_compare(const void *a, const void *b)
{
    const Kind *p = a, *q = b;
    if (p->layer != q->layer)
        return p->layer < q->layer ? -1 : 1;
    if (p->diameter != q->diameter)
        return p->diameter < q->diameter ? -1 : 1;
    return (p->density > q->density) - (p->density < q->density);
}

/* In order. The caller frees them. */
static Kind *list_kinds(const Packing *packing, bool by_layer, size_t *count)
{
    Kind *kinds = memory_new(packing->count + 1, sizeof *kinds);
    for (size_t i = 0; i < packing->count; i++)
        kinds[i] = kind_of(&packing->grains[i], by_layer);
    qsort(kinds, packing->count, sizeof *kinds, kind_compare);
    *count = 0;
    for (size_t i = 0; i < packing->count; i++)
        if (*count > 0 && kind_compare(&kinds[*count - 1], &kinds[i]) == 0)
            kinds[*count - 1].grains++;
        else
            kinds[(*count)++] = kinds[i];
    return kinds;
}

static double kind_volume(const Kind *kind)
{
    return (double)kind->grains * sphere_volume(kind->diameter);
}

/* A kind goes to the part that holds the middle of its volume. */
static void part_by_volume(Kind *kinds, size_t count, size_t parts)
{
    double total = 0, finer = 0;
    for (size_t k = 0; k < count; k++)
        total += kind_volume(&kinds[k]);
    for (Kind *kind = kinds; kind < kinds + count; kind++) {
        kind->part = (size_t)((double)parts * (finer + kind_volume(kind) / 2) / total);
        finer += kind_volume(kind);
    }
}

static void part_by_limits(Kind *kinds, size_t count, const ClassChoice *choice)
{
    for (Kind *kind = kinds; kind < kinds + count; kind++)
        while (kind->part < choice->limit_count && kind->diameter >= choice->limits[kind->part])
            kind->part++;
}

static bool has_few_materials(const Kind *kinds, size_t count)
{
    double densities[MOST_MATERIALS];
    size_t found = 0;
    for (const Kind *kind = kinds; kind < kinds + count; kind++) {
        size_t m = 0;
        while (m < found && densities[m] != kind->density)
            m++;
        if (m == MOST_MATERIALS)
            return false;
        densities[m] = kind->density;
        found += m == found;
    }
    return true;
}

/* What was poured onto a bed is not cut into thirds, since it may be only a few grains. */
static void part_layer(Kind *kinds, size_t count)
{
    size_t grains = 0;
    for (size_t k = 0; k < count; k++)
        grains += kinds[k].grains;
    if (count <= MOST_KINDS && grains > count) {
        for (size_t k = 0; k < count; k++)
            kinds[k].part = k;
        return;
    }
    part_by_volume(kinds, count, kinds->layer == 0 ? USUAL_PARTS : 1);
    const bool by_material = has_few_materials(kinds, count);
    for (size_t k = 0; by_material && k < count; k++)
        kinds[k].material = kinds[k].density;
}

static void part_layers(Kind *kinds, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && kinds[end].layer == kinds[first].layer)
            end++;
        part_layer(kinds + first, end - first);
    }
}

static bool share_class(const Kind *a, const Kind *b)
{
    return a->layer == b->layer && a->part == b->part && a->material == b->material;
}

/* In the order of their first kinds. Returns how many there are. */
static size_t number_classes(Kind *kinds, size_t count)
{
    LIST(Kind) firsts = {0};
    for (Kind *kind = kinds; kind < kinds + count; kind++) {
        while (kind->number < firsts.count && !share_class(kind, &firsts.items[kind->number]))
            kind->number++;
        if (kind->number == firsts.count)
            *LIST_APPEND(firsts) = *kind;
    }
    free(firsts.items);
    return firsts.count;
}

Classes classes_sort(const Packing *packing, const ClassChoice *choice)
{
    const bool own = choice->parts == 0 && choice->limit_count == 0;
    size_t count;
    Kind *kinds = list_kinds(packing, own, &count);
    if (own)
        part_layers(kinds, count);
    else if (choice->parts > 0)
        part_by_volume(kinds, count, choice->parts);
    else
        part_by_limits(kinds, count, choice);
    const Classes classes = {count > 0 ? number_classes(kinds, count) : 1,
                             memory_new(packing->count + 1, sizeof(size_t))};
    for (size_t i = 0; i < packing->count; i++) {
        const Kind key = kind_of(&packing->grains[i], own);
        const Kind *kind = bsearch(&key, kinds, count, sizeof *kinds, kind_compare);
        classes.of[i] = kind ? kind->number : 0;
    }
    free(kinds);
    return classes;
}
