/* The unit of a column of sizes: a length, phi, or the numbers of sieves. */
#include "sieve/internal.h"
#include "text/text.h"

#include <math.h>
#include <stdio.h>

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

static Scale scale_chosen(const char *unit)
{
    Scale scale = {0};
    scale.scale = !unit                                 ? SCALE_UNSAID
                  : unit_in_metres(unit, &scale.metres) ? SCALE_LENGTH
                  : text_choice("phi", unit) == 0       ? SCALE_PHI
                                                        : SCALE_SIEVE_NUMBER;
    return scale;
}

/* What the cells say of a column whose heading gives no unit. */
typedef struct {
    size_t bare, astm; /* numbers without a unit, and those of them that are sieve numbers */
    double least, most;
    Label marked; /* one with a unit */
} CellSurvey;

static CellSurvey survey_cells(const Sample *sample)
{
    CellSurvey survey = {.least = INFINITY, .most = -INFINITY};
    for (size_t i = 0; i < sample->cells.count; i++) {
        Label label;
        if (!label_parse(sample->cells.items[i].size, &label))
            continue;
        if (label.scale != SCALE_UNSAID) {
            survey.marked = label;
        } else if (label.value != 0) {
            survey.bare++;
            survey.astm += !isnan(astm_opening(label.value));
            survey.least = fmin(survey.least, label.value);
            survey.most = fmax(survey.most, label.value);
        }
    }
    return survey;
}

static bool guess_scale(const Sample *sample, Scale *scale, Error *error)
{
    const CellSurvey survey = survey_cells(sample);
    const char *unit = sample->size->unit, *where = sample->sizes.text;
    Heading in_brackets = heading_parse(unit);
    const bool unknown = *unit && !sieve_edge_named(&in_brackets);
    heading_free(&in_brackets);
    *scale = (Scale){1e-3, SCALE_LENGTH, false};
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
    if (survey.marked.scale != SCALE_UNSAID)
        return FAIL(
            error,
            "only some of the sizes in %s have a unit: give that of the others by --sieve-unit",
            where);
    table_warn(sample->table,
               "the sizes in %s have no unit, and are taken as mm; --sieve-unit settles it", where);
    return true;
}

bool scale_find(const Sample *sample, const SieveChoices *choices, Scale *scale, Error *error)
{
    const Scale chosen = scale_chosen(choices->unit);
    if (heading_has(sample->size, "log|ln|lg") && !heading_has(sample->size, PHI_WORDS) &&
        !choices->sizes)
        return FAIL(
            error,
            "%s seems to hold logarithms: choose plain sizes, or confirm these, with --sieve-sizes",
            sample->sizes.text);
    *scale = (Scale){0};
    scale->scale = sieve_scale_named(sample->size, &scale->metres);
    /* "Mesh" heads openings as well as numbers. */
    if (scale->scale == SCALE_UNSAID || (scale->scale == SCALE_SIEVE_NUMBER && chosen.scale))
        *scale = chosen;
    else if (chosen.scale && (chosen.scale != scale->scale ||
                              (chosen.scale == SCALE_LENGTH && chosen.metres != scale->metres)))
        table_warn(sample->table, "%s has a unit, so --sieve-unit does not apply",
                   sample->sizes.text);
    if (scale->scale == SCALE_UNSAID && !guess_scale(sample, scale, error))
        return false;
    scale->radii = heading_has(sample->size, "radius|radii");
    return true;
}

double scale_to_mm(double value, Scale scale)
{
    if (scale.scale == SCALE_PHI)
        return fabs(value) < 100 ? exp2(-value) : NAN;
    if (scale.scale == SCALE_SIEVE_NUMBER)
        return value == 0 ? 0 : astm_opening(value);
    const double mm = value * (1000 * scale.metres) * (scale.radii ? 2 : 1);
    return value == 0 || (mm > 1e-30 && mm < 1e30) ? mm : NAN;
}

Phrase scale_name(const Sample *sample, Scale scale)
{
    Phrase phrase = {"with their units"};
    const char *unit = scale.metres == 1e-3 ? "mm" : scale.metres == 1e-6 ? "\u00B5m" : NULL;
    if (survey_cells(sample).bare == 0)
        return phrase;
    if (scale.scale != SCALE_LENGTH)
        return scale.scale == SCALE_PHI ? (Phrase){"in phi"} : (Phrase){"as ASTM sieve numbers"};
    if (unit)
        snprintf(phrase.text, sizeof phrase.text, "%sin %s", scale.radii ? "as radii " : "", unit);
    else
        snprintf(phrase.text, sizeof phrase.text, "%sin units of %g mm",
                 scale.radii ? "as radii " : "", 1000 * scale.metres);
    return phrase;
}
