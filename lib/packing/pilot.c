#include "packing/pilot.h"

#include "grains/dem.h"
#include "packing/planes.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

enum { SUBSTEPS_BETWEEN_LOOKS = 20 }; /* at φ, and at the gas's temperature */

/* The finest grains of the gas go this part of their diameter in a collision's time. */
#define GAS_SPEED 0.02
enum { GAS_LOOKS = 1000, QUENCHES = 100 };

/* The strain in which the gap follows φ or P, and the most that ln(gap) changes in a unit strain.
 */
#define RESPONSE 0.4
#define FASTEST_STRETCH 0.15

typedef struct {
    Packing *packing;
    CellMeasures cell;
    Dem *dem;
    Grain *grains, *end;
} Pilot;

static Pilot pilot_start(Packing *packing, GrainModel model, double dt)
{
    Pilot pilot = {.packing = packing, .cell = cell_measure(packing)};
    model.lz = INFINITY;
    pilot.dem = dem_create(&model, dt, 0.1 * pilot.cell.fine, pilot.cell.fine / dt);
    dem_load(pilot.dem, packing->grains, NULL, packing->count, NULL, 0);
    pilot.grains = dem_grains(pilot.dem);
    pilot.end = pilot.grains + packing->count;
    return pilot;
}

static bool pilot_finish(Pilot *pilot, Error *error)
{
    Packing *packing = pilot->packing;
    for (size_t i = 0; i < packing->count; i++)
        packing->grains[i] =
            grain_placed_at(&packing->grains[i],
                            wrap_position(pilot->grains[i].position, packing->lx, packing->ly));
    const bool sound = !dem_runaway(pilot->dem);
    dem_destroy(pilot->dem);
    return sound || FAIL(error, "a grain was squeezed out of the cell as it was packed: take a "
                                "lower --softness or --phi");
}

static double gap_of(const Pilot *pilot)
{
    return pilot->cell.top - pilot->cell.bottom;
}

/* From 0 at the lower wall to 1 at the upper. */
static double place_in_gap(const Pilot *pilot, const Grain *grain)
{
    const double place = (grain->position.z - pilot->cell.bottom) / gap_of(pilot);
    return place < 0 ? 0 : place > 1 ? 1 : place;
}

static void stretch(Pilot *pilot, double share)
{
    const double rise = share * gap_of(pilot);
    for (Grain *grain = pilot->grains; grain < pilot->end; grain++)
        grain->position.z += rise * (grain_is_free(grain) ? place_in_gap(pilot, grain)
                                                          : grain->group == GROUP_UPPER_WALL);
    pilot->cell.top += rise;
}

static double core_phi(const Pilot *pilot)
{
    const double margin = fmin(1.5 * pilot->cell.size, gap_of(pilot) / 4);
    const double from = pilot->cell.bottom + margin, to = pilot->cell.top - margin;
    double volume = 0;
    for (const Grain *grain = pilot->grains; grain < pilot->end; grain++)
        volume += sphere_slice_volume(grain->diameter / 2, from - grain->position.z,
                                      to - grain->position.z);
    return volume / ((to - from) * pilot->packing->lx * pilot->packing->ly);
}

static double within(double value, double limit)
{
    return fmin(fmax(value, -limit), limit);
}

/* Gives the free grains the mean energy of a finest grain at `speed`. */
static void set_temperature(Pilot *pilot, double speed)
{
    double energy = 0, wanted = 0;
    for (const Grain *grain = pilot->grains; grain < pilot->end; grain++) {
        energy += sphere_volume(grain->diameter) * vec3_dot(grain->velocity, grain->velocity);
        wanted += grain_is_free(grain) * sphere_volume(pilot->cell.fine) * speed * speed;
    }
    for (Grain *grain = pilot->grains; energy > 0 && grain < pilot->end; grain++)
        grain->velocity = vec3_scale(sqrt(wanted / energy), grain->velocity);
}

bool pilot_shake(Packing *packing, double phi, gsl_rng *random, Error *error)
{
    const GrainModel gas = {.lx = packing->lx,
                            .ly = packing->ly,
                            .density_ratio = 1,
                            .restitution = 1,
                            .collision_time = 1};
    Pilot pilot = pilot_start(packing, gas, 0.1);
    const double speed = GAS_SPEED * pilot.cell.fine;
    for (Grain *grain = pilot.grains; grain < pilot.end; grain++) {
        double direction[3];
        gsl_ran_dir_3d(random, direction, direction + 1, direction + 2);
        grain->velocity = vec3_scale(grain_is_free(grain) / sqrt(sphere_volume(grain->diameter)),
                                     (Vec3){direction[0], direction[1], direction[2]});
    }
    for (int look = 0; look < GAS_LOOKS + QUENCHES; look++) {
        /* At the end the grains are stopped again and again, so that no overlap is left. */
        const bool shakes = look < GAS_LOOKS;
        set_temperature(&pilot, shakes ? speed : 0);
        const double share = shakes ? within(0.05 * (core_phi(&pilot) / phi - 1), 0.003) : 0;
        for (int k = 0; k < (shakes ? SUBSTEPS_BETWEEN_LOOKS : 2); k++) {
            stretch(&pilot, share / SUBSTEPS_BETWEEN_LOOKS);
            dem_substep(pilot.dem);
        }
    }
    return pilot_finish(&pilot, error);
}

/* A grain's drag over Stokes's. It stands for all that the lattice would resolve, and is set so
 * that the pilot finds the φ of the full run. It aims a run, and is no part of its result. */
static double hindrance(const PilotShear *shear)
{
    return 1 + 3 / (1 + 20 * shear->viscous_number);
}

/* The lower wall rests. Returns the mean pressure on the two. */
static double shear_substep(Pilot *pilot, const PilotShear *shear)
{
    const double speed = shear->shear_rate * gap_of(pilot), eta = shear->model.viscosity;
    const double drag = hindrance(shear) * 3 * M_PI * eta;
    for (Grain *grain = pilot->grains; grain < pilot->end; grain++) {
        if (!grain_is_free(grain)) {
            grain->velocity.x = grain->group == GROUP_UPPER_WALL ? speed : 0;
            continue;
        }
        const double d = grain->diameter;
        const Vec3 flow = {speed * place_in_gap(pilot, grain), 0, 0};
        const Vec3 turning = {0, shear->shear_rate / 2, 0};
        grain->fluid_force = vec3_scale(drag * d, vec3_sub(flow, grain->velocity));
        grain->fluid_torque = vec3_scale(M_PI * eta * d * d * d, vec3_sub(turning, grain->spin));
    }
    dem_substep(pilot->dem);
    double apart = 0;
    for (const Grain *grain = pilot->grains; grain < pilot->end; grain++)
        if (!grain_is_free(grain))
            apart += grain->group == GROUP_UPPER_WALL ? grain->force.z : -grain->force.z;
    return apart / (2 * pilot->packing->lx * pilot->packing->ly);
}

typedef struct {
    double pressure, phi;
} Look;

static Look shear_a_while(Pilot *pilot, const PilotShear *shear, double share)
{
    double pressure = 0;
    for (int k = 0; k < SUBSTEPS_BETWEEN_LOOKS; k++) {
        stretch(pilot, share / SUBSTEPS_BETWEEN_LOOKS);
        pressure += shear_substep(pilot, shear) / SUBSTEPS_BETWEEN_LOOKS;
    }
    return (Look){pressure, core_phi(pilot)};
}

/* Short enough for the collisions, and for the drag on the finest grains. */
static double substep_for(const PilotShear *shear, double fine)
{
    const GrainModel *model = &shear->model;
    const double drag_time = fine * fine / (fmax(18 * hindrance(shear), 60) * model->viscosity);
    return fmin(model->collision_time / substeps_in_damped_collision(model), drag_time / 8);
}

bool pilot_shear(Packing *packing, const PilotShear *shear, PilotResult *result, Error *error)
{
    const double dt = substep_for(shear, cell_measure(packing).fine);
    Pilot pilot = pilot_start(packing, shear->model, dt);
    const double strain_per_look = shear->shear_rate * dt * SUBSTEPS_BETWEEN_LOOKS;
    const double viscous_stress = shear->model.viscosity * shear->shear_rate;
    const double load = viscous_stress / shear->viscous_number, root = sqrt(shear->viscous_number);
    /* d ln φ/d ln P, if φ = φ_m/(1 + √J). */
    const double compliance = root / (2 * (1 + root));
    const bool holds_phi = !isnan(shear->phi);

    Look look = {0, core_phi(&pilot)}, sum = {0};
    double felt = 0; /* the pressure, smoothed over a strain of 0.1 */
    while ((holds_phi ? look.phi < shear->phi : felt < load) && !dem_runaway(pilot.dem)) {
        look = shear_a_while(&pilot, shear, -FASTEST_STRETCH * strain_per_look);
        felt += (look.pressure - felt) * strain_per_look / 0.1;
    }
    const size_t looks = (size_t)ceil(shear->strain / strain_per_look), counted = looks - looks / 2;
    double gap = 0;
    for (size_t k = 0; k < looks && !dem_runaway(pilot.dem); k++) {
        const double excess =
            holds_phi ? look.phi / shear->phi - 1 : compliance * (look.pressure / load - 1);
        look = shear_a_while(&pilot, shear,
                             within(excess / RESPONSE, 2 * FASTEST_STRETCH) * strain_per_look);
        if (k < looks / 2)
            continue;
        sum = (Look){sum.pressure + look.pressure, sum.phi + look.phi};
        gap += gap_of(&pilot) / (double)counted;
    }
    for (size_t left = (size_t)ceil(RESPONSE / strain_per_look); shear->ends_at_mean && left;
         left--)
        shear_a_while(&pilot, shear, (gap / gap_of(&pilot) - 1) / (double)left);
    *result = (PilotResult){viscous_stress * (double)counted / fmax(sum.pressure, 0),
                            sum.phi / (double)counted};
    return pilot_finish(&pilot, error);
}
