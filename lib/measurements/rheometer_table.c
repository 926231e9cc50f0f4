/* The table `rheometer` of profiles, with a row for each run. */
#include "analysis/distrust.h"
#include "measurements/measurements.h"
#include "measurements/profile_table.h"

#include <math.h>

bool measurements_are_rheometer(const Table *table)
{
    int column = NO_COLUMN;
    Error doubled;
    return !table_find(table, "distrust", &column, &doubled) ||
           (column != NO_COLUMN && table_is_numeric(table, column));
}

static bool read_point(const Table *table, size_t row, RheometerPoint *read, Error *error)
{
    Point *point = &read->point;
    *read = (RheometerPoint){.point.z = NAN, .line = table_line(table, row)};
    const struct {
        const char *name;
        double *value;
        Range allowed;
    } columns[] = {{"J", &point->J, {-INFINITY, INFINITY}},
                   {"mu", &point->mu, {-INFINITY, INFINITY}},
                   {"phi", &point->phi, {0, 1}},
                   {"J_error", &point->J_error, {0, INFINITY}},
                   {"mu_error", &point->mu_error, {0, INFINITY}},
                   {"phi_error", &point->phi_error, {0, INFINITY}},
                   {"correlation", &point->correlation, {-1, 1}},
                   {"distrust", &point->distrust, {0, (1 << DISTRUST_COUNT) - 1}},
                   {"seed", &point->seed, {0, INFINITY}},
                   {"sand", &read->sand, {0, INFINITY}},
                   {"friction", &read->friction, {0, INFINITY}}};
    for (size_t k = 0; k < LENGTH(columns); k++) {
        double *value = columns[k].value;
        if (!profile_table_number(table, row, columns[k].name, value, error))
            return false;
        if (!isnan(*value) && !range_holds(columns[k].allowed, *value))
            return FAIL(error, "line %zu: %s cannot be %g", read->line, columns[k].name, *value);
    }
    return !isnan(point->distrust) ||
           FAIL(error, "line %zu: has no distrust, so it is no point of a rheometer", read->line);
}

bool measurements_read_rheometer(const Table *table, RheometerPoints *points, Error *error)
{
    int J = NO_COLUMN, mu = NO_COLUMN;
    if (!table_find(table, "j", &J, error) || !table_find(table, "mu", &mu, error))
        return false;
    if (J == NO_COLUMN || mu == NO_COLUMN)
        return FAIL(error, "has a rheometer's column distrust, but not J and mu");
    for (size_t row = 0; row < table->rows.count; row++)
        if (!read_point(table, row, LIST_APPEND(*points), error))
            return false;
    return true;
}
