#include "packing/settle.h"

#include "base/memory.h"
#include "grains/dem.h"
#include "packing/densities.h"

#include <stdlib.h>

/* The first attempt at settling must stay as it is, since it decides which bed a seed gives. */
enum { MOST_FALL_TIMES = 2000, MOST_ATTEMPTS = 4 };

/* The first is given up early if this many grains share a kinetic energy that does not fall from
 * one period to the next. A few could yet come to rest by chance. */
#define CROWD 30.0
#define SHORTEST_PERIOD 50.0 /* fall times */

/* The steps in a fall time go as 1/√overlap; the paper's grains take 770. */
#define FEWEST_STEPS_PER_FALL_TIME 20.0
#define MOST_STEPS_PER_FALL_TIME 1e6

/* Neighbours are near in memory if they share a column this wide, in d. */
#define COLUMN_WIDTH 4.0

typedef struct {
    GrainModel model;
    double diameter, speed, dt;
    size_t steps_per_fall_time;
    size_t count;
    Dem *dem;
    size_t *row;  /* in the caller's array, for each of the DEM's grains */
    Vec3 *before; /* the positions one fall time ago */
} Settler;

typedef struct {
    double column, z;
    GrainId id;
} Place;

double settle_speed(const GrainModel *model, double mean_diameter)
{
    return sqrt(model->gravity * (1 - 1 / model->density_ratio) * mean_diameter);
}

static int place_compare(const void *a, const void *b)
{
    const Place *p = a, *q = b;
    if (p->column != q->column)
        return p->column < q->column ? -1 : 1;
    if (p->z != q->z)
        return p->z < q->z ? -1 : 1;
    return (p->id > q->id) - (p->id < q->id);
}

static Place *sorted_places(const Settler *settler, const Grain *grains)
{
    const double width = COLUMN_WIDTH * settler->diameter;
    const double columns_across = ceil(settler->model.ly / width);
    Place *places = memory_new(settler->count, sizeof *places);
    for (size_t i = 0; i < settler->count; i++) {
        const Vec3 p = wrap_position(grains[i].position, settler->model.lx, settler->model.ly);
        places[i] =
            (Place){floor(p.x / width) * columns_across + floor(p.y / width), p.z, (GrainId)i};
    }
    qsort(places, settler->count, sizeof *places, place_compare);
    return places;
}

static PairHistory renumbered(PairHistory history, const GrainId *new_id)
{
    const GrainId first = history.first < 0 ? history.first : new_id[history.first];
    const GrainId second = new_id[history.second];
    history.first = first < second ? first : second;
    history.second = first < second ? second : first;
    history.spring = vec3_scale(first < second ? 1 : -1, history.spring);
    return history;
}

/* The neighbour list's margin, in d, that balances the cost of idle pairs against that of making
 * the list anew, when the fastest grain goes `move` d in a fall time. */
static double best_skin(const Settler *settler, double move)
{
    return fmin(fmax(sqrt(12 * move / (double)settler->steps_per_fall_time), 0.05), 0.6);
}

/* Moves the grains into a new DEM, numbered by their places: grains mix as they fall, and a large
 * bed would then miss the cache at every contact. */
static void reload(Settler *settler, const Grain *grains, double move)
{
    const size_t count = settler->count;
    Place *places = sorted_places(settler, grains);
    Grain *sorted = memory_new(count, sizeof *sorted);
    GrainId *new_id = memory_new(count, sizeof *new_id);
    size_t *row = memory_new(count, sizeof *row);
    for (size_t i = 0; i < count; i++) {
        const GrainId old = places[i].id;
        sorted[i] = grains[old];
        sorted[i].id = new_id[old] = (GrainId)i;
        row[i] = settler->row ? settler->row[old] : (size_t)old;
    }
    size_t history_count = 0;
    PairHistory *histories = settler->dem ? dem_histories(settler->dem, &history_count) : NULL;
    for (size_t k = 0; k < history_count; k++)
        histories[k] = renumbered(histories[k], new_id);

    dem_destroy(settler->dem);
    settler->dem =
        dem_create(&settler->model, settler->dt, best_skin(settler, move) * settler->diameter,
                   settler->diameter / settler->dt);
    dem_load(settler->dem, sorted, NULL, count, histories, history_count);
    free(settler->row);
    settler->row = row;
    free(histories);
    free(new_id);
    free(sorted);
    free(places);
}

typedef struct {
    double energy; /* the height, in d, by which the kinetic energy could lift all grains */
    double movers; /* how many grains share it: (ΣE)²/ΣE² */
} Agitation;

static Agitation agitation(const Settler *settler)
{
    const Grain *grains = dem_grains(settler->dem);
    double energy = 0, squares = 0, volume = 0;
    for (const Grain *grain = grains; grain < grains + settler->count; grain++) {
        const double d = grain->diameter, own = sphere_volume(d);
        const double kinetic = own / 2 *
                               (vec3_dot(grain->velocity, grain->velocity) +
                                d * d / 10 * vec3_dot(grain->spin, grain->spin));
        energy += kinetic;
        squares += kinetic * kinetic;
        volume += own;
    }
    return (Agitation){energy / (volume * settler->speed * settler->speed),
                       energy * energy / squares};
}

/* Such a grain is spared the drag, or one that was thrown high would keep the bed waiting. */
static bool falls_freely(const Grain *grain)
{
    return grain->force.x == 0 && grain->force.y == 0 && grain->force.z < 0 &&
           grain->velocity.z < 0;
}

/* The drag, and the first half of the step's kick, which the DEM then finds done. The rounding here
 * decides which bed a seed gives, and `bedgen | couette --resume` needs the same bed again. */
static void kick(Settler *settler, double drag_factor)
{
    Grain *grains = dem_grains(settler->dem);
    for (Grain *grain = grains; grain < grains + settler->count; grain++) {
        if (!grain_is_free(grain))
            continue;
        const double d = grain->diameter;
        const double half_step = 0.5 * settler->dt / grain_density(&settler->model, grain);
        const double per_inertia = 10 * half_step / (sphere_volume(d) * d * d);
        Vec3 velocity = vec3_scale(drag_factor, grain->velocity);
        if (drag_factor < 1 && falls_freely(grain))
            velocity.z = grain->velocity.z;
        grain->velocity = vec3_add_scaled(velocity, per_inertia * d * d * 0.1, grain->force);
        grain->spin =
            vec3_add_scaled(vec3_scale(drag_factor, grain->spin), per_inertia, grain->torque);
        grain->force = grain->torque = (Vec3){0};
    }
}

/* Runs for one fall time, and returns the farthest that a grain got, in d. */
static double advance(Settler *settler, bool damped)
{
    const Grain *grains = dem_grains(settler->dem);
    const size_t steps = settler->steps_per_fall_time;
    const double drag_factor = damped ? exp(-1 / (double)steps) : 1;
    for (size_t i = 0; i < settler->count; i++)
        settler->before[i] = grains[i].position;
    for (size_t step = 1; step <= steps; step++) {
        kick(settler, drag_factor);
        dem_substep(settler->dem);
    }
    double farthest = 0;
    for (size_t i = 0; i < settler->count; i++)
        farthest = fmax(farthest, vec3_norm(vec3_sub(grains[i].position, settler->before[i])));
    return farthest / settler->diameter;
}

bool settle_check(const GrainModel *model, double mean_diameter, Error *error)
{
    if (!(model->gravity > 0 && model->density_ratio > 1))
        return FAIL_USAGE(error, "grains settle only with a gravity above 0 and a density ratio "
                                 "above 1: change these, or give --no-settle");
    const double fall_time = mean_diameter / settle_speed(model, mean_diameter);
    const double steps = fall_time / model->collision_time * DEM_SUBSTEPS_PER_COLLISION;
    if (steps < FEWEST_STEPS_PER_FALL_TIME)
        return FAIL_USAGE(error,
                          "the grains are too soft to carry their weight under a gravity of %.3g: "
                          "shorten --collision-time from %g to about %.2g",
                          model->gravity, model->collision_time, fall_time / 40);
    if (!(steps <= MOST_STEPS_PER_FALL_TIME))
        return FAIL_USAGE(error,
                          "under a gravity of %.3g, grains this stiff would take %.2g steps to "
                          "fall one diameter: lengthen --collision-time, or raise --gravity",
                          model->gravity, steps);
    return true;
}

/* `period`, in fall times, is longer than any grain takes to reach the floor. */
static bool come_to_rest(Settler *settler, double damp_below, int period, Settling *settling)
{
    bool damped = isinf(damp_below);
    double energy = 0, movers = 0, energy_before = INFINITY; /* summed over a period */
    for (int fall_times = 1; fall_times <= MOST_FALL_TIMES; fall_times++) {
        const double move = advance(settler, damped);
        settling->steps += settler->steps_per_fall_time;
        settling->damped_steps += damped ? settler->steps_per_fall_time : 0;
        const Agitation now = agitation(settler);
        if (damped && move < SETTLE_REST_DISTANCE && now.energy < SETTLE_REST_ENERGY)
            return true;
        energy += now.energy;
        movers += now.movers;
        if (fall_times % period == 0) {
            if (settling->failures == 0 && movers >= CROWD * period &&
                energy >= (1 - 1e-6) * energy_before)
                return false;
            energy_before = energy;
            energy = movers = 0;
        }
        /* A cloud that starts at rest has an energy of ½ d after one fall time. Grains that roll or
         * slide freely never lose theirs. */
        damped |= now.energy < damp_below || (settling->failures > 0 && fall_times >= 2 * period);
        reload(settler, dem_grains(settler->dem), move);
    }
    return false;
}

static double steps_per_collision(const GrainModel *model, int failures)
{
    return failures == 0 ? DEM_SUBSTEPS_PER_COLLISION
                         : ldexp(substeps_in_damped_collision(model), failures - 1);
}

/* Leaves the grains as they are unless they come to rest. */
static bool attempt(const GrainModel *model, double damp_below, Grain *grains, size_t count,
                    Settling *settling)
{
    const double d = grains_mean_diameter(grains, count);
    Settler settler = {.model = *model,
                       .diameter = d,
                       .speed = settle_speed(model, d),
                       .dt = model->collision_time / steps_per_collision(model, settling->failures),
                       .count = count,
                       .before = memory_new(count, sizeof(Vec3))};
    settler.model.lz = INFINITY;
    settler.model.viscosity = 0;
    settler.steps_per_fall_time = (size_t)ceil(d / settler.speed / settler.dt);
    reload(&settler, grains, 1);

    const double longest_fall =
        sqrt(2 * packing_top(&(Packing){.grains = grains, .count = count}) / d);
    settling->steps = settling->damped_steps = 0;
    const bool at_rest =
        come_to_rest(&settler, damp_below, (int)fmax(SHORTEST_PERIOD, 2 * longest_fall), settling);
    const Grain *settled = dem_grains(settler.dem);
    for (size_t i = 0; at_rest && i < count; i++) {
        Grain *grain = &grains[settler.row[i]];
        *grain = grain_placed_at(grain, wrap_position(settled[i].position, model->lx, model->ly));
    }
    dem_destroy(settler.dem);
    free(settler.row);
    free(settler.before);
    return at_rest;
}

static bool all_sink(const GrainModel *model, const Grain *grains, size_t count, Error *error)
{
    for (const Grain *grain = grains; grain < grains + count; grain++)
        if (grain_is_free(grain) && grain_density(model, grain) <= 1)
            return FAIL_USAGE(error,
                              "grains with a density ratio of %g do not sink, so they cannot "
                              "settle: place them yourself, with --from and --no-settle",
                              grain->density);
    return true;
}

bool settle(const GrainModel *model, double damp_below, Grain *grains, size_t count,
            Settling *settling, Error *error)
{
    if (count == 0)
        return true;
    if (!settle_check(model, grains_mean_diameter(grains, count), error) ||
        !all_sink(model, grains, count, error))
        return false;
    while (!attempt(model, damp_below, grains, count, settling)) {
        if (++settling->failures == MOST_ATTEMPTS)
            return FAIL(error,
                        "the grains did not come to rest in %d attempts, even with a drag and ever "
                        "shorter steps",
                        MOST_ATTEMPTS);
        message_note("the grains do not come to rest; starting again, with an earlier drag and "
                     "%.0f steps in a collision",
                     steps_per_collision(model, settling->failures));
    }
    return true;
}

bool settle_mixed(const GrainModel *model, double damp_below, Grain *grains, size_t count,
                  Settling *settling, Error *error)
{
    if (packing_densities(&(Packing){.grains = grains, .count = count}).deviation == 0)
        return settle(model, damp_below, grains, count, settling, error);
    if (!all_sink(model, grains, count, error))
        return false;
    Grain *alike = memory_copy(grains, count, sizeof *grains);
    for (size_t i = 0; i < count; i++)
        alike[i].density = 0;
    const bool fell = settle(model, damp_below, alike, count, settling, error);
    for (size_t i = 0; fell && i < count; i++)
        grains[i] = grain_placed_at(&grains[i], alike[i].position);
    free(alike);
    Settling loading = {0};
    const bool ok = fell && settle(model, INFINITY, grains, count, &loading, error);
    settling->steps += loading.steps;
    settling->damped_steps += loading.damped_steps;
    return ok;
}
