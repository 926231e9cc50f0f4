/* The unit of a column of sizes: a length, phi, or the numbers of sieves. */
#include "sieve/internal.h"
#include "text/text.h"

#include <math.h>
#include <regex.h>

/* The openings of ASTM E11, in mm. NaN if there is no such sieve. */
static double astm_opening(double number)
{
    static const double SIEVES[][2] = {
        {3.5, 5.6},   {4, 4.75},    {5, 4},       {6, 3.35},    {7, 2.8},     {8, 2.36},
        {10, 2},      {12, 1.7},    {14, 1.4},    {16, 1.18},   {18, 1},      {20, 0.85},
        {25, 0.71},   {30, 0.6},    {35, 0.5},    {40, 0.425},  {45, 0.355},  {50, 0.3},
        {60, 0.25},   {70, 0.212},  {80, 0.18},   {100, 0.15},  {120, 0.125}, {140, 0.106},
        {170, 0.09},  {200, 0.075}, {230, 0.063}, {270, 0.053}, {325, 0.045}, {400, 0.038},
        {450, 0.032}, {500, 0.025}, {635, 0.02}};
    for (size_t i = 0; i < LENGTH(SIEVES); i++)
        if (SIEVES[i][0] == number)
            return SIEVES[i][1];
    return NAN;
}

static SizeUnit unit_chosen(const char *choice)
{
    if (choice && text_choice("astm", choice) == 0)
        return (SizeUnit){SCALE_SIEVE_NUMBER, 0};
    return size_unit_parse(choice ? choice : "");
}

/* What the cells say of a column whose heading gives no unit. */
typedef struct {
    size_t bare, astm; /* numbers without a unit, and those of them that are sieve numbers */
    double least, most;
    bool marked; /* some have a unit */
} CellSurvey;

static CellSurvey survey_cells(const Sample *sample)
{
    CellSurvey survey = {.least = INFINITY, .most = -INFINITY};
    for (size_t i = 0; i < sample->cells.count; i++) {
        Label label;
        if (!label_parse(sample->cells.items[i].size, &label))
            continue;
        if (label.unit.scale != SCALE_UNSAID) {
            survey.marked = true;
        } else if (label.value != 0) {
            survey.bare++;
            survey.astm += !isnan(astm_opening(label.value));
            survey.least = fmin(survey.least, label.value);
            survey.most = fmax(survey.most, label.value);
        }
    }
    return survey;
}

/* Fails unless the sizes without a unit can be taken as mm. */
static bool may_be_mm(const Sample *sample, Error *error)
{
    const CellSurvey survey = survey_cells(sample);
    const char *unit = sample->size->unit, *where = sample->sizes.text;
    Heading in_brackets = heading_parse(unit);
    const bool unknown = *unit && !sieve_edge_named(&in_brackets);
    heading_free(&in_brackets);
    if (survey.bare == 0)
        return true;
    if (unknown)
        return FAIL(error,
                    "the sizes in %s are in '%s', which is not a known length: give --sieve-unit",
                    where, unit);
    if (survey.least < 0)
        return FAIL(error, "%s has sizes below 0: if they are phi, give --sieve-unit phi", where);
    if (survey.astm == survey.bare && survey.bare >= 3 && survey.most >= 30)
        return FAIL(
            error,
            "the sizes in %s have no unit, and could be ASTM sieve numbers: give --sieve-unit",
            where);
    if (survey.marked)
        return FAIL(
            error,
            "only some of the sizes in %s have a unit: give that of the others by --sieve-unit",
            where);
    table_warn(sample->table,
               "the sizes in %s have no unit, and are taken as mm; --sieve-unit settles it", where);
    return true;
}

/* "Size x 100 (mm)" and "10^3 d (mm)" leave open whether the factor has been applied. */
static bool has_power_of_ten(const Heading *heading)
{
    static const char PATTERN[] = "([^a-z]x|[^0-9]/|\\*|\u00D7|\u00B7) *(10+([^0-9/]|$)|1e)|"
                                  "(^|[ (])10+ *(x|\\*|\u00D7|\u00B7|\\^)";
    regex_t pattern;
    if (regcomp(&pattern, PATTERN, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        return false;
    const bool found = regexec(&pattern, heading->text, 0, NULL, 0) == 0;
    regfree(&pattern);
    return found;
}

bool scale_find(const Sample *sample, Scale *scale, Error *error)
{
    const SizeUnit chosen = unit_chosen(sample->choices->unit),
                   named = sieve_unit_named(sample->size);
    if (heading_has(sample->size, "log|ln|lg") && !heading_has(sample->size, PHI_WORDS) &&
        !sample->choices->sizes)
        return FAIL(
            error,
            "%s seems to hold logarithms: choose plain sizes, or confirm these, with --sieve-sizes",
            sample->sizes.text);
    *scale = (Scale){named, heading_has(sample->size, "radius|radii")};
    const bool scaled = named.scale == SCALE_LENGTH && has_power_of_ten(sample->size);
    if (scaled && !chosen.scale)
        return FAIL(error,
                    "%s has a factor beside its unit: give the unit of its numbers by --sieve-unit",
                    sample->sizes.text);
    /* "Mesh" heads openings as well as numbers. */
    if (chosen.scale &&
        (scaled || named.scale == SCALE_UNSAID || named.scale == SCALE_SIEVE_NUMBER))
        scale->unit = chosen;
    else if (chosen.scale && !size_units_agree(chosen, named))
        table_warn(sample->table, "%s has a unit, so --sieve-unit does not apply",
                   sample->sizes.text);
    if (scale->unit.scale)
        return true;
    scale->unit = size_unit_parse("mm");
    return may_be_mm(sample, error);
}

Scale scale_of_label(const Label *label, Scale column)
{
    return (Scale){label->unit.scale ? label->unit : column.unit, column.radii};
}

double scale_to_mm(double value, Scale scale)
{
    if (scale.unit.scale == SCALE_PHI)
        return fabs(value) < 100 ? exp2(-value) : NAN;
    if (scale.unit.scale == SCALE_SIEVE_NUMBER)
        return value == 0 ? 0 : astm_opening(value);
    const double mm = value * (1000 * scale.unit.metres) * (scale.radii ? 2 : 1);
    return value == 0 || (mm > 1e-30 && mm < 1e30) ? mm : NAN;
}

Phrase scale_name(const Sample *sample, Scale scale)
{
    const double metres = scale.unit.metres;
    const char *radii = scale.radii ? "as radii " : "";
    if (survey_cells(sample).bare == 0)
        return phrase("with their units");
    if (scale.unit.scale != SCALE_LENGTH)
        return phrase(scale.unit.scale == SCALE_PHI ? "in phi" : "as ASTM sieve numbers");
    if (metres == 1e-3 || metres == 1e-6)
        return phrase("%sin %s", radii, metres == 1e-3 ? "mm" : "\u00B5m");
    return phrase("%sin units of %g mm", radii, 1000 * metres);
}
