/* The fluid against exact solutions. */
#include "base/memory.h"
#include "coupling/simulation.h"
#include "near.h"

static Simulation *start(const SimulationSetup *setup, Grain *grains, size_t count)
{
    const Communicator comm = comm_alone();
    Error error;
    Simulation *simulation = simulation_create(
        &comm, setup, &(SimulationState){.grains = grains, .grain_count = count}, &error);
    assert_non_null(simulation);
    return simulation;
}

static SimulationSample run_to(Simulation *simulation, int64_t step)
{
    Error error;
    bool stop = false;
    while (simulation_step(simulation) < step)
        assert_true(
            simulation_advance(simulation, step - simulation_step(simulation), &stop, &error));
    SimulationSample sample;
    simulation_sample(simulation, &sample);
    return sample;
}

static SimulationSetup channel(int lx, int ly, int lz, Precision precision)
{
    return (SimulationSetup){.model = {.lx = lx,
                                       .ly = ly,
                                       .lz = lz,
                                       .density_ratio = 1.5,
                                       .restitution = 0.97,
                                       .collision_time = 40,
                                       .viscosity = 0.1},
                             .experiment.walls[WALL_LID].speed = 0.02,
                             .substeps = 10,
                             .precision = precision};
}

/* u/U for a lid that starts at t = 0, with height = z/H and time = ν t/H², as a Fourier series. */
static double start_up(double height, double time)
{
    double u = height;
    for (int n = 1; n < 200; n++)
        u -= 2 / (n * M_PI) * exp(-n * n * M_PI * M_PI * time) * sin(n * M_PI * (1 - height));
    return u;
}

static double start_up_error(int lz, Precision precision)
{
    SimulationSetup setup = channel(5, 3, lz, precision);
    setup.experiment.bed_height = lz - 0.25; /* above the last cell's centre: all is at rest */
    Simulation *simulation = start(&setup, NULL, 0);
    const SimulationSample sample = run_to(simulation, lz * lz / 2);
    double error = 0;
    for (int z = 0; z < lz; z++)
        error = fmax(error, fabs(sample.fluid_velocity[z] / 0.02 - start_up((z + 0.5) / lz, 0.05)));
    simulation_destroy(simulation);
    return error;
}

static void couette_flow_starts_up_to_second_order(void **state)
{
    (void)state;
    for (Precision precision = PRECISION_SINGLE; precision <= PRECISION_DOUBLE; precision++) {
        const double coarse = start_up_error(20, precision), fine = start_up_error(40, precision);
        assert_near(fine, 0, 1.0 / (40 * 40));
        assert_near(coarse / fine, 4, 0.3);
    }
}

static void steady_shear_is_exact_in_any_box(void **state)
{
    (void)state;
    static const int SIDES[][2] = {{2, 2}, {7, 5}, {16, 33}, {17, 4}, {67, 9}, {300, 3}, {1100, 2}};
    for (size_t k = 0; k < 2 * LENGTH(SIDES); k++) {
        const SimulationSetup setup =
            channel(SIDES[k / 2][0], SIDES[k / 2][1], 8, (Precision)(k % 2));
        const double tolerance = setup.precision == PRECISION_SINGLE ? 1e-5 : 1e-10;
        Simulation *simulation = start(&setup, NULL, 0);
        const SimulationSample sample = run_to(simulation, 1500);
        for (int z = 0; z < 8; z++)
            assert_near(sample.fluid_velocity[z] / 0.02, (z + 0.5) / 8, tolerance);
        const double drag = 0.1 * 0.02 / 8 * setup.model.lx * setup.model.ly;
        assert_near(sample.floor_force.x / drag, 1, 100 * tolerance);
        assert_near(sample.lid_force.x / drag, -1, 100 * tolerance);
        simulation_destroy(simulation);
    }
}

/* Midway between the walls it moves with U/2 by symmetry, and far from them spins with γ̇/2. */
static void free_sphere_follows_the_shear(void **state)
{
    (void)state;
    const SimulationSetup setup = channel(37, 35, 40, PRECISION_SINGLE);
    Grain grain = {.diameter = 8, .position = {10, 10, 20}};
    Simulation *simulation = start(&setup, &grain, 1);
    const SimulationSample sample = run_to(simulation, 5000);
    assert_near(sample.grains[0].velocity.x / 0.01, 1, 0.01);
    assert_near(sample.grains[0].spin.y / (0.02 / 40 / 2), 1, 0.03);
    simulation_destroy(simulation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(couette_flow_starts_up_to_second_order),
                                       cmocka_unit_test(steady_shear_is_exact_in_any_box),
                                       cmocka_unit_test(free_sphere_follows_the_shear)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
