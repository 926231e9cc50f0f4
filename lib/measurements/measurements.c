/* From the rows of a table to points of J, mu and phi, and whether they can be what they are
 * called. */
#include "measurements/internal.h"
#include "text/text.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* Beyond these, values are more likely something else than a rare suspension's. */
#define LEAST_LARGEST_PHI 0.1
#define MOST_FRICTION_NEAR_REST 3.0 /* at J under NEAR_REST */
#define NEAR_REST 0.01
#define MOST_VISCOSITY_RATIO 1.5
#define CLEAR_TREND 0.7 /* of the correlation with ln J */

static bool knows(const Heading *heading)
{
    return quantity_named(heading) < QUANTITIES || names_an_error(heading) ||
           columns_know_fits(heading);
}

bool measurements_parse(const TableSource *source, Table *table, Error *error)
{
    return table_parse(source, &(TableKind){.knows = knows}, table, error);
}

static bool read_values(const Table *table, size_t row, const MeasuredColumns *columns, double v[],
                        Error *error)
{
    for (Quantity q = 0; q < QUANTITIES; q++) {
        if (!table_number(table, row, columns->at[q], &v[q], error))
            return false;
        v[q] *=
            text_ends_with(table_cell(table, row, columns->at[q]), "%") ? 1 : columns->factor[q];
    }
    const size_t line = table_line(table, row);
    if (columns->friction_angle && v[MU] >= M_PI / 2)
        return FAIL(error, "line %zu: a friction angle must be under 90 degrees", line);
    v[MU] = columns->friction_angle ? tan(v[MU]) : v[MU];
    return !(v[PHI] < 0 || v[PHI] > 1) || FAIL(error,
                                               "line %zu: phi is %g, not between 0 and 1; for per "
                                               "cent, write 'phi (%%)' in the header",
                                               line, v[PHI]);
}

typedef struct {
    double low, high; /* NaN without values */
} Span;

static void span_add(Span *span, double value)
{
    *span = (Span){fmin(span->low, value), fmax(span->high, value)};
}

/* What the rows that were taken hold. */
typedef struct {
    const Point *points;
    size_t count;
    Span J, mu, phi, viscosity;
} Taken;

/* The correlation of mu or of phi with ln J; NaN with too few points to tell. */
static double trend(const Taken *taken, Quantity q)
{
    double *x = memory_new(2 * taken->count, sizeof *x), *y = x + taken->count;
    size_t n = 0;
    for (const Point *point = taken->points; point < taken->points + taken->count; point++) {
        x[n] = log(point->J);
        y[n] = q == MU ? log(point->mu) : point->phi;
        n += !isnan(y[n]);
    }
    const double correlation = n >= 5 ? gsl_stats_correlation(x, 1, y, 1, n) : NAN;
    free(x);
    return correlation;
}

/* mu/J is the suspension's viscosity over the fluid's, which is above 1. */
static bool check_viscosities(const Table *table, const MeasuredColumns *columns,
                              const Taken *taken, Error *error)
{
    size_t equal = 0, thinner = 0;
    for (const Point *point = taken->points; point < taken->points + taken->count; point++) {
        equal += fabs(point->mu / point->J - 1) < 0.01;
        thinner += point->mu < point->J;
    }
    const int viscosity = columns->at[VISCOSITY];
    if (equal == taken->count && viscosity != NO_COLUMN)
        return FAIL(error,
                    "J equals mu in every row, so %s is the suspension's viscosity and not the "
                    "fluid's: give that by --viscosity",
                    table_column(table, viscosity).text);
    if (equal == taken->count)
        return FAIL(error, "J equals mu in every row: J must be formed with the fluid's viscosity; "
                           "see --columns and --viscosity");
    if (2 * thinner > taken->count)
        table_warn(table, "mu is below J in most rows, which would make the suspension thinner "
                          "than its fluid: check --columns and the units");
    else if (taken->viscosity.high > MOST_VISCOSITY_RATIO * taken->viscosity.low)
        table_warn(table,
                   "%s goes from %.3g to %.3g Pa s; if that is not the fluid's viscosity, give "
                   "--viscosity",
                   table_column(table, viscosity).text, taken->viscosity.low,
                   taken->viscosity.high);
    return true;
}

static void warn_of_nonsense(const Table *table, const MeasuredColumns *columns, const Taken *taken)
{
    if (taken->J.low < NEAR_REST && taken->mu.low > MOST_FRICTION_NEAR_REST)
        table_warn(table,
                   "mu is never below %.3g, which is no friction coefficient: check its unit, or "
                   "choose with --columns",
                   taken->mu.low);
    else if (trend(taken, MU) < -CLEAR_TREND)
        table_warn(table, "mu falls as J rises, as a viscosity would: check the columns, or choose "
                          "with --columns");
    if (taken->phi.high < LEAST_LARGEST_PHI)
        table_warn(table,
                   "phi in %s is at most %.3g, which is no bed's: check its unit, or choose with "
                   "--columns",
                   table_column(table, columns->at[PHI]).text, taken->phi.high);
    else if (taken->count > 2 && taken->phi.low == taken->phi.high &&
             taken->J.high > 2 * taken->J.low)
        table_warn(table,
                   "phi in %s is %g in every row, though J varies: choose another with --columns, "
                   "or give phi=none there",
                   table_column(table, columns->at[PHI]).text, taken->phi.low);
    else if (trend(taken, PHI) > CLEAR_TREND)
        table_warn(
            table,
            "phi in %s rises with J, as a porosity would: check it, or choose with --columns",
            table_column(table, columns->at[PHI]).text);
}

static void note_points(const Table *table, const Taken *taken, size_t under_cut)
{
    char *text = memory_text("%zu point%s, with J from %.3g to %.3g", taken->count,
                             taken->count > 1 ? "s" : "", taken->J.low, taken->J.high);
    if (!isnan(taken->mu.low))
        memory_append_text(&text, ", mu from %.3g to %.3g", taken->mu.low, taken->mu.high);
    if (!isnan(taken->phi.low))
        memory_append_text(&text, ", phi from %.3g to %.3g", taken->phi.low, taken->phi.high);
    if (under_cut > 0)
        memory_append_text(&text, "; %zu rows lie under the cut, and are left out", under_cut);
    table_note(table, "%s", text);
    free(text);
}

/* Its column friction is the grains' own. */
static bool take_rheometer(const Table *table, Points *points, Error *error)
{
    RheometerPoints read = {0};
    const bool ok = measurements_read_rheometer(table, &read, error);
    for (RheometerPoint *row = read.items; ok && row < read.items + read.count; row++) {
        row->point.left_out = rheometer_distrusts(&row->point);
        if (row->point.J > 0 && row->point.mu > 0 && isfinite(row->point.J + row->point.mu))
            *LIST_APPEND(*points) = row->point;
    }
    free(read.items);
    return ok;
}

bool measurements_read(const Table *table, const MeasurementChoices *choices,
                       Measurements *measured, Error *error)
{
    if (!choices->columns && measurements_are_rheometer(table))
        return take_rheometer(table, &measured->points, error);
    MeasuredColumns columns;
    double v[QUANTITIES];
    if (!columns_choose(table, choices, &columns, error))
        return false;
    const int *at = columns.at;
    const bool has_mu = at[MU] != NO_COLUMN || at[STRESS] != NO_COLUMN;
    Taken taken = {NULL, 0, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    size_t left_out = 0, first_left_out = 0, under_cut = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        const size_t line = table_line(table, row);
        if (!read_values(table, row, &columns, v, error))
            return false;
        measured->flags_noise |= !isnan(v[NOISY]);
        const double eta = isnan(choices->viscosity) ? v[VISCOSITY] : choices->viscosity;
        Point point = {.J = at[J] != NO_COLUMN ? v[J] : eta * fabs(v[RATE]) / v[PRESSURE],
                       .mu = at[MU] != NO_COLUMN ? v[MU] : fabs(v[STRESS]) / v[PRESSURE],
                       .phi = v[PHI],
                       .z = v[Z],
                       .noisy = v[NOISY] == 1,
                       .reversed = v[REVERSED] == 1};
        if (!errors_read(table, row, &columns, v, &point, error))
            return false;
        /* In our own profiles, a measured stress may be negative where it is incomplete or noise.
         */
        if ((point.J < 0 || point.mu < 0) && at[ABOVE_CUT] == NO_COLUMN)
            return FAIL(error, "line %zu: J and mu cannot be negative", line);
        if (v[ABOVE_CUT] == 0) {
            under_cut++;
        } else if (point.J > 0 && isfinite(point.J) &&
                   (!has_mu || (point.mu > 0 && isfinite(point.mu)))) {
            *LIST_APPEND(measured->points) = point;
            taken.count++;
            span_add(&taken.J, point.J);
            span_add(&taken.mu, point.mu);
            span_add(&taken.phi, point.phi);
            span_add(&taken.viscosity, v[VISCOSITY]);
        } else if (left_out++ == 0) {
            first_left_out = line;
        }
    }
    if (left_out > 0)
        table_warn(table,
                   "%zu row%s with J or mu missing, infinite or not above 0 left out, the first in "
                   "line %zu",
                   left_out, left_out > 1 ? "s" : "", first_left_out);
    if (taken.count == 0)
        return FAIL(error, "has no row with a positive J and mu");
    taken.points = measured->points.items + measured->points.count - taken.count;
    /* The columns of our own profiles are what they are called, whatever the bed did. */
    if (at[ABOVE_CUT] == NO_COLUMN) {
        if (!check_viscosities(table, &columns, &taken, error) ||
            !friction_check(table, &columns, error))
            return false;
        warn_of_nonsense(table, &columns, &taken);
    }
    columns_note(table, choices, &columns);
    note_points(table, &taken, under_cut);
    return true;
}
