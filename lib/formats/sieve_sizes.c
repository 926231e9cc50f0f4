/* From the cells of a sample to sizes in mm and their amounts. */
#include "formats/sieve_stack.h"
#include "text/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* How the column's plain numbers are meant. */
typedef struct {
    double metres;
    LabelScale scale;
    bool radii;
} Scale;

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

static bool find_scale(const Sample *sample, const SieveChoices *choices, Scale *scale,
                       Error *error)
{
    const Scale chosen = scale_chosen(choices->unit);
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

/* NaN for what is no size. */
static double in_mm(double value, Scale scale)
{
    if (scale.scale == SCALE_PHI)
        return fabs(value) < 100 ? exp2(-value) : NAN;
    if (scale.scale == SCALE_SIEVE_NUMBER)
        return value == 0 ? 0 : astm_opening(value);
    const double mm = value * (1000 * scale.metres) * (scale.radii ? 2 : 1);
    return value == 0 || (mm > 1e-30 && mm < 1e30) ? mm : NAN;
}

static bool read_size(const char *cell, Scale scale, Sieve *sieve, Error *error)
{
    Label label;
    if (cell_is_pan(cell))
        return true;
    if (!label_parse(cell, &label))
        return FAIL(error,
                    "line %zu: '%.40s' is not a size: remove the row, or choose with --sieve-sizes",
                    sieve->line, cell);
    if (label.scale != SCALE_UNSAID)
        scale = (Scale){label.metres, label.scale, scale.radii};
    /* "-200" is what passes sieve 200, and "> 4 phi" is finer than 4 phi. */
    if (scale.scale == SCALE_SIEVE_NUMBER && label.value < 0)
        label = (Label){.value = -label.value, .relation = LABEL_BELOW};
    if (scale.scale == SCALE_PHI &&
        (label.relation == LABEL_BELOW || label.relation == LABEL_ABOVE))
        label.relation = label.relation == LABEL_BELOW ? LABEL_ABOVE : LABEL_BELOW;
    const double one = in_mm(label.value, scale);
    const double other = label.relation == LABEL_BETWEEN ? in_mm(label.other, scale) : one;
    sieve->relation = label.relation;
    sieve->size = fmin(one, other);
    sieve->upper = fmax(one, other);
    if (!isnan(one + other))
        return true;
    return scale.scale == SCALE_SIEVE_NUMBER
               ? FAIL(error,
                      "line %zu: '%.40s' is not an ASTM sieve number; if it is a length, give "
                      "--sieve-unit",
                      sieve->line, cell)
               : FAIL(error, "line %zu: a size cannot be %.40s", sieve->line, cell);
}

/* With a column for each end of a class, the outermost may lack one. */
static bool read_ends(const Sample *sample, const SieveCells *cells, Scale scale, Sieve *sieve,
                      Error *error)
{
    const bool has_own = !cell_is_missing(cells->size);
    const bool has_other = !cell_is_missing(cells->other_size) && !cell_infinity(cells->other_size);
    Sieve other = *sieve;
    if (((has_own || !has_other) && !read_size(cells->size, scale, sieve, error)) ||
        (has_other && !read_size(cells->other_size, scale, &other, error)))
        return false;
    if (has_own && has_other) {
        sieve->upper = fmax(sieve->size, other.size);
        sieve->size = fmin(sieve->size, other.size);
        sieve->relation = LABEL_BETWEEN;
    } else if (has_other) {
        const bool lacks_lower =
            (sieve_edge_named(sample->size) == CLASS_EDGE_LOWER) != (scale.scale == SCALE_PHI);
        *sieve = other;
        sieve->relation = lacks_lower ? LABEL_BELOW : LABEL_ABOVE;
    }
    if (sieve->relation == LABEL_BETWEEN && sieve->size == 0) {
        sieve->size = sieve->upper;
        sieve->relation = LABEL_BELOW;
    }
    return true;
}

static bool read_amount(const char *cell, Sieve *sieve, Error *error)
{
    DecimalMark mark;
    sieve->amount = NAN;
    if (cell_is_missing(cell))
        return true;
    if (!number_parse_loosely(cell, &sieve->amount, &mark))
        return FAIL(error, "line %zu: '%.40s' is not a number", sieve->line, cell);
    return (sieve->amount >= 0 && sieve->amount < 1e100) ||
           FAIL(error, "line %zu: a mass cannot be %.40s", sieve->line, cell);
}

/* "<2" comes before "2", and that before ">2". */
static int sieve_compare(const void *a, const void *b)
{
    static const int PLACE[] = {
        [LABEL_BELOW] = 0, [LABEL_AT] = 1, [LABEL_BETWEEN] = 2, [LABEL_ABOVE] = 3};
    const Sieve *p = a, *q = b;
    if (p->size != q->size)
        return p->size < q->size ? -1 : 1;
    return PLACE[p->relation] - PLACE[q->relation];
}

/* Sieves are stacked in order, so sizes that are not have probably been misread. */
static bool check_order(const Sample *sample, const Stack *stack, Error *error)
{
    const Sieve *last = NULL;
    int direction = 0;
    for (const Sieve *sieve = stack->items; sieve < stack->items + stack->count; sieve++) {
        if (sieve->size == 0 || sieve->relation == LABEL_BELOW || sieve->relation == LABEL_ABOVE)
            continue;
        const int step = last ? sieve_compare(sieve, last) : 0;
        last = sieve;
        if (step * direction >= 0) {
            direction = step ? step : direction;
            continue;
        }
        for (size_t i = 0; i < sample->cells.count; i++) {
            const char *cell = sample->cells.items[i].size;
            char *number = memory_text("%.*s", (int)strcspn(cell, " "), cell);
            const bool grouped = number_may_be_grouped(number) && text_ends_with(number, "00");
            free(number);
            if (grouped && survey_cells(sample).most >= 100)
                return FAIL(error,
                            "line %zu: the sizes are out of order; if '%s' has thousands, give "
                            "--decimal-mark, or else sort the rows",
                            sieve->line, cell);
        }
        table_warn(sample->table,
                   "line %zu: the sizes in %s are out of order; check them, or choose others with "
                   "--sieve-sizes",
                   sieve->line, sample->sizes.text);
        break;
    }
    return true;
}

static Phrase name_scale(const Sample *sample, Scale scale)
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

/* A last row without a size may be the pan or a total. */
static bool is_total(const Stack *stack, const SieveCells *cells)
{
    double sum = 0, value;
    DecimalMark mark;
    for (size_t i = 0; i < stack->count; i++)
        sum += isnan(stack->items[i].amount) ? 0 : stack->items[i].amount;
    return cell_is_missing(cells->size) && number_parse_loosely(cells->amount, &value, &mark) &&
           fabs(value - sum) <= 0.005 * sum;
}

bool stack_read(const Sample *sample, const SieveChoices *choices, Stack *stack, Error *error)
{
    Scale scale;
    double metres;
    if (!find_scale(sample, choices, &scale, error))
        return false;
    *stack = (Stack){.unit = name_scale(sample, scale)};
    for (size_t i = 0; i < sample->cells.count; i++) {
        const SieveCells *cells = &sample->cells.items[i];
        Sieve sieve = {.line = cells->line};
        if (is_total(stack, cells)) {
            table_note(sample->table, "line %zu is a total, and is left out", sieve.line);
            continue;
        }
        if (cell_is_missing(cells->amount) &&
            (cell_is_missing(cells->size) || cell_is_pan(cells->size)))
            continue;
        if (*cells->size == '#' && sieve_scale_named(sample->size, &metres) == SCALE_LENGTH)
            return FAIL(
                error,
                "line %zu: '%.40s' stands among lengths: remove the row, or give its opening",
                sieve.line, cells->size);
        if (!read_ends(sample, cells, scale, &sieve, error) ||
            !read_amount(cells->amount, &sieve, error))
            return false;
        if (stack->count + 2 >= SIZES_MOST_CLASSES)
            return FAIL(error, "has more than %d sieves", SIZES_MOST_CLASSES - 2);
        stack->items[stack->count++] = sieve;
    }
    Stack as_written = *stack;
    qsort(stack->items, stack->count, sizeof(Sieve), sieve_compare);
    for (const Sieve *sieve = stack->items + 1; sieve < stack->items + stack->count; sieve++)
        if (sieve_compare(sieve - 1, sieve) == 0)
            return FAIL(
                error,
                "lines %zu and %zu are the same sieve in %s; --sieve-sizes chooses other sizes",
                sieve[-1].line, sieve->line, sample->sizes.text);
    return check_order(sample, &as_written, error);
}
