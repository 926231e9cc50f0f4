#include "fluid/fluid.h"

#include "fluid/kernel.h"

#include <stdlib.h>

bool fluid_create(Fluid *fluid, Messages *messages, const Decomposition *domains,
                  Precision precision, double viscosity, NarrowGaps narrow_gaps, Error *error)
{
    *fluid = (Fluid){.rates = relaxation_of(viscosity),
                     .narrow_gaps = narrow_gaps,
                     .walls = {{.side = WALL_FLOOR}, {.side = WALL_LID}}};
    const Box box = domain_box(domains, messages->comm.rank);
    if (!field_create(&fluid->field, box.size, precision, error) ||
        !solid_mask_create(&fluid->mask, box.size, box.origin[2] == 0,
                           box.origin[2] + box.size[2] == domains->cells[2],
                           precision_lanes(precision), error))
        return false;
    int ranks[LATTICE_DIRECTIONS];
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        ranks[q] = domain_neighbour(domains, messages->comm.rank, LATTICE[q]);
    halo_create(&fluid->halo, &fluid->field, messages, ranks);
    return true;
}

void fluid_link(Fluid *fluid)
{
    links_free(&fluid->links);
    links_create(&fluid->links, &fluid->field, &fluid->mask, fluid->narrow_gaps);
}

void fluid_free(Fluid *fluid)
{
    field_free(&fluid->field);
    solid_mask_free(&fluid->mask);
    links_free(&fluid->links);
    halo_free(&fluid->halo);
    refill_free(&fluid->refill);
    free(fluid->obstacles.items);
    free(fluid->link_places.items);
}

void fluid_close_box(Fluid *fluid)
{
    halo_start(&fluid->halo, &fluid->field, &fluid->mask);
    if (fluid->mask.has_floor)
        wall_reflect(&fluid->field, fluid->walls[WALL_FLOOR]);
    if (fluid->mask.has_lid)
        wall_reflect(&fluid->field, fluid->walls[WALL_LID]);
}

void fluid_add_wall_forces(const Fluid *fluid, FixedSum floor[3], FixedSum lid[3])
{
    if (fluid->mask.has_floor)
        wall_add_force(&fluid->field, &fluid->mask, fluid->walls[WALL_FLOOR], floor);
    if (fluid->mask.has_lid)
        wall_add_force(&fluid->field, &fluid->mask, fluid->walls[WALL_LID], lid);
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
                if (solid_mask_at(&fluid->mask, cell) != FLUID)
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

bool fluid_blames_gap(const Fluid *fluid, Cell cell)
{
    return fluid->narrow_gaps == NARROW_GAPS_PAPER &&
           is_pinched(solid_mask_around(&fluid->mask, cell));
}

bool fluid_sweep(Fluid *fluid, const Sphere *spheres, size_t count, SweepLoads loads,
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

void fluid_change_mask(Fluid *fluid, const Sphere *spheres, const CellChange *changes, size_t count)
{
    CellChange *covered = memory_resize(NULL, 2 * count, sizeof *covered), *freed = covered + count;
    size_t covered_count = 0, freed_count = 0;
    for (size_t k = 0; k < count; k++)
        *(changes[k].after == FLUID ? &freed[freed_count++] : &covered[covered_count++]) =
            changes[k];
    links_cover_cells(&fluid->links, &fluid->field, &fluid->mask, covered, covered_count);
    refill_cells(&fluid->refill, &fluid->field, &fluid->mask, &fluid->halo, spheres, freed,
                 freed_count, fluid->rates, fluid->body_force);
    links_uncover_cells(&fluid->links, &fluid->field, &fluid->mask, freed, freed_count);
    free(covered);
}
