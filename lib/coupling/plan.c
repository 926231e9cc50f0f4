/* What a run asks of the machine, and how it is shared among ranks. */
#include "coupling/internal.h"

#include <stdlib.h>

/* A link holds x in 15 bits, and a surface cell each coordinate in 16. The kernel reaches across a
 * plane with 32-bit offsets. A link's torque must fit its fixed point. */
enum { LONGEST_SIDE = 32000, WIDEST_GRAIN = 1000 };
#define LARGEST_PLANE 5e7

/* The time for a link, in updates of a clear cell. */
#define LINK_COST 0.95

/* Measured: a process with its libraries, what MPI adds to that, and what a grain takes in the DEM
 * and the mapping, beside its surface cells. */
#define PROCESS_BYTES 14e6
#define MPI_BYTES 9e6
#define GRAIN_BYTES 2500.0
#define SURFACE_BYTES_PER_LINK 0.3

static bool check_sizes(const GrainModel *model, const Grain *grains, size_t count, Error *error)
{
    if (fmax(model->lx, fmax(model->ly, model->lz)) > LONGEST_SIDE)
        return FAIL(error, "a box of %g x %g x %g cells is too large: the limit is %d along a side",
                    model->lx, model->ly, model->lz, LONGEST_SIDE);
    if (fmin(model->lx, fmin(model->ly, model->lz)) < 2)
        return FAIL(error, "a box of %g x %g x %g cells is too small: it needs 2 along a side",
                    model->lx, model->ly, model->lz);
    if (model->lx * model->ly > LARGEST_PLANE)
        return FAIL(error, "a box of %g x %g cells is too wide: the limit is %.0f cells in a plane",
                    model->lx, model->ly, LARGEST_PLANE);
    for (size_t i = 0; i < count; i++)
        if (grains[i].diameter > WIDEST_GRAIN)
            return FAIL(error, "grain %zu is %g cells wide: the limit is %d", i, grains[i].diameter,
                        WIDEST_GRAIN);
    return dem_check_box(model->lx, model->ly, grains, count, error);
}

/* The links in each plane. A sphere shades π r² |c| links of each direction, and by Archimedes'
 * theorem its surface is spread evenly over its height. The caller frees the result. */
static double *links_by_plane(const Grain *grains, size_t count, int planes)
{
    double *links = memory_new((size_t)planes, sizeof *links);
    for (size_t i = 0; i < count; i++) {
        const double r = grains[i].diameter / 2, per_height = (6 + 12 * M_SQRT2) * M_PI * r / 2;
        const double bottom = fmax(grains[i].position.z - r, 0);
        const double top = fmin(grains[i].position.z + r, planes);
        for (int z = (int)fmin(bottom, planes); z < top; z++)
            links[z] += per_height * (fmin(top, z + 1) - fmax(bottom, z));
    }
    return links;
}

bool simulation_decompose(const SimulationSetup *setup, const Grain *grains, size_t count,
                          int ranks, Decomposition *domains, Error *error)
{
    const GrainModel *model = &setup->model;
    if (!check_sizes(model, grains, count, error))
        return false;
    const int cells[3] = {(int)model->lx, (int)model->ly, (int)model->lz};
    double *cost = links_by_plane(grains, count, cells[2]);
    for (int z = 0; z < cells[2]; z++)
        cost[z] = 1 + LINK_COST * cost[z] / (model->lx * model->ly);
    bool chosen = decomposition_choose(cells, cost, ranks, domains, error);
    /* Those ranks that are put to work must arrive at the same decomposition among themselves. */
    while (chosen && decomposition_ranks(domains) < ranks) {
        ranks = decomposition_ranks(domains);
        decomposition_free(domains);
        chosen = decomposition_choose(cells, cost, ranks, domains, error);
    }
    free(cost);
    return chosen;
}

/* Without the grains. */
static double box_bytes(const Decomposition *domains, Box box, Precision precision, double links)
{
    double halo_values = 0;
    for (int axis = 0; axis < 3; axis++)
        if (domains->grid[axis] > 1)
            halo_values += 4.0 * FACE_DIRECTIONS * (double)box_cells(&box) / box.size[axis];
    return field_bytes(box.size, precision) + solid_mask_bytes(box.size) +
           links_bytes(box.size, precision, links) + SURFACE_BYTES_PER_LINK * links +
           halo_values * (double)precision_bytes(precision);
}

bool simulation_plan(const SimulationSetup *setup, const Grain *grains, size_t count, int ranks,
                     SimulationPlan *plan, Error *error)
{
    Decomposition domains;
    if (!simulation_decompose(setup, grains, count, ranks, &domains, error))
        return false;
    *plan = (SimulationPlan){.ranks = decomposition_ranks(&domains),
                             .grid = {domains.grid[0], domains.grid[1], domains.grid[2]}};
    const double area = setup->model.lx * setup->model.ly;
    double *links = links_by_plane(grains, count, domains.cells[2]);
    for (int z = 0; z < domains.cells[2]; z++)
        plan->links += links[z];

    for (int rank = 0; rank < plan->ranks; rank++) {
        const Box box = domain_box(&domains, rank);
        double own_links = 0;
        for (int z = 0; z < box.size[2]; z++)
            own_links += links[box.origin[2] + z] * box.size[0] * box.size[1] / area;
        const double own_grains = plan->links > 0 ? (double)count * own_links / plan->links : 0;
        const double bytes = box_bytes(&domains, box, setup->precision, own_links) +
                             GRAIN_BYTES * own_grains + (double)(count * sizeof(Grain)) +
                             PROCESS_BYTES + (ranks > 1 ? MPI_BYTES : 0);
        plan->bytes += bytes;
        plan->bytes_per_rank = fmax(plan->bytes_per_rank, bytes);
    }
    const double value = (double)precision_bytes(setup->precision);
    plan->traffic_per_step = 2 * LATTICE_DIRECTIONS * value * area * setup->model.lz +
                             plan->links * (4 * value + sizeof(Link));
    free(links);
    decomposition_free(&domains);
    return true;
}
