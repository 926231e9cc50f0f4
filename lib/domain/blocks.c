#include "domain/blocks.h"

#include "base/memory.h"

#include <stdlib.h>

Blocks blocks_create(const Decomposition *domains, double thinnest)
{
    Blocks blocks = {.domains = domains};
    for (int axis = 0; axis < 3; axis++) {
        const int *cuts = domains->cuts[axis];
        int *first = blocks.first[axis] = memory_new((size_t)domains->grid[axis], sizeof *first);
        for (int place = 1; place < domains->grid[axis]; place++) {
            const int behind = cuts[place] - cuts[first[place - 1]];
            const int ahead = domains->cells[axis] - cuts[place];
            first[place] = behind >= thinnest && ahead >= thinnest ? place : first[place - 1];
        }
    }
    return blocks;
}

void blocks_free(Blocks *blocks)
{
    for (int axis = 0; axis < 3; axis++)
        free(blocks->first[axis]);
}

void blocks_home(const Blocks *blocks, Vec3 centre, int home[3])
{
    for (int axis = 0; axis < 3; axis++)
        home[axis] =
            blocks->first[axis][domain_place_at(blocks->domains, axis, vec3_at(centre, axis))];
}

Span blocks_box_span(const Blocks *blocks, int axis, int place)
{
    const int *cuts = blocks->domains->cuts[axis];
    return (Span){cuts[place], cuts[place + 1]};
}

Span blocks_span(const Blocks *blocks, int axis, int place)
{
    int end = place + 1;
    while (end < blocks->domains->grid[axis] && blocks->first[axis][end] == place)
        end++;
    const int *cuts = blocks->domains->cuts[axis];
    return (Span){cuts[place], cuts[end]};
}

double blocks_gap(const Blocks *blocks, int axis, Span a, Span b)
{
    const double period = blocks->domains->cells[axis];
    const double direct = (a.low + a.high - b.low - b.high) / 2;
    const double apart = axis < 2 ? direct - period * rint(direct / period) : direct;
    return fmax(0, fabs(apart) - (a.high - a.low + b.high - b.low) / 2);
}
