/* A flow towards -x is the mirror image of one towards +x, in every quantity of the profiles. */
#include "analysis/reduce.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>
#include <string.h>

#include "near.h"

enum { GRAINS = 300, PLANES = 150, SAMPLES = 41, STEPS_APART = 300 };
#define DIAMETER 10.0
#define HEIGHT 120.0
#define SIDE 48.0
#define GRADIENT 1e-6

/* A bed that creeps under a flowing surface, with noise, and fluid that seeps through it. */
typedef struct {
    double direction;
    Grain grains[GRAINS];
    SimulationSample sample;
} Bed;

static double speed_at(double z)
{
    return 1e-5 * exp((fmin(z, HEIGHT) - HEIGHT) / 10) + 1e-4 * fmax(0, z - HEIGHT);
}

static bool read_sample(void *context, size_t index, SimulationSample *sample, Error *error)
{
    (void)error;
    Bed *bed = context;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, index + 1);
    *sample = bed->sample;
    sample->step = (int64_t)index * STEPS_APART;
    for (size_t i = 0; i < GRAINS; i++) {
        const double z = ((double)i + 0.5) * HEIGHT / GRAINS;
        const double x = speed_at(z) * (double)sample->step + gsl_ran_gaussian(random, 1e-7);
        bed->grains[i] = (Grain){.diameter = DIAMETER,
                                 .position = {bed->direction * x, 0, z},
                                 .velocity.x = bed->direction * speed_at(z)};
    }
    for (int quantity = SAMPLED_shear_fluid; quantity <= SAMPLED_sliding; quantity++)
        for (size_t k = 0; k < PLANES; k++)
            sampled_values(sample, &SAMPLED[quantity])[k] =
                gsl_ran_flat(random, 1e-5, 2e-5) *
                (quantity <= SAMPLED_shear_kinetic ? bed->direction : 1);
    for (size_t k = 0; k < PLANES; k++)
        sample->two_step_velocity[k] =
            bed->direction * (speed_at((double)k + 0.5) + gsl_ran_flat(random, 1e-7, 2e-7));
    sample->floor_force = sample->lid_force = (Vec3){bed->direction * 0.03, 0, 0};
    gsl_rng_free(random);
    return true;
}

static Profiles profiles_of(double direction, RateSource rate, StressSource stress)
{
    const RunParameters parameters = {
        .setup = {.model = {.lz = PLANES, .density_ratio = 1.5, .gravity = 5e-6, .viscosity = 0.15},
                  .experiment = {.drive.gradient = direction * GRADIENT, .bed_height = HEIGHT}},
        .diameter = DIAMETER};
    Bed bed = {direction, .sample = sample_create(PLANES)};
    const Packing packing = {SIDE, SIDE, bed.grains, GRAINS};
    Profiles profiles;
    Error error;
    assert_true(
        reduce((SampleSource){"bed", &packing, &parameters, PLANES, SAMPLES, read_sample, &bed},
               &(Reduction){0, NAN, NAN, NAN, 10, rate, .stress = stress}, &profiles, &error));
    sample_free(&bed.sample);
    return profiles;
}

static bool is_along_x(const Variable *variable)
{
    char *word = memory_text(" %s ", variable->name);
    const bool found =
        strstr(" direction pressure_gradient u u_grain u_drift block_u flux grain_flux flux_t "
               "size_flux size_flux_t block_drift_flux tau tau_t block_tau tau_inferred tau_fluid "
               "tau_contact tau_lubrication tau_kinetic tau_total block_shear lid_stress "
               "floor_stress ",
               word);
    free(word);
    return found;
}

static void assert_mirrored(const Profiles *east, const Profiles *west)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        for (size_t i = 0; i < variable_count(east, variable); i++) {
            const double a = variable_values(east, variable)[i];
            const double b = variable_values(west, variable)[i] * (is_along_x(variable) ? -1 : 1);
            if (a != b && !(isnan(a) && isnan(b)) && !(fabs(a - b) < 1e-9 * fabs(a)))
                fail_msg("%s[%zu] is %g, but %g in the mirror", variable->name, i, a, b);
        }
}

static void only_components_along_x_change_their_sign(void **state)
{
    (void)state;
    for (RateSource rate = RATE_DEFAULT; rate <= RATE_GRAINS; rate++)
        for (StressSource stress = STRESS_INFERRED; stress <= STRESS_MEASURED; stress++) {
            Profiles east = profiles_of(1, rate, stress), west = profiles_of(-1, rate, stress);
            assert_true(east.moving == 1 && east.mobile_depth > 2 && east.creep_length > 0);
            assert_mirrored(&east, &west);
            profiles_free(&east);
            profiles_free(&west);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_components_along_x_change_their_sign)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
