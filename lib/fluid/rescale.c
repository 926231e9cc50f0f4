/* At a fixed product of the two relaxation times, steady slow flows are similar cell by cell
 * (d'Humières and Ginzburg 2009): what a collision changes in the even part of the populations goes
 * as the speed, and in the odd part as the pressure. That change cannot be read from what has
 * collided, which at ω = 1 is bare equilibrium. So the fluid first streams without colliding. */
#include "fluid/rescale.h"

#include <stdlib.h>

typedef struct {
    double speed, stress; /* new over old */
    Relaxation old, new;
    double push; /* half the old body force, scaled, and half the new: see fluid_moments() */
} Similarity;

typedef void CellRule(const Similarity *similar, Moments moments, double f[LATTICE_DIRECTIONS]);

static void apply_to_cells(Fluid *fluid, const Similarity *similar, CellRule *rule)
{
    Field *field = &fluid->field;
    for (int z = 0; z < field->size[2]; z++) {
        for (int y = 0; y < field->size[1]; y++) {
            for (int x = 0; x < field->size[0]; x++) {
                const Cell cell = {x, y, z};
                if (solid_mask_at(&fluid->mask, cell) != FLUID)
                    continue;
                double f[LATTICE_DIRECTIONS];
                for (int q = 0; q < LATTICE_DIRECTIONS; q++)
                    f[q] = field_leaving(field, cell, q);
                rule(similar, field_moments(field, cell), f);
                field_set_cell(field, cell, f);
            }
        }
    }
    fluid_link(fluid);
}

/* Streaming and the boundaries are linear, so they then work with the new speeds of the walls. */
static void match_speed(const Similarity *similar, Moments moments, double f[LATTICE_DIRECTIONS])
{
    (void)moments;
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        f[q] *= similar->speed;
}

static void collide_anew(const Similarity *similar, Moments moments, double f[LATTICE_DIRECTIONS])
{
    const double speed = similar->speed, stress = similar->stress;
    const Moments old = {moments.density / speed, vec3_scale(1 / speed, moments.velocity)};
    const Moments new = {stress * old.density,
                         vec3_add(moments.velocity, (Vec3){similar->push, 0, 0})};
    double departure[LATTICE_DIRECTIONS]; /* from the old equilibrium */
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        departure[q] = f[q] / speed - equilibrium(q, old);
    const double even_kept = speed * similar->old.even * (1 / similar->new.even - 1);
    const double odd_kept = stress * similar->old.odd * (1 / similar->new.odd - 1);
    for (int q = 0; q < LATTICE_DIRECTIONS; q++) {
        const double forth = departure[q], back = departure[opposite(q)];
        f[q] = equilibrium(q, new) + even_kept * (forth + back) / 2 + odd_kept * (forth - back) / 2;
    }
}

void fluid_rescale(Fluid *fluid, const Sphere *spheres, size_t count, Rescaling rescaling)
{
    const double body_force = fluid->body_force;
    const Similarity similar = {rescaling.speed, rescaling.stress,
                                relaxation_of(rescaling.old_viscosity), fluid->rates,
                                (rescaling.speed * rescaling.old_body_force + body_force) / 2};
    apply_to_cells(fluid, &similar, match_speed);

    FixedLoad *loads = memory_new(count, sizeof *loads);
    Cell unstable; /* the next step would report it */
    fluid->rates = (Relaxation){0, 0};
    fluid->body_force = 0;
    fluid_close_box(fluid);
    fluid_sweep(fluid, spheres, count, (SweepLoads){.on_spheres = loads}, &unstable);
    fluid->rates = similar.new;
    fluid->body_force = body_force;
    free(loads);

    apply_to_cells(fluid, &similar, collide_anew);
}
