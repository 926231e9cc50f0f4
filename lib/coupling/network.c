#include "coupling/network.h"

#include "coupling/internal.h"
#include "grains/neighbours.h"

#include <stdlib.h>

/* For each rank, whether its neighbour is on the same node or not. */
#define BYTES_PER_SECOND 0.5e9
#define MESSAGE_SECONDS 0.3e-6
#define EXCHANGE_SECONDS 3e-6 /* from sending until the neighbours' messages are there */

/* Of a step's computing. Only the sweep hides messages. */
#define SWEEP_SHARE 0.8

/* The ranks at one height. */
typedef struct {
    const SimulationSetup *setup;
    const Grain *grains;
    size_t count;
    const Blocks *blocks;
    int place;
    Span planes;
    double side[2];    /* of a box, along x and y */
    int neighbours[3]; /* other ranks that touch a face, along each axis */
} Layer;

static Layer layer_at(Layer layer, int place)
{
    const Decomposition *domains = layer.blocks->domains;
    layer.place = place;
    layer.planes = blocks_box_span(layer.blocks, 2, place);
    for (int axis = 0; axis < 2; axis++) {
        layer.side[axis] = (double)domains->cells[axis] / domains->grid[axis];
        layer.neighbours[axis] = domains->grid[axis] > 2 ? 2 : domains->grid[axis] - 1;
    }
    layer.neighbours[2] = (place > 0) + (place + 1 < domains->grid[2]);
    return layer;
}

static double fluid_share(const Layer *layer, Span planes)
{
    double solid = 0;
    for (const Grain *grain = layer->grains; grain < layer->grains + layer->count; grain++) {
        const double r = grain->diameter / 2, z = grain->position.z;
        const double low = fmax(planes.low - z, -r), high = fmin(planes.high - z, r);
        if (low < high)
            solid += M_PI * (r * r * (high - low) - (high * high * high - low * low * low) / 3);
    }
    const GrainModel *model = &layer->setup->model;
    return fmax(0, 1 - solid / (model->lx * model->ly * (planes.high - planes.low)));
}

/* The waves arrive one after another, and the sweep stalls whenever it catches up with them. */
static NetworkCost halo_cost(const Layer *layer, double sweep)
{
    const int *n = layer->neighbours;
    const double low = layer->planes.low, high = layer->planes.high;
    const int planes = (int)(high - low), slabs = halo_slabs(planes);
    const double per_cell = FACE_DIRECTIONS * (double)precision_bytes(layer->setup->precision);
    const double flat = per_cell * layer->side[0] * layer->side[1];
    const double upright =
        per_cell * 2 * ((n[0] > 0) * layer->side[1] + (n[1] > 0) * layer->side[0]);

    double bytes = layer->place > 0 ? flat * fluid_share(layer, (Span){low, low + 1}) : 0;
    double stall = 0;
    for (int slab = 0; slab < slabs; slab++) {
        const int first = halo_slab_start(planes, slab), end = halo_slab_start(planes, slab + 1);
        bytes += upright * (end - first) * fluid_share(layer, (Span){low + first, low + end});
        stall = fmax(stall, bytes / BYTES_PER_SECOND - sweep * fmax(0, first - 1) / planes);
    }
    if (high < layer->setup->model.lz)
        bytes += flat * fluid_share(layer, (Span){high - 1, high});
    stall = fmax(stall, bytes / BYTES_PER_SECOND - sweep * (planes - 1) / planes);
    const double messages = (n[0] + n[1]) * slabs + n[0] * n[1] + n[2] * (1 + n[0] + n[1]);
    return (NetworkCost){messages, bytes, stall + EXCHANGE_SECONDS + messages * MESSAGE_SECONDS};
}

/* The grains outside a box that come near its cells, for a box at a random place in the layer. */
static double covering_ghosts(const Layer *layer)
{
    const double x = layer->side[0], y = layer->side[1];
    const bool cut_x = layer->neighbours[0] > 0, cut_y = layer->neighbours[1] > 0;
    double area = 0;
    for (const Grain *grain = layer->grains; grain < layer->grains + layer->count; grain++) {
        const Span centre = {grain->position.z, grain->position.z};
        const double reach = grain->diameter / 2 + COVER_GAP;
        const double gap = blocks_gap(layer->blocks, 2, centre, layer->planes);
        if (gap >= reach)
            continue;
        const double rim = sqrt(reach * reach - gap * gap);
        area += (gap > 0) * x * y + 2 * rim * (cut_x * y + cut_y * x) +
                (cut_x && cut_y) * M_PI * rim * rim;
    }
    return area / (layer->setup->model.lx * layer->setup->model.ly);
}

static int key_compare(const void *a, const void *b)
{
    const uint64_t p = *(const uint64_t *)a, q = *(const uint64_t *)b;
    return (p > q) - (p < q);
}

/* For each place along z, how many moving partners all its owners together hold as ghosts. The
 * caller frees the result. */
static double *partners_by_layer(const Blocks *blocks, const Grain *grains, size_t count)
{
    const Decomposition *domains = blocks->domains;
    IndexPairs near = {0};
    neighbours_find(grains, count, domains->cells[0], domains->cells[1], PARTNER_GAP, &near);
    LIST(uint64_t) held = {0}; /* the rank, and below it the ghost */
    for (size_t k = 0; k < near.count; k++) {
        const uint32_t pair[2] = {near.items[k].first, near.items[k].second};
        uint64_t owners[2];
        for (int side = 0; side < 2; side++) {
            int home[3];
            blocks_home(blocks, grains[pair[side]].position, home);
            owners[side] = (uint64_t)domain_rank_at(domains, home);
        }
        for (int side = 0; side < 2 && owners[0] != owners[1]; side++)
            if (grain_can_move(&grains[pair[side]]))
                *LIST_APPEND(held) = owners[1 - side] << 32 | pair[side];
    }
    if (held.count > 0)
        qsort(held.items, held.count, sizeof *held.items, key_compare);
    double *partners = memory_new((size_t)domains->grid[2], sizeof *partners);
    for (size_t k = 0; k < held.count; k++) {
        int place[3];
        domain_place(domains, (int)(held.items[k] >> 32), place);
        partners[place[2]] += k == 0 || held.items[k] != held.items[k - 1];
    }
    free(held.items);
    free(near.items);
    return partners;
}

static int blocks_along(const Blocks *blocks, int axis)
{
    int count = 0;
    for (int place = 0; place < blocks->domains->grid[axis]; place++)
        count += blocks_leads(blocks, axis, place);
    return count;
}

/* The next blocks along an axis that own grains. Along z some may lie in clear fluid. */
static int owning_sides(const Layer *layer, int axis, const double *partners)
{
    const Blocks *blocks = layer->blocks;
    if (partners[layer->place] == 0)
        return 0;
    if (axis < 2)
        return blocks_along(blocks, axis) > 2 ? 2 : blocks_along(blocks, axis) - 1;
    int above = layer->place + 1;
    while (above < blocks->domains->grid[2] && !blocks_leads(blocks, 2, above))
        above++;
    return (layer->place > 0 && partners[blocks->first[2][layer->place - 1]] > 0) +
           (above < blocks->domains->grid[2] && partners[above] > 0);
}

/* Of a rank that owns grains: the loads, the forces of all substeps but the last, the motion, and
 * the refill's moments. Nothing hides these. */
static NetworkCost grain_cost(const Layer *layer, const double *layers_partners)
{
    const double covering = covering_ghosts(layer);
    if (covering + layers_partners[layer->place] == 0)
        return (NetworkCost){0};
    const Decomposition *domains = layer->blocks->domains;
    const int substeps = layer->setup->substeps;
    double messages = 0, exchanges = 1, blocks[3], boxes_in_block = 1;
    for (int axis = 0; axis < 3; axis++) {
        blocks[axis] = blocks_along(layer->blocks, axis);
        const double sides = owning_sides(layer, axis, layers_partners);
        messages += (substeps - 1) * sides + 3 * layer->neighbours[axis];
        exchanges += (substeps - 1) * (sides > 0) + 2 * (layer->neighbours[axis] > 0);
        boxes_in_block *= domains->grid[axis] / blocks[axis];
    }
    const double partners = layers_partners[layer->place] / (blocks[0] * blocks[1]);
    const double bytes = partners * ((substeps - 1.0) * sizeof(ForceNote) + sizeof(MotionNote)) +
                         covering * (sizeof(FixedLoad) + (boxes_in_block - 1) * sizeof(MotionNote));
    return (NetworkCost){messages, bytes,
                         exchanges * EXCHANGE_SECONDS + messages * MESSAGE_SECONDS +
                             bytes / BYTES_PER_SECOND};
}

NetworkCost network_cost(const SimulationSetup *setup, const Grain *grains, size_t count,
                         const SimulationPlan *plan, double computing)
{
    NetworkCost most = {0};
    Decomposition domains;
    Error ignored; /* the plan has passed the same checks */
    if (plan->ranks == 1 ||
        !simulation_decompose(setup, grains, count, plan->ranks, &domains, &ignored))
        return most;
    Blocks blocks = ghosts_blocks(&domains, grains, count);
    double *partners = partners_by_layer(&blocks, grains, count);
    const Layer any = {.setup = setup, .grains = grains, .count = count, .blocks = &blocks};
    for (int place = 0; place < domains.grid[2]; place++) {
        const Layer layer = layer_at(any, place);
        const NetworkCost halo = halo_cost(&layer, SWEEP_SHARE * computing);
        const NetworkCost relay = grain_cost(&layer, partners);
        most = (NetworkCost){fmax(most.messages, halo.messages + relay.messages),
                             fmax(most.bytes, halo.bytes + relay.bytes),
                             fmax(most.waiting, halo.waiting + relay.waiting)};
    }
    /* An agreement doubles the ranks that have heard of each other with every exchange. */
    most.waiting +=
        log2(plan->ranks) * (EXCHANGE_SECONDS + MESSAGE_SECONDS) / STEPS_BETWEEN_AGREEMENTS;
    free(partners);
    blocks_free(&blocks);
    decomposition_free(&domains);
    return most;
}
