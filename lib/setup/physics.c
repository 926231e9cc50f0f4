#include "setup/physics.h"

/* In lattice units. The catalogue of options has the same limits. */
#define FASTEST_LID 0.3
#define MOST_VISCOSITY 100.0
#define MOST_GRAVITY 0.1

/* What the paper keeps the same from bed to bed. NaN where a lattice value takes its place. */
typedef struct {
    double shields, reynolds, density_ratio;
    double gap; /* cells */
} Similarity;

/* So that 1.5 mm and 0.0015 m, which differ in the last bit, give the same run. */
static double twelve_digits(double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.11e", value);
    return strtod(text, NULL);
}

static bool is_laboratory(const Settings *settings, bool *laboratory, Error *error)
{
    static const char *const NEEDED[] = {"si-diameter",  "si-gap",           "si-lid-speed",
                                         "si-viscosity", "si-grain-density", "si-fluid-density"};
    const char *missing = NULL;
    *laboratory = settings_given(settings, "si-gravity");
    for (size_t i = 0; i < LENGTH(NEEDED); i++) {
        *laboratory |= settings_given(settings, NEEDED[i]);
        missing = missing || settings_given(settings, NEEDED[i]) ? missing : NEEDED[i];
    }
    return !*laboratory || !missing ||
           FAIL_USAGE(error, "a laboratory case needs --%s, and no lattice option in its place",
                      missing);
}

static Similarity laboratory_similarity(const Settings *settings, double diameter)
{
    const double d = settings_number(settings, "si-diameter"),
                 gap = settings_number(settings, "si-gap");
    const double fluid = settings_number(settings, "si-fluid-density");
    const double grain = settings_number(settings, "si-grain-density");
    const double eta = settings_number(settings, "si-viscosity");
    const double rate = settings_number(settings, "si-lid-speed") / gap;
    return (Similarity){
        twelve_digits(eta * rate / (settings_number(settings, "si-gravity") * (grain - fluid) * d)),
        twelve_digits(d * sqrt(rate * fluid / eta)), twelve_digits(grain / fluid),
        twelve_digits(gap / d) * diameter};
}

/* The time follows from the viscosity. The lid's speed is then off by as much as the gap, which is
 * rounded to cells, while shear rate, stress and gravity are exact. */
static Scales laboratory_scales(const Settings *settings, const RunParameters *parameters)
{
    const double length = settings_number(settings, "si-diameter") / parameters->diameter;
    const double density = settings_number(settings, "si-fluid-density");
    const double nu = settings_number(settings, "si-viscosity") / density;
    return (Scales){length, parameters->setup.model.viscosity * length * length / nu, density};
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
    return parameters->setup.model.lz > height ||
           FAIL(error, "the lid at %g is not above the bed, which is %.4g cells high: raise --lz",
                parameters->setup.model.lz, height);
}

static bool derive_flow(const Settings *settings, Similarity similar, RunParameters *parameters,
                        Error *error)
{
    GrainModel *model = &parameters->setup.model;
    const double d = parameters->diameter;
    const double rate = model->wall_speed / (model->lz - parameters->setup.bed_height);
    model->viscosity = isnan(similar.reynolds)
                           ? settings_number(settings, "viscosity")
                           : rate * d * d / (similar.reynolds * similar.reynolds);
    if (!(model->viscosity > 0))
        return FAIL_USAGE(error,
                          "%s, no viscosity follows from the Reynolds number: give --viscosity",
                          d > 0 ? "with the lid at rest" : "without grains");
    if (!(model->viscosity <= MOST_VISCOSITY && model->viscosity >= 1e-9))
        return FAIL_USAGE(error,
                          "the viscosity comes to %.3g, outside 1e-9 to 100: change "
                          "--reynolds or --wall-speed",
                          model->viscosity);
    model->gravity = isnan(similar.shields) ? settings_number(settings, "gravity") : 0;
    if (isnan(similar.shields) || d == 0)
        return true;
    if (rate == 0 || model->density_ratio <= 1)
        return FAIL_USAGE(error, "%s, no gravity follows from the Shields number: give --gravity",
                          rate == 0 ? "with the lid at rest" : "for grains that do not sink");
    model->gravity = model->viscosity * rate / (similar.shields * (model->density_ratio - 1) * d);
    return model->gravity <= MOST_GRAVITY ||
           FAIL_USAGE(error,
                      "gravity comes to %.3g, above 0.1: raise --shields or lower --wall-speed",
                      model->gravity);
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

bool physics_derive(const Settings *settings, BedMeasures bed, double gap,
                    RunParameters *parameters, Error *error)
{
    const double d = bed.diameter, height = settings_length(settings, "bed-height", d);
    bool laboratory;
    if (!is_laboratory(settings, &laboratory, error))
        return false;
    const Similarity similar = laboratory ? laboratory_similarity(settings, d)
                                          : (Similarity){settings_number(settings, "shields"),
                                                         settings_number(settings, "reynolds"),
                                                         settings_number(settings, "density-ratio"),
                                                         settings_length(settings, "gap", d)};
    const double collision_time = settings_length(settings, "collision-time", d);
    *parameters = (RunParameters){
        .setup = {.model = {.lx = bed.lx,
                            .ly = bed.ly,
                            .wall_speed = settings_number(settings, "wall-speed"),
                            .density_ratio = similar.density_ratio,
                            .restitution = settings_number(settings, "restitution"),
                            .friction = settings_number(settings, "friction"),
                            .poisson = settings_number(settings, "poisson"),
                            .collision_time = collision_time == 0 ? 1 : collision_time,
                            .min_gap = (MinGapRule)settings_choice(settings, "min-gap")},
                  .bed_height = isnan(height) ? bed.height : height},
        .pace = 1,
        .diameter = d,
        .fix_below = settings_length(settings, "fix-below", d)};
    if (!place_lid(settings, isnan(similar.gap) ? gap : similar.gap, parameters, error) ||
        !derive_flow(settings, similar, parameters, error) ||
        (isnan(collision_time) && !derive_collision_time(parameters, error)))
        return false;
    if (laboratory)
        parameters->si = laboratory_scales(settings, parameters);
    return true;
}

bool physics_set_pace(RunParameters *parameters, double pace, Error *error)
{
    GrainModel *model = &parameters->setup.model;
    const double fastest =
        fmin(fmin(FASTEST_LID / model->wall_speed, MOST_VISCOSITY / model->viscosity),
             sqrt(MOST_GRAVITY / model->gravity));
    if (pace > fastest * (1 + 1e-12))
        return FAIL_USAGE(
            error,
            "--pace %g makes the lid's speed %.3g, the viscosity %.3g and gravity %.3g, "
            "and the limits are %g, %g and %g: this case allows a pace of %.3g",
            pace, pace * model->wall_speed, pace * model->viscosity, pace * pace * model->gravity,
            FASTEST_LID, MOST_VISCOSITY, MOST_GRAVITY, floor(100 * fastest * (1 + 1e-12)) / 100);
    parameters->pace = pace;
    model->wall_speed *= pace;
    model->viscosity *= pace;
    model->gravity *= pace * pace;
    model->collision_time /= pace;
    parameters->si.time *= pace;
    return true;
}
