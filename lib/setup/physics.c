#include "setup/physics.h"

#include "base/number.h"
#include "experiment/bed.h"
#include "grains/dem.h"
#include "setup/laboratory.h"

enum { DRIVE_LID, DRIVE_PRESSURE };

/* In lattice units. The catalogue of options has the same limits. */
#define FASTEST_FLOW 0.3
#define MOST_VISCOSITY 100.0
#define MOST_GRAVITY 0.1
#define USUAL_SPEED 0.03 /* the default of --wall-speed */
#define SHORTEST_PERIOD 20.0
#define MOST_SUBSTEPS 1e5

/* The option that has placed the lid, for advice. */
static const char *lid_option(const Settings *settings)
{
    return settings_given(settings, "si-gap") ? "si-gap"
           : settings_given(settings, "gap")  ? "gap"
                                              : "lz";
}

static bool place_lid(const Settings *settings, double gap, RunParameters *parameters, Error *error)
{
    const double height = parameters->setup.bed_height;
    const double lz = settings_length(settings, "lz", parameters->diameter);
    if (isnan(lz) && isnan(gap))
        return FAIL_USAGE(error, "the case places no lid: give --lz or --gap");
    if (lz != floor(lz) && lz == settings_number(settings, "lz"))
        return FAIL_USAGE(error, "--lz: %g is not a whole number of cells", lz);
    parameters->setup.model.lz = round(isnan(lz) ? height + gap : lz);
    if (settings_given(settings, "si-gap") && gap < parameters->diameter / 2)
        return FAIL_USAGE(error,
                          "--si-gap %s leaves no room for a grain of --si-diameter %s: a number "
                          "without a unit is in metres",
                          settings_text(settings, "si-gap"),
                          settings_text(settings, "si-diameter"));
    return parameters->setup.model.lz > height ||
           FAIL(error, "the lid at %g is not above the bed, which is %.4g cells high: raise --%s",
                parameters->setup.model.lz, height, lid_option(settings));
}

/* Sets the lid's speed and the gradient, and gives the bed's shear rate that the Shields and
 * Reynolds numbers refer to. A gradient that is given acts beside a moving lid, and changes neither
 * viscosity nor gravity. */
static double derive_drive(const Settings *settings, Similarity similar, RunParameters *parameters)
{
    SimulationSetup *setup = &parameters->setup;
    const double d = parameters->diameter, lever = clear_flow_lever(setup);
    const double gradient = settings_given(settings, "pressure-gradient")
                                ? settings_number(settings, "pressure-gradient")
                                : 0;
    const double given = settings_number(settings, "wall-speed");
    const double speed = given == 0 && similar.lid_share < 1 ? USUAL_SPEED : given;
    const double viscosity = settings_number(settings, "viscosity");
    setup->model.wall_speed = similar.lid_share * speed;
    setup->forcing.gradient = gradient;
    if (gradient != 0 && setup->model.wall_speed == 0) {
        const double stress = fabs(gradient) * lever;
        setup->model.viscosity =
            isnan(similar.reynolds) ? viscosity : d * sqrt(stress) / similar.reynolds;
        return stress / setup->model.viscosity;
    }
    const double rate = speed / (setup->model.lz - setup->bed_height);
    setup->model.viscosity =
        isnan(similar.reynolds) ? viscosity : rate * d * d / (similar.reynolds * similar.reynolds);
    setup->forcing.gradient += (1 - similar.lid_share) * setup->model.viscosity * rate / lever;
    return rate;
}

static bool check_viscosity(const Settings *settings, Similarity similar,
                            const RunParameters *parameters, Error *error)
{
    const double viscosity = parameters->setup.model.viscosity;
    if (!(viscosity > 0))
        return FAIL_USAGE(error,
                          "%s, no viscosity follows from the Reynolds number: give --viscosity",
                          parameters->diameter > 0 ? "with the lid at rest" : "without grains");
    if (viscosity <= MOST_VISCOSITY && viscosity >= 1e-9)
        return true;
    if (settings_given(settings, "si-viscosity"))
        return FAIL_USAGE(
            error,
            "--si-viscosity %s gives a particle Reynolds number of %.2g, which is out of reach: "
            "a number without a unit is in Pa s; if that is meant, change --wall-speed",
            settings_text(settings, "si-viscosity"), similar.reynolds);
    return FAIL_USAGE(
        error,
        "the viscosity comes to %.3g, outside 1e-9 to 100: change --reynolds or --wall-speed",
        viscosity);
}

static bool derive_flow(const Settings *settings, Similarity similar, RunParameters *parameters,
                        Error *error)
{
    GrainModel *model = &parameters->setup.model;
    const double d = parameters->diameter, rate = derive_drive(settings, similar, parameters);
    const bool laboratory = settings_given(settings, "si-diameter");
    if (laboratory && (d == 0 || rate == 0 || model->density_ratio <= 1))
        return FAIL_USAGE(error, "a laboratory case needs %s",
                          d == 0      ? "grains"
                          : rate == 0 ? "a --wall-speed above 0, which sets its time step"
                                      : "a --si-grain-density above the --si-fluid-density");
    if (!check_viscosity(settings, similar, parameters, error))
        return false;
    model->gravity = isnan(similar.shields) ? settings_number(settings, "gravity") : 0;
    if (isnan(similar.shields) || d == 0)
        return true;
    if (rate == 0 || model->density_ratio <= 1)
        return FAIL_USAGE(error, "%s, no gravity follows from the Shields number: give --gravity",
                          rate == 0 ? "with the lid at rest" : "for grains that do not sink");
    model->gravity = model->viscosity * rate / (similar.shields * (model->density_ratio - 1) * d);
    if (model->gravity <= MOST_GRAVITY)
        return true;
    if (laboratory)
        return FAIL_USAGE(error,
                          "the --si options give a Shields number of %.2g and a particle Reynolds "
                          "number of %.2g, "
                          "which are out of reach: check their units, or lower --wall-speed",
                          similar.shields, similar.reynolds);
    return FAIL_USAGE(error,
                      "gravity comes to %.3g, above 0.1: raise --shields or lower --wall-speed",
                      model->gravity);
}

/* A free top has no lid to move. It only excuses one that would move by default. */
static bool choose_lid_share(const Settings *settings, Top top, Similarity *similar, Error *error)
{
    const bool has_gradient = settings_given(settings, "pressure-gradient") &&
                              settings_number(settings, "pressure-gradient") != 0;
    if (settings_choice(settings, "drive") == DRIVE_PRESSURE ||
        (top == TOP_FREE && has_gradient && !settings_given(settings, "wall-speed")))
        similar->lid_share = 0;
    return top != TOP_FREE || similar->lid_share * settings_number(settings, "wall-speed") == 0 ||
           FAIL_USAGE(error, "--top free has no lid to move: give %s",
                      settings_given(settings, "si-lid-speed")
                          ? "--si-pressure-gradient, and --si-lid-speed 0"
                          : "--drive pressure, or --wall-speed 0");
}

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
    parameters->setup.forcing.period = period;
    return clear_flow_speed_scale(&parameters->setup) > 0 ||
           FAIL_USAGE(error,
                      "--%s has nothing to oscillate: give a --wall-speed or a --pressure-gradient",
                      option);
}

/* Only a gradient that is given can be too strong: one that is derived makes a slower flow than the
 * lid that it stands for. */
static bool check_gradient(const RunParameters *parameters, double highest_fixed, Error *error)
{
    const double speed = clear_flow_peak_speed(&parameters->setup, highest_fixed);
    return speed <= FASTEST_FLOW * (1 + 1e-12) ||
           FAIL_USAGE(error,
                      "--pressure-gradient %g would drive the fluid to %.3g cells per step, and "
                      "the limit is %g: lower it, or raise the viscosity",
                      parameters->setup.forcing.gradient, speed, FASTEST_FLOW);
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

double physics_bed_height(const Settings *settings, BedMeasures bed)
{
    const double given = settings_length(settings, "bed-height", bed.diameter);
    return isnan(given) ? bed.height : given;
}

bool physics_derive(const Settings *settings, BedMeasures bed, double gap,
                    RunParameters *parameters, Error *error)
{
    const double d = bed.diameter;
    const Top top = (Top)settings_choice(settings, "top");
    bool laboratory;
    if (!settings_check_units(settings, error) ||
        !laboratory_is_given(settings, &laboratory, error))
        return false;
    Similarity similar = laboratory ? laboratory_similarity(settings, d, top)
                                    : (Similarity){settings_number(settings, "shields"),
                                                   settings_number(settings, "reynolds"),
                                                   settings_number(settings, "density-ratio"),
                                                   settings_length(settings, "gap", d), 1};
    const double collision_time = settings_length(settings, "collision-time", d);
    *parameters = (RunParameters){
        .setup = {.model = {.lx = bed.lx,
                            .ly = bed.ly,
                            .density_ratio = similar.density_ratio,
                            .restitution = settings_number(settings, "restitution"),
                            .friction = settings_number(settings, "friction"),
                            .poisson = settings_number(settings, "poisson"),
                            .collision_time = collision_time == 0 ? 1 : collision_time,
                            .min_gap = (MinGapRule)settings_choice(settings, "min-gap")},
                  .forcing.top = top,
                  .narrow_gaps = (NarrowGaps)settings_choice(settings, "narrow-gaps"),
                  .bed_height = physics_bed_height(settings, bed)},
        .pace = 1,
        .diameter = d,
        .fix_below = settings_length(settings, "fix-below", d)};
    if (!choose_lid_share(settings, top, &similar, error) ||
        !place_lid(settings, isnan(similar.gap) ? gap : similar.gap, parameters, error) ||
        !derive_flow(settings, similar, parameters, error) ||
        (isnan(collision_time) && !derive_collision_time(parameters, error)))
        return false;
    if (laboratory)
        parameters->si = laboratory_scales(settings, parameters);
    /* Fixed grains above the bed would slow the flow, and only physics_set_pace() knows of them. */
    return derive_period(settings, parameters, error) &&
           (parameters->fix_below > parameters->setup.bed_height ||
            check_gradient(parameters, 0, error));
}

bool physics_set_pace(const Settings *settings, double highest_fixed, RunParameters *parameters,
                      Error *error)
{
    const double pace = settings_number(settings, "pace");
    if (!check_gradient(parameters, highest_fixed, error))
        return false;
    RunParameters paced = *parameters;
    GrainModel *model = &paced.setup.model;
    paced.pace = pace;
    model->wall_speed *= pace;
    model->viscosity *= pace;
    model->gravity *= pace * pace;
    model->collision_time /= pace;
    paced.setup.forcing.gradient *= pace * pace;
    paced.si.time *= pace;
    if (!derive_period(settings, &paced, error))
        return false;
    const double speed = clear_flow_peak_speed(&paced.setup, highest_fixed);
    const double room = fmin(fmin(FASTEST_FLOW / speed, MOST_VISCOSITY / model->viscosity),
                             sqrt(MOST_GRAVITY / model->gravity)) *
                        (1 + 1e-12);
    if (room < 1)
        return FAIL_USAGE(error,
                          "--pace %g makes the %s speed %.3g, the viscosity %.3g and gravity %.3g, "
                          "and the limits are %g, %g and %g: this case allows a pace of %.3g",
                          pace, speed > model->wall_speed ? "fluid's" : "lid's", speed,
                          model->viscosity, model->gravity, FASTEST_FLOW, MOST_VISCOSITY,
                          MOST_GRAVITY, number_round_down(pace * room));
    const double substeps = substeps_for_collisions(model);
    if (isnan(settings_number(settings, "substeps")) && substeps > MOST_SUBSTEPS)
        return FAIL(error, "collisions would need %g substeps: raise --collision-time", substeps);
    *parameters = paced;
    return true;
}

bool physics_check_lid(const Settings *settings, const RunParameters *parameters,
                       const Packing *packing, Error *error)
{
    const double lz = parameters->setup.model.lz;
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++)
        if (grain->position.z + grain->diameter / 2 > lz)
            return FAIL(error, "the lid at %g cuts grain %d: raise --%s %s at least %.0f cells", lz,
                        grain->id, lid_option(settings),
                        settings_given(settings, "lz") ? "to" : "so that it is at",
                        ceil(packing_top(packing)));
    return true;
}
