/* What a moving surface does to the fluid: the cells that it frees, and the force on its links. */
#include "fluid/fluid.h"

#include "near.h"

enum { SIDE = 20 };
#define VISCOSITY 0.05

typedef struct {
    Messages messages;
    Decomposition domains;
    Fluid fluid;
} Cube;

static Cell cell_number(int number)
{
    return (Cell){number % SIDE, number / SIDE % SIDE, number / SIDE / SIDE};
}

/* Fills it with the flow u_i = middle.velocity_i + slope[i]·(x − x_middle), in equilibrium. */
static void cube_create(Cube *cube, Moments middle, const Vec3 slope[3])
{
    double costs[SIDE];
    for (int z = 0; z < SIDE; z++)
        costs[z] = 1;
    Error error;
    *cube = (Cube){.messages.comm = comm_alone()};
    assert_true(
        decomposition_choose((const int[]){SIDE, SIDE, SIDE}, costs, 1, &cube->domains, &error));
    assert_true(fluid_create(&cube->fluid, &cube->messages, &cube->domains, PRECISION_DOUBLE,
                             VISCOSITY, NARROW_GAPS_PAPER, &error));
    for (int number = 0; number < SIDE * SIDE * SIDE; number++) {
        const Cell cell = cell_number(number);
        const Vec3 x = {cell.x - SIDE / 2.0, cell.y - SIDE / 2.0, cell.z - SIDE / 2.0};
        const Vec3 change = {vec3_dot(slope[0], x), vec3_dot(slope[1], x), vec3_dot(slope[2], x)};
        double f[LATTICE_DIRECTIONS];
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            f[q] = equilibrium(q, (Moments){middle.density, vec3_add(middle.velocity, change)});
        field_set_cell(&cube->fluid.field, cell, f);
    }
    fluid_link(&cube->fluid);
}

static void cube_free(Cube *cube)
{
    fluid_free(&cube->fluid);
    decomposition_free(&cube->domains);
    messages_free(&cube->messages);
}

/* Chapman and Enskog: Σ f c c = δρ I/3 + u u − (ν + 1/6) (∇u + ∇uᵀ). */
static void freed_cell_has_the_density_and_the_stress_of_the_flow_around_it(void **state)
{
    (void)state;
    const Moments flow = {0.01, {0.02, -0.01, 0.005}};
    const Vec3 slope[3] = {{1e-3, 2e-3, -3e-3}, {5e-4, -4e-3, 1e-3}, {2e-3, 7e-4, 3e-3}};
    Cube cube;
    cube_create(&cube, flow, slope);
    const Cell freed = {SIDE / 2, SIDE / 2, SIDE / 2}, ahead = {freed.x + 1, freed.y, freed.z};
    const Sphere sphere = {freed, {-0.5, 0, 0}, 0.6, flow.velocity, {0, 0, 0}};
    fluid_change_mask(&cube.fluid, &sphere, (CellChange[]){{freed, FLUID, 0}, {ahead, FLUID, 0}},
                      2);
    fluid_change_mask(&cube.fluid, &sphere, &(CellChange){freed, 0, FLUID}, 1);

    const Moments found = fluid_moments(&cube.fluid, freed);
    assert_near(found.density, flow.density, 1e-15);
    assert_near(vec3_norm(vec3_sub(found.velocity, flow.velocity)), 0, 1e-15);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            double flux = 0;
            for (int q = 0; q < LATTICE_DIRECTIONS; q++)
                flux += field_leaving(&cube.fluid.field, freed, q) * LATTICE[q][i] * LATTICE[q][j];
            const double strain = vec3_at(slope[i], j) + vec3_at(slope[j], i);
            assert_near(flux,
                        (i == j) * flow.density / 3 +
                            vec3_at(flow.velocity, i) * vec3_at(flow.velocity, j) -
                            (VISCOSITY + 1.0 / 6) * strain,
                        1e-15);
        }
    cube_free(&cube);
}

/* Two spheres that hide a disc of each other's surface drift with a uniform stream. In their own
 * frame all is at rest, so they feel no force; a rule that depends on the frame gives u² × disc. */
static void spheres_that_drift_with_the_stream_feel_no_force(void **state)
{
    (void)state;
    enum { RADIUS = 5 };
    static CellChange covered[SIDE * SIDE * SIDE];
    const double speed = 0.05, disc = M_PI * (RADIUS * RADIUS - 2.5 * 2.5);
    for (int axis = 0; axis < 3; axis++) {
        const Cell along = {axis == 0, axis == 1, axis == 2};
        const Vec3 u = {speed * along.x, speed * along.y, speed * along.z};
        Sphere pair[2];
        for (int k = 0; k < 2; k++) {
            const int shift = 5 * k - 2;
            const Cell anchor = {9 + shift * along.x, 9 + shift * along.y, 9 + shift * along.z};
            pair[k] = (Sphere){anchor, {0.11, 0.23, 0.17}, RADIUS, u, {0, 0, 0}};
        }
        size_t count = 0;
        for (int number = 0; number < SIDE * SIDE * SIDE; number++) {
            const Cell cell = cell_number(number);
            const double first = vec3_norm(sphere_to_cell(&pair[0], cell));
            const double second = vec3_norm(sphere_to_cell(&pair[1], cell));
            if (fmin(first, second) < RADIUS)
                covered[count++] = (CellChange){cell, FLUID, second < first};
        }
        Cube cube;
        cube_create(&cube, (Moments){0, u}, (const Vec3[3]){{0, 0, 0}});
        fluid_change_mask(&cube.fluid, pair, covered, count);
        FixedLoad loads[2];
        Cell unstable;
        fluid_close_box(&cube.fluid);
        assert_true(fluid_sweep(&cube.fluid, pair, 2, (SweepLoads){loads, NULL}, &unstable));
        for (int k = 0; k < 2; k++)
            assert_near(vec3_norm(fixed_load_vector(loads[k].parts)), 0,
                        0.01 * speed * speed * disc);
        cube_free(&cube);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(freed_cell_has_the_density_and_the_stress_of_the_flow_around_it),
        cmocka_unit_test(spheres_that_drift_with_the_stream_feel_no_force)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
