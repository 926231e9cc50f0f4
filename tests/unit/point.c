/* A rheometer's point: its errors on series of known memory, and its verdicts on cells whose every
 * motion and stress is prescribed. */
#include "analysis/point.h"
#include "analysis/distrust.h"
#include "analysis/reduce.h"
#include "analysis/series.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "near.h"

#define VISCOSITY 0.05
#define RATE 2e-4
#define PRESSURE 0.01
#define MU 0.4
#define J_TRUE (VISCOSITY * RATE / PRESSURE)
#define STEPS_APART 200 /* a strain of 0.04 */

/* Noise with a standard deviation of 1, which forgets over a strain of `memory`. */
static double wander(gsl_rng *random, double last, double memory)
{
    const double kept = exp(-RATE * STEPS_APART / memory);
    return kept * last + gsl_ran_gaussian(random, sqrt(1 - kept * kept));
}

/* The pressure wanders by 20 %, the shear stress with half of that and by 10 % of its own, and both
 * jitter by 10 % from sample to sample. */
static void make_series(gsl_rng *random, double memory, CoreSample *samples, size_t count)
{
    double slow[4];
    for (size_t k = 0; k < LENGTH(slow); k++)
        slow[k] = gsl_ran_ugaussian(random);
    for (size_t t = 0; t < count; t++) {
        for (size_t k = 0; k < LENGTH(slow); k++)
            slow[k] = wander(random, slow[k], memory);
        samples[t] =
            (CoreSample){.step = (double)t * STEPS_APART,
                         .pressure = PRESSURE * (1 + 0.2 * slow[0] + gsl_ran_gaussian(random, 0.1)),
                         .tau = MU * PRESSURE *
                                (1 + 0.1 * slow[0] + 0.1 * slow[1] + gsl_ran_gaussian(random, 0.1)),
                         .shear_rate = RATE * (1 + 0.05 * slow[2]),
                         .phi = 0.58 + 0.002 * slow[3]};
    }
}

static bool covers(Measured measured, double truth, double freedom)
{
    return fabs(measured.value - truth) < series_student(0.95, freedom) * measured.error;
}

/* Of the trials, the shares whose 95 % intervals hold the truth. */
typedef struct {
    double mu, J, phi;
} Coverage;

enum { TRIALS = 1000 };

static void count_cover(CorePoint point, Coverage *coverage)
{
    coverage->mu += (double)covers(point.mu, MU, point.freedom) / TRIALS;
    coverage->J += (double)covers(point.J, J_TRUE, point.freedom) / TRIALS;
    coverage->phi += (double)covers(point.phi, 0.58, point.freedom) / TRIALS;
}

static void check_cover(const char *window, Coverage coverage, double least)
{
    print_message("    %s: mu %.3f, J %.3f, phi %.3f\n", window, coverage.mu, coverage.J,
                  coverage.phi);
    assert_true(fmin(fmin(coverage.mu, coverage.J), coverage.phi) > least);
    assert_true(fmax(fmax(coverage.mu, coverage.J), coverage.phi) < 0.985);
}

/* A search for the start-up sometimes cuts off a chance swing, which leaves too calm a rest. */
static void intervals_cover_whatever_the_memory(void **state)
{
    (void)state;
    const struct {
        double strain, memory;
    } cases[] = {{4, 0.05}, {4, 0.2}, {8, 0.2}, {8, 0.5}};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t c = 0; c < LENGTH(cases); c++) {
        const size_t count = (size_t)(cases[c].strain / (RATE * STEPS_APART));
        CoreSample *samples = memory_new(count, sizeof *samples);
        double mu[TRIALS], J[TRIALS], correlation = 0, drifting = 0;
        Coverage given = {0}, chosen = {0};
        for (int trial = 0; trial < TRIALS; trial++) {
            make_series(random, cases[c].memory, samples, count);
            const CorePoint point = point_of(samples, count, VISCOSITY);
            const size_t first = point_start_up(samples, count);
            count_cover(point, &given);
            count_cover(point_of(samples + first, count - first, VISCOSITY), &chosen);
            mu[trial] = point.mu.value, J[trial] = point.J.value;
            correlation += point.correlation / TRIALS;
            drifting += point.drifts;
        }
        print_message("strain %g, memory %g\n", cases[c].strain, cases[c].memory);
        check_cover("whole", given, 0.92);
        check_cover("after the start-up", chosen, 0.88);
        assert_near(correlation, gsl_stats_correlation(mu, 1, J, 1, TRIALS), 0.08);
        assert_true(drifting < 0.03 * TRIALS);
        free(samples);
    }
    gsl_rng_free(random);
}

/* The pressure starts at 0, and comes within its noise after a strain of 1.3. */
static void the_start_up_is_left_out(void **state)
{
    (void)state;
    enum { COUNT = 250, RUNS = 300 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    CoreSample samples[COUNT];
    double J = 0, strain = 0;
    for (int trial = 0; trial < RUNS; trial++) {
        make_series(random, 0.1, samples, COUNT);
        for (size_t t = 0; t < COUNT; t++)
            samples[t].pressure *= 1 - exp(-RATE * samples[t].step / 0.8);
        const size_t first = point_start_up(samples, COUNT);
        const CorePoint point = point_of(samples + first, COUNT - first, VISCOSITY);
        J += point.J.value / RUNS;
        strain += point.strain / RUNS;
    }
    assert_near(J / J_TRUE, 1, 0.025); /* 1.09 over all samples */
    assert_true(strain > 7);
    gsl_rng_free(random);
}

static void a_noisy_window_is_not_known_to_be_steady(void **state)
{
    (void)state;
    enum { COUNT = 200 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    CoreSample samples[COUNT];
    make_series(random, 0.05, samples, COUNT);
    assert_true(point_of(samples, COUNT, VISCOSITY).steady);
    for (size_t t = 0; t < COUNT; t++)
        samples[t].phi += 0.03 * cos(4 * M_PI * (double)t / COUNT);
    const CorePoint point = point_of(samples, COUNT, VISCOSITY);
    assert_false(point.steady || point.drifts);
    gsl_rng_free(random);
}

enum { ACROSS = 6, LAYERS = 10, GRAINS = ACROSS * ACROSS * LAYERS, PLANES = 140 };
#define DIAMETER 10.0
#define BOTTOM 20.0
#define GAP 100.0
#define PORE_PRESSURE 0.003

typedef enum { IN_DISORDER, IN_LAYERS, IN_CRYSTAL } Order;

/* What is wrong with a cell; all 0 for a sound one. */
typedef struct {
    double slip[WALL_COUNT]; /* of the core's range of speeds */
    bool banded;             /* the shear rate falls to 0 at the lower wall */
    Order order;
    bool sorted;
    double drift;         /* of the pressure, over the run */
    double more_pressure; /* than was aimed at, relative */
    double more_density;  /* than the fluid's */
    double overlap;       /* of two grains */
    double lift;          /* of the upper wall */
    size_t fewer_samples;
} Faults;

typedef struct {
    Faults faults;
    double width;
    Grain grains[GRAINS];
    SimulationSample sample;
} MadeUp;

enum { SAMPLES = 80 };

static double speed_at(const Faults *faults, double z)
{
    const double gap = GAP + faults->lift, s = fmin(fmax(z - BOTTOM, 0), gap) / gap;
    return RATE * gap * ((faults->banded ? s * s : s) - 0.5);
}

static bool touches(const MadeUp *cell, size_t index)
{
    const Grain *own = &cell->grains[index];
    for (const Grain *other = cell->grains; other < own; other++) {
        const Vec3 apart = vec3_sub(own->position, other->position);
        const Vec3 nearest = {remainder(apart.x, cell->width), remainder(apart.y, cell->width),
                              apart.z};
        if (vec3_norm(nearest) < (own->diameter + other->diameter) / 2)
            return true;
    }
    return false;
}

/* The crystal is cubic, and so loose in z that it has no layers a diameter apart. */
static void place_grains(MadeUp *cell, gsl_rng *random)
{
    const Faults *faults = &cell->faults;
    for (size_t i = 0; i < GRAINS; i++) {
        Grain *grain = &cell->grains[i];
        const size_t layer = i / ACROSS / ACROSS, row = i / ACROSS % ACROSS, column = i % ACROSS;
        const bool large = faults->sorted ? layer >= LAYERS / 2 : i % 2;
        *grain = grain_blank(), grain->id = (GrainId)i;
        grain->diameter = DIAMETER * (large ? 1 : 0.7);
        do {
            const double rise = faults->order == IN_LAYERS ? 0.5 : gsl_rng_uniform(random);
            grain->position =
                (Vec3){gsl_ran_flat(random, 0, cell->width), gsl_ran_flat(random, 0, cell->width),
                       BOTTOM + (GAP + faults->lift) / LAYERS * ((double)layer + rise)};
        } while (faults->order != IN_CRYSTAL && touches(cell, i));
        if (faults->order == IN_CRYSTAL) {
            grain->diameter = 0.99 * DIAMETER;
            grain->position = (Vec3){DIAMETER * (double)column, DIAMETER * (double)row,
                                     BOTTOM + DIAMETER * ((double)layer + (double)column / ACROSS)};
        }
    }
    if (faults->overlap > 0) {
        const Grain *first = &cell->grains[0];
        cell->grains[2].position = first->position;
        cell->grains[2].position.z -= (1 - faults->overlap) * first->diameter;
    }
    for (Grain *grain = cell->grains; grain < cell->grains + GRAINS; grain++) {
        const double z = grain->position.z;
        grain->velocity.x = speed_at(faults, z);
        grain->spin.y = speed_at(faults, z + 0.5) - speed_at(faults, z - 0.5);
    }
}

static bool read_sample(void *context, size_t index, SimulationSample *sample, Error *error)
{
    (void)error;
    MadeUp *cell = context;
    const Faults *faults = &cell->faults;
    const double pressure =
        PRESSURE * (1 + faults->more_pressure + faults->drift * ((double)index / SAMPLES - 0.5) +
                    0.02 * sin((double)(index * index)));
    *sample = cell->sample;
    sample->step = (int64_t)index * STEPS_APART;
    sample->wall_lift = faults->lift;
    for (size_t k = 0; k < PLANES; k++) {
        const double z = (double)k + 0.5, inside = z > BOTTOM && z < BOTTOM + GAP + faults->lift;
        sample->two_step_velocity[k] = speed_at(faults, z);
        sample->shear_fluid[k] = sample->shear_lubrication[k] = inside * 0.2 * MU * pressure;
        sample->shear_contact[k] = inside * 0.5 * MU * pressure;
        sample->shear_kinetic[k] = inside * 0.1 * MU * pressure;
        sample->normal_fluid[k] = PORE_PRESSURE + inside * 0.1 * pressure;
        sample->normal_lubrication[k] = sample->normal_kinetic[k] = inside * 0.1 * pressure;
        sample->normal_contact[k] = inside * 0.7 * pressure;
    }
    return true;
}

static Profiles profiles_of(Faults faults)
{
    static MadeUp cell;
    cell = (MadeUp){faults, ACROSS * DIAMETER * (faults.order == IN_CRYSTAL ? 1 : 1.3),
                    .sample = sample_create(PLANES)};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    place_grains(&cell, random);
    gsl_rng_free(random);
    const double speed = RATE * (GAP + faults.lift);
    const RunParameters parameters = {
        .setup.experiment = {.walls = {{.speed = -speed * (0.5 + faults.slip[WALL_FLOOR])},
                                       {.speed = speed * (0.5 + faults.slip[WALL_LID])}},
                             .rheometer = {.viscous_number = J_TRUE,
                                           .bottom = BOTTOM,
                                           .top = BOTTOM + GAP,
                                           .grain_size = DIAMETER}},
        .setup.model = {cell.width, cell.width, PLANES, .density_ratio = 1 + faults.more_density,
                        .viscosity = VISCOSITY},
        .diameter = DIAMETER};
    const Packing packing = {cell.width, cell.width, cell.grains, GRAINS};
    Profiles profiles;
    Error error;
    assert_true(reduce((SampleSource){"cell", &packing, &parameters, PLANES,
                                      SAMPLES - faults.fewer_samples, read_sample, &cell},
                       &(Reduction){NAN, NAN, NAN, NAN, .blocks = 10}, &profiles, &error));
    sample_free(&cell.sample);
    return profiles;
}

static void a_sound_cell_gives_what_was_put_in(void **state)
{
    (void)state;
    for (int lift = 0; lift <= 8; lift += 8) {
        Profiles p = profiles_of((Faults){.lift = lift});
        const double volume =
            GRAINS / 2.0 * (sphere_volume(DIAMETER) + sphere_volume(0.7 * DIAMETER));
        assert_near(p.core_distrust, 0, 0);
        assert_near(p.core_shear_rate / RATE, 1, 1e-9);
        assert_near(p.core_mu, MU, 1e-9);
        assert_near(p.core_J / J_TRUE, 1, 0.005);
        assert_near(p.core_eta_s * p.core_J, MU, 1e-9);
        assert_near(p.core_eta_n * p.core_J, 1, 1e-9);
        assert_near(p.core_phi * pow(1.3 * ACROSS * DIAMETER, 2) * (GAP + lift) / volume, 1, 0.015);
        assert_near(p.core_stokes, RATE * DIAMETER * DIAMETER / VISCOSITY, 1e-9);
        assert_near(p.core_start_up + p.core_strain, RATE * STEPS_APART * (SAMPLES - 1), 1e-9);
        assert_near(p.core_contact_share, 0.7, 1e-9);
        assert_near(p.core_z_to, BOTTOM + GAP + lift - DIAMETER, 1e-9);
        assert_near(p.core_slip, 0, 1e-3);
        assert_near(p.mu[PLANES / 2], MU, 1e-9);
        assert_near(p.J[PLANES / 2] / p.core_J, 1, 1e-9);
        const double of_beds[] = {p.weight,       p.shields,       p.bed_height,     p.phi_m,
                                  p.creep_length, p.grain_flux,    p.mobile_depth,   p.moving,
                                  p.total_weight, p.p[PLANES / 2], p.mu[(int)BOTTOM]};
        for (size_t k = 0; k < LENGTH(of_beds); k++)
            assert_true(isnan(of_beds[k]));
        profiles_free(&p);
    }
}

static void each_fault_is_found_and_no_other(void **state)
{
    (void)state;
    const struct {
        Faults faults;
        Distrust reason;
    } cases[] = {
        {{.slip[WALL_FLOOR] = 0.2}, DISTRUST_SLIP}, {{.slip[WALL_LID] = 0.2}, DISTRUST_SLIP},
        {{.banded = true}, DISTRUST_BAND},          {{.order = IN_LAYERS}, DISTRUST_ORDER},
        {{.order = IN_CRYSTAL}, DISTRUST_ORDER},    {{.sorted = true}, DISTRUST_SORTED},
        {{.fewer_samples = 30}, DISTRUST_SHORT},    {{.drift = 0.4}, DISTRUST_UNSTEADY},
        {{.more_pressure = 0.5}, DISTRUST_MISSED},  {{.more_pressure = -0.3}, DISTRUST_MISSED},
        {{.more_density = 4}, DISTRUST_INERTIA},    {{.overlap = 0.03}, DISTRUST_SOFT},
        {{.more_pressure = -1}, DISTRUST_UNLOADED}};
    for (size_t c = 0; c < LENGTH(cases); c++) {
        Profiles p = profiles_of(cases[c].faults);
        assert_int_equal(p.core_distrust, 1 << cases[c].reason);
        profiles_free(&p);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(intervals_cover_whatever_the_memory),
                                       cmocka_unit_test(the_start_up_is_left_out),
                                       cmocka_unit_test(a_noisy_window_is_not_known_to_be_steady),
                                       cmocka_unit_test(a_sound_cell_gives_what_was_put_in),
                                       cmocka_unit_test(each_fault_is_found_and_no_other)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
