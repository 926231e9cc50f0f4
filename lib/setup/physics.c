#include "setup/physics.h"

#include "base/number.h"
#include "experiment/kinds.h"
#include "grains/dem.h"
#include "setup/bed_flow.h"
#include "setup/cell.h"
#include "setup/limits.h"

#define SHORTEST_PERIOD 20.0
#define MOST_SUBSTEPS 1e5

/* A period in seconds is a physical time, so longer steps make it fewer. */
static bool derive_period(const Settings *settings, RunParameters *parameters, Error *error)
{
    const bool in_seconds = settings_given(settings, "si-period");
    const char *option = in_seconds ? "si-period" : "period";
    const double period = in_seconds
                              ? round(settings_number(settings, option) / parameters->si.time)
                              : settings_number(settings, option);
    if (isnan(period))
        return true;
    if (period < SHORTEST_PERIOD)
        return FAIL_USAGE(
            error, "--%s: the lattice cannot follow a period of %.0f steps; the shortest is %g",
            option, period, SHORTEST_PERIOD);
    parameters->setup.experiment.drive.period = period;
    return flow_scales(&parameters->setup).speed > 0 ||
           FAIL_USAGE(error,
                      "--%s has nothing to oscillate: give a --wall-speed or a --pressure-gradient",
                      option);
}

/* Only a gradient that is given can be too strong: one that is derived makes a slower flow than the
 * lid that it stands for. */
static bool check_gradient(const RunParameters *parameters, double highest_fixed, Error *error)
{
    const double speed =
        apparatus_of(&parameters->setup)->peak_speed(&parameters->setup, highest_fixed);
    return speed <= FASTEST_FLOW * (1 + 1e-12) ||
           FAIL_USAGE(error,
                      "--pressure-gradient %g would drive the fluid to %.3g cells per step, and "
                      "the limit is %g: lower it, or raise the viscosity",
                      parameters->setup.experiment.drive.gradient, speed, FASTEST_FLOW);
}

/* A grain's weight closes its contacts by a part of d that goes as g (1 − 1/ρ_p) T_c²/d. */
static bool derive_collision_time(RunParameters *parameters, Error *error)
{
    const double papers = 6.36e-6 * (1 - 1 / 1.5) * 80 * 80 / 20;
    GrainModel *model = &parameters->setup.model;
    const double sinking = model->gravity * fabs(1 - 1 / model->density_ratio);
    model->collision_time = sqrt(papers * parameters->diameter / sinking);
    return (isfinite(model->collision_time) && model->collision_time > 0) ||
           FAIL_USAGE(error, "--collision-time auto needs grains that have weight: give a number");
}

static bool derive_static_friction(const Settings *settings, GrainModel *model, Error *error)
{
    const double given = settings_number(settings, "static-friction");
    model->static_friction = isnan(given) ? model->friction : given;
    return model->static_friction >= model->friction ||
           FAIL_USAGE(
               error,
               "--static-friction %g is below the sliding --friction %g: it must be at least that",
               given, model->friction);
}

double physics_bed_height(const Settings *settings, BedMeasures bed)
{
    const double given = settings_length(settings, "bed-height", bed.diameter);
    return isnan(given) ? bed.height : given;
}

bool physics_of_grains(const Settings *settings, BedMeasures bed, RunParameters *parameters,
                       Error *error)
{
    *parameters = (RunParameters){
        .setup = {.model = {.lx = bed.lx,
                            .ly = bed.ly,
                            .restitution = settings_number(settings, "restitution"),
                            .friction = settings_number(settings, "friction"),
                            .poisson = settings_number(settings, "poisson"),
                            .min_gap = (MinGapRule)settings_choice(settings, "min-gap")},
                  .narrow_gaps = (NarrowGaps)settings_choice(settings, "narrow-gaps")},
        .pace = 1,
        .diameter = bed.diameter,
        .density_deviation = bed.densities.deviation};
    return settings_check_units(settings, error) &&
           derive_static_friction(settings, &parameters->setup.model, error);
}

static bool derive_bed(const Settings *settings, BedMeasures bed, double gap,
                       RunParameters *parameters, Error *error)
{
    const double d = bed.diameter;
    const Surface top = (Surface)settings_choice(settings, "top");
    bool laboratory;
    if (!laboratory_is_given(settings, &laboratory, error))
        return false;
    Similarity similar = laboratory ? laboratory_similarity(settings, d, bed.densities.mean, top)
                                    : (Similarity){settings_number(settings, "shields"),
                                                   settings_number(settings, "reynolds"),
                                                   bed.densities.mean > 0
                                                       ? bed.densities.mean
                                                       : settings_number(settings, "density-ratio"),
                                                   settings_length(settings, "gap", d), 1};
    const double collision_time = settings_length(settings, "collision-time", d);
    parameters->setup.model.density_ratio = similar.density_ratio;
    parameters->setup.model.collision_time = collision_time == 0 ? 1 : collision_time;
    parameters->setup.experiment =
        (Experiment){.walls[WALL_LID].surface = top,
                     .drive.slope = settings_number(settings, "slope"),
                     .bed_height = physics_bed_height(settings, bed),
                     .fix_below = settings_length(settings, "fix-below", d)};
    similar.gap = isnan(similar.gap) ? gap : similar.gap;
    if (!bed_flow_derive(settings, similar, parameters, error) ||
        (isnan(collision_time) && !derive_collision_time(parameters, error)))
        return false;
    if (laboratory)
        parameters->si = laboratory_scales(settings, parameters);
    const Experiment *experiment = &parameters->setup.experiment;
    /* Fixed grains above the bed would slow the flow, and only physics_set_pace() knows of them. */
    return derive_period(settings, parameters, error) &&
           (experiment->fix_below > experiment->bed_height || check_gradient(parameters, 0, error));
}

static bool derive_rheometer(const Settings *settings, CellMeasures cell, RunParameters *parameters,
                             Error *error)
{
    double viscous_number;
    if (cell.size == 0)
        return FAIL_USAGE(error, "these grains are a bed, and a rheometer needs walls: give "
                                 "--viscous-number or --phi to bedgen");
    return cell_aim(settings, &viscous_number, error) &&
           cell_flow_derive(settings, cell, viscous_number, parameters, error);
}

bool physics_derive(const Settings *settings, BedMeasures bed, double gap,
                    RunParameters *parameters, Error *error)
{
    return physics_of_grains(settings, bed, parameters, error) &&
           (cell_is_asked(settings) ? derive_rheometer(settings, bed.cell, parameters, error)
                                    : derive_bed(settings, bed, gap, parameters, error));
}

bool physics_set_pace(const Settings *settings, double highest_fixed, RunParameters *parameters,
                      Error *error)
{
    const double pace = settings_number(settings, "pace");
    if (!check_gradient(parameters, highest_fixed, error))
        return false;
    RunParameters paced = parameters_at_pace(parameters, pace);
    const GrainModel *model = &paced.setup.model;
    if (!derive_period(settings, &paced, error))
        return false;
    const double speed = apparatus_of(&paced.setup)->peak_speed(&paced.setup, highest_fixed);
    const double room = fmin(fmin(FASTEST_FLOW / speed, MOST_VISCOSITY / model->viscosity),
                             sqrt(MOST_GRAVITY / model->gravity)) *
                        (1 + 1e-12);
    if (room < 1)
        return FAIL_USAGE(
            error,
            "--pace %g makes the %s speed %.3g, the viscosity %.3g and gravity %.3g, "
            "and the limits are %g, %g and %g: this case allows a pace of %.3g",
            pace, speed > paced.setup.experiment.walls[WALL_LID].speed ? "fluid's" : "lid's", speed,
            model->viscosity, model->gravity, FASTEST_FLOW, MOST_VISCOSITY, MOST_GRAVITY,
            number_round_down(pace * room));
    const double substeps = substeps_for_collisions(model);
    if (isnan(settings_number(settings, "substeps")) && substeps > MOST_SUBSTEPS)
        return FAIL(error, "collisions would need %g substeps: raise --collision-time", substeps);
    *parameters = paced;
    return true;
}
