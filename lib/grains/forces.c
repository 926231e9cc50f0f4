/* Takes the listed pairs through the force laws, a vector at a time.
 *
 * Pairs are first sorted into touching, lubricated and idle, so that each law runs without
 * branches on pairs that need it. All contacts are added before all lubrication, each in the
 * list's order, which fixes the order of every grain's sum. */
#include "grains/pairs.h"

/* Pairs sorted before their contacts are computed: few enough that their bodies are still in the
 * first cache. */
enum { BATCH = 128 };

typedef struct {
    uint32_t *pairs;
    size_t count;
} Selection;

/* A pair in each lane. Where fewer are left, the last is repeated and `used` says how many count.
 */
typedef struct {
    Body *one[SIMD_LANES], *two[SIMD_LANES];
    uint32_t pair[SIMD_LANES];
    int used;
} Lanes;

ALWAYS_INLINE Lanes lanes_of(const Pairs *pairs, const uint32_t *selected, size_t first, size_t end)
{
    Lanes lanes;
    lanes.used = end - first < SIMD_LANES ? (int)(end - first) : SIMD_LANES;
    FOR_LANES (lane) {
        const size_t at = first + (size_t)(lane < lanes.used ? lane : lanes.used - 1);
        lanes.pair[lane] = selected ? selected[at] : (uint32_t)at;
        const IndexPair pair = pairs->pairs.items[lanes.pair[lane]];
        lanes.one[lane] = &pairs->bodies.items[pair.first];
        lanes.two[lane] = &pairs->bodies.items[pair.second];
    }
    return lanes;
}

/* The Vec4 at `offset` in each lane's body. */
ALWAYS_INLINE SimdColumns columns_at(Body *const bodies[SIMD_LANES], size_t offset)
{
    Vec4 records[SIMD_LANES];
    FOR_LANES (lane)
        records[lane] = *(const Vec4 *)((const char *)bodies[lane] + offset);
    return simd_columns(records);
}

#define COLUMNS(bodies, member) columns_at(bodies, offsetof(Body, member))

/* From body 1 to the nearest image of body 2. */
ALWAYS_INLINE Simd3 separation_of(const GrainModel *model, Simd3 direct)
{
    return (Simd3){direct.x - model->lx * simd_round(direct.x * (1 / model->lx)),
                   direct.y - model->ly * simd_round(direct.y * (1 / model->ly)), direct.z};
}

ALWAYS_INLINE PairSide side_of(Body *const bodies[SIMD_LANES], Simd radius)
{
    const SimdColumns motion = COLUMNS(bodies, motion), rotation = COLUMNS(bodies, rotation);
    return (PairSide){motion.vector, rotation.vector, radius, motion.fourth, rotation.fourth};
}

ALWAYS_INLINE PairState state_of(const GrainModel *model, const Lanes *lanes)
{
    const SimdColumns one = COLUMNS(lanes->one, place), two = COLUMNS(lanes->two, place);
    const Simd3 separation = separation_of(model, simd3_sub(two.vector, one.vector));
    const Simd distance = simd_sqrt(simd3_dot(separation, separation));
    return (PairState){side_of(lanes->one, one.fourth), side_of(lanes->two, two.fourth),
                       simd3_scale(1 / distance, separation), distance - (one.fourth + two.fourth)};
}

ALWAYS_INLINE void add_load(const Lanes *lanes, const PairLoad *load)
{
    Vec4 force_1[SIMD_LANES], torque_1[SIMD_LANES], force_2[SIMD_LANES], torque_2[SIMD_LANES];
    const Simd zero = simd_all(0);
    simd_records(load->one.force, zero, force_1);
    simd_records(load->one.torque, zero, torque_1);
    simd_records(load->two.force, zero, force_2);
    simd_records(load->two.torque, zero, torque_2);
    FOR_LANES (lane) {
        if (lane >= lanes->used)
            break;
        lanes->one[lane]->force += force_1[lane];
        lanes->one[lane]->torque += torque_1[lane];
        lanes->two[lane]->force += force_2[lane];
        lanes->two[lane]->torque += torque_2[lane];
    }
}

/* `kind` is that of the pairs that do not slide. */
static __attribute__((noinline)) void log_load(Pairs *pairs, Lanes lanes, PairLoad load,
                                               PairKind kind)
{
    pairs->log.items = memory_reserve(pairs->log.items, &pairs->log.capacity,
                                      pairs->log.count + SIMD_LANES, sizeof(Interaction));
    const Simd3 one = load.one.force, two = load.two.force;
    for (int lane = 0; lane < lanes.used; lane++) {
        const uint32_t k = lanes.pair[lane];
        const IndexPair pair = pairs->pairs.items[k];
        pairs->log.items[pairs->log.count++] = (Interaction){
            {one.x[lane], one.y[lane], one.z[lane]},
            {two.x[lane], two.y[lane], two.z[lane]},
            k < pairs->wall_pairs.count ? pairs->wall_pairs.items[k].wall : (int32_t)pair.first,
            (int32_t)pair.second,
            load.slides[lane] ? PAIR_SLIDES : kind};
    }
}

/* Sorts the pairs first..end into the two selections. */
static void select_pairs(const Pairs *pairs, size_t first, size_t end, Selection *touching,
                         Selection *lubricated)
{
    const GrainModel model = pairs->model;
    const double reach = model.viscosity > 0 ? NORMAL_CUTOFF : 0;
    Simd lane_numbers = {0};
    FOR_LANES (lane)
        lane_numbers[lane] = lane;
    size_t touching_count = touching->count, lubricated_count = lubricated->count;
    for (size_t k = first; k < end; k += SIMD_LANES) {
        const Lanes lanes = lanes_of(pairs, NULL, k, end);
        const SimdColumns one = COLUMNS(lanes.one, place), two = COLUMNS(lanes.two, place);
        const Simd3 separation = separation_of(&model, simd3_sub(two.vector, one.vector));
        const Simd squared = simd3_dot(separation, separation), touch = one.fourth + two.fourth;
        const SimdMask used = lane_numbers < (double)lanes.used;
        const SimdMask touches = used & (squared < touch * touch);
        const SimdMask near =
            used & (squared > touch * touch) & (squared < (touch + reach) * (touch + reach));
        /* Always written, and counted (a true lane is −1) only if wanted. */
        FOR_LANES (lane) {
            touching->pairs[touching_count] = lubricated->pairs[lubricated_count] =
                lanes.pair[lane];
            touching_count -= (size_t)touches[lane];
            lubricated_count -= (size_t)near[lane];
        }
    }
    touching->count = touching_count;
    lubricated->count = lubricated_count;
}

/* What the substep before left in these records, and 0 where it did not see the pair; and their
 * stamps. */
ALWAYS_INLINE SimdColumns recall(const Vec4 *records, const Lanes *lanes, double substep)
{
    Vec4 stamped[SIMD_LANES];
    FOR_LANES (lane)
        stamped[lane] = records[lanes->pair[lane]];
    const SimdColumns kept = simd_columns(stamped);
    const Simd zero = simd_all(0);
    return (SimdColumns){
        simd3_if(kept.fourth >= substep - 1, kept.vector, (Simd3){zero, zero, zero}), kept.fourth};
}

ALWAYS_INLINE void remember(Vec4 *records, const Lanes *lanes, Simd3 values, Simd stamps)
{
    Vec4 stamped[SIMD_LANES];
    simd_records(values, stamps, stamped);
    FOR_LANES (lane)
        records[lanes->pair[lane]] = stamped[lane];
}

static void add_contacts(Pairs *pairs, const uint32_t *selected, size_t count, double dt)
{
    const GrainModel model = pairs->model;
    const ContactLaw law = pairs->law;
    const Simd now = simd_all(pairs->substep);
    for (size_t k = 0; k < count; k += SIMD_LANES) {
        const Lanes lanes = lanes_of(pairs, selected, k, count);
        const PairState state = state_of(&model, &lanes);
        const SimdColumns before = recall(pairs->springs, &lanes, pairs->substep);
        Simd3 spring = before.vector;
        const PairLoad load = contact_load(&law, &state, dt, before.fourth > now - 1, &spring);
        remember(pairs->springs, &lanes, spring, simd_if(load.slides, now + STAMP_OF_SLIDING, now));
        add_load(&lanes, &load);
        if (pairs->logs)
            log_load(pairs, lanes, load, PAIR_STICKS);
    }
}

static void add_lubrication(Pairs *pairs, const uint32_t *selected, size_t count, double dt)
{
    const GrainModel model = pairs->model;
    const Simd zero = simd_all(0);
    for (size_t k = 0; k < count; k += SIMD_LANES) {
        const Lanes lanes = lanes_of(pairs, selected, k, count);
        const PairState state = state_of(&model, &lanes);
        const Simd3 carried = recall(pairs->films, &lanes, pairs->substep).vector;
        Simd film[2] = {carried.x, carried.y};
        const PairLoad load = lubrication_load(model.viscosity, model.min_gap, &state, dt, film);
        remember(pairs->films, &lanes, (Simd3){film[0], film[1], zero}, simd_all(pairs->substep));
        add_load(&lanes, &load);
        if (pairs->logs)
            log_load(pairs, lanes, load, PAIR_LUBRICATED);
    }
}

static void place_wall_bodies(Pairs *pairs)
{
    for (size_t k = 0; k < pairs->wall_pairs.count; k++) {
        const Body *grain = &pairs->bodies.items[pairs->wall_pairs.items[k].grain];
        Body *wall_pair = &pairs->bodies.items[pairs->grain_count + k];
        wall_pair->place = (Vec4){grain->place[0], grain->place[1], wall_pair->place[2], 0};
        wall_pair->motion[0] =
            pairs->forcing.wall_speed[pairs->wall_pairs.items[k].wall - FLOOR_ID];
        wall_pair->force = wall_pair->torque = (Vec4){0};
    }
}

void pairs_add_forces(Pairs *pairs, double dt)
{
    pairs->substep++;
    pairs->log.count = 0;
    place_wall_bodies(pairs);
    const size_t count = pairs->pairs.count;
    uint32_t touching_pairs[BATCH + SIMD_LANES];
    Selection lubricated = {pairs->lubricated, 0};
    for (size_t first = 0; first < count; first += BATCH) {
        Selection touching = {touching_pairs, 0};
        select_pairs(pairs, first, count - first < BATCH ? count : first + BATCH, &touching,
                     &lubricated);
        add_contacts(pairs, touching.pairs, touching.count, dt);
    }
    add_lubrication(pairs, lubricated.pairs, lubricated.count, dt);
}
