/* Which rank owns which cells: a grid of boxes, cut evenly in x and y and by cost in z. */
#ifndef SHEARBED_DOMAIN_DECOMPOSITION_H
#define SHEARBED_DOMAIN_DECOMPOSITION_H

#include "base/error.h"
#include "base/vec3.h"
#include "domain/box.h"

enum { LAYOUT_THINNEST = 4, NO_RANK = -1 };

typedef struct {
    int cells[3];
    int grid[3];  /* ranks along each axis; x counts fastest */
    int *cuts[3]; /* grid + 1 cell indices each, from 0 to cells */
} Layout;

/* The grid that should take the least time, on `ranks` ranks, or on fewer if that is much faster or
 * no grid has so many. plane_cost[z] is the time for a cell of that plane, 1 in clear fluid. */
bool layout_choose(const int cells[3], const double *plane_cost, int ranks, Layout *layout,
                   Error *error);
void layout_free(Layout *layout);

int layout_ranks(const Layout *layout);
Box layout_box(const Layout *layout, int rank);

/* The rank one box further in a direction, through the periodic faces; NO_RANK beyond a wall. */
int layout_neighbour(const Layout *layout, int rank, const int direction[3]);

/* The rank whose cells hold a point. Whole numbers decide, so every point has exactly one. */
int layout_owner(const Layout *layout, Vec3 point);

#endif
