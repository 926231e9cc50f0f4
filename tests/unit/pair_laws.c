/* The tangential parts of contacts and lubrication, against exact answers and objectivity. */
#include "base/memory.h"
#include "grains/dem.h"
#include "grains/laws.h"

#include "near.h"

static const GrainModel ROUGH = {.lx = 1000,
                                 .ly = 1000,
                                 .lz = 1000,
                                 .density_ratio = 2,
                                 .restitution = 1,
                                 .friction = 10,
                                 .poisson = 0.25,
                                 .collision_time = 40};

static Simd3 all_lanes(Vec3 v)
{
    return (Simd3){simd_all(v.x), simd_all(v.y), simd_all(v.z)};
}

static Vec3 first_lane(Simd3 v)
{
    return (Vec3){v.x[0], v.y[0], v.z[0]};
}

static PairSide side_of(double radius, Vec3 velocity, Vec3 spin)
{
    return (PairSide){all_lanes(velocity), all_lanes(spin), simd_all(radius),
                      simd_all(1 / sphere_volume(2 * radius)), simd_all(1e-3)};
}

/* A sphere that sticks to the floor is nudged. Its point of contact has 2/7 of its mass, and swings
 * as a damped oscillator about pure rolling. k_t/k_n is Mindlin's ratio. */
static void sticking_sphere_swings_about_rolling(void **state)
{
    (void)state;
    static const struct {
        double poisson, stiffness_ratio, restitution;
    } CASES[] = {{0, 1, 1}, {0.25, 6.0 / 7, 1}, {0.5, 2.0 / 3, 1}, {0.5, 2.0 / 3, 0.7}};
    const double dt = 0.002, speed = 1e-5, g = 1e-6;
    for (size_t k = 0; k < LENGTH(CASES); k++) {
        GrainModel model = ROUGH;
        model.poisson = CASES[k].poisson;
        model.restitution = CASES[k].restitution;
        model.gravity = 2 * g;
        const double decay_n = -log(model.restitution) / model.collision_time;
        const double k_n = pow(M_PI / model.collision_time, 2) + decay_n * decay_n;
        const double decay = 3.5 * sqrt(CASES[k].stiffness_ratio) * decay_n;
        const double rate = sqrt(3.5 * CASES[k].stiffness_ratio * k_n - decay * decay);
        const Grain sphere = {.diameter = 10, .position.z = 5 - g / k_n, .velocity.y = speed};
        Dem *dem = dem_create(&model, dt, 0.5, 1);
        dem_load(dem, &sphere, NULL, 1, NULL, 0);
        for (int step = 1; step <= 30000; step++) {
            dem_substep(dem);
            const double t = step * dt;
            const double slip = exp(-decay * t) * (cos(rate * t) - decay / rate * sin(rate * t));
            assert_near(dem_grains(dem)->velocity.y / speed, (5 + 2 * slip) / 7, 2e-4);
        }
        dem_destroy(dem);
    }
}

/* A loaded contact that is turned as a whole, and does not slip, takes its force along. */
static void contact_force_turns_with_the_pair(void **state)
{
    (void)state;
    const ContactLaw law = contact_law(&ROUGH);
    const Vec3 rest = {0};
    PairState pair = {side_of(4, rest, rest), side_of(7, rest, rest), all_lanes((Vec3){0, 0, 1}),
                      simd_all(-0.01)};
    Simd3 spring = all_lanes((Vec3){0.002, 0, 0});
    const Vec3 first = first_lane(contact_load(&law, &pair, 0.1, (SimdMask){0}, &spring).one.force);
    assert_true(first.x > 0 && first.z < 0);
    for (int degrees = 5; degrees <= 360; degrees += 5) {
        const double c = cos(degrees * M_PI / 180), s = sin(degrees * M_PI / 180);
        pair.e = all_lanes((Vec3){s, 0, c});
        const Vec3 force =
            first_lane(contact_load(&law, &pair, 0.1, (SimdMask){0}, &spring).one.force);
        const Vec3 turned = {c * first.x + s * first.z, 0, c * first.z - s * first.x};
        assert_near(vec3_norm(vec3_sub(force, turned)), 0, 1e-12 * vec3_norm(first));
    }
}

/* The sum of all forces, and torques over their radii, between spheres of radius 5 and r. */
static double film_load(double r, Vec3 spin_1, Vec3 spin_2)
{
    const Vec3 e = {2.0 / 7, -3.0 / 7, 6.0 / 7}, velocity = {3e-3, -1e-3, 2e-3};
    const Vec3 carried = vec3_add_scaled(velocity, 5 + r, vec3_cross(spin_1, e));
    const PairState pair = {side_of(5, velocity, spin_1), side_of(r, carried, spin_2), all_lanes(e),
                            simd_all(0.01)};
    Simd film[2] = {simd_all(0), simd_all(0)};
    const PairLoad load = lubrication_load(0.1, MIN_GAP_PAIR, &pair, 1e-9, film);
    return vec3_norm(first_lane(load.one.force)) + vec3_norm(first_lane(load.one.torque)) / 5 +
           vec3_norm(first_lane(load.two.force)) + vec3_norm(first_lane(load.two.torque)) / r;
}

static void film_does_not_resist_a_rigid_motion(void **state)
{
    (void)state;
    const Vec3 spin = {2e-4, 5e-4, -1e-4};
    static const double RADII[] = {2, 5, 40};
    for (size_t k = 0; k < LENGTH(RADII); k++) {
        const double sheared = film_load(RADII[k], spin, (Vec3){0});
        assert_true(sheared > 1e-3);
        assert_near(film_load(RADII[k], spin, spin), 0, 1e-12 * sheared);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sticking_sphere_swings_about_rolling),
                                       cmocka_unit_test(contact_force_turns_with_the_pair),
                                       cmocka_unit_test(film_does_not_resist_a_rigid_motion)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
