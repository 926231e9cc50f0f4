#include "fluid/fluid.h"

#include "fluid/kernel.h"
#include "fluid/walls.h"

#include <stdlib.h>

bool fluid_create(Fluid *fluid, Post *post, const Layout *layout, Precision precision,
                  double viscosity, double lid_speed, Error *error)
{
    *fluid = (Fluid){.rates = relaxation_of(viscosity), .lid_speed = lid_speed};
    const Box box = layout_box(layout, post->team.rank);
    if (!field_create(&fluid->field, box.size, precision, error) ||
        !cover_create(&fluid->cover, box.size, box.origin[2] == 0,
                      box.origin[2] + box.size[2] == layout->cells[2], precision_lanes(precision),
                      error))
        return false;
    int ranks[LATTICE_DIRECTIONS];
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        ranks[q] = layout_neighbour(layout, post->team.rank, LATTICE[q]);
    halo_create(&fluid->halo, &fluid->field, post, ranks);
    return true;
}

void fluid_link(Fluid *fluid)
{
    links_free(&fluid->links);
    links_create(&fluid->links, &fluid->field, &fluid->cover);
}

void fluid_free(Fluid *fluid)
{
    field_free(&fluid->field);
    cover_free(&fluid->cover);
    links_free(&fluid->links);
    halo_free(&fluid->halo);
    refill_free(&fluid->refill);
    free(fluid->obstacles.items);
    free(fluid->link_places.items);
}

void fluid_close_box(Fluid *fluid)
{
    halo_start(&fluid->halo, &fluid->field);
    if (fluid->cover.has_floor)
        wall_reflect(&fluid->field, WALL_FLOOR, 0);
    if (fluid->cover.has_lid)
        wall_reflect(&fluid->field, WALL_LID, fluid->lid_speed);
    halo_finish(&fluid->halo, &fluid->field);
}

/* The first fluid cell that is not finite, or else the fastest. */
static Cell unstable_cell(const Fluid *fluid)
{
    const int *size = fluid->field.size;
    Cell fastest = {0};
    double most = 0;
    for (int z = 0; z < size[2]; z++) {
        for (int y = 0; y < size[1]; y++) {
            for (int x = 0; x < size[0]; x++) {
                const Cell cell = {x, y, z};
                if (cover_at(&fluid->cover, cell) != FLUID)
                    continue;
                const double speed = vec3_norm(field_moments(&fluid->field, cell).velocity);
                if (!isfinite(speed))
                    return cell;
                fastest = speed > most ? cell : fastest;
                most = fmax(most, speed);
            }
        }
    }
    return fastest;
}

bool fluid_sweep(Fluid *fluid, const Sphere *spheres, size_t count, FixedLoad *loads,
                 Cell *unstable)
{
    const bool stable = fluid->field.precision == PRECISION_SINGLE
                            ? kernel_sweep_single(fluid, spheres, count, loads)
                            : kernel_sweep_double(fluid, spheres, count, loads);
    field_stream(&fluid->field);
    if (!stable)
        *unstable = unstable_cell(fluid);
    return stable;
}

void fluid_change_cover(Fluid *fluid, const Sphere *spheres, const CellChange *changes,
                        size_t count)
{
    CellChange *freed = memory_resize(NULL, count, sizeof *freed);
    size_t freed_count = 0;
    for (size_t k = 0; k < count; k++) {
        if (changes[k].after == FLUID)
            freed[freed_count++] = changes[k];
        else
            links_change_cell(&fluid->links, &fluid->field, &fluid->cover, changes[k]);
    }
    refill_cells(&fluid->refill, &fluid->field, &fluid->cover, &fluid->halo, spheres, freed,
                 freed_count, fluid->rates);
    for (size_t k = 0; k < freed_count; k++)
        links_change_cell(&fluid->links, &fluid->field, &fluid->cover, freed[k]);
    free(freed);
}

void fluid_add_density(Fluid *fluid, double density)
{
    field_add_density(&fluid->field, density);
    links_add_density(&fluid->links, &fluid->field, density);
}
