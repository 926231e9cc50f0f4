#include "store/parameters.h"

#include "base/number.h"
#include "base/print.h"
#include "store/checksum.h"
#include "store/data.h"

#include <stddef.h>

_Static_assert(sizeof(Precision) == sizeof(int) && sizeof(MinGapRule) == sizeof(int),
               "enums are stored as int");

typedef struct {
    const char *name;
    size_t offset;
    double low, high;
    bool is_int;
    const char *const *words; /* for an enum */
} Parameter;

static const char *const PRECISIONS[] = {"single", "double"}, *const MIN_GAPS[] = {"pair", "grain"};

#define AT(member) offsetof(RunParameters, member)
#define TINY 1e-300
#define VAST 1e300

/* Causes come before what is derived from them, so that a difference is named by its cause. */
static const Parameter PARAMETERS[] = {
    {"bed_checksum", AT(bed_checksum), 0, VAST, false, NULL},
    {"lx", AT(setup.model.lx), 1, 1e6, false, NULL},
    {"ly", AT(setup.model.ly), 1, 1e6, false, NULL},
    {"lz", AT(setup.model.lz), 1, 1e6, false, NULL},
    {"mean_diameter", AT(diameter), 0, 1e6, false, NULL},
    {"bed_height", AT(setup.bed_height), 0, 1e6, false, NULL},
    {"wall_speed", AT(setup.model.wall_speed), 0, 1, false, NULL},
    {"density_ratio", AT(setup.model.density_ratio), TINY, VAST, false, NULL},
    {"viscosity", AT(setup.model.viscosity), TINY, VAST, false, NULL},
    {"gravity", AT(setup.model.gravity), 0, VAST, false, NULL},
    {"restitution", AT(setup.model.restitution), TINY, 1, false, NULL},
    {"friction", AT(setup.model.friction), 0, VAST, false, NULL},
    {"poisson", AT(setup.model.poisson), 0, 0.5, false, NULL},
    {"collision_time", AT(setup.model.collision_time), TINY, VAST, false, NULL},
    {"min_gap", AT(setup.model.min_gap), 0, 1, true, MIN_GAPS},
    {"drift_limit", AT(setup.drift_limit), 0, VAST, false, NULL},
    {"substeps", AT(setup.substeps), 1, 1e9, true, NULL},
    {"fix_below", AT(fix_below), 0, VAST, false, NULL},
    {"precision", AT(setup.precision), 0, 1, true, PRECISIONS},
    {"sample_every", AT(sample_every), 1, 1e18, false, NULL},
    {"si_length", AT(si.length), 0, VAST, false, NULL},
    {"si_time", AT(si.time), 0, VAST, false, NULL},
    {"si_density", AT(si.density), 0, VAST, false, NULL},
};

static double value_of(const RunParameters *parameters, const Parameter *parameter)
{
    const void *member = (const char *)parameters + parameter->offset;
    return parameter->is_int ? *(const int *)member : *(const double *)member;
}

static NumberText text_of(const RunParameters *parameters, const Parameter *parameter)
{
    const double value = value_of(parameters, parameter);
    NumberText text = number_exact(value);
    if (parameter->words)
        snprintf(text.text, sizeof text.text, "%s", parameter->words[(int)value]);
    return text;
}

double parameters_t_ref(const RunParameters *parameters)
{
    const double speed = parameters->setup.model.wall_speed;
    return speed > 0 && parameters->diameter > 0 ? parameters->diameter / speed : NAN;
}

FlowNumbers parameters_numbers(const RunParameters *parameters)
{
    const GrainModel *model = &parameters->setup.model;
    const double d = parameters->diameter, nu = model->viscosity;
    const double gap = model->lz - parameters->setup.bed_height, rate = model->wall_speed / gap;
    return (FlowNumbers){.shear_rate = rate,
                         .shields = nu * rate / (model->gravity * (model->density_ratio - 1) * d),
                         .reynolds = d * sqrt(rate / nu),
                         .bulk_reynolds = model->wall_speed * gap / (2 * nu),
                         .stokes = model->density_ratio * d * d * rate / nu};
}

void parameters_write(StoreFile *file, const RunParameters *parameters)
{
    data_put_group(file, "parameters");
    for (const Parameter *p = PARAMETERS; p < PARAMETERS + LENGTH(PARAMETERS); p++)
        attribute_put_number(file, "parameters", p->name, value_of(parameters, p));
}

RunParameters parameters_read(StoreFile *file)
{
    RunParameters parameters = {0};
    for (const Parameter *p = PARAMETERS; p < PARAMETERS + LENGTH(PARAMETERS); p++) {
        const double value = attribute_get_number(file, "parameters", p->name);
        void *member = (char *)&parameters + p->offset;
        if (!(value >= p->low && value <= p->high))
            store_fail(file, "its parameter %s is %g", p->name, value);
        else if (p->is_int)
            *(int *)member = (int)value;
        else
            *(double *)member = value;
    }
    return parameters;
}

bool parameters_match(const RunParameters *stored, const RunParameters *wanted, Error *error)
{
    if (stored->bed_checksum != wanted->bed_checksum)
        return FAIL(error, "is of another bed");
    const FlowNumbers had = parameters_numbers(stored), asked = parameters_numbers(wanted);
    for (const Parameter *p = PARAMETERS; p < PARAMETERS + LENGTH(PARAMETERS); p++) {
        /* Another machine's libm may round a derived value the other way. */
        const double a = value_of(stored, p), b = value_of(wanted, p);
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

uint64_t parameters_checksum(const RunParameters *parameters)
{
    double values[LENGTH(PARAMETERS)];
    for (size_t i = 0; i < LENGTH(PARAMETERS); i++)
        values[i] = value_of(parameters, &PARAMETERS[i]);
    return checksum_values(values, LENGTH(values), sizeof *values, 0);
}

void parameters_print(FILE *out, const RunParameters *parameters)
{
    for (const Parameter *p = PARAMETERS + 1; p < PARAMETERS + LENGTH(PARAMETERS); p++) {
        if (p->words)
            summary_text(out, p->name, text_of(parameters, p).text);
        else if (p->offset < AT(si) || parameters->si.length > 0)
            summary_number(out, p->name, value_of(parameters, p));
    }
    const FlowNumbers numbers = parameters_numbers(parameters);
    summary_number(out, "shields", numbers.shields);
    summary_number(out, "reynolds", numbers.reynolds);
    summary_number(out, "bulk_reynolds", numbers.bulk_reynolds);
    summary_number(out, "stokes", numbers.stokes);
    summary_number(out, "t_ref", parameters_t_ref(parameters));
}
