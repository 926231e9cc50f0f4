#include "setup/bed_flow.h"

#include "experiment/bed.h"
#include "setup/limits.h"

enum { DRIVE_LID, DRIVE_PRESSURE };

#define USUAL_SPEED 0.03 /* the default of --wall-speed */

/* What the options ask for. */
typedef struct {
    double speed;     /* of a lid that would shear the bed alone */
    double lid_share; /* of that stress; a gradient gives the rest */
    double gradient;  /* given besides */
    double reynolds;  /* d √(γ̇/ν); NaN if the viscosity is given */
    double viscosity;
    double diameter, gap, lever;
    bool by_slope; /* alone */
} Request;

typedef struct {
    double lid_speed, gradient, viscosity;
    double shear_rate; /* the γ̇ of the Shields and Reynolds numbers */
} Flow;

/* γ̇ = U/h. A gradient that is given besides changes neither viscosity nor gravity. */
static Flow flow_by_speed(Request r)
{
    const double rate = r.speed / r.gap, d = r.diameter;
    const double nu = isnan(r.reynolds) ? r.viscosity : rate * d * d / (r.reynolds * r.reynolds);
    return (Flow){r.lid_share * r.speed, r.gradient + (1 - r.lid_share) * nu * rate / r.lever, nu,
                  rate};
}

/* γ̇ = |G| lever/ν, under a lid at rest. */
static Flow flow_by_gradient(Request r)
{
    const double stress = fabs(r.gradient) * r.lever;
    const double nu = isnan(r.reynolds) ? r.viscosity : r.diameter * sqrt(stress) / r.reynolds;
    return (Flow){0, r.gradient, nu, stress / nu};
}

/* γ̇ = Δρ g d/η, so that Θ is 1 and the Reynolds number is Galileo's. A layer of depth h then flows
 * at about 0.3 J γ̇ h²/d, and this makes that 3 J times the speed that was asked for, or less. */
static Flow flow_by_slope(Request r, double bed_height)
{
    const double depth = fmax(bed_height, 10 * r.diameter);
    r.gap = depth * depth / (10 * r.diameter);
    const Flow like = flow_by_speed(r);
    return (Flow){0, 0, like.viscosity, like.shear_rate};
}

/* Θ = ν γ̇/((ρ_p − 1) g d) */
static double gravity_for(double shields, Flow flow, double density_ratio, double d)
{
    return d > 0 ? flow.viscosity * flow.shear_rate / (shields * (density_ratio - 1) * d) : 0;
}

static bool slope_drives_alone(const Settings *settings, Similarity similar, Surface top)
{
    const bool lid_rests = settings_given(settings, "wall-speed")
                               ? settings_number(settings, "wall-speed") == 0
                               : top == SURFACE_FREE;
    return isnan(similar.lid_share) ||
           (settings_number(settings, "slope") != 0 && lid_rests &&
            !settings_given(settings, "si-diameter") &&
            !(fabs(settings_number(settings, "pressure-gradient")) > 0) &&
            settings_choice(settings, "drive") == DRIVE_LID);
}

/* A free top has no lid to move. It only excuses one that would move by default. */
static bool read_drive(const Settings *settings, Similarity similar, Surface top, Request *request,
                       Error *error)
{
    const double speed = settings_number(settings, "wall-speed");
    const double gradient = settings_given(settings, "pressure-gradient")
                                ? settings_number(settings, "pressure-gradient")
                                : 0;
    const bool by_slope = slope_drives_alone(settings, similar, top);
    const bool lid_rests =
        by_slope || settings_choice(settings, "drive") == DRIVE_PRESSURE ||
        (top == SURFACE_FREE && gradient != 0 && !settings_given(settings, "wall-speed"));
    const double lid_share = lid_rests ? 0 : similar.lid_share;
    *request = (Request){.speed = speed == 0 && lid_share < 1 ? USUAL_SPEED : speed,
                         .lid_share = lid_share,
                         .gradient = gradient,
                         .reynolds = similar.reynolds,
                         .viscosity = settings_number(settings, "viscosity"),
                         .by_slope = by_slope};
    if (by_slope && settings_typed(settings, "shields"))
        return FAIL_USAGE(
            error,
            "--shields is that of a lid or a gradient, but here the --slope alone drives the bed");
    if (by_slope && settings_given(settings, "gravity") && !isnan(similar.reynolds))
        return FAIL_USAGE(error, "with --gravity and a --slope alone, no viscosity follows from "
                                 "the Reynolds number: give --viscosity");
    return top != SURFACE_FREE || lid_share * speed == 0 ||
           FAIL_USAGE(error, "--top free has no lid to move: give %s",
                      settings_given(settings, "si-lid-speed")
                          ? "--si-pressure-gradient, and --si-lid-speed 0"
                          : "--drive pressure, or --wall-speed 0");
}

/* The option that has placed the lid, for advice. */
static const char *lid_option(const Settings *settings)
{
    return settings_given(settings, "si-gap") ? "si-gap"
           : settings_given(settings, "gap")  ? "gap"
                                              : "lz";
}

static bool place_lid(const Settings *settings, double gap, RunParameters *parameters, Error *error)
{
    const double height = parameters->setup.experiment.bed_height;
    const double lz = settings_length(settings, "lz", parameters->diameter);
    if (isnan(lz) && isnan(gap))
        return FAIL_USAGE(error, "the case places no lid: give --lz or --gap");
    if (lz != floor(lz) && lz == settings_number(settings, "lz"))
        return FAIL_USAGE(error, "--lz: %g is not a whole number of cells", lz);
    parameters->setup.model.lz = round(isnan(lz) ? height + gap : lz);
    if (!laboratory_check_gap(settings, gap, parameters->diameter, error))
        return false;
    return parameters->setup.model.lz > height ||
           FAIL(error, "the lid at %g is not above the bed, which is %.4g cells high: raise --%s",
                parameters->setup.model.lz, height, lid_option(settings));
}

static bool check_viscosity(const RunParameters *parameters, Error *error)
{
    const double viscosity = parameters->setup.model.viscosity;
    if (!(viscosity > 0))
        return FAIL_USAGE(error,
                          "%s, no viscosity follows from the Reynolds number: give --viscosity",
                          parameters->diameter > 0 ? "with the lid at rest" : "without grains");
    return viscosity_is_in_reach(viscosity) ||
           FAIL_USAGE(error,
                      "the viscosity comes to %.3g, outside 1e-9 to 100: change --reynolds or "
                      "--wall-speed",
                      viscosity);
}

static bool check_derived_gravity(const GrainModel *model, double rate, Error *error)
{
    if (rate == 0 || model->density_ratio <= 1)
        return FAIL_USAGE(error, "%s, no gravity follows from the Shields number: give --gravity",
                          rate == 0 ? "with the lid at rest" : "for grains that do not sink");
    return model->gravity <= MOST_GRAVITY ||
           FAIL_USAGE(error,
                      "gravity comes to %.3g, above 0.1: raise --shields or lower --wall-speed",
                      model->gravity);
}

bool bed_flow_derive(const Settings *settings, Similarity similar, RunParameters *parameters,
                     Error *error)
{
    GrainModel *model = &parameters->setup.model;
    Experiment *experiment = &parameters->setup.experiment;
    Boundary *lid = &experiment->walls[WALL_LID];
    Request request;
    if (!read_drive(settings, similar, lid->surface, &request, error) ||
        !place_lid(settings, similar.gap, parameters, error))
        return false;
    const double d = request.diameter = parameters->diameter;
    request.gap = model->lz - experiment->bed_height;
    request.lever = bed_lever(lid->surface, request.gap);

    const bool gradient_alone = request.gradient != 0 && request.lid_share * request.speed == 0;
    if (request.by_slope && !isnan(similar.shields))
        similar.shields = 1;
    const Flow flow = request.by_slope ? flow_by_slope(request, experiment->bed_height)
                      : gradient_alone ? flow_by_gradient(request)
                                       : flow_by_speed(request);
    lid->speed = flow.lid_speed;
    experiment->drive.gradient = flow.gradient;
    model->viscosity = flow.viscosity;
    model->gravity = isnan(similar.shields)
                         ? settings_number(settings, "gravity")
                         : gravity_for(similar.shields, flow, model->density_ratio, d);

    return laboratory_check_flow(settings, similar, parameters, flow.shear_rate, error) &&
           check_viscosity(parameters, error) &&
           (isnan(similar.shields) || d == 0 ||
            check_derived_gravity(model, flow.shear_rate, error));
}

bool bed_flow_check_lid(const Settings *settings, const RunParameters *parameters,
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
