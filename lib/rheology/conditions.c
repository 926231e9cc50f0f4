#include "rheology/conditions.h"

#include "base/memory.h"
#include "options/case.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* By what part of itself a parameter may differ between repetitions. */
typedef struct {
    const char *name;
    double share;
    bool sets_shields; /* then by any part, where the Shields numbers differ */
} Leeway;

/* Another seed pours a slightly different bed, and these follow from it. */
#define OF_BED 0.1
#define OF_GAP 0.25
#define OF_MIXTURE 0.03 /* its mean density, since it has a whole number of each grain */
#define ANY INFINITY

/* Viscosity and gravity are compared as the Reynolds and Shields numbers. */
static const Leeway LEEWAYS[] = {
    {"bed_checksum", ANY, false},
    {"lx", OF_BED, false},
    {"ly", OF_BED, false},
    {"lz", OF_GAP, false},
    {"mean_diameter", OF_BED, false},
    {"bed_height", OF_GAP, false},
    {"fix_below", OF_BED, false},
    {"viscosity", ANY, false},
    {"gravity", ANY, false},
    {"wall_speed", 0, true},
    {"pressure_gradient", 2 * OF_GAP, true},
    {"collision_time", OF_GAP, true},
    {"substeps", OF_GAP, true},
    {"density_deviation", OF_BED, false},
    {"sample_every", ANY, false},
    {"earlier_steps", ANY, false},
    {"period_start", ANY, false},
    {"si_length", ANY, false},
    {"si_time", ANY, false},
    {"si_density", ANY, false},
};

static Leeway leeway_of(const char *name)
{
    for (size_t i = 0; i < LENGTH(LEEWAYS); i++)
        if (strcmp(LEEWAYS[i].name, name) == 0)
            return LEEWAYS[i];
    return (Leeway){name, 0, false};
}

static bool differ(double a, double b, double share)
{
    return fabs(a - b) > (share + 1e-9) * fmax(fabs(a), fabs(b));
}

Conditions conditions_of_run(const RunParameters *run)
{
    const FlowNumbers numbers = parameters_numbers(run);
    Conditions conditions = {true, {0}, numbers.reynolds, fabs(numbers.shields)};
    RunParameters mirrored = *run;
    if (run->setup.experiment.walls[WALL_LID].speed == 0)
        mirrored.setup.experiment.drive.gradient = fabs(run->setup.experiment.drive.gradient);
    for (size_t i = 0; PARAMETERS[i].name; i++) {
        assert(i < MOST_PARAMETERS);
        conditions.value[i] = parameter_get(&mirrored, &PARAMETERS[i]);
    }
    return conditions;
}

/* NaN if another option stands in for it. */
static double option_in(const Case *entries, const char *name)
{
    const Option *option = option_find(&COUETTE, name);
    const CaseEntry *entry = case_find(entries, &COUETTE, option);
    if (entry)
        return entry->option == option ? entry->value.number : NAN;
    return option->fallback && isnan(case_si_diameter(entries)) ? strtod(option->fallback, NULL)
                                                                : NAN;
}

Conditions conditions_of_case(const char *case_text)
{
    static const char *const OF_GRAINS[][2] = {{"density_ratio", "density-ratio"},
                                               {"restitution", "restitution"},
                                               {"friction", "friction"},
                                               {"poisson", "poisson"}};
    Case entries = {0};
    Error damaged;
    Conditions conditions = {.known = case_parse(case_text, &entries, &damaged)};
    conditions.reynolds = option_in(&entries, "reynolds");
    conditions.shields = option_in(&entries, "shields");
    for (size_t i = 0; PARAMETERS[i].name; i++) {
        conditions.value[i] = NAN;
        for (size_t k = 0; k < LENGTH(OF_GRAINS); k++)
            if (strcmp(PARAMETERS[i].name, OF_GRAINS[k][0]) == 0)
                conditions.value[i] = option_in(&entries, OF_GRAINS[k][1]);
    }
    case_free(&entries);
    conditions_complete(&conditions, 4);
    return conditions;
}

void conditions_complete(Conditions *conditions, int format)
{
    for (const Parameter *p = PARAMETERS; conditions->known && p->name; p++) {
        const Parameter *former = parameter_formerly(p);
        if (p->since > format)
            conditions->value[p - PARAMETERS] =
                former ? conditions->value[former - PARAMETERS] : p->before;
    }
}

Conditions conditions_of_friction(double friction)
{
    Conditions conditions = {!isnan(friction), {0}, NAN, NAN};
    for (size_t i = 0; PARAMETERS[i].name; i++)
        conditions.value[i] = strcmp(PARAMETERS[i].name, "friction") == 0 ? friction : NAN;
    return conditions;
}

static double value_of(const Conditions *conditions, const char *name)
{
    for (size_t i = 0; conditions->known && PARAMETERS[i].name; i++)
        if (strcmp(PARAMETERS[i].name, name) == 0)
            return conditions->value[i];
    return NAN;
}

double conditions_friction(const Conditions *conditions)
{
    return value_of(conditions, "friction");
}

/* So that one difference is not named twice. */
static bool follows_former(const Conditions *conditions, const Parameter *parameter)
{
    return parameter->formerly &&
           value_of(conditions, parameter->formerly) == conditions->value[parameter - PARAMETERS];
}

void conditions_keep_common(Conditions *conditions, const Conditions *other)
{
    conditions->reynolds = conditions->shields = NAN;
    for (size_t i = 0; other->known && PARAMETERS[i].name; i++)
        if (isnan(other->value[i]) || differ(conditions->value[i], other->value[i], 1e-5))
            conditions->value[i] = NAN;
}

char *conditions_differences(const Conditions *a, const Conditions *b)
{
    char *text = memory_text("%s", "");
    if (!a->known || !b->known)
        return text;
    /* One sand in one fluid, driven harder, keeps Re²/Θ and not Re. */
    const double sand_a = a->reynolds / sqrt(a->shields), sand_b = b->reynolds / sqrt(b->shields);
    if (differ(a->reynolds, b->reynolds, OF_BED) && !(fabs(sand_a / sand_b - 1) < OF_BED))
        memory_append_text(&text, "reynolds (%.3g and %.3g)", a->reynolds, b->reynolds);
    const bool is_sweep = differ(a->shields, b->shields, 0);
    const bool mixtures = value_of(a, "density_deviation") * value_of(b, "density_deviation") > 0;
    for (const Parameter *p = PARAMETERS; p->name; p++) {
        const double x = a->value[p - PARAMETERS], y = b->value[p - PARAMETERS];
        const Leeway leeway = leeway_of(p->name);
        const bool is_mean = mixtures && strcmp(p->name, "density_ratio") == 0;
        if (!differ(x, y, is_mean ? OF_MIXTURE : leeway.share) ||
            (leeway.sets_shields && is_sweep && x * y > 0) ||
            (follows_former(a, p) && follows_former(b, p)))
            continue;
        memory_append_text(&text, "%s%s ", *text ? ", " : "", p->name);
        if (p->words && fmin(x, y) >= p->range[0] && fmax(x, y) <= p->range[1])
            memory_append_text(&text, "(%s and %s)", p->words[(int)x], p->words[(int)y]);
        else
            memory_append_text(&text, "(%.6g and %.6g)", x, y);
    }
    return text;
}
