/* The standard errors of J, mu and phi. A column holds one only if its name says whose it is. */
#include "measurements/internal.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Any of these may stand for an error, but not surely for one standard error of a known column. */
#define DOUBTFUL_WORDS                                                                             \
    "err*|stderr*|se|sem|sd|std*|deviation|uncert*|unc|sigma|\u03C3*|ci|\u00B1|delta|\u0394*|dmu|" \
    "dj|dphi"

static Quantity measured_by(Quantity error)
{
    return error == J_ERROR ? J : error == MU_ERROR ? MU : PHI;
}

/* Beside a column mu that is not used, mu_error is not the error of mu_eff. */
static const char *names_for(const Table *table, const int at[], Quantity q)
{
    const char *own = at[q] == NO_COLUMN ? "" : table_heading(table, at[q])->name;
    for (int k = 0; k < table_width(table); k++)
        if (k != at[q] && text_choice(QUANTITY[q].names, table_heading(table, k)->name) >= 0)
            return own;
    return QUANTITY[q].names;
}

/* Of several, only one that is called "error" will do. */
static int find_error(const Table *table, const int at[], Quantity q)
{
    const char *own = at[q] == NO_COLUMN ? "" : table_heading(table, at[q])->name;
    const char *names = names_for(table, at, q);
    int found = NO_COLUMN, count = 0;
    for (int k = 0; k < table_width(table); k++) {
        const char *name = table_heading(table, k)->name;
        if (columns_take(at, k) || !(is_error_of(own, name) || is_error_of(names, name)))
            continue;
        if (text_ends_with(name, "error"))
            return k;
        found = count++ ? NO_COLUMN : k;
    }
    return found;
}

static bool is_per_cent(const char *unit)
{
    return text_choice(PER_CENT_UNITS, unit) >= 0;
}

/* An error is in the unit of its values. One in per cent, of values that are not, is relative. */
static bool read_unit(const Table *table, Quantity q, MeasuredColumns *columns, Error *error)
{
    const int of = columns->at[measured_by(q)];
    const char *unit = table_heading(table, columns->at[q])->unit;
    const char *common = of == NO_COLUMN ? "" : table_heading(table, of)->unit;
    const bool in_per_cent = is_per_cent(common) || text_ends_with(table_cell(table, 0, of), "%");
    columns->relative[q] =
        !in_per_cent &&
        (is_per_cent(unit) || text_ends_with(table_cell(table, 0, columns->at[q]), "%"));
    columns->factor[q] = is_per_cent(unit) ? 0.01 : columns->factor[measured_by(q)];
    return !*unit || is_per_cent(unit) || text_choice("-|1", unit) >= 0 ||
           strcmp(unit, common) == 0 ||
           (!unit_is_known(unit) && !strpbrk(unit, "%23456789") && !strcasestr(unit, "rel") &&
            !strcasestr(unit, "log")) ||
           FAIL(error,
                "%s is in '%s', but must be one standard error, in the unit of its values or in "
                "per cent: convert it, or give --columns %s=none",
                table_column(table, columns->at[q]).text, unit, QUANTITY[q].label);
}

static void warn_of_unused(const Table *table, const int at[])
{
    for (int k = 0; k < table_width(table); k++)
        if (!columns_take(at, k) && heading_has(table_heading(table, k), DOUBTFUL_WORDS) &&
            table_is_numeric(table, k)) {
            table_warn(table,
                       "%s is not used, so all points have the same weight; if it is the standard "
                       "error of mu, give --columns mu_error=%d, and likewise J_error or phi_error",
                       table_column(table, k).text, k + 1);
            return;
        }
}

bool errors_choose(const Table *table, MeasuredColumns *columns, Error *error)
{
    int *at = columns->at;
    const bool *chosen = columns->chosen;
    bool settled = false;
    for (Quantity q = J_ERROR; q <= PHI_ERROR; q++) {
        const Quantity of = measured_by(q);
        const bool present =
            at[of] != NO_COLUMN || of == J || (of == MU && at[STRESS] != NO_COLUMN);
        if (!present)
            at[q] = NO_COLUMN;
        else if (!chosen[q])
            at[q] = find_error(table, at, of);
        if (at[q] != NO_COLUMN && !read_unit(table, q, columns, error))
            return false;
        settled |= chosen[q] || at[q] != NO_COLUMN;
    }
    if (!settled && at[ABOVE_CUT] == NO_COLUMN)
        warn_of_unused(table, at);
    return true;
}

bool errors_read(const Table *table, size_t row, const MeasuredColumns *columns, const double v[],
                 Point *point, Error *error)
{
    for (Quantity q = J_ERROR; q <= PHI_ERROR; q++)
        if (v[q] < 0)
            return FAIL(error, "line %zu: an error cannot be negative, as in %s",
                        table_line(table, row), table_column(table, columns->at[q]).text);
    /* mu = tan(angle) changes by (1 + mu^2) times the change of the angle. */
    const bool angle = columns->friction_angle;
    const double base = angle ? atan(point->mu) : fabs(point->mu);
    point->mu_error = v[MU_ERROR] * (columns->relative[MU_ERROR] ? base : 1) *
                      (angle ? 1 + point->mu * point->mu : 1);
    point->J_error = v[J_ERROR] * (columns->relative[J_ERROR] ? fabs(point->J) : 1);
    point->phi_error = v[PHI_ERROR] * (columns->relative[PHI_ERROR] ? point->phi : 1);
    return true;
}
