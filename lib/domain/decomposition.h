/* Which rank owns which cells: a grid of boxes, cut evenly in x and y and by cost in z. */
#ifndef SHEARBED_DOMAIN_DECOMPOSITION_H
#define SHEARBED_DOMAIN_DECOMPOSITION_H

#include "base/error.h"
#include "base/vec3.h"
#include "domain/box.h"

enum { THINNEST_DOMAIN = 4, NO_RANK = -1 };

typedef struct {
    int cells[3];
    int grid[3];  /* ranks along each axis; x counts fastest */
    int *cuts[3]; /* grid + 1 cell indices each, from 0 to cells */
} Decomposition;

/* The grid that should take the least time, on `ranks` ranks, or on fewer if that is much faster or
 * no grid has so many. plane_cost[z] is the time for a cell of that plane, 1 in clear fluid. */
bool decomposition_choose(const int cells[3], const double *plane_cost, int ranks,
                          Decomposition *domains, Error *error);
void decomposition_free(Decomposition *domains);

int decomposition_ranks(const Decomposition *domains);
Box domain_box(const Decomposition *domains, int rank);

/* The rank one box further in a direction, through the periodic faces; NO_RANK beyond a wall. */
int domain_neighbour(const Decomposition *domains, int rank, const int direction[3]);

/* A rank's place counts the boxes before it along each axis. */
void domain_place(const Decomposition *domains, int rank, int place[3]);
int domain_rank_at(const Decomposition *domains, const int place[3]);

/* The place whose cells hold a coordinate. Whole numbers decide, so there is exactly one. */
int domain_place_at(const Decomposition *domains, int axis, double coordinate);

#endif
