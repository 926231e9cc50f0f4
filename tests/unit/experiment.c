/* What an experiment says is what the step does, and what its files keep. */
#include "coupling/simulation.h"
#include "experiment/kinds.h"
#include "experiment/parameters.h"
#include "grains/dem.h"
#include "store/checksum.h"
#include "store/records.h"

#include "near.h"

static const GrainModel MODEL = {.lx = 32,
                                 .ly = 32,
                                 .lz = 64,
                                 .density_ratio = 1.5,
                                 .gravity = 1e-4,
                                 .restitution = 0.5,
                                 .friction = 0.3,
                                 .poisson = 0.22,
                                 .collision_time = 10,
                                 .viscosity = 0.1};

static void both_walls_shear_the_fluid(void **state)
{
    (void)state;
    enum { SIDE = 4, HEIGHT = 8 };
    const double floor_speed = -0.01, lid_speed = 0.02, rate = (lid_speed - floor_speed) / HEIGHT;
    SimulationSetup setup = {.model = MODEL,
                             .experiment.walls = {{.speed = floor_speed}, {.speed = lid_speed}},
                             .substeps = 1,
                             .precision = PRECISION_DOUBLE};
    setup.model.lx = setup.model.ly = SIDE;
    setup.model.lz = HEIGHT;
    const Communicator comm = comm_alone();
    Error error;
    bool stop = false;
    Simulation *simulation = simulation_create(&comm, &setup, &(SimulationState){0}, &error);
    while (simulation_step(simulation) < 1500)
        assert_true(simulation_advance(simulation, 4, &stop, &error));
    SimulationSample sample;
    simulation_sample(simulation, &sample);
    for (int z = 0; z < HEIGHT; z++)
        assert_near(sample.fluid_velocity[z], floor_speed + rate * (z + 0.5), 1e-8);
    assert_near(sample.floor_force.x, MODEL.viscosity * rate * SIDE * SIDE, 1e-8);
    assert_near(sample.lid_force.x, -MODEL.viscosity * rate * SIDE * SIDE, 1e-8);
    simulation_destroy(simulation);
}

/* Whatever the friction, since its angular momentum about the point of contact is kept. */
static void a_sphere_on_a_moving_floor_rolls_at_two_sevenths_of_its_speed(void **state)
{
    (void)state;
    GrainModel dry = MODEL;
    dry.viscosity = 0;
    const Experiment belt = {.walls[WALL_FLOOR].speed = 0.007};
    Dem *dem = dem_create(&dry, 0.1, 0.5, 1);
    dem_load(dem, &(Grain){.diameter = 10, .position = {5, 5, 5}}, NULL, 1, NULL, 0);
    dem_set_forcing(dem, experiment_forcing(&belt, 0));
    for (int substep = 0; substep < 10000; substep++)
        dem_substep(dem);
    assert_near(dem_grains(dem)->velocity.x, 0.002, 1e-6);
    dem_destroy(dem);
}

static void the_pace_changes_no_pure_number(void **state)
{
    (void)state;
    const RunParameters slow = {.setup = {.model = MODEL,
                                          .experiment = {.walls[WALL_LID].speed = 0.02,
                                                         .drive.gradient = 3e-6,
                                                         .bed_height = 30}},
                                .pace = 1,
                                .diameter = 10,
                                .si = {1e-4, 1e-5, 1000}};
    const RunParameters fast = parameters_at_pace(&slow, 3);
    const FlowNumbers before = parameters_numbers(&slow), after = parameters_numbers(&fast);
    assert_near(after.shields / before.shields, 1, 1e-12);
    assert_near(after.reynolds / before.reynolds, 1, 1e-12);
    assert_near(after.bulk_reynolds / before.bulk_reynolds, 1, 1e-12);
    const double shortening = parameters_t_ref(&slow) / parameters_t_ref(&fast);
    assert_near(shortening, 3, 1e-12);
    assert_near(slow.setup.model.collision_time / fast.setup.model.collision_time, 3, 1e-12);
    assert_near(fast.si.time / slow.si.time, 3, 1e-12);
    assert_near(fast.pace, 3, 0);
}

static void marked_grains_outlast_the_walls(void **state)
{
    (void)state;
    const Experiment experiment = {.fix_below = 10};
    Grain grains[] = {
        {.position.z = 5}, {.position.z = 15}, {.position.z = 25, .group = GROUP_FIXED}};
    experiment_build_walls(&experiment, grains, LENGTH(grains));
    assert_true(!grain_is_free(&grains[0]) && grain_is_free(&grains[1]) &&
                !grain_is_free(&grains[2]));
    experiment_release_walls(&experiment, grains, LENGTH(grains));
    assert_true(grain_is_free(&grains[0]) && grain_is_free(&grains[1]) &&
                !grain_is_free(&grains[2]));
}

/* Their checksums ran over these bytes, whatever fields a grain has gained since. */
static void a_grain_of_formats_1_to_3_keeps_its_checksum(void **state)
{
    (void)state;
    struct {
        int32_t id, fixed;
        double diameter;
        Vec3 vectors[9];
    } old = {7, 1, 9.5, {{0, 0, 0}}};
    Grain grain = {.id = 7, .group = GROUP_FIXED, .diameter = 9.5};
    Vec3 *const vectors[] = {&grain.position,     &grain.velocity,   &grain.spin,
                             &grain.force,        &grain.torque,     &grain.fluid_force,
                             &grain.fluid_torque, &grain.link_force, &grain.link_torque};
    for (int k = 0; k < 9; k++)
        *vectors[k] = old.vectors[k] = (Vec3){k + 0.1, k + 0.2, k + 0.3};
    for (int format = 1; format <= 3; format++) {
        const RecordLayout layout = grain_layout(format);
        assert_int_equal(records_checksum(5, &layout, &grain, 1),
                         checksum_chain(5, &old, sizeof old));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_walls_shear_the_fluid),
        cmocka_unit_test(a_sphere_on_a_moving_floor_rolls_at_two_sevenths_of_its_speed),
        cmocka_unit_test(the_pace_changes_no_pure_number),
        cmocka_unit_test(marked_grains_outlast_the_walls),
        cmocka_unit_test(a_grain_of_formats_1_to_3_keeps_its_checksum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
