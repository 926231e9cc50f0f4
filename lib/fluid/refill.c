#include "fluid/refill.h"

#include <stdlib.h>

typedef struct {
    Directions fluid;
    Moments moments[LATTICE_DIRECTIONS];
} Surroundings;

/* LATTICE has rows of three in its middle plane, and a cross in those above and below. */
static int direction_of(int cx, int cy, int cz)
{
    return REST + cx + (cz == 0 ? 3 : 2) * cy + 7 * cz;
}

/* The direction of the neighbour that owns a cell of a face or an edge of the halo. */
static int side_of(Cell cell, const int size[3])
{
    return direction_of((cell.x >= size[0]) - (cell.x < 0), (cell.y >= size[1]) - (cell.y < 0),
                        (cell.z >= size[2]) - (cell.z < 0));
}

/* ∂u/∂x along one axis. */
static Vec3 velocity_slope(const Surroundings *around, int axis, Vec3 u)
{
    const int up = direction_of(axis == 0, axis == 1, axis == 2), down = opposite(up);
    const bool has_high = around->fluid & directions_of(up),
               has_low = around->fluid & directions_of(down);
    const Vec3 high = has_high ? around->moments[up].velocity : u;
    const Vec3 low = has_low ? around->moments[down].velocity : u;
    return vec3_scale(has_high && has_low ? 0.5 : 1, vec3_sub(high, low));
}

/* f* = f_eq(δρ, u) + 4.5 w P : (c c − I/3), with P = −(∇u + ∇uᵀ)/(3 ω⁺) */
static void grad_populations(const Surroundings *around, Vec3 u, Relaxation rates,
                             double f[LATTICE_DIRECTIONS])
{
    double density = 0;
    FOR_EACH_OF (around->fluid, q)
        density += around->moments[q].density;
    const int neighbours = __builtin_popcount(around->fluid);
    const Moments moments = {neighbours > 0 ? density / neighbours : 0, u};
    const Vec3 slope[3] = {velocity_slope(around, 0, u), velocity_slope(around, 1, u),
                           velocity_slope(around, 2, u)};
    const double divergence = slope[0].x + slope[1].y + slope[2].z;
#pragma GCC unroll 10
    for (int q = 0; q <= REST; q++) {
        const Vec3 c = lattice_velocity(q);
        const Vec3 along = {vec3_dot(slope[0], c), vec3_dot(slope[1], c), vec3_dot(slope[2], c)};
        const double strain = vec3_dot(c, along) - divergence / 3;
        const double viscous = 3 * lattice_weight(q) * strain / rates.even;
        f[q] = equilibrium(q, moments) - viscous;
        f[opposite(q)] = equilibrium(opposite(q), moments) - viscous;
    }
}

/* For a freed cell of the halo, lists what its owner needs. For one of the box, counts what it
 * needs of others. Both go through the directions in the same order. */
static void list_needs(Refill *refill, const Field *field, const SolidMask *mask, Cell freed)
{
    const bool ours = cell_inside(freed, field->size);
    const Directions in_box = directions_into(field->size, freed);
    FOR_EACH_OF (ours ? ALL_DIRECTIONS & ~in_box : in_box, q) {
        const Cell near = cell_towards(freed, q);
        if (solid_mask_at(mask, near) != FLUID)
            continue;
        if (ours) {
            refill->needed[side_of(near, field->size)]++;
        } else {
            MomentList *offered = &refill->offered[side_of(freed, field->size)];
            *LIST_APPEND(*offered) = field_moments(field, near);
        }
    }
}

/* One rank may lie on several sides, and gets one message for all. */
static bool is_first_side_of_rank(const Halo *halo, int side)
{
    for (int earlier = 0; earlier < side; earlier++)
        if (halo->ranks[earlier] == halo->ranks[side])
            return false;
    return halo_is_remote(halo, side);
}

/* Both messages are in order of the sender's sides. */
static void exchange_with(Refill *refill, const Halo *halo, int rank,
                          const Moments *next[LATTICE_DIRECTIONS])
{
    MomentList *sent = &refill->sent, *received = &refill->received;
    Moments *out = sent->items + sent->count, *in = received->items + received->count;
    size_t out_count = 0, in_count = 0;
    FOR_DIRECTIONS (side) {
        const MomentList *offered = &refill->offered[side];
        for (size_t k = 0; halo->ranks[side] == rank && k < offered->count; k++)
            out[out_count++] = offered->items[k];
        if (halo->ranks[opposite(side)] == rank) {
            next[opposite(side)] = in + in_count;
            in_count += refill->needed[opposite(side)];
        }
    }
    if (in_count > 0)
        messages_receive(halo->messages, rank, TAG_MOMENTS, in, in_count * sizeof *in);
    if (out_count > 0)
        messages_send(halo->messages, rank, TAG_MOMENTS, out, out_count * sizeof *out);
    sent->count += out_count;
    received->count += in_count;
}

static void clear_for(MomentList *list, size_t count)
{
    list->items = memory_reserve(list->items, &list->capacity, count, sizeof(Moments));
    list->count = 0;
}

/* Sets `next` to the first moments from each neighbour. */
static void exchange(Refill *refill, const Halo *halo, const Moments *next[LATTICE_DIRECTIONS])
{
    size_t offered = 0, needed = 0;
    FOR_DIRECTIONS (side) {
        offered += refill->offered[side].count;
        needed += refill->needed[side];
        next[side] = refill->offered[opposite(side)].items; /* through a periodic face */
    }
    clear_for(&refill->sent, offered);
    clear_for(&refill->received, needed);
    FOR_DIRECTIONS (side)
        if (is_first_side_of_rank(halo, side))
            exchange_with(refill, halo, halo->ranks[side], next);
    messages_wait(halo->messages);
}

static void survey(Surroundings *around, const Field *field, const SolidMask *mask, Cell cell,
                   const Moments *next[LATTICE_DIRECTIONS])
{
    const Directions in_box = directions_into(field->size, cell);
    around->fluid = solid_mask_fluid_around(mask, cell);
    field_moments_around(field, cell, around->fluid & in_box, around->moments);
    FOR_EACH_OF (around->fluid & ~in_box, q)
        around->moments[q] = *next[side_of(cell_towards(cell, q), field->size)]++;
}

void refill_cells(Refill *refill, Field *field, const SolidMask *mask, const Halo *halo,
                  const Sphere *spheres, const CellChange *freed, size_t count, Relaxation rates,
                  double body_force)
{
    FOR_DIRECTIONS (side)
        refill->offered[side].count = refill->needed[side] = 0;
    for (size_t k = 0; k < count; k++)
        list_needs(refill, field, mask, freed[k].cell);
    const Moments *next[LATTICE_DIRECTIONS] = {0};
    exchange(refill, halo, next);

    for (size_t k = 0; k < count; k++) {
        const Cell cell = freed[k].cell, later = freed[k + 1 < count ? k + 1 : k].cell;
        solid_mask_prefetch_later(mask, freed, k, count);
        if (!cell_inside(cell, field->size))
            continue;
        Surroundings around;
        survey(&around, field, mask, cell, next);
        for (int q = 0; q < LATTICE_DIRECTIONS && cell_inside(later, field->size); q++)
            field_prefetch_leaving(field, field_index(field, later), q);
        double f[LATTICE_DIRECTIONS];
        Vec3 momentum = sphere_velocity_at(&spheres[freed[k].before], cell);
        momentum.x += body_force / 2; /* as after a collision */
        grad_populations(&around, momentum, rates, f);
        field_set_cell(field, cell, f);
    }
}

void refill_free(Refill *refill)
{
    FOR_DIRECTIONS (side)
        free(refill->offered[side].items);
    free(refill->sent.items);
    free(refill->received.items);
}
