/* Chooses the columns of J, mu and phi, or those that form them, and reads their units. */
#include "measurements/internal.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define KEYS "J|mu|phi|z|shear_rate|tau|p|eta|J_error|mu_error|phi_error"

/* A third column without a name is taken as phi only if it reaches this. */
#define LEAST_DENSE_PHI 0.2

static bool choose_by_name(const Table *table, const bool chosen[], int at[], Error *error)
{
    for (int k = 0; k < table_width(table); k++) {
        const Heading *heading = table_heading(table, k);
        const Quantity q = quantity_named(heading);
        if (q == QUANTITIES || chosen[q] || columns_take(at, k))
            continue;
        if (at[q] != NO_COLUMN)
            return FAIL(error, "columns %d and %d both stand for %s: choose with --columns",
                        at[q] + 1, k + 1, QUANTITY[q].label);
        if (q == VISCOSITY && quantity_goes_by(MU, heading->name))
            table_warn(table,
                       "%s is taken as a viscosity, by its unit, and not as the friction; "
                       "--columns settles it",
                       table_column(table, k).text);
        at[q] = k;
    }
    return true;
}

static double largest_in(const Table *table, int column)
{
    double largest = -INFINITY;
    for (size_t row = 0; row < table->rows.count; row++)
        largest = fmax(largest, table_value(table, row, column));
    return largest;
}

static bool choose_by_place(const Table *table, int at[], Error *error)
{
    const size_t width = table->headings.count;
    if (width < 2 || width > 3)
        return FAIL(error, "%s, so name the columns J and mu with --columns",
                    table_why_unnamed(table).text);
    const bool third = width == 3 && table_is_numeric(table, 2) && !columns_take(at, 2);
    at[J] = 0;
    at[MU] = 1;
    at[PHI] = third && largest_in(table, 2) >= LEAST_DENSE_PHI ? 2 : NO_COLUMN;
    table_warn(table, "%s, so the columns are taken as J, mu%s; --columns settles it",
               table_why_unnamed(table).text,
               at[PHI] != NO_COLUMN ? ", phi"
               : third ? ", and column 3 is left out as too small for phi (it may be mu_error=3)"
                       : "");
    return true;
}

/* A column of numbers that is not used may be the one that is missing. */
static void warn_of_missing(const Table *table, const int at[], Quantity missing)
{
    int *passed = memory_new(table->headings.count, sizeof *passed);
    size_t count = 0;
    for (int k = 0; k < table_width(table); k++)
        if (columns_take(at, k) || !table_is_numeric(table, k) || table_counts_rows(table, k) ||
            names_an_error(table_heading(table, k)))
            passed[count++] = k;
    if (count < table->headings.count)
        table_warn(table, "has no column %s, and does not know %s; --columns %s=COLUMN names it%s",
                   QUANTITY[missing].label, table_unused(table, passed, count).text,
                   QUANTITY[missing].label,
                   missing == PHI ? ", and mu_error=COLUMN the error of mu" : "");
    free(passed);
}

static bool check_complete(const Table *table, const MeasurementChoices *choices, const int at[],
                           Error *error)
{
    const bool has_p = at[PRESSURE] != NO_COLUMN;
    const bool has_mu = at[MU] != NO_COLUMN || (has_p && at[STRESS] != NO_COLUMN);
    const Phrase unused = phrase_after(", and does not know ", table_unused(table, at, QUANTITIES));
    const char *lacks = at[J] == NO_COLUMN && !(has_p && at[RATE] != NO_COLUMN)
                            ? "J, nor shear_rate and p"
                        : !has_mu && at[PHI] == NO_COLUMN ? "mu, nor tau and p"
                                                          : NULL;
    if (lacks)
        return FAIL(error, "has no column %s to form it%s: name them with --columns", lacks,
                    unused.text);
    if (at[J] == NO_COLUMN && at[VISCOSITY] == NO_COLUMN && isnan(choices->viscosity))
        return FAIL_USAGE(error, "forming J needs the fluid's viscosity: give --viscosity");
    if (!has_mu && at[STRESS] != NO_COLUMN)
        return FAIL(error, "has tau, but no column p to form mu%s: name it with --columns",
                    unused.text);
    return true;
}

static void drop_unneeded(const MeasurementChoices *choices, MeasuredColumns *columns)
{
    int *at = columns->at;
    columns->spare_stress = at[STRESS];
    columns->spare_pressure = at[PRESSURE];
    const bool forms_j = at[J] == NO_COLUMN,
               forms_mu = at[MU] == NO_COLUMN && at[STRESS] != NO_COLUMN;
    at[RATE] = forms_j ? at[RATE] : NO_COLUMN;
    at[VISCOSITY] = forms_j && isnan(choices->viscosity) ? at[VISCOSITY] : NO_COLUMN;
    at[STRESS] = forms_mu ? at[STRESS] : NO_COLUMN;
    at[PRESSURE] = forms_j || forms_mu ? at[PRESSURE] : NO_COLUMN;
}

/* Brackets after the name of a pure number may hold an angle, an argument as in "mu(J)", a remark,
 * or a unit that shows the column to be something else. */
static bool read_pure_unit(const Table *table, Quantity q, bool chosen, MeasuredColumns *columns,
                           Error *error)
{
    const Heading *heading = table_heading(table, columns->at[q]);
    const char *unit = heading->unit;
    const Phrase column = table_column(table, columns->at[q]);
    const bool degrees = text_choice(DEGREE_UNITS, unit) >= 0;
    if (q == MU && (degrees || text_choice("rad", unit) == 0)) {
        columns->friction_angle = true;
        columns->factor[q] = degrees ? M_PI / 180 : 1;
        return true;
    }
    if (q == MU && heading_has(heading, "angle"))
        return FAIL(error, "%s needs the unit (deg) or (rad)", column.text);
    if (text_choice("%|vol%|vol.%|vol %|vol. %|% v/v", unit) >= 0) {
        columns->factor[q] = 0.01;
        return true;
    }
    Heading argument = heading_parse(unit);
    const bool is_argument = quantity_named(&argument) <= PHI || strcmp(argument.name, "i") == 0;
    heading_free(&argument);
    if (unit_in_si(unit, DIMENSION_NONE, &columns->factor[q]) || is_argument ||
        text_choice("v/v", unit) == 0)
        return true;
    if (!chosen && (unit_is_known(unit) || strpbrk(unit, "0123456789") || strcasestr(unit, "log")))
        return FAIL(error,
                    "%s is in '%s', but %s is a pure number: choose another column, or confirm "
                    "this one, with --columns",
                    column.text, unit, QUANTITY[q].label);
    table_warn(table,
               "'%s' in %s is not understood, and the values are taken as they are; --columns "
               "chooses another column",
               unit, column.text);
    return true;
}

static bool read_units(const Table *table, const bool chosen[], MeasuredColumns *columns,
                       Error *error)
{
    int bare = NO_COLUMN;
    bool converted = false;
    for (Quantity q = 0; q < QUANTITIES; q++) {
        const int column = columns->at[q];
        columns->factor[q] = 1;
        if (column == NO_COLUMN || q == Z || (q >= J_ERROR && q <= PHI_ERROR))
            continue;
        const char *unit = table_heading(table, column)->unit;
        if (QUANTITY[q].dimension == DIMENSION_NONE) {
            if (!read_pure_unit(table, q, chosen[q], columns, error))
                return false;
            continue;
        }
        if (!unit_in_si(unit, QUANTITY[q].dimension, &columns->factor[q]))
            return FAIL(error,
                        "%s is in '%s', which is not a known unit for %s: convert it, or choose "
                        "another with --columns",
                        table_column(table, column).text, unit, QUANTITY[q].label);
        bare = *unit ? bare : column;
        converted |= columns->factor[q] != 1;
    }
    if (converted && bare != NO_COLUMN)
        table_warn(table, "%s has no unit, though others have, and is taken to be in SI units",
                   table_column(table, bare).text);
    return true;
}

bool columns_choose(const Table *table, const MeasurementChoices *choices, MeasuredColumns *columns,
                    Error *error)
{
    *columns = (MeasuredColumns){0};
    int *at = columns->at;
    bool *chosen = columns->chosen, any = false;
    for (Quantity q = 0; q < QUANTITIES; q++)
        at[q] = NO_COLUMN;
    if (!table_select_all(table, choices->columns, KEYS, at, error))
        return false;
    for (Quantity q = 0; q < QUANTITIES; q++) {
        chosen[q] = at[q] != NO_COLUMN;
        at[q] = at[q] == COLUMN_DECLINED ? NO_COLUMN : at[q];
    }
    if (!choose_by_name(table, chosen, at, error))
        return false;
    /* Whoever names a stress wants mu formed from it. */
    if (chosen[STRESS] && !chosen[MU] && at[STRESS] != NO_COLUMN && at[PRESSURE] != NO_COLUMN)
        at[MU] = NO_COLUMN;
    for (Quantity q = 0; q <= VISCOSITY; q++)
        any |= at[q] != NO_COLUMN || chosen[q];
    if ((!any && !choose_by_place(table, at, error)) || !check_complete(table, choices, at, error))
        return false;
    if (at[MU] == NO_COLUMN && at[STRESS] == NO_COLUMN && !chosen[MU])
        warn_of_missing(table, at, MU);
    else if (any && !choices->columns && at[PHI] == NO_COLUMN)
        warn_of_missing(table, at, PHI);
    drop_unneeded(choices, columns);
    return read_units(table, chosen, columns, error) && errors_choose(table, columns, error);
}

void columns_note(const Table *table, const MeasurementChoices *choices,
                  const MeasuredColumns *columns)
{
    const int *at = columns->at;
    char *text = memory_text("%s", "");
    for (Quantity q = 0; q <= (at[ABOVE_CUT] == NO_COLUMN ? PHI_ERROR : VISCOSITY); q++)
        if (at[q] != NO_COLUMN)
            memory_append_text(&text, "%s%s from %s%s", *text ? ", " : "", QUANTITY[q].label,
                               q == MU && columns->friction_angle ? "the tangent of "
                               : columns->relative[q]             ? "the relative error in "
                                                                  : "",
                               table_column(table, at[q]).text);
    if (at[J] == NO_COLUMN)
        memory_append_text(&text, "; J = eta |shear rate|/p");
    if (at[J] == NO_COLUMN && at[VISCOSITY] == NO_COLUMN)
        memory_append_text(&text, " with eta = %g Pa s", choices->viscosity);
    if (at[STRESS] != NO_COLUMN)
        memory_append_text(&text, "; mu = |tau|/p");
    /* The other columns of our own profiles are no riddle. */
    const Phrase unused = table_unused(table, at, QUANTITIES);
    if (*unused.text && at[ABOVE_CUT] == NO_COLUMN)
        memory_append_text(&text, "; not used: %s", unused.text);
    table_note(table, "%s", text);
    free(text);
}
