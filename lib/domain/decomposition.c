#include "domain/decomposition.h"

#include "base/memory.h"

#include <stdlib.h>

/* Rough times, in updates of a clear cell: for each cell of a face that is cut, and for each row,
 * which ends in a part-filled vector and exchanges its two ends. */
#define FACE_COST 1.5
#define ROW_COST 10.0

/* Ranks are left idle only if that saves this much of the time. */
#define WORTH_IDLING 0.75

static void cut_evenly(int cells, int parts, int *cuts)
{
    for (int i = 0; i <= parts; i++)
        cuts[i] = (int)((long)cells * i / parts);
}

/* below[z] is the cost of the planes under z. Returns the cost of the dearest part. */
static double cut_by_cost(int planes, const double *below, int parts, int *cuts)
{
    double dearest = 0;
    cuts[0] = 0;
    for (int i = 1; i <= parts; i++) {
        const int start = cuts[i - 1], last = planes - (parts - i) * THINNEST_DOMAIN;
        const double goal = below[start] + (below[planes] - below[start]) / (parts - i + 1);
        int cut = i == parts ? planes : start + THINNEST_DOMAIN;
        while (cut < last && (below[cut] + below[cut + 1]) / 2 < goal)
            cut++;
        cuts[i] = cut;
        dearest = fmax(dearest, below[cut] - below[start]);
    }
    return dearest;
}

/* The slowest rank's time for a step. `column` is the cost of one column of its cells. */
static double step_cost(const int cells[3], const int grid[3], double column)
{
    const double nx = ceil((double)cells[0] / grid[0]), ny = ceil((double)cells[1] / grid[1]);
    const double nz = (double)cells[2] / grid[2];
    /* Grains lie low, so only columns share the DEM's work evenly too: a cut in z costs more. */
    const double z_faces = grid[2] > 2 ? 2 : 1;
    const double faces = (grid[0] > 1 ? 2 * ny * nz : 0) + (grid[1] > 1 ? 2 * nx * nz : 0) +
                         (grid[2] > 1 ? z_faces * nx * ny + 0.02 * nx * ny * nz : 0);
    return nx * ny * column + ROW_COST * ny * nz + FACE_COST * faces;
}

static void choose_grid(const int cells[3], const int most[3], const double *below, int ranks,
                        int best[3])
{
    int *cuts = memory_new((size_t)most[2] + 1, sizeof *cuts);
    double least = INFINITY;
    for (int pz = 1; pz <= most[2] && pz <= ranks; pz++) {
        const double column = cut_by_cost(cells[2], below, pz, cuts);
        for (int px = 1; px <= most[0] && px <= ranks / pz; px++) {
            const int room = ranks / pz / px;
            const int grid[3] = {px, room < most[1] ? room : most[1], pz};
            const double cost =
                step_cost(cells, grid, column) * (px * grid[1] * pz == ranks ? WORTH_IDLING : 1);
            if (cost >= least)
                continue;
            least = cost;
            for (int axis = 0; axis < 3; axis++)
                best[axis] = grid[axis];
        }
    }
    free(cuts);
}

bool decomposition_choose(const int cells[3], const double *plane_cost, int ranks,
                          Decomposition *domains, Error *error)
{
    int most[3];
    for (int axis = 0; axis < 3; axis++)
        most[axis] = cells[axis] < THINNEST_DOMAIN ? 1 : cells[axis] / THINNEST_DOMAIN;
    const double limit = (double)most[0] * most[1] * most[2];
    if (ranks > limit)
        return FAIL(error,
                    "%d ranks are too many: a box of %d x %d x %d cells can use at most %.0f, as "
                    "each needs %d cells along every side",
                    ranks, cells[0], cells[1], cells[2], limit, THINNEST_DOMAIN);

    double *below = memory_new((size_t)cells[2] + 1, sizeof *below);
    for (int z = 0; z < cells[2]; z++)
        below[z + 1] = below[z] + plane_cost[z];
    *domains = (Decomposition){.cells = {cells[0], cells[1], cells[2]}, .grid = {1, 1, 1}};
    choose_grid(cells, most, below, ranks, domains->grid);
    for (int axis = 0; axis < 3; axis++)
        domains->cuts[axis] = memory_new((size_t)domains->grid[axis] + 1, sizeof(int));
    cut_evenly(cells[0], domains->grid[0], domains->cuts[0]);
    cut_evenly(cells[1], domains->grid[1], domains->cuts[1]);
    cut_by_cost(cells[2], below, domains->grid[2], domains->cuts[2]);
    free(below);
    return true;
}

void decomposition_free(Decomposition *domains)
{
    for (int axis = 0; axis < 3; axis++)
        free(domains->cuts[axis]);
}

int decomposition_ranks(const Decomposition *domains)
{
    return domains->grid[0] * domains->grid[1] * domains->grid[2];
}

void domain_place(const Decomposition *domains, int rank, int place[3])
{
    for (int axis = 0; axis < 3; axis++) {
        place[axis] = rank % domains->grid[axis];
        rank /= domains->grid[axis];
    }
}

int domain_rank_at(const Decomposition *domains, const int place[3])
{
    return (place[2] * domains->grid[1] + place[1]) * domains->grid[0] + place[0];
}

Box domain_box(const Decomposition *domains, int rank)
{
    int place[3];
    domain_place(domains, rank, place);
    Box box;
    for (int axis = 0; axis < 3; axis++) {
        box.origin[axis] = domains->cuts[axis][place[axis]];
        box.size[axis] = domains->cuts[axis][place[axis] + 1] - box.origin[axis];
    }
    return box;
}

int domain_neighbour(const Decomposition *domains, int rank, const int direction[3])
{
    int place[3];
    domain_place(domains, rank, place);
    for (int axis = 0; axis < 2; axis++)
        place[axis] = wrap_index(place[axis] + direction[axis], domains->grid[axis]);
    place[2] += direction[2];
    return place[2] < 0 || place[2] >= domains->grid[2] ? NO_RANK : domain_rank_at(domains, place);
}

int domain_place_at(const Decomposition *domains, int axis, double coordinate)
{
    const long unwrapped = (long)floor(coordinate);
    const long cell = axis < 2 ? wrap_index(unwrapped, domains->cells[axis]) : unwrapped;
    int place = 0;
    while (place + 1 < domains->grid[axis] && domains->cuts[axis][place + 1] <= cell)
        place++;
    return place;
}
