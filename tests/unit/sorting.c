/* The test of sorting, on made-up beds whose classes move in known ways. */
#include "analysis/reduce.h"
#include "analysis/steadiness.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>
#include <string.h>

#include "near.h"

enum { GRAINS = 4000, PLANES = 80, SAMPLES = 40 };
#define FINE 5.0
#define HEIGHT 44.0
#define SIDE 100.0

/* Fine grains lie evenly up to HEIGHT. Every so many is an odd one, which moves at a steady rate.
 */
typedef struct {
    size_t every;
    double diameter, density;
    double from, to; /* the heights of the odd grains' middle */
    double spread;   /* of their heights */
    double swelling; /* of the whole bed, by the end */
} Story;

typedef struct {
    Story story;
    Grain grains[GRAINS];
    SimulationSample sample;
    gsl_rng *random;
} Bed;

static bool read_sample(void *context, size_t index, SimulationSample *sample, Error *error)
{
    (void)error;
    Bed *bed = context;
    const Story *story = &bed->story;
    const double part = (double)index / (SAMPLES - 1);
    *sample = bed->sample;
    sample->step = 100 * (int64_t)index;
    for (size_t i = 0; i < GRAINS; i++) {
        const bool odd = i % story->every == 0;
        const double place = ((double)i + 0.5) / GRAINS;
        const double z =
            odd ? story->from + part * (story->to - story->from) + (place - 0.5) * story->spread
                : FINE / 2 + place * (HEIGHT - FINE);
        bed->grains[i] = (Grain){.diameter = odd ? story->diameter : FINE,
                                 .density = odd ? story->density : 1.5,
                                 .position.z = z * (1 + part * story->swelling) +
                                               gsl_ran_gaussian(bed->random, 0.05)};
    }
    return true;
}

/* Also gives the relative change of the top layer's mean diameter. */
static bool is_sorting(Story story, double *change)
{
    const RunParameters parameters = {
        .setup = {.model = {.lz = PLANES, .density_ratio = 1.5, .gravity = 5e-6, .viscosity = 0.15},
                  .experiment = {.walls[WALL_LID].speed = 0.03, .bed_height = HEIGHT}},
        .diameter = FINE};
    Bed *bed = memory_new(1, sizeof *bed);
    bed->story = story;
    bed->sample = sample_create(PLANES);
    bed->random = gsl_rng_alloc(gsl_rng_mt19937);
    const Packing packing = {SIDE, SIDE, bed->grains, GRAINS};
    Profiles profiles;
    Error error;
    assert_true(
        reduce((SampleSource){"bed", &packing, &parameters, PLANES, SAMPLES, read_sample, bed},
               &(Reduction){0, NAN, NAN, NAN, .blocks = 2}, &profiles, &error));
    *change = profiles.top_diameter[SAMPLES - 1] / profiles.top_diameter[0] - 1;
    char *failed = steadiness_names(profiles.failed_tests);
    const bool sorting = strstr(failed, "sorting") != NULL;
    free(failed);
    profiles_free(&profiles);
    gsl_rng_free(bed->random);
    sample_free(&bed->sample);
    free(bed);
    return sorting;
}

static void large_grains_that_surface_are_found(void **state)
{
    (void)state;
    double change;
    assert_true(is_sorting((Story){2000, 20, 1.5, .from = 25, .to = 36}, &change));
    assert_near(change, 0, 0.02);
    assert_false(is_sorting((Story){2000, 20, 1.5, .from = 36, .to = 36}, &change));
}

static void heavy_grains_that_sink_under_the_surface_are_found(void **state)
{
    (void)state;
    double change;
    assert_true(is_sorting((Story){10, FINE, 3, .from = 15, .to = 12, .spread = 10}, &change));
    assert_near(change, 0, 0);
}

static void swelling_and_mixing_are_no_sorting(void **state)
{
    (void)state;
    double change;
    assert_false(is_sorting((Story){10, FINE, 3, 22, 22, .spread = 39, .swelling = 0.2}, &change));
    assert_false(
        is_sorting((Story){10, 1.02 * FINE, 1.5, .from = 15, .to = 35, .spread = 10}, &change));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(large_grains_that_surface_are_found),
        cmocka_unit_test(heavy_grains_that_sink_under_the_surface_are_found),
        cmocka_unit_test(swelling_and_mixing_are_no_sorting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
