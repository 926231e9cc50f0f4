/* The DEM against exact answers and conservation laws. */
#include "grains/dem.h"
#include "grains/laws.h"
#include "grains/neighbours.h"

#include <float.h>
#include <gsl/gsl_rng.h>
#include <stdlib.h>

#include "near.h"

static const GrainModel DRY = {.lx = 1000,
                               .ly = 1000,
                               .lz = 1000,
                               .density_ratio = 1.5,
                               .restitution = 0.97,
                               .friction = 0.15,
                               .poisson = 0.22,
                               .collision_time = 40};

static Dem *loaded(const GrainModel *model, double dt, const Grain *grains, size_t count)
{
    Dem *dem = dem_create(model, dt, 0.5, 1);
    dem_load(dem, grains, NULL, count, NULL, 0);
    return dem;
}

static size_t contact_count(const Dem *dem)
{
    size_t count = 0;
    free(dem_histories(dem, &count));
    return count;
}

static void dry_collision_has_its_restitution_and_duration(void **state)
{
    (void)state;
    const double restitutions[] = {0.97, 0.5}, diameters[] = {10, 100}, dt = 0.004;
    for (int i = 0; i < 4; i++) {
        GrainModel model = DRY;
        model.restitution = restitutions[i % 2];
        const double d = diameters[i / 2];
        /* They meet across the periodic face. */
        const Grain pair[] = {
            {.id = 0, .diameter = 10, .position = {994.99, 5, 500}, .velocity = {0.01, 0, 0}},
            {.id = 1, .diameter = d, .position = {d / 2, 5, 500}}};
        Dem *dem = loaded(&model, dt, pair, 2);
        double duration = 0;
        for (int step = 0; step < 12000; step++) {
            dem_substep(dem);
            duration += dt * (double)contact_count(dem);
        }
        const Grain *after = dem_grains(dem);
        assert_near((after[1].velocity.x - after[0].velocity.x) / 0.01, model.restitution, 2e-4);
        assert_near(duration, model.collision_time, 3 * dt);
        dem_destroy(dem);
    }
}

/* Friction slows the sphere at μ g' until it rolls, at 5/7 of its speed. */
static void sliding_sphere_ends_up_rolling(void **state)
{
    (void)state;
    GrainModel model = DRY;
    model.gravity = 3e-5;
    model.restitution = 0.5;
    const double g = model.gravity * (1 - 1 / model.density_ratio), speed = 0.01;
    const double sag = g * pow(model.collision_time, 2) / (M_PI * M_PI + pow(log(0.5), 2));
    const Grain sphere = {.diameter = 10, .position = {0, 0, 5 - sag}, .velocity = {speed, 0, 0}};
    Dem *dem = loaded(&model, 0.1, &sphere, 1);
    const Grain *grain = dem_grains(dem);
    for (int step = 0; step < 10000; step++)
        dem_substep(dem);
    assert_near(grain->velocity.x, speed - model.friction * g * 1000, 1e-6);
    assert_near(dem_wall_force(dem, 0, FLOOR_ID).z / (1.5 * sphere_volume(10) * g), -1, 1e-6);
    for (int step = 0; step < 30000; step++)
        dem_substep(dem);
    assert_near(grain->velocity.x / speed, 5.0 / 7, 2e-4);
    assert_near(grain->spin.y * 5 / speed, 5.0 / 7, 2e-4);
    dem_destroy(dem);
}

typedef struct {
    double acceleration; /* along the floor, over g (1 − 1/ρ) */
    double rolling;      /* the gain in r ω over that in u */
} Descent;

/* Tilts the floor under a sphere that is at rest on it, slowly enough not to set the contact
 * ringing, and takes the last third of the time. `kick` is a speed at which it slides at first. */
static Descent descend(double static_friction, double tangent, double kick)
{
    GrainModel model = DRY;
    model.gravity = 3e-6;
    model.restitution = 0.5;
    model.static_friction = static_friction;
    enum { THIRD = 10000 };
    const double dt = 0.2, density = 2.5, g = model.gravity * (1 - 1 / density);
    const Grain sphere = {.diameter = 10, .position.z = 5, .density = density};
    Dem *dem = loaded(&model, dt, &sphere, 1);
    Grain *grain = dem_grains(dem), before = sphere;
    for (int step = 0; step < 3 * THIRD; step++) {
        const double share = fmin(fmax(2.0 * step / THIRD - 1, 0), 1);
        dem_set_forcing(dem, (Forcing){.slope = atan(tangent) * (1 - cos(M_PI * share)) / 2});
        grain->velocity.x += step == THIRD ? kick : 0;
        before = step == 2 * THIRD ? *grain : before;
        dem_substep(dem);
    }
    const double gain = grain->velocity.x - before.velocity.x;
    const Descent descent = {gain / (THIRD * dt * g), 5 * (grain->spin.y - before.spin.y) / gain};
    dem_destroy(dem);
    return descent;
}

/* It rolls at 5/7 g sin θ up to tan θ = 3.5 μ_static, and beyond that slides at
 * g (sin θ − μ cos θ). So does one that has begun to slide, from tan θ = 3.5 μ on. */
static void sphere_rolls_down_an_incline_until_it_slips(void **state)
{
    (void)state;
    const struct {
        double static_friction, tangent, kick;
        bool rolls;
    } cases[] = {{0, 0.98 * 3.5 * 0.15, 0, true},      {0, 1.02 * 3.5 * 0.15, 0, false},
                 {0.4, 0.98 * 3.5 * 0.4, 0, true},     {0.4, 1.02 * 3.5 * 0.4, 0, false},
                 {0.8, 0.98 * 3.5 * 0.8, 0, true},     {0.8, 1.02 * 3.5 * 0.8, 0, false},
                 {0.8, 1.2 * 3.5 * 0.15, 2e-4, false}, {0.8, 0.5 * 3.5 * 0.15, 2e-4, true}};
    for (size_t k = 0; k < LENGTH(cases); k++) {
        const double sine = sin(atan(cases[k].tangent)), cosine = cos(atan(cases[k].tangent));
        const double held = cases[k].rolls ? 2.0 / 7 * sine : DRY.friction * cosine;
        const Descent descent = descend(cases[k].static_friction, cases[k].tangent, cases[k].kick);
        assert_near(descent.acceleration / (sine - held), 1, 1e-4);
        assert_near(descent.rolling, 2.5 * held / (sine - held), 1e-4);
    }
}

typedef struct {
    Vec3 force[2], torque[2];
} Loads;

/* The loads on two spheres along e with this gap, in some arbitrary motion. */
static Loads loads_at(const GrainModel *model, double d_1, double d_2, double gap, Vec3 e)
{
    const Vec3 origin = {500, 500, 500};
    const Grain pair[] = {{.id = 0,
                           .diameter = d_1,
                           .position = origin,
                           .velocity = {3e-3, -1e-3, 2e-3},
                           .spin = {2e-4, 5e-4, -1e-4}},
                          {.id = 1,
                           .diameter = d_2,
                           .position = vec3_add_scaled(origin, (d_1 + d_2) / 2 + gap, e),
                           .velocity = {-1e-3, 4e-3, 1e-3},
                           .spin = {-3e-4, 1e-4, 2e-4}}};
    Dem *dem = loaded(model, 1e-12, pair, 2);
    dem_substep(dem);
    const Grain *g = dem_grains(dem);
    const Loads loads = {{g[0].force, g[1].force}, {g[0].torque, g[1].torque}};
    dem_destroy(dem);
    return loads;
}

static void pairs_conserve_momentum_and_angular_momentum(void **state)
{
    (void)state;
    GrainModel model = DRY;
    model.viscosity = 0.15;
    const Vec3 e = {2.0 / 7, -3.0 / 7, 6.0 / 7};
    const double gaps[] = {-0.05, 1e-4, 0.1, 0.6};
    for (int ratio = 1; ratio <= 10; ratio++)
        for (size_t k = 0; k < 2 * LENGTH(gaps); k++) {
            const double gap = gaps[k / 2], d_1 = k % 2 ? 10 : 10 * ratio;
            const double d_2 = 10 + 10 * ratio - d_1;
            const Loads loads = loads_at(&model, d_1, d_2, gap, e);
            const double size = vec3_norm(loads.force[0]);
            assert_true(size > 1e-6);
            assert_near(vec3_norm(vec3_add(loads.force[0], loads.force[1])), 0, 1e-14 * size);
            /* Lubrication is the limit of a closed gap, so the gap is no part of its lever. */
            const double lever = (d_1 + d_2) / 2 + fmin(gap, 0);
            const Vec3 moment = vec3_add_scaled(vec3_add(loads.torque[0], loads.torque[1]), lever,
                                                vec3_cross(e, loads.force[1]));
            assert_near(vec3_norm(moment), 0, 1e-11 * size * lever);
        }
}

/* Goldman, Cox and Brenner 1967: F = 6πη r u (8/15) ln h and T = −8πη r² u (1/10) ln h; and
 * Taylor's F = 6πη r² u/h. Each less its value at the cutoff. */
static void wall_lubrication_has_the_classical_asymptotes(void **state)
{
    (void)state;
    GrainModel model = DRY;
    model.viscosity = 0.1;
    const double r = 5, h = 0.05, u = 1e-3, scale = M_PI * model.viscosity * u;
    const Grain sphere = {.diameter = 2 * r, .position = {0, 0, r + h}, .velocity = {u, 0, -u}};
    Dem *dem = loaded(&model, 1e-12, &sphere, 1);
    dem_substep(dem);
    const Grain *grain = dem_grains(dem);
    assert_near(grain->force.x, 6 * scale * r * 8 / 15 * log(h / 0.5), 1e-12);
    assert_near(grain->torque.y, -8 * scale * r * r / 10 * log(h / 0.5), 1e-12);
    assert_near(grain->force.z, 6 * scale * r * r * (1 / h - 1.5), 1e-12);
    dem_destroy(dem);
}

#define STIFF_VISCOSITY 1.232 /* that of the desk cases at pace 8 */

/* Two grains of 5 cells along x, with this gap. */
static Dem *small_pair(double dt, double gap, double speed, double push)
{
    GrainModel model = DRY;
    model.viscosity = STIFF_VISCOSITY;
    const Grain pair[] = {{.id = 0,
                           .diameter = 5,
                           .position = {0, 5, 500},
                           .velocity.x = speed / 2,
                           .fluid_force.x = push},
                          {.id = 1,
                           .diameter = 5,
                           .position = {5 + gap, 5, 500},
                           .velocity.x = -speed / 2,
                           .fluid_force.x = -push}};
    return loaded(&model, dt, pair, 2);
}

static double gap_of(Dem *pair)
{
    return dem_grains(pair)[1].position.x - dem_grains(pair)[0].position.x - 5;
}

/* Pushed together by F against the resistance A (1/h − 3/2), a pair with next to no inertia takes
 * t = A/F (ln(h₀/h) − 3/2 (h₀ − h)). Gives the relative error in h, when that should be 0.004. */
static double approach_error(double dt)
{
    const double a = 6 * M_PI * STIFF_VISCOSITY * 1.25 * 1.25, push = 0.1, from = 0.02, to = 0.004;
    const double time = a / push * (log(from / to) - 1.5 * (from - to));
    Dem *dem = small_pair(dt, from, 0, push);
    double speed = INFINITY;
    for (int step = 0; step < (int)round(time / dt); step++) {
        dem_substep(dem);
        if (step * dt < 20)
            continue;
        /* Without chatter the pair slows down in every substep. */
        assert_true(dem_grains(dem)[0].velocity.x > 0 && dem_grains(dem)[0].velocity.x < speed);
        speed = dem_grains(dem)[0].velocity.x;
    }
    const double error = gap_of(dem) / to - 1;
    dem_destroy(dem);
    return error;
}

/* With a substep of 0.1, an explicit step would be unstable nine times over. */
static void stiff_pair_approaches_as_the_law_says(void **state)
{
    (void)state;
    const double coarse = approach_error(0.1), finer = approach_error(0.05);
    assert_near(coarse, 0, 0.03);
    assert_true(fabs(finer) < fabs(coarse) / 3);
    assert_near(approach_error(0.002), 0, 1e-4);
}

/* Under the smallest gap the resistance c is constant, and a pair coasts m u/c. */
static void stiff_pair_coasts_the_right_distance(void **state)
{
    (void)state;
    const double c = 6 * M_PI * STIFF_VISCOSITY * 1.25 * 1.25 * (1 / smallest_gap(5) - 1.5);
    const double mass = 1.5 * sphere_volume(5) / 2, speed = 1e-3, gap = 0.002, dt = 0.1;
    Dem *dem = small_pair(dt, gap, speed, 0);
    for (int step = 0; step < 2000; step++)
        dem_substep(dem);
    assert_near((gap - gap_of(dem)) / (mass * speed / c), 1, 1e-6);
    dem_destroy(dem);
}

/* The worst case: twelve films at the smallest gap around every grain, in a face-centred lattice.
 */
static void caged_grains_come_to_rest_at_any_viscosity(void **state)
{
    (void)state;
    enum { SIDE = 6, COUNT = SIDE * SIDE * SIDE / 2 };
    for (int trial = 0; trial < 6; trial++) {
        const double d = trial % 2 ? 3 : 10, spacing = (d + smallest_gap(d) / 2) / M_SQRT2;
        GrainModel model = DRY;
        model.lx = model.ly = SIDE * spacing;
        model.viscosity = 0.1 * pow(10, floor(trial / 2.0));
        Grain grains[COUNT];
        for (int i = 0; i < COUNT; i++) {
            const int row = 2 * i / SIDE % SIDE, layer = 2 * i / (SIDE * SIDE);
            const Vec3 place = {2 * i % SIDE + (row + layer) % 2, row, 50 + layer};
            grains[i] =
                (Grain){.id = i,
                        .diameter = d,
                        .position = vec3_scale(spacing, place),
                        .velocity = {1e-5 * sin(3 * i), 1e-5 * cos(5 * i), 1e-5 * sin(7 * i)},
                        .spin = {1e-6 * sin(2 * i), 1e-6 * cos(i), 1e-6 * sin(11 * i)}};
        }
        Dem *dem = loaded(&model, 0.1, grains, COUNT);
        for (int step = 0; step < 20000; step++)
            dem_substep(dem);
        const Grain *after = dem_grains(dem);
        for (int i = 1; i < COUNT; i++) {
            assert_near(vec3_norm(vec3_sub(after[i].velocity, after[0].velocity)), 0, 1e-10);
            assert_near(vec3_norm(after[i].spin), 0, 1e-10);
        }
        dem_destroy(dem);
    }
}

static void logarithm_matches_the_c_library(void **state)
{
    (void)state;
    for (int i = -3000; i < 300; i++) {
        const double x = exp(0.00731 * i);
        assert_near(simd_log(simd_all(x))[0], log(x), 4 * DBL_EPSILON * fabs(log(x)));
    }
}

static void scatter(gsl_rng *random, Grain *grains, size_t count, Vec3 box, double size_ratio)
{
    for (size_t i = 0; i < count; i++)
        grains[i] = (Grain){.id = (GrainId)i,
                            .diameter = pow(size_ratio, pow(gsl_rng_uniform(random), 4)),
                            .position = {box.x * (5 * gsl_rng_uniform(random) - 2),
                                         box.y * (5 * gsl_rng_uniform(random) - 2),
                                         box.z * gsl_rng_uniform(random)}};
}

static void neighbour_search_matches_trying_all_pairs(void **state)
{
    (void)state;
    enum { COUNT = 400 };
    static Grain grains[COUNT];
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    IndexPairs found = {0};
    for (int trial = 0; trial < 60; trial++) {
        const Vec3 box = {2 + trial, 2 + (trial * 7) % 30, 1 + (trial * 13) % 50};
        scatter(random, grains, COUNT, box, 1 + (trial % 4) * 6);
        grains[0].position.x = -1e-25;
        grains[1].position.y = box.y;
        neighbours_find(grains, COUNT, box.x, box.y, 0.7, &found);
        size_t k = 0;
        for (uint32_t i = 0; i < COUNT; i++)
            for (uint32_t j = i + 1; j < COUNT; j++) {
                const Vec3 apart =
                    nearest_image(vec3_sub(grains[j].position, grains[i].position), box.x, box.y);
                if (vec3_norm(apart) >= (grains[i].diameter + grains[j].diameter) / 2 + 0.7)
                    continue;
                assert_true(k < found.count);
                assert_int_equal(found.items[k].first, i);
                assert_int_equal(found.items[k++].second, j);
            }
        assert_int_equal(k, found.count);
    }
    free(found.items);
    gsl_rng_free(random);
}

static void paths_do_not_depend_on_the_neighbour_list(void **state)
{
    (void)state;
    enum { COUNT = 54 };
    GrainModel model = DRY;
    model.lx = model.ly = 33;
    model.gravity = 1e-3;
    model.viscosity = 0.01;
    Grain grains[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const int column = i % 3, row = i / 3 % 3, layer = i / 9;
        grains[i] = (Grain){.id = i,
                            .diameter = 9 + sin(i),
                            .position = {11 * column + 4 * layer, 11 * row + layer, 6 + 11 * layer},
                            .velocity = {0.02 * sin(3 * i), 0.02 * cos(5 * i), 0}};
    }
    Dem *tight = dem_create(&model, 0.5, 0.01, 1), *loose = dem_create(&model, 0.5, 4, 1);
    dem_load(tight, grains, NULL, COUNT, NULL, 0);
    dem_load(loose, grains, NULL, COUNT, NULL, 0);
    for (int step = 0; step < 3000; step++) {
        dem_substep(tight);
        dem_substep(loose);
    }
    assert_null(dem_runaway(tight));
    assert_true(contact_count(tight) > COUNT / 2);
    assert_memory_equal(dem_grains(tight), dem_grains(loose), sizeof grains);
    dem_destroy(tight);
    dem_destroy(loose);
}

/* With a static friction and a tangent, prints how the sphere descends, for the validation. */
int main(int argc, char **argv)
{
    if (argc == 3) {
        const Descent descent = descend(strtod(argv[1], NULL), strtod(argv[2], NULL), 0);
        return printf("%.9g %.9g\n", descent.acceleration, descent.rolling) < 0;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dry_collision_has_its_restitution_and_duration),
        cmocka_unit_test(sliding_sphere_ends_up_rolling),
        cmocka_unit_test(sphere_rolls_down_an_incline_until_it_slips),
        cmocka_unit_test(pairs_conserve_momentum_and_angular_momentum),
        cmocka_unit_test(wall_lubrication_has_the_classical_asymptotes),
        cmocka_unit_test(stiff_pair_approaches_as_the_law_says),
        cmocka_unit_test(stiff_pair_coasts_the_right_distance),
        cmocka_unit_test(caged_grains_come_to_rest_at_any_viscosity),
        cmocka_unit_test(logarithm_matches_the_c_library),
        cmocka_unit_test(neighbour_search_matches_trying_all_pairs),
        cmocka_unit_test(paths_do_not_depend_on_the_neighbour_list),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
