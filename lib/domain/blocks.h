/* Which rank owns which grains. Boxes that are thinner than a grain's reach are joined into blocks,
 * and the first rank of a block owns all the grains in it. A grain's partners then belong to the
 * next blocks, however many ranks there are. Along an axis, a box is known by its place in the
 * grid. */
#ifndef SHEARBED_DOMAIN_BLOCKS_H
#define SHEARBED_DOMAIN_BLOCKS_H

#include "domain/decomposition.h"

/* Along one axis, in cells. */
typedef struct {
    double low, high;
} Span;

typedef struct {
    const Decomposition *domains;
    int *first[3]; /* for each place, the first of its block */
} Blocks;

/* No block is thinner than `thinnest` cells, unless the whole box is. It keeps `domains`. */
Blocks blocks_create(const Decomposition *domains, double thinnest);
void blocks_free(Blocks *blocks);

/* The place of the rank that owns a grain with this centre. */
void blocks_home(const Blocks *blocks, Vec3 centre, int home[3]);

static inline bool blocks_leads(const Blocks *blocks, int axis, int place)
{
    return blocks->first[axis][place] == place;
}

Span blocks_box_span(const Blocks *blocks, int axis, int place);

/* That of the whole block at its first place, and of the box elsewhere. */
Span blocks_span(const Blocks *blocks, int axis, int place);

/* Between the nearest periodic images; 0 if they overlap. */
double blocks_gap(const Blocks *blocks, int axis, Span a, Span b);

#endif
