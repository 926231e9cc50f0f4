/* A rheometer's speeds, viscosity and stiffness, from its sizes and its J. */
#include "experiment/kinds.h"
#include "experiment/rheometer.h"
#include "setup/cell.h"
#include "setup/limits.h"

typedef enum { HOLD_PRESSURE, HOLD_VOLUME } Hold;

#define USUAL_WALL_SPEED 0.06
#define USUAL_STOKES 0.5

/* A lattice that relaxes more slowly is less accurate, and lets grains of 5 cells spin up. */
#define HIGHEST_VISCOSITY 0.8

/* The lattice's fluid has a bulk modulus of 1/3, and must not give under the grains. */
#define MOST_PRESSURE 0.1

/* How far J may be from the one that the grains were packed for, and φ. */
#define J_TOLERANCE 0.3
#define PHI_TOLERANCE 0.002

/* Its dashpot keeps stiff contacts from ringing, alike for every collision time: see
 * RINGING_COLLISION_TIME. At a Stokes number of 1 no grain rebounds whatever it is. */
#define USUAL_RESTITUTION 0.5

static bool is_packed_for(const Settings *settings, double viscous_number)
{
    return !(fabs(log(viscous_number / settings_number(settings, "packed-j"))) > J_TOLERANCE);
}

static bool holds_pressure(const Settings *settings)
{
    return settings_choice(settings, "hold") == HOLD_PRESSURE && !settings_given(settings, "phi");
}

bool cell_aim(const Settings *settings, double *viscous_number, Error *error)
{
    const double packed = settings_number(settings, "packed-j"),
                 packed_phi = settings_number(settings, "packed-phi");
    const double phi = settings_number(settings, "phi");
    if (fabs(phi - packed_phi) > PHI_TOLERANCE)
        return FAIL_USAGE(error, "the grains are packed to a phi of %.3f: give --phi %g to bedgen",
                          packed_phi, phi);
    *viscous_number = isnan(phi) ? settings_number(settings, "viscous-number") : packed;
    if (isnan(*viscous_number))
        return FAIL_USAGE(error, "the grains are not packed for a rheometer: give --phi to bedgen");
    return holds_pressure(settings) || is_packed_for(settings, *viscous_number) ||
           FAIL_USAGE(error,
                      "--hold volume would keep the J of %.3g that the grains are packed for: give "
                      "--viscous-number %g to bedgen",
                      packed, *viscous_number);
}

/* The fluid's inertia counts against P as St J does, so the Stokes number falls at a high J. */
static double stokes_number(const Settings *settings, double viscous_number)
{
    const double given = settings_number(settings, "stokes");
    return isnan(given) ? USUAL_STOKES / (1 + 10 * fmin(viscous_number, 1)) : given;
}

/* St = γ̇ D²/ν and P = ν γ̇/J. */
static double usual_wall_speed(const Settings *settings, CellMeasures cell, double viscous_number)
{
    const double most_stress = MOST_PRESSURE * viscous_number;
    const double stokes = stokes_number(settings, viscous_number);
    const double rate = settings_given(settings, "viscosity")
                            ? most_stress / settings_number(settings, "viscosity")
                            : fmin(sqrt(most_stress * stokes) / cell.size,
                                   HIGHEST_VISCOSITY * stokes / (cell.size * cell.size));
    return fmin(USUAL_WALL_SPEED, rate * (cell.top - cell.bottom) / 2);
}

/* The softness is σ D/k, with the stiffness k = π² m/(2 T_c²) between two of the finest grains. It
 * is about their overlap, over their diameter, under a force of σ D d. Near jamming the stress σ is
 * P. At a higher J fewer contacts bear it, and a larger shear stress besides. */
static double collision_time(const Settings *settings, CellMeasures cell,
                             const SimulationSetup *setup)
{
    const double J = setup->experiment.rheometer.viscous_number;
    const double stress = rheometer_pressure(setup) * (1 + 3 * sqrt(J) + J);
    const double stiffness = stress * cell.size / settings_number(settings, "softness");
    return M_PI * sqrt(sphere_volume(cell.fine) / (2 * stiffness));
}

bool cell_flow_derive(const Settings *settings, CellMeasures cell, double viscous_number,
                      RunParameters *parameters, Error *error)
{
    SimulationSetup *setup = &parameters->setup;
    GrainModel *model = &setup->model;
    const double speed = settings_given(settings, "wall-speed")
                             ? settings_number(settings, "wall-speed")
                             : usual_wall_speed(settings, cell, viscous_number);
    if (speed == 0)
        return FAIL_USAGE(error, "--wall-speed 0 would not shear the rheometer");
    setup->experiment =
        (Experiment){.walls = {[WALL_FLOOR].speed = -speed, [WALL_LID].speed = speed},
                     .rheometer = {viscous_number, 0, cell.bottom, cell.top, cell.size}};
    const double rate = RHEOMETER.scales(setup).shear_rate;
    model->lz = cell.lz;
    model->density_ratio = 1;
    model->gravity = 0;
    model->viscosity = settings_given(settings, "viscosity")
                           ? settings_number(settings, "viscosity")
                           : rate * cell.size * cell.size / stokes_number(settings, viscous_number);
    if (!settings_given(settings, "restitution"))
        model->restitution = USUAL_RESTITUTION;
    const double given = settings_length(settings, "collision-time", parameters->diameter);
    model->collision_time = settings_given(settings, "collision-time") && !isnan(given)
                                ? given
                                : collision_time(settings, cell, setup);
    if (holds_pressure(settings))
        setup->experiment.rheometer.load = rheometer_pressure(setup);
    return viscosity_is_in_reach(model->viscosity) ||
           FAIL_USAGE(error,
                      "the viscosity comes to %.3g, outside 1e-9 to 100: change --stokes or "
                      "--wall-speed",
                      model->viscosity);
}

/* Soft grains never stop the walls, so a jam shows as a pressure far above that which their
 * stiffness was chosen for. A dilute cell has next to none to compare with. */
bool cell_check_flow(const SimulationSetup *setup, const SimulationSample *sample, Error *error)
{
    const Rheometer *cell = &setup->experiment.rheometer;
    if (!experiment_kind(&setup->experiment)->is_rheometer || cell->load > 0)
        return true;
    const double pressure = sample->wall_load / (setup->model.lx * setup->model.ly);
    const double viscous_stress = rheometer_pressure(setup) * cell->viscous_number;
    const double lowest = fmax(CELL_LOWEST_J / 3, fmin(cell->viscous_number, 1e-2) / 30);
    return pressure * lowest < viscous_stress ||
           FAIL(error,
                "the cell has jammed at step %lld: its J fell to %.2g, from the %.2g that it was "
                "packed for; lower --phi, or hold the pressure with --viscous-number",
                (long long)sample->step, viscous_stress / pressure, cell->viscous_number);
}
