#include "experiment/parameters.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/print.h"
#include "experiment/kinds.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(Precision) == sizeof(int) && sizeof(MinGapRule) == sizeof(int) &&
                   sizeof(Surface) == sizeof(int) && sizeof(NarrowGaps) == sizeof(int),
               "enums are stored as int");

static const char *const PRECISIONS[] = {"single", "double"}, *const MIN_GAPS[] = {"pair", "grain"};
static const char *const TOPS[] = {"wall", "free"}, *const GAP_RULES[] = {"stable", "paper"};

#define AT(member) offsetof(RunParameters, member)
#define OF_EXPERIMENT(member) AT(setup.experiment.member)
#define OF_CELL(member) OF_EXPERIMENT(rheometer.member), .of_rheometer = true
#define TINY 1e-300
#define VAST 1e300

/* Causes come before what is derived from them, so that a difference is named by its cause. */
const Parameter PARAMETERS[] = {
    {"bed_checksum", AT(bed_checksum), .range = {0, VAST}},
    {"lx", AT(setup.model.lx), .range = {1, 1e6}},
    {"ly", AT(setup.model.ly), .range = {1, 1e6}},
    {"lz", AT(setup.model.lz), .range = {1, 1e6}},
    {"mean_diameter", AT(diameter), .range = {0, 1e6}},
    {"pace", AT(pace), .range = {TINY, VAST}, .pace_power = 1, .since = 2, .before = 1},
    {"bed_height", OF_EXPERIMENT(bed_height), .range = {0, 1e6}},
    {"top", OF_EXPERIMENT(walls[WALL_LID].surface), .range = {0, 1}, .is_int = true, .words = TOPS,
     .since = 3},
    {"viscous_number", OF_CELL(viscous_number), .range = {0, VAST}, .since = 5},
    {"cell_bottom", OF_CELL(bottom), .range = {0, 1e6}, .since = 5},
    {"cell_top", OF_CELL(top), .range = {0, 1e6}, .since = 5},
    {"grain_size", OF_CELL(grain_size), .range = {0, 1e6}, .since = 5},
    {"wall_speed", OF_EXPERIMENT(walls[WALL_LID].speed), .range = {0, 1}, .pace_power = 1},
    {"floor_speed", OF_EXPERIMENT(walls[WALL_FLOOR].speed), .range = {-1, 0}, .pace_power = 1,
     .since = 5, .of_rheometer = true},
    {"density_ratio", AT(setup.model.density_ratio), .range = {TINY, VAST}},
    {"density_deviation", AT(density_deviation), .range = {0, VAST}, .since = 5},
    {"slope", OF_EXPERIMENT(drive.slope), .range = {-90, 90}, .since = 5},
    {"viscosity", AT(setup.model.viscosity), .range = {TINY, VAST}, .pace_power = 1},
    {"gravity", AT(setup.model.gravity), .range = {0, VAST}, .pace_power = 2},
    {"load", OF_CELL(load), .range = {0, VAST}, .pace_power = 2, .since = 5},
    {"pressure_gradient", OF_EXPERIMENT(drive.gradient), .range = {-1, 1}, .pace_power = 2,
     .since = 3},
    {"period", OF_EXPERIMENT(drive.period), .range = {0, 1e18}, .since = 3},
    {"period_start", OF_EXPERIMENT(drive.start), .range = {0, 1e18}, .since = 3},
    {"restitution", AT(setup.model.restitution), .range = {TINY, 1}},
    {"friction", AT(setup.model.friction), .range = {0, VAST}},
    {"static_friction", AT(setup.model.static_friction), .range = {0, VAST}, .since = 5,
     .formerly = "friction"},
    {"poisson", AT(setup.model.poisson), .range = {0, 0.5}},
    {"collision_time", AT(setup.model.collision_time), .range = {TINY, VAST}, .pace_power = -1},
    {"min_gap", AT(setup.model.min_gap), .range = {0, 1}, .is_int = true, .words = MIN_GAPS},
    {"narrow_gaps", AT(setup.narrow_gaps), .range = {0, 1}, .is_int = true, .words = GAP_RULES,
     .since = 4, .before = NARROW_GAPS_PAPER},
    {"drift_limit", AT(setup.drift_limit), .range = {0, VAST}},
    {"substeps", AT(setup.substeps), .range = {1, 1e9}, .is_int = true},
    {"fix_below", OF_EXPERIMENT(fix_below), .range = {0, VAST}},
    {"precision", AT(setup.precision), .range = {0, 1}, .is_int = true, .words = PRECISIONS},
    {"sample_every", AT(setup.sample_every), .range = {1, 1e18}},
    {"earlier_steps", AT(setup.earlier_steps), .range = {0, 1e18}, .since = 2, .before = 0},
    {"si_length", AT(si.length), .range = {0, VAST}},
    {"si_time", AT(si.time), .range = {0, VAST}, .pace_power = 1},
    {"si_density", AT(si.density), .range = {0, VAST}},
    {0},
};

double parameter_get(const RunParameters *parameters, const Parameter *parameter)
{
    const void *member = (const char *)parameters + parameter->offset;
    return parameter->is_int ? *(const int *)member : *(const double *)member;
}

void parameter_set(RunParameters *parameters, const Parameter *parameter, double value)
{
    void *member = (char *)parameters + parameter->offset;
    if (parameter->is_int)
        *(int *)member = (int)value;
    else
        *(double *)member = value;
}

const Parameter *parameter_formerly(const Parameter *parameter)
{
    for (const Parameter *p = PARAMETERS; parameter->formerly && p < parameter; p++)
        if (strcmp(p->name, parameter->formerly) == 0)
            return p;
    return NULL;
}

RunParameters parameters_at_pace(const RunParameters *parameters, double pace)
{
    RunParameters paced = *parameters;
    for (const Parameter *p = PARAMETERS; p->name; p++) {
        double factor = 1;
        for (int k = 0; k < abs(p->pace_power); k++)
            factor *= pace;
        const double value = parameter_get(parameters, p);
        parameter_set(&paced, p, p->pace_power < 0 ? value / factor : value * factor);
    }
    return paced;
}

static NumberText text_of(const RunParameters *parameters, const Parameter *parameter)
{
    const double value = parameter_get(parameters, parameter);
    NumberText text = number_exact(value);
    if (parameter->words)
        snprintf(text.text, sizeof text.text, "%s", parameter->words[(int)value]);
    return text;
}

double parameters_t_ref(const RunParameters *parameters)
{
    const double speed = flow_scales(&parameters->setup).speed;
    const GrainModel *model = &parameters->setup.model;
    const double d = parameters->diameter, weight = fabs(model->density_ratio - 1) * model->gravity;
    if (speed == 0 && parameters->setup.experiment.drive.slope != 0 && weight * d > 0)
        return model->viscosity / (weight * d);
    return speed > 0 && d > 0 ? d / speed : NAN;
}

FlowNumbers parameters_numbers(const RunParameters *parameters)
{
    const GrainModel *model = &parameters->setup.model;
    const Experiment *experiment = &parameters->setup.experiment;
    const double d = experiment_kind(experiment)->is_rheometer ? experiment->rheometer.grain_size
                                                               : parameters->diameter;
    const double nu = model->viscosity;
    const FlowScales flow = flow_scales(&parameters->setup);
    const double rate = fabs(flow.shear_rate),
                 weight = model->gravity * (model->density_ratio - 1) * d;
    /* Where a slope alone drives, this makes the Reynolds number Galileo's. */
    const double felt = flow.speed == 0 && experiment->drive.slope != 0 ? fabs(weight) / nu : rate;
    return (FlowNumbers){.shear_rate = flow.shear_rate,
                         .shields = nu * rate / weight,
                         .peak_shields = nu * flow.peak_shear_rate / weight,
                         .reynolds = d * sqrt(felt / nu),
                         .bulk_reynolds = fabs(flow.mean_speed) * flow.gap / nu,
                         .stokes = model->density_ratio * d * d * felt / nu};
}

bool parameters_match(const RunParameters *stored, const RunParameters *wanted, Error *error)
{
    if (stored->bed_checksum != wanted->bed_checksum)
        return FAIL(error, "is of another bed");
    const FlowNumbers had = parameters_numbers(stored), asked = parameters_numbers(wanted);
    for (const Parameter *p = PARAMETERS; p->name; p++) {
        /* Another machine's libm may round a derived value the other way. */
        const double a = parameter_get(stored, p), b = parameter_get(wanted, p);
        if (fabs(a - b) <= 1e-13 * fabs(a))
            continue;
        const NumberText old = text_of(stored, p), new = text_of(wanted, p);
        if (p->offset == AT(setup.model.viscosity))
            return FAIL(error, "has viscosity %.9g (reynolds %.6g), not %.9g (%.6g)", a,
                        had.reynolds, b, asked.reynolds);
        if (p->offset == AT(setup.model.gravity))
            return FAIL(error, "has gravity %.9g (shields %.6g), not %.9g (%.6g)", a, had.shields,
                        b, asked.shields);
        char *option = memory_text("%s", p->name);
        for (char *c = strchr(option, '_'); c; c = strchr(c, '_'))
            *c = '-';
        error_format(error, STATUS_FAILURE, "has %s %s, not %s", option, old.text, new.text);
        free(option);
        return false;
    }
    return true;
}

void parameters_print(FILE *out, const RunParameters *parameters)
{
    const Experiment *experiment = &parameters->setup.experiment;
    for (const Parameter *p = PARAMETERS + 1; p->name; p++) {
        if (p->of_rheometer && !experiment_kind(experiment)->is_rheometer)
            continue;
        if (p->words)
            summary_text(out, p->name, text_of(parameters, p).text);
        else if (p->offset < AT(si) || parameters->si.length > 0)
            summary_number(out, p->name, parameter_get(parameters, p));
    }
    const FlowNumbers numbers = parameters_numbers(parameters);
    summary_number(out, "shields", numbers.shields);
    summary_number(out, "reynolds", numbers.reynolds);
    summary_number(out, "bulk_reynolds", numbers.bulk_reynolds);
    summary_number(out, "stokes", numbers.stokes);
    summary_number(out, "t_ref", parameters_t_ref(parameters));
    if (experiment_kind(experiment)->by_phase) {
        summary_number(out, "peak_shields", numbers.peak_shields);
        summary_number(out, "stokes_layer",
                       drive_stokes_layer(&experiment->drive, parameters->setup.model.viscosity));
    }
}
