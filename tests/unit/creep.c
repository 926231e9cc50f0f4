/* Creep from displacements, in beds whose every motion is prescribed. */
#include "analysis/reduce.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

#include "near.h"

enum { GRAINS = 600, PLANES = 180, SAMPLES = 201, STEPS_APART = 300, LOOSE = 200 };
#define DIAMETER 10.0
#define HEIGHT 150.0
#define VISCOSITY 0.15
#define GRAVITY 5e-5

typedef struct {
    double surface_speed, decay_length; /* u = surface_speed exp((z − HEIGHT)/decay_length) */
    double vibration;                   /* rms, in cells */
    double loose_speed;                 /* of the grain LOOSE, on top of that */
    unsigned long seed;
    Grain grains[GRAINS];
    SimulationSample sample;
} Bed;

static double speed_at(const Bed *bed, double z)
{
    return bed->surface_speed * exp((z - HEIGHT) / bed->decay_length);
}

static double height_of(size_t grain)
{
    return ((double)grain + 0.5) * HEIGHT / GRAINS;
}

static bool read_sample(void *context, size_t index, SimulationSample *sample, Error *error)
{
    (void)error;
    Bed *bed = context;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 1000 * bed->seed + index + 1);
    const double step = (double)index * STEPS_APART;
    for (size_t i = 0; i < GRAINS; i++) {
        const double speed = speed_at(bed, height_of(i)) + (i == LOOSE ? bed->loose_speed : 0);
        bed->grains[i] = (Grain){
            .id = (GrainId)i,
            .diameter = DIAMETER,
            .position = {speed * step + gsl_ran_gaussian(random, bed->vibration), 0, height_of(i)},
            .velocity.x = speed};
    }
    gsl_rng_free(random);
    for (size_t k = 0; k < PLANES; k++)
        bed->sample.two_step_velocity[k] = 1e-3 * fmax(0, (double)k - HEIGHT);
    *sample = bed->sample;
    sample->step = (int64_t)step;
    return true;
}

static Profiles profiles_of(Bed bed)
{
    const RunParameters parameters = {
        .setup.experiment.walls[WALL_LID].speed = 0.03,
        .setup.model = {.density_ratio = 1.5, .gravity = GRAVITY, .viscosity = VISCOSITY},
        .diameter = DIAMETER};
    const Packing packing = {60, 60, bed.grains, GRAINS};
    bed.sample = sample_create(PLANES);
    Profiles profiles;
    Error error;
    assert_true(
        reduce((SampleSource){"bed", &packing, &parameters, PLANES, SAMPLES, read_sample, &bed},
               &(Reduction){0, NAN, NAN, NAN, 10, .rate = RATE_GRAINS}, &profiles, &error));
    sample_free(&bed.sample);
    return profiles;
}

/* What the mean over a sphere and the moving average, 5 cells wide, make of an exponential. */
static double blur(double decay_length)
{
    const double a = DIAMETER / 2 / decay_length, b = 2.5 / decay_length;
    return 3 * (a * cosh(a) - sinh(a)) / (a * a * a) * sinh(b) / b;
}

static void assert_follows(const Bed *bed, const Profiles *p, double tolerance)
{
    const double weight = 0.5 * GRAVITY * GRAINS * sphere_volume(DIAMETER) / (60 * 60 * HEIGHT);
    for (size_t k = 40; k < 130; k++) {
        const double speed = speed_at(bed, p->z[k]) * blur(bed->decay_length);
        assert_near(p->u_drift[k] / speed, 1, tolerance);
        const double J = VISCOSITY * speed / bed->decay_length / (weight * (HEIGHT - p->z[k]));
        assert_near(p->J_grain[k] / J, 1, 3 * tolerance);
    }
}

static void exponential_creep_is_measured_with_its_sign(void **state)
{
    (void)state;
    for (int sign = -1; sign <= 1; sign += 2) {
        const Bed bed = {sign * 1e-5, .decay_length = 15, .vibration = 1e-7};
        Profiles p = profiles_of(bed);
        assert_follows(&bed, &p, 0.005);
        assert_near(p.reversed[80], sign < 0, 0);
        if (sign > 0)
            assert_near(p.creep_length, 15, 0.05);
        else
            assert_true(isnan(p.creep_length));
        profiles_free(&p);
    }
}

/* It goes 3 cells, where its neighbours go 0.0008. */
static void a_loose_grain_does_not_count(void **state)
{
    (void)state;
    const Bed bed = {1e-5, .decay_length = 15, .loose_speed = 5e-5};
    Profiles p = profiles_of(bed);
    assert_true(p.u_grain[50] > 30 * p.u_drift[50]);
    assert_follows(&bed, &p, 0.02);
    assert_near(p.creep_length, 15, 0.05);
    profiles_free(&p);
}

static void a_bed_that_only_vibrates_has_no_creep(void **state)
{
    (void)state;
    for (unsigned long seed = 1; seed <= 10; seed++) {
        Profiles p = profiles_of((Bed){0, .decay_length = 15, .vibration = 0.01, .seed = seed});
        assert_true(isnan(p.creep_length));
        double clear = 0;
        for (size_t k = 40; k < 130; k++)
            clear += p.noisy[k] == 0;
        assert_near(clear, 0, 0.05 * 90);
        profiles_free(&p);
    }
}

/* Above the depth at which the exact J is 1e-5, found by a scan. */
static void the_mobile_layer_ends_where_creep_begins(void **state)
{
    (void)state;
    const Bed bed = {1e-5, .decay_length = 15, .vibration = 1e-7};
    Profiles p = profiles_of(bed);
    const double weight = 0.5 * GRAVITY * GRAINS * sphere_volume(DIAMETER) / (60 * 60 * HEIGHT);
    double z = HEIGHT - 1;
    while (VISCOSITY * speed_at(&bed, z) * blur(15) / 15 / (weight * (HEIGHT - z)) > 1e-5)
        z -= 0.01;
    assert_near(p.bed_height - p.mobile_depth * DIAMETER, z, 0.5);
    profiles_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mobile_layer_ends_where_creep_begins),
        cmocka_unit_test(exponential_creep_is_measured_with_its_sign),
        cmocka_unit_test(a_loose_grain_does_not_count),
        cmocka_unit_test(a_bed_that_only_vibrates_has_no_creep)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
