/* How fast noise grows in the fluid among fixed spheres, by the solver's own sweep. The noise is so
 * small that the step is linear. The outermost cells of the box swallow what reaches them, so that
 * a small box can stand for a piece of a large bed. */
#ifndef SHEARBED_TESTS_GROWTH_H
#define SHEARBED_TESTS_GROWTH_H

#include "coupling/surface_cells.h"
#include "fluid/fluid.h"

#include <gsl/gsl_rng.h>
#include <stdlib.h>

typedef struct {
    Vec3 centre;
    double radius;
} Ball;

typedef struct {
    int side;
    bool has_floor; /* then the lowest cells are like any others */
    const Ball *balls;
    size_t count;
} Window;

typedef struct {
    Window window;
    Messages messages;
    Decomposition domains;
    Fluid fluid;
    Sphere *spheres;
    FixedLoad *loads;
    double *energies; /* of each cell, in units of the first noise's */
} Trial;

#define NOISE 1e-12

static Cell cell_number(int side, int number)
{
    return (Cell){number % side, number / side % side, number / side / side};
}

static void cover_cells(Trial *trial, SphereIndex index)
{
    const Ball *ball = &trial->window.balls[index];
    const Vec3 whole = {floor(ball->centre.x), floor(ball->centre.y), floor(ball->centre.z)};
    const Sphere sphere = trial->spheres[index] =
        (Sphere){{(int)whole.x, (int)whole.y, (int)whole.z},
                 vec3_sub((Vec3){0.5, 0.5, 0.5}, vec3_sub(ball->centre, whole)),
                 .radius = ball->radius};
    const int last = trial->window.side - 1;
    const CellRange range =
        range_around(&sphere, ball->radius, (CellRange){{0}, {last, last, last}});
    for (int z = range.low.z; z <= range.high.z; z++)
        for (int y = range.low.y; y <= range.high.y; y++)
            for (int x = range.low.x; x <= range.high.x; x++)
                if (sphere_holds(&sphere, (Cell){x, y, z}) &&
                    solid_mask_at(&trial->fluid.mask, (Cell){x, y, z}) == FLUID)
                    solid_mask_set(&trial->fluid.mask, (Cell){x, y, z}, index);
}

static void trial_start(Trial *trial, double viscosity, NarrowGaps rule, gsl_rng *random)
{
    const int side = trial->window.side, cells = side * side * side;
    double *costs = memory_new((size_t)side, sizeof *costs);
    Error error;
    trial->messages.comm = comm_alone();
    if (!decomposition_choose((const int[]){side, side, side}, costs, 1, &trial->domains, &error) ||
        !fluid_create(&trial->fluid, &trial->messages, &trial->domains, PRECISION_DOUBLE, viscosity,
                      rule, &error))
        abort();
    free(costs);
    trial->spheres = memory_new(trial->window.count, sizeof(Sphere));
    trial->loads = memory_new(trial->window.count, sizeof(FixedLoad));
    trial->energies = memory_new((size_t)cells, sizeof(double));
    for (size_t i = 0; i < trial->window.count; i++)
        cover_cells(trial, (SphereIndex)i);
    for (int number = 0; number < cells; number++) {
        double noise[LATTICE_DIRECTIONS];
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            noise[q] = NOISE * (2 * gsl_rng_uniform(random) - 1);
        field_set_cell(&trial->fluid.field, cell_number(side, number), noise);
    }
    fluid_link(&trial->fluid);
}

static void trial_free(Trial *trial)
{
    fluid_free(&trial->fluid);
    decomposition_free(&trial->domains);
    messages_free(&trial->messages);
    free(trial->spheres);
    free(trial->loads);
    free(trial->energies);
}

static bool row_swallows(const Window *window, int y, int z)
{
    return y == 0 || y == window->side - 1 || z == window->side - 1 ||
           (z == 0 && !window->has_floor);
}

static void trial_step(Trial *trial)
{
    Field *field = &trial->fluid.field;
    const int side = trial->window.side;
    for (int z = 0; z < side; z++) {
        for (int y = 0; y < side; y++) {
            const ptrdiff_t row = field_index(field, (Cell){0, y, z});
            const int stride = row_swallows(&trial->window, y, z) ? 1 : side - 1;
            for (int q = 0; q < LATTICE_DIRECTIONS; q++)
                for (int x = 0; x < side; x += stride)
                    ((double *)field->values)[row + field->leaving[q] + x] = 0;
        }
    }
    Cell unstable;
    fluid_close_box(&trial->fluid);
    fluid_sweep(&trial->fluid, trial->spheres, trial->window.count,
                (SweepLoads){.on_spheres = trial->loads}, &unstable);
}

/* Measures the energies anew. Returns the largest; *rising tells if any that counts has risen. */
static double trial_survey(Trial *trial, bool *rising)
{
    const int side = trial->window.side;
    double largest = 0;
    *rising = false;
    for (int number = 0; number < side * side * side; number++) {
        const Cell cell = cell_number(side, number);
        if (cell.x == 0 || cell.x == side - 1 || row_swallows(&trial->window, cell.y, cell.z) ||
            solid_mask_at(&trial->fluid.mask, cell) != FLUID)
            continue;
        double energy = 0;
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            energy += pow(field_leaving(&trial->fluid.field, cell, q) / NOISE, 2);
        energy = isnan(energy) ? INFINITY : energy;
        *rising |= energy > 1e-8 && energy > 1.01 * trial->energies[number];
        trial->energies[number] = energy;
        largest = fmax(largest, energy);
    }
    return largest;
}

/* The growth of the amplitude in a step, or 0. The time is doubled again and again while any cell's
 * energy rises. Noise has grown once it is a hundred times as large, or if at `most_steps` the
 * largest energy has doubled with the time. */
static double growth_rate(Window window, double viscosity, NarrowGaps rule, int most_steps,
                          gsl_rng *random)
{
    enum { FIRST_LOOK = 200 };
    Trial trial = {.window = window};
    trial_start(&trial, viscosity, rule, random);
    double rate = 0, energy = 0;
    bool rising = true;
    for (int step = 0, span = FIRST_LOOK; rate == 0 && rising && step < most_steps; span = step) {
        for (int k = 0; k < span; k++)
            trial_step(&trial);
        step += span;
        const double before = energy;
        energy = trial_survey(&trial, &rising);
        if (!(energy < 1e4) || (step >= most_steps && energy > 2 * before))
            rate = isfinite(energy) ? log(energy / before) / (2 * span) : INFINITY;
    }
    trial_free(&trial);
    return rate;
}

#endif
