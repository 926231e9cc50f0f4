/* Takes the listed pairs through the force laws, four at a time.
 *
 * Pairs are first sorted into touching, lubricated and idle, so that each law runs without
 * branches on pairs that need it. All contacts are added before all lubrication, each in the
 * list's order, which fixes the order of every grain's sum. */
#include "grains/pairs.h"

/* Pairs sorted before their contacts are computed: few enough that their bodies are still in the
 * first cache. */
enum { BATCH = 128 };

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the lane */
#define FOR_LANES(lane) _Pragma("GCC unroll 4") for (int lane = 0; (lane) < QUAD_LANES; (lane)++)

typedef struct {
    uint32_t *pairs;
    size_t count;
} Selection;

/* Four pairs. Where fewer are left, the last is repeated and `used` says how many count. */
typedef struct {
    Body *one[QUAD_LANES], *two[QUAD_LANES];
    uint32_t pair[QUAD_LANES];
    int used;
} Lanes;

QUAD_INLINE Lanes lanes_of(const Pairs *pairs, const uint32_t *selected, size_t first, size_t end)
{
    Lanes lanes;
    lanes.used = end - first < QUAD_LANES ? (int)(end - first) : QUAD_LANES;
    FOR_LANES (lane) {
        const size_t at = first + (size_t)(lane < lanes.used ? lane : lanes.used - 1);
        lanes.pair[lane] = selected ? selected[at] : (uint32_t)at;
        const IndexPair pair = pairs->pairs.items[lanes.pair[lane]];
        lanes.one[lane] = &pairs->bodies.items[pair.first];
        lanes.two[lane] = &pairs->bodies.items[pair.second];
    }
    return lanes;
}

#define COLUMNS(bodies, field)                                                                     \
    quad_columns((bodies)[0]->field, (bodies)[1]->field, (bodies)[2]->field, (bodies)[3]->field)

/* From body 1 to the nearest image of body 2. */
QUAD_INLINE Quad3 separation_of(const GrainModel *model, Quad3 direct)
{
    return (Quad3){direct.x - model->lx * quad_round(direct.x * (1 / model->lx)),
                   direct.y - model->ly * quad_round(direct.y * (1 / model->ly)), direct.z};
}

QUAD_INLINE PairSide side_of(Body *const bodies[QUAD_LANES], Quad radius)
{
    const QuadColumns motion = COLUMNS(bodies, motion), rotation = COLUMNS(bodies, rotation);
    return (PairSide){motion.vector, rotation.vector, radius, motion.fourth, rotation.fourth};
}

QUAD_INLINE PairState state_of(const GrainModel *model, const Lanes *lanes)
{
    const QuadColumns one = COLUMNS(lanes->one, place), two = COLUMNS(lanes->two, place);
    const Quad3 separation = separation_of(model, quad3_sub(two.vector, one.vector));
    const Quad distance = quad_sqrt(quad3_dot(separation, separation));
    return (PairState){side_of(lanes->one, one.fourth), side_of(lanes->two, two.fourth),
                       quad3_scale(1 / distance, separation), distance - (one.fourth + two.fourth)};
}

QUAD_INLINE void add_load(const Lanes *lanes, const PairLoad *load)
{
    Quad force_1[QUAD_LANES], torque_1[QUAD_LANES], force_2[QUAD_LANES], torque_2[QUAD_LANES];
    const Quad zero = quad_all(0);
    quad_records(load->one.force, zero, force_1);
    quad_records(load->one.torque, zero, torque_1);
    quad_records(load->two.force, zero, force_2);
    quad_records(load->two.torque, zero, torque_2);
    FOR_LANES (lane) {
        if (lane >= lanes->used)
            break;
        lanes->one[lane]->force += force_1[lane];
        lanes->one[lane]->torque += torque_1[lane];
        lanes->two[lane]->force += force_2[lane];
        lanes->two[lane]->torque += torque_2[lane];
    }
}

/* Sorts the pairs first..end into the two selections. */
static void select_pairs(const Pairs *pairs, size_t first, size_t end, Selection *touching,
                         Selection *lubricated)
{
    const GrainModel model = pairs->model;
    const double reach = model.viscosity > 0 ? NORMAL_CUTOFF : 0;
    size_t touching_count = touching->count, lubricated_count = lubricated->count;
    for (size_t k = first; k < end; k += QUAD_LANES) {
        const Lanes lanes = lanes_of(pairs, NULL, k, end);
        const QuadColumns one = COLUMNS(lanes.one, place), two = COLUMNS(lanes.two, place);
        const Quad3 separation = separation_of(&model, quad3_sub(two.vector, one.vector));
        const Quad squared = quad3_dot(separation, separation), touch = one.fourth + two.fourth;
        const QuadMask used = (Quad){0, 1, 2, 3} < (double)lanes.used;
        const QuadMask touches = used & (squared < touch * touch);
        const QuadMask near =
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

static void add_contacts(Pairs *pairs, const uint32_t *selected, size_t count, double dt)
{
    const GrainModel model = pairs->model;
    const ContactLaw law = pairs->law;
    const Quad now = quad_all(pairs->substep), zero = quad_all(0);
    Quad *springs = pairs->springs;
    for (size_t k = 0; k < count; k += QUAD_LANES) {
        const Lanes lanes = lanes_of(pairs, selected, k, count);
        const PairState state = state_of(&model, &lanes);
        const QuadColumns history = quad_columns(springs[lanes.pair[0]], springs[lanes.pair[1]],
                                                 springs[lanes.pair[2]], springs[lanes.pair[3]]);
        Quad3 spring =
            quad3_if(history.fourth == now - 1, history.vector, (Quad3){zero, zero, zero});
        const PairLoad load = contact_load(&law, &state, dt, &spring);
        Quad records[QUAD_LANES];
        quad_records(spring, now, records);
        FOR_LANES (lane)
            springs[lanes.pair[lane]] = records[lane];
        add_load(&lanes, &load);
    }
}

static void add_lubrication(Pairs *pairs, const uint32_t *selected, size_t count)
{
    const GrainModel model = pairs->model;
    for (size_t k = 0; k < count; k += QUAD_LANES) {
        const Lanes lanes = lanes_of(pairs, selected, k, count);
        const PairState state = state_of(&model, &lanes);
        const PairLoad load = lubrication_load(model.viscosity, model.min_gap, &state);
        add_load(&lanes, &load);
    }
}

static void place_feet(Pairs *pairs)
{
    for (size_t k = 0; k < pairs->feet.count; k++) {
        const Body *grain = &pairs->bodies.items[pairs->feet.items[k].grain];
        Body *foot = &pairs->bodies.items[pairs->grain_count + k];
        foot->place = (Quad){grain->place[0], grain->place[1], foot->place[2], 0};
        foot->force = foot->torque = quad_all(0);
    }
}

void pairs_add_forces(Pairs *pairs, double dt)
{
    pairs->substep++;
    place_feet(pairs);
    const size_t count = pairs->pairs.count;
    uint32_t touching_pairs[BATCH + QUAD_LANES];
    Selection lubricated = {pairs->lubricated, 0};
    for (size_t first = 0; first < count; first += BATCH) {
        Selection touching = {touching_pairs, 0};
        select_pairs(pairs, first, count - first < BATCH ? count : first + BATCH, &touching,
                     &lubricated);
        add_contacts(pairs, touching.pairs, touching.count, dt);
    }
    add_lubrication(pairs, lubricated.pairs, lubricated.count);
}
