#include "setup/laboratory.h"

#include "experiment/bed.h"
#include "setup/limits.h"

/* So that 1.5 mm and 0.0015 m, which differ in the last bit, give the same run. */
static double twelve_digits(double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.11e", value);
    return strtod(text, NULL);
}

static double number_or_zero(const Settings *settings, const char *name)
{
    return settings_given(settings, name) ? settings_number(settings, name) : 0;
}

/* They give way to a laboratory drive in a later layer. */
static const char *const REPLACED[] = {"shields", "gravity"};

static int drive_layer(const Settings *settings)
{
    return (int)fmax(settings_layer(settings, "si-lid-speed"),
                     settings_layer(settings, "si-pressure-gradient"));
}

/* In place of the lid's speed, or with --drive pressure of the gradient. */
static bool is_driven_by_shields(const Settings *settings)
{
    return settings_given(settings, "shields") &&
           number_or_zero(settings, "si-pressure-gradient") == 0;
}

void laboratory_warn_of_unused(const Settings *settings)
{
    const int layer = is_driven_by_shields(settings) ? -1 : drive_layer(settings);
    for (size_t i = 0; i < LENGTH(REPLACED); i++)
        if (layer > LAYER_INHERITED && layer < LAYER_TYPED &&
            settings_layer(settings, REPLACED[i]) == layer)
            message_warn("the case's %s has no effect in a laboratory case", REPLACED[i]);
}

bool laboratory_is_given(const Settings *settings, bool *given, Error *error)
{
    static const char *const NEEDED[] = {"si-diameter", "si-gap", "si-viscosity",
                                         "si-grain-density", "si-fluid-density"};
    static const char *const OPTIONAL[] = {"si-lid-speed", "si-pressure-gradient", "si-period",
                                           "si-gravity"};
    *given = false;
    for (size_t i = 0; i < LENGTH(NEEDED); i++)
        *given |= settings_given(settings, NEEDED[i]);
    for (size_t i = 0; i < LENGTH(OPTIONAL); i++)
        *given |= settings_given(settings, OPTIONAL[i]);
    if (!*given)
        return true;
    for (size_t i = 0; i < LENGTH(NEEDED); i++)
        if (!settings_given(settings, NEEDED[i]))
            return FAIL_USAGE(error,
                              "a laboratory case needs --%s, and no lattice option in its place",
                              NEEDED[i]);
    bool driven = number_or_zero(settings, "si-lid-speed") +
                          number_or_zero(settings, "si-pressure-gradient") >
                      0 ||
                  settings_number(settings, "slope") != 0;
    const bool by_slope = drive_layer(settings) < 0;
    for (size_t i = 0; i < LENGTH(REPLACED); i++)
        driven &= !settings_typed(settings, REPLACED[i]) &&
                  (by_slope || settings_layer(settings, REPLACED[i]) <= drive_layer(settings));
    if (!(driven || is_driven_by_shields(settings)) ||
        number_or_zero(settings, "pressure-gradient") != 0)
        return FAIL_USAGE(error,
                          "a laboratory case needs --si-lid-speed or --si-pressure-gradient, "
                          "or else --shields, and no lattice option in its place");
    return true;
}

Similarity laboratory_similarity(const Settings *settings, double diameter, double own_density,
                                 Surface top)
{
    const double d = settings_number(settings, "si-diameter"),
                 gap = settings_number(settings, "si-gap");
    const double fluid = settings_number(settings, "si-fluid-density");
    const double grain =
        own_density > 0 ? own_density * fluid : settings_number(settings, "si-grain-density");
    const double eta = settings_number(settings, "si-viscosity");
    const double weight = settings_number(settings, "si-gravity") * (grain - fluid) * d;
    const double by_lid = is_driven_by_shields(settings)
                              ? settings_number(settings, "shields") * fabs(weight) / eta
                              : number_or_zero(settings, "si-lid-speed") / gap;
    const double driven =
        by_lid + number_or_zero(settings, "si-pressure-gradient") * bed_lever(top, gap) / eta;
    const double rate = driven > 0 ? driven : weight / eta; /* or a slope alone drives */
    return (Similarity){twelve_digits(eta * rate / weight),
                        twelve_digits(d * sqrt(rate * fluid / eta)), twelve_digits(grain / fluid),
                        twelve_digits(gap / d) * diameter, twelve_digits(by_lid / driven)};
}

bool laboratory_check_gap(const Settings *settings, double gap, double diameter, Error *error)
{
    return !settings_given(settings, "si-gap") || !(gap < diameter / 2) ||
           FAIL_USAGE(error,
                      "--si-gap %s leaves no room for a grain of --si-diameter %s: a number "
                      "without a unit is in metres",
                      settings_text(settings, "si-gap"), settings_text(settings, "si-diameter"));
}

bool laboratory_check_flow(const Settings *settings, Similarity similar,
                           const RunParameters *parameters, double shear_rate, Error *error)
{
    const GrainModel *model = &parameters->setup.model;
    if (!settings_given(settings, "si-diameter"))
        return true;
    const char *lack = parameters->diameter == 0 ? "grains"
                       : shear_rate == 0 ? "a --wall-speed above 0, which sets its time step"
                       : model->density_ratio <= 1
                           ? "a --si-grain-density above the --si-fluid-density"
                           : NULL;
    if (lack)
        return FAIL_USAGE(error, "a laboratory case needs %s", lack);
    if (model->viscosity > 0 && !viscosity_is_in_reach(model->viscosity))
        return FAIL_USAGE(
            error,
            "--si-viscosity %s gives a particle Reynolds number of %.2g, which is out of reach: "
            "a number without a unit is in Pa s; if that is meant, change --wall-speed",
            settings_text(settings, "si-viscosity"), similar.reynolds);
    if (model->gravity > MOST_GRAVITY)
        return FAIL_USAGE(
            error,
            "the --si options give a Shields number of %.2g and a particle Reynolds "
            "number of %.2g, which are out of reach: check their units, or lower --wall-speed",
            similar.shields, similar.reynolds);
    return true;
}

/* The time follows from the viscosity. Lid and gradient are then off by as much as the gap, which
 * is rounded to cells, while shear rate, stress and gravity are exact. */
Scales laboratory_scales(const Settings *settings, const RunParameters *parameters)
{
    const double length = settings_number(settings, "si-diameter") / parameters->diameter;
    const double density = settings_number(settings, "si-fluid-density");
    const double nu = settings_number(settings, "si-viscosity") / density;
    return (Scales){length, parameters->setup.model.viscosity * length * length / nu, density};
}

bool laboratory_refuse_si(Error *error)
{
    return FAIL_USAGE(error,
                      "--si needs a run of a laboratory case: see --si-diameter in couette(1)");
}

bool laboratory_recall_scales(const char *case_text, double diameter, Scales *scales, Error *error)
{
    if (scales->length > 0)
        return true;
    Case entries = {0};
    const bool ok = case_parse(case_text, &entries, error);
    *scales = (Scales){case_si_diameter(&entries) / diameter, NAN, NAN};
    case_free(&entries);
    return ok && (isfinite(scales->length) || laboratory_refuse_si(error));
}
