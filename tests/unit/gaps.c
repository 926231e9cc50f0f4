/* Narrow gaps between fixed grains: which of them make the fluid unstable.
 *
 * Without arguments these are tests. `gaps COUNT` hunts in so many random clusters, and `gaps COUNT
 * SIDE` in the bed of lines "x y z d" on standard input: in a cube of that side from the floor, and
 * in COUNT of its gaps. A hunt prints the trials, and how many grow under each rule. */
#include "growth.h"
#include "near.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>

static const double VISCOSITIES[] = {1.5, 0.02, 1.1, 0.05, 0.6, 0.15, 0.3};

enum { GAP_SIDE = 8, GAP_STEPS = 51200, BED_STEPS = 3200, MOST_BALLS = 6 };

typedef struct {
    int trials, growing[2]; /* by NarrowGaps */
} Tally;

static void try_window(Tally *tally, Window window, double viscosity, int steps, gsl_rng *random)
{
    for (NarrowGaps rule = NARROW_GAPS_STABLE; rule <= NARROW_GAPS_PAPER; rule++)
        tally->growing[rule] += growth_rate(window, viscosity, rule, steps, random) > 0;
    tally->trials++;
}

static void try_gap(Tally *tally, Window window, gsl_rng *random)
{
    try_window(tally, window, VISCOSITIES[(size_t)tally->trials % LENGTH(VISCOSITIES)], GAP_STEPS,
               random);
}

static Vec3 random_direction(gsl_rng *random)
{
    Vec3 direction;
    gsl_ran_dir_3d(random, &direction.x, &direction.y, &direction.z);
    return direction;
}

/* A cell this close to a surface has links of next to no length, which the instability needs. */
static double random_clearance(gsl_rng *random)
{
    return pow(10, gsl_ran_flat(random, -3, -1));
}

static double clearance(const Ball *ball, Vec3 point)
{
    return vec3_norm(vec3_sub(ball->centre, point)) - ball->radius;
}

static void set_clearance(Ball *ball, Vec3 point, double wanted)
{
    const Vec3 away = vec3_sub(ball->centre, point);
    ball->centre = vec3_add_scaled(point, (ball->radius + wanted) / vec3_norm(away), away);
}

/* Brings the last ball within `stop` of a point, as far as the others and the floor let it. False
 * if it is left overlapping one by more than a tenth of the smaller diameter. */
static bool crowd_in(Ball *balls, size_t last, Vec3 point, double stop, bool has_floor)
{
    enum { PULLS = 45, ROUNDS = 60 };
    Ball *ball = &balls[last];
    double overlap = 0;
    for (int round = 0; round < ROUNDS; round++) {
        const double gap = clearance(ball, point);
        if (round < PULLS || gap < stop)
            set_clearance(ball, point, fmax(stop, stop + 0.6 * (gap - stop)));
        overlap = 0;
        for (const Ball *other = balls; other < ball; other++) {
            const double smaller = fmin(ball->radius, other->radius);
            const double depth = other->radius - clearance(ball, other->centre);
            overlap = fmax(overlap, depth / (2 * smaller));
            if (depth > 0.02 * smaller)
                set_clearance(ball, other->centre, other->radius - 0.02 * smaller);
        }
        ball->centre.z = has_floor ? fmax(ball->centre.z, ball->radius) : ball->centre.z;
    }
    return overlap < 0.1;
}

/* Up to six grains of 4 to 30 cells, and sometimes the floor, crowd round a cell on the first. */
static Window random_cluster(Ball balls[MOST_BALLS], gsl_rng *random)
{
    Window window = {GAP_SIDE, gsl_rng_uniform(random) < 0.3, balls, 0};
    const Vec3 cell = {3.5, 3.5,
                       window.has_floor ? 0.5 + (double)gsl_rng_uniform_int(random, 3) : 3.5};
    for (int tries = 0; window.count < MOST_BALLS && tries < 30; tries++) {
        const double small = gsl_rng_uniform(random), near = gsl_rng_uniform(random);
        Ball *ball = &balls[window.count];
        *ball = (Ball){vec3_add_scaled(cell, 50, random_direction(random)),
                       2 * pow(7.5, small * small)};
        const double stop = window.count == 0 ? random_clearance(random) : 1.5 * near * near;
        window.count += crowd_in(balls, window.count, cell, stop, window.has_floor);
    }
    return window;
}

static Tally hunt_in_clusters(int count, gsl_rng *random)
{
    Tally tally = {0};
    Ball balls[MOST_BALLS];
    while (tally.trials < count)
        try_gap(&tally, random_cluster(balls, random), random);
    return tally;
}

/* Shifts the bed so that a cell lies on a random grain, and keeps the grains near it. The window is
 * empty unless a second grain is within a cell of it, and a third within two. */
static Window random_gap_of(Window bed, Ball *kept, gsl_rng *random)
{
    const Ball *chosen = &bed.balls[gsl_rng_uniform_int(random, bed.count)];
    const Vec3 point = vec3_add_scaled(chosen->centre, chosen->radius + random_clearance(random),
                                       random_direction(random));
    const Vec3 shift = vec3_sub((Vec3){3.5, 3.5, 3.5}, point);
    Window window = {GAP_SIDE, .balls = kept};
    int within[2] = {0};
    for (const Ball *ball = bed.balls; ball < bed.balls + bed.count; ball++) {
        const double gap = clearance(ball, point);
        within[0] += gap < 1;
        within[1] += gap < 2;
        if (gap < GAP_SIDE)
            kept[window.count++] = (Ball){vec3_add(ball->centre, shift), ball->radius};
    }
    window.count = within[0] >= 2 && within[1] >= 3 ? window.count : 0;
    return window;
}

static void print_tally(const char *what, Tally tally)
{
    printf("%s %d %d %d\n", what, tally.trials, tally.growing[NARROW_GAPS_PAPER],
           tally.growing[NARROW_GAPS_STABLE]);
}

static void hunt_in_bed(int count, int side, gsl_rng *random)
{
    LIST(Ball) balls = {0};
    for (char line[256], *rest; (rest = fgets(line, sizeof line, stdin));) {
        double values[4];
        for (size_t k = 0; k < LENGTH(values); k++)
            values[k] = strtod(rest, &rest);
        *LIST_APPEND(balls) = (Ball){{values[0], values[1], values[2]}, values[3] / 2};
    }
    if (balls.count == 0)
        abort();
    const Window bed = {side, true, balls.items, balls.count};
    Tally whole = {0}, gaps = {0};
    for (size_t k = 0; k < 3; k++)
        try_window(&whole, bed, VISCOSITIES[k], BED_STEPS, random);
    print_tally("beds", whole);
    Ball *kept = memory_new(balls.count, sizeof *kept);
    while (gaps.trials < count) {
        const Window window = random_gap_of(bed, kept, random);
        if (window.count > 0)
            try_gap(&gaps, window, random);
    }
    print_tally("gaps", gaps);
    free(kept);
    free(balls.items);
}

/* The rates are those of an independent linear solver, on the same grains in a periodic box. */
static void a_gap_that_grows_under_the_papers_rule_is_stable(void **state)
{
    static const Ball BALLS[] = {{{4.684931514, 7.332548760, 8.188556165}, 4},
                                 {{11.521590431, 10.895849899, 6.091418768}, 4},
                                 {{11.494298633, 8.301094103, 16.771042877}, 7}};
    static const double RATES[][2] = {{1.11, 4e-3}, {0.3, 1.2e-3}};
    const Window window = {16, false, BALLS, LENGTH(BALLS)};
    for (size_t k = 0; k < LENGTH(RATES); k++) {
        const double viscosity = RATES[k][0], rate = RATES[k][1];
        assert_near(growth_rate(window, viscosity, NARROW_GAPS_PAPER, GAP_STEPS, *state), rate,
                    0.15 * rate);
        assert_near(growth_rate(window, viscosity, NARROW_GAPS_STABLE, GAP_STEPS, *state), 0, 0);
    }
}

/* Holding κ to ½ in a pinched cell would cure the gap above, but not this one. */
static void a_gap_on_the_floor_is_stable(void **state)
{
    static const Ball BALLS[] = {
        {{2.961943, 4.237501, 2.741794}, 2.418521},    {{3.069652, -0.530635, 2.594943}, 2.594943},
        {{-0.536595, 1.916954, 2.003751}, 2.003751},   {{-0.576520, 7.188319, 2.440558}, 2.440558},
        {{-4.028604, 2.391134, 14.552941}, 11.231237}, {{7.345412, 3.203985, 2.336993}, 2.336993}};
    const Window window = {GAP_SIDE, true, BALLS, LENGTH(BALLS)};
    assert_true(growth_rate(window, 1.5, NARROW_GAPS_PAPER, GAP_STEPS, *state) > 0);
    assert_near(growth_rate(window, 1.5, NARROW_GAPS_STABLE, GAP_STEPS, *state), 0, 0);
}

int main(int argc, char **argv)
{
    gsl_rng_env_setup();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(a_gap_that_grows_under_the_papers_rule_is_stable, random),
        cmocka_unit_test_prestate(a_gap_on_the_floor_is_stable, random)};
    const int count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0;
    int failed = 0;
    if (argc > 2)
        hunt_in_bed(count, (int)strtol(argv[2], NULL, 10), random);
    else if (argc > 1)
        print_tally("clusters", hunt_in_clusters(count, random));
    else
        failed = cmocka_run_group_tests(tests, NULL, NULL);
    gsl_rng_free(random);
    return failed;
}
