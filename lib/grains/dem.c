#include "grains/dem.h"

#include "grains/pairs.h"

#include <stdlib.h>

/* What half a substep adds to velocity and spin, for a unit of force and torque. */
typedef struct {
    double velocity, spin;
} Kick;

struct Dem {
    Grain *grains;
    GrainRole *roles;
    size_t count;
    Pairs pairs;
    Vec3 *listed_at; /* the positions from which the pairs were listed */
    Kick *kicks;
    double dt, skin, speed_limit;
    bool has_runaway;
    Grain runaway;
};

Dem *dem_create(const GrainModel *model, double dt, double skin, double speed_limit)
{
    Dem *dem = memory_new(1, sizeof *dem);
    dem->pairs.model = *model;
    dem->pairs.law = contact_law(model);
    dem->dt = dt;
    dem->skin = skin;
    dem->speed_limit = speed_limit;
    return dem;
}

void dem_destroy(Dem *dem)
{
    if (!dem)
        return;
    pairs_free(&dem->pairs);
    free(dem->grains);
    free(dem->roles);
    free(dem->listed_at);
    free(dem->kicks);
    free(dem);
}

static void list_pairs(Dem *dem, const PairHistory *histories, size_t history_count)
{
    const double reach = dem->pairs.model.viscosity > 0 ? DEM_REACH : 0;
    /* The factor covers rounding, which differs between the search and the force laws. */
    pairs_rebuild(&dem->pairs, dem->grains, dem->roles, dem->count,
                  reach + 1.001 * dem->skin + 1e-6, histories, history_count);
    for (size_t i = 0; i < dem->count; i++)
        dem->listed_at[i] = dem->grains[i].position;
}

/* Tangential lubrication is explicit. A grain that it could stop in less than a substep is given
 * the inertia to last that long, which changes neither its weight nor any steady motion. */
static Kick kick_of(const Dem *dem, const Grain *grain)
{
    const GrainModel *model = &dem->pairs.model;
    const CageRates rates = cage_rates(model, grain);
    const double d = grain->diameter, kick = 0.5 * dem->dt * (1 / grain_mass(model, grain));
    /* I = m d²/10 */
    return (Kick){kick / fmax(1, rates.motion * dem->dt),
                  10 * kick / (d * d) / fmax(1, rates.spin * dem->dt)};
}

void dem_load(Dem *dem, const Grain *grains, const GrainRole *roles, size_t count,
              const PairHistory *histories, size_t history_count)
{
    Grain *copy = memory_copy(grains, count, sizeof *grains); /* they may be our own */
    free(dem->grains);
    dem->grains = copy;
    dem->count = count;
    dem->roles = memory_resize(dem->roles, count, sizeof *dem->roles);
    dem->kicks = memory_resize(dem->kicks, count, sizeof *dem->kicks);
    for (size_t i = 0; i < count; i++) {
        dem->roles[i] = roles ? roles[i] : GRAIN_OWNED;
        dem->kicks[i] = kick_of(dem, &copy[i]);
    }
    dem->listed_at = memory_resize(dem->listed_at, count, sizeof *dem->listed_at);

    PairHistory *sorted = memory_copy(histories, history_count, sizeof *sorted);
    qsort(sorted, history_count, sizeof *sorted, history_compare);
    list_pairs(dem, sorted, history_count);
    free(sorted);
}

Grain *dem_grains(Dem *dem)
{
    return dem->grains;
}

size_t dem_count(const Dem *dem)
{
    return dem->count;
}

PairHistory *dem_histories(const Dem *dem, size_t *count)
{
    return pairs_histories(&dem->pairs, dem->grains, count);
}

void dem_set_forcing(Dem *dem, Forcing forcing)
{
    dem->pairs.forcing = forcing;
}

void dem_keep_log(Dem *dem, bool on)
{
    dem->pairs.logs = on;
}

const Interaction *dem_log(const Dem *dem, size_t *count)
{
    *count = dem->pairs.log.count;
    return dem->pairs.log.items;
}

/* A substep of no length moves no grain and no spring. */
Interaction *dem_find_contacts(const GrainModel *model, Forcing forcing, const Grain *grains,
                               size_t count, const PairHistory *histories, size_t history_count,
                               size_t *contact_count)
{
    Dem *dem = dem_create(model, 0, 0, 0);
    dem->pairs.model.viscosity = 0;
    dem_set_forcing(dem, forcing);
    dem_load(dem, grains, NULL, count, histories, history_count);
    dem_keep_log(dem, true);
    pairs_add_forces(&dem->pairs, 0);
    *contact_count = dem->pairs.log.count;
    Interaction *contacts = memory_copy(dem->pairs.log.items, *contact_count, sizeof *contacts);
    dem_destroy(dem);
    return contacts;
}

/* Every copy of a grain that is moved holds the same state here, so all ranks halt it alike, and
 * none of them ever sees a position that is far off or not a number. */
static __attribute__((noinline)) void halt(Dem *dem, Grain *grain)
{
    if (!dem->has_runaway)
        dem->runaway = *grain;
    dem->has_runaway = true;
    grain->velocity = grain->spin = grain->force = grain->torque = (Vec3){0};
}

static inline void kick_grain(Grain *grain, Kick kick)
{
    grain->velocity = vec3_add_scaled(grain->velocity, kick.velocity, grain->force);
    grain->spin = vec3_add_scaled(grain->spin, kick.spin, grain->torque);
}

/* Moves the grains at their speed in the middle of the substep. True if one has left the list's
 * margin. */
static bool move_grains(Dem *dem)
{
    const double dt = dem->dt, longest_move = dem->speed_limit * dt, margin = dem->skin / 2;
    const double lz = dem->pairs.model.lz;
    Grain *restrict grains = dem->grains;
    Body *restrict bodies = dem->pairs.bodies.items;
    bool outdated = false;
    for (size_t i = 0, count = dem->count; i < count; i++) {
        if (dem->roles[i] == GRAIN_BYSTANDER)
            continue;
        Grain *grain = &grains[i];
        if (grain_is_free(grain)) {
            kick_grain(grain, dem->kicks[i]);
            const Vec3 move = vec3_scale(dt, grain->velocity);
            const Vec3 moved = vec3_add(grain->position, move);
            if (vec3_dot(move, move) <= longest_move * longest_move && moved.z > 0 && moved.z < lz)
                grain->position = moved;
            else
                halt(dem, grain);
        } else if (grain_can_move(grain)) {
            grain->position = vec3_add_scaled(grain->position, dt, grain->velocity);
        }
        body_follow(&bodies[i], grain);
        const Vec3 strayed = vec3_sub(grain->position, dem->listed_at[i]);
        outdated |= vec3_dot(strayed, strayed) > margin * margin;
    }
    return outdated;
}

/* Gives the owned grains the sum of all that acts on them. */
static void total_forces(Dem *dem)
{
    const GrainModel model = dem->pairs.model;
    const double gradient = dem->pairs.forcing.gradient, slope = dem->pairs.forcing.slope;
    const double downhill = sin(slope), downwards = cos(slope);
    Grain *restrict grains = dem->grains;
    const Body *restrict bodies = dem->pairs.bodies.items;
    for (size_t i = 0, count = dem->count; i < count; i++) {
        if (dem->roles[i] != GRAIN_OWNED)
            continue;
        Grain *grain = &grains[i];
        const double volume = sphere_volume(grain->diameter);
        Vec3 force = vec3_add(grain->fluid_force, vec4_head(bodies[i].force));
        if (gradient != 0)
            force.x += gradient * volume;
        const double weight = grain_is_free(grain) ? grain_weight(&model, grain) : 0;
        if (slope != 0)
            force.x += downhill * weight;
        force.z -= downwards * weight;
        grain->force = force;
        grain->torque = vec3_add(grain->fluid_torque, vec4_head(bodies[i].torque));
    }
}

void dem_begin_substep(Dem *dem)
{
    if (move_grains(dem)) {
        size_t history_count = 0;
        PairHistory *histories = dem_histories(dem, &history_count);
        list_pairs(dem, histories, history_count);
        free(histories);
    }
    pairs_add_forces(&dem->pairs, dem->dt);
    total_forces(dem);
}

void dem_end_substep(Dem *dem)
{
    for (size_t i = 0; i < dem->count; i++)
        if (grain_is_free(&dem->grains[i]) && dem->roles[i] != GRAIN_BYSTANDER)
            kick_grain(&dem->grains[i], dem->kicks[i]);
}

static int wall_pair_compare(const void *a, const void *b)
{
    const WallPair *p = a, *q = b;
    if (p->wall != q->wall)
        return p->wall < q->wall ? -1 : 1;
    return (p->grain > q->grain) - (p->grain < q->grain);
}

Vec3 dem_wall_force(const Dem *dem, size_t index, GrainId wall)
{
    const Pairs *pairs = &dem->pairs;
    if (pairs->wall_pairs.count == 0)
        return (Vec3){0};
    const WallPair key = {wall, (uint32_t)index};
    const WallPair *wall_pair = bsearch(&key, pairs->wall_pairs.items, pairs->wall_pairs.count,
                                        sizeof key, wall_pair_compare);
    if (!wall_pair)
        return (Vec3){0};
    return vec4_head(
        pairs->bodies.items[dem->count + (size_t)(wall_pair - pairs->wall_pairs.items)].force);
}

double dem_largest_overlap(const Dem *dem)
{
    const Pairs *pairs = &dem->pairs;
    double largest = 0;
    for (size_t k = 0; k < pairs->pairs.count; k++) {
        const IndexPair pair = pairs->pairs.items[k];
        const Grain *two = &dem->grains[pair.second];
        if (k < pairs->wall_pairs.count) {
            const double wall = pairs->bodies.items[pair.first].place[2];
            largest = fmax(largest, 0.5 - fabs(two->position.z - wall) / two->diameter);
            continue;
        }
        const Grain *one = &dem->grains[pair.first];
        const double distance = vec3_norm(nearest_image(vec3_sub(two->position, one->position),
                                                        pairs->model.lx, pairs->model.ly));
        const double overlap = (one->diameter + two->diameter) / 2 - distance;
        largest = fmax(largest, overlap / fmin(one->diameter, two->diameter));
    }
    return largest;
}

const Grain *dem_runaway(const Dem *dem)
{
    return dem->has_runaway ? &dem->runaway : NULL;
}
