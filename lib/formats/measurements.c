#include "formats/measurements.h"

#include "formats/profile_table.h"
#include "text/text.h"
#include "text/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    J,
    MU,
    PHI,
    Z,
    RATE,
    STRESS,
    PRESSURE,
    VISCOSITY,
    NOISY,
    ABOVE_CUT,
    REVERSED,
    J_ERROR,
    MU_ERROR,
    QUANTITIES
} Quantity;

#define KEYS "J|mu|phi|z|shear_rate|tau|p|eta"
#define MU_SIGNS "\u03BC|\u00B5|\u039C"
#define PHI_SIGNS "\u03C6|\u03D5|\u03A6"

static const struct {
    const char *names;
    Dimension dimension;
} COLUMNS[QUANTITIES] = {
    [J] = {"j|iv|viscousnumber|viscousnumberj", DIMENSION_NONE},
    [MU] = {"mu|friction|frictioncoefficient|" MU_SIGNS, DIMENSION_NONE},
    [PHI] = {"phi|volumefraction|packingfraction|solidfraction|" PHI_SIGNS, DIMENSION_NONE},
    [Z] = {"z", DIMENSION_LENGTH},
    [RATE] = {"shearrate|gammadot|\u03B3\u0307|\u03B3dot", DIMENSION_RATE},
    [STRESS] = {"tau|stress|shearstress|\u03C4", DIMENSION_STRESS},
    [PRESSURE] = {"p|pp|pressure|particlepressure|normalstress", DIMENSION_STRESS},
    [VISCOSITY] = {"eta|etaf|viscosity|\u03B7|\u03B7f", DIMENSION_VISCOSITY},
    [NOISY] = {"noisy", DIMENSION_NONE},
    [ABOVE_CUT] = {"abovecut", DIMENSION_NONE},
    [REVERSED] = {"reversed", DIMENSION_NONE},
    [J_ERROR] = {"jerror", DIMENSION_NONE},
    [MU_ERROR] = {"muerror", DIMENSION_NONE},
};

static const char *const FIT_COLUMNS[COEFFICIENT_COUNT] = {
    [PHI_M] = "phim|\u03C6m|\u03D5m",
    [MU_1] = "mu1|\u03BC1|\u00B51|\u03BC\u2081",
    [MU_2] = "mu2|\u03BC2|\u00B52|\u03BC\u2082",
    [J_F] = "jf",
    [K_N] = "kn",
    [MU_0] = "mu0|\u03BC0|\u00B50|\u03BC\u2080",
    [J_C] = "jc",
    [A_MU] = "amu",
    [B_MU] = "bmu"};

bool measurements_parse(const char *text, Table *table, Error *error)
{
    char *known = memory_text("%s", "bed");
    for (Quantity q = 0; q < QUANTITIES; q++)
        memory_append_text(&known, "|%s", COLUMNS[q].names);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        memory_append_text(&known, "|%s", FIT_COLUMNS[c]);
    const bool ok = table_parse(text, known, table, error);
    free(known);
    return ok;
}

static bool choose_by_option(const Table *table, const char *option, int columns[], Error *error)
{
    char *copy = memory_text("%s", option ? option : ""), *rest = option ? copy : NULL;
    bool ok = true;
    for (char *value; ok && (value = strsep(&rest, ","));) {
        const char *key = text_trim(strsep(&value, "="));
        const int q = text_choice(KEYS, key);
        ok = q >= 0 && value
                 ? table_select(table, text_trim(value), &columns[q], error)
                 : FAIL_USAGE(error,
                              "--columns: expected NAME=COLUMN with a NAME of " KEYS ", not '%s'",
                              key);
    }
    free(copy);
    return ok;
}

/* A Greek letter that the file's encoding could not hold, or one in a code page that is not known.
 */
static bool is_garbled(const Heading *heading)
{
    return strlen(heading->name) <= 3 && (unsigned char)heading->name[0] >= 0x80;
}

static bool choose_columns(const Table *table, const MeasurementChoices *choices, int columns[],
                           Error *error)
{
    for (Quantity q = 0; q < QUANTITIES; q++)
        columns[q] = NO_COLUMN;
    if (!choose_by_option(table, choices->columns, columns, error))
        return false;
    int found = 0;
    for (Quantity q = 0; q < QUANTITIES; q++) {
        if (columns[q] == NO_COLUMN && !table_find(table, COLUMNS[q].names, &columns[q], error))
            return FAIL_IN(error, "choose with --columns");
        found += columns[q] != NO_COLUMN;
    }
    const size_t width = table->headings.count;
    for (size_t k = 0; found == 0 && width >= 2 && width <= 3 && k < width; k++)
        columns[k] = k < 2 || table_is_numeric(table, 2) ? (int)k : NO_COLUMN;
    if (found == 0 && table->has_header && columns[J] == 0)
        message_note("taking the columns in the order J, mu%s", columns[PHI] == 2 ? ", phi" : "");

    const bool has_p = columns[PRESSURE] != NO_COLUMN;
    if (columns[J] == NO_COLUMN && !(has_p && columns[RATE] != NO_COLUMN))
        return FAIL(error,
                    "has no column J, nor shear_rate and p to form it: name them with --columns");
    if (columns[J] == NO_COLUMN && columns[VISCOSITY] == NO_COLUMN && isnan(choices->viscosity))
        return FAIL_USAGE(error, "forming J needs the fluid's viscosity: give --viscosity");
    for (size_t k = 0; columns[PHI] == NO_COLUMN && k < width; k++) {
        bool taken = false;
        for (Quantity q = 0; q < QUANTITIES; q++)
            taken |= columns[q] == (int)k;
        if (!taken && is_garbled(&table->headings.items[k]))
            message_warn(
                "column %zu has the unknown name '%s'; if it is needed, name it with --columns",
                k + 1, table->headings.items[k].name);
    }
    return columns[MU] != NO_COLUMN || columns[PHI] != NO_COLUMN ||
           (has_p && columns[STRESS] != NO_COLUMN) ||
           FAIL(error, "has no column mu, nor tau and p to form it: name them with --columns");
}

static bool is_needed(Quantity q, const int columns[], const MeasurementChoices *choices)
{
    const bool forms_j = columns[J] == NO_COLUMN;
    const bool forms_mu = columns[MU] == NO_COLUMN && columns[STRESS] != NO_COLUMN;
    return columns[q] != NO_COLUMN && (q == RATE        ? forms_j
                                       : q == VISCOSITY ? forms_j && isnan(choices->viscosity)
                                       : q == STRESS    ? forms_mu
                                       : q == PRESSURE  ? forms_j || forms_mu
                                                        : true);
}

static bool find_units(const Table *table, const MeasurementChoices *choices, int columns[],
                       double factors[], Error *error)
{
    for (Quantity q = 0; q < QUANTITIES; q++) {
        factors[q] = 1;
        if (!is_needed(q, columns, choices))
            columns[q] = NO_COLUMN;
        if (columns[q] == NO_COLUMN || q == Z)
            continue;
        /* Brackets after a pure number's name, as in "mu(J)", need not hold a unit. */
        const char *unit = table->headings.items[columns[q]].unit;
        if (!unit_in_si(unit, COLUMNS[q].dimension, &factors[q]) &&
            COLUMNS[q].dimension != DIMENSION_NONE)
            return FAIL(error, "column %d is in '%s', which is not a known unit for it",
                        columns[q] + 1, unit);
    }
    return true;
}

static bool read_values(const Table *table, size_t row, const int columns[], const double factors[],
                        double v[], Error *error)
{
    for (Quantity q = 0; q < QUANTITIES; q++) {
        if (!table_number(table, row, columns[q], &v[q], error))
            return false;
        v[q] *=
            q == PHI && text_ends_with(table_cell(table, row, columns[q]), "%") ? 1 : factors[q];
    }
    return true;
}

bool measurements_read(const Table *table, const MeasurementChoices *choices,
                       Measurements *measured, Error *error)
{
    Points *points = &measured->points;
    int columns[QUANTITIES];
    double factors[QUANTITIES], v[QUANTITIES];
    if (!choose_columns(table, choices, columns, error) ||
        !find_units(table, choices, columns, factors, error))
        return false;
    const bool has_mu = columns[MU] != NO_COLUMN || columns[STRESS] != NO_COLUMN;
    size_t left_out = 0, first_left_out = 0, under_cut = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        const size_t line = table->rows.items[row].line;
        if (!read_values(table, row, columns, factors, v, error))
            return false;
        measured->flags_noise |= !isnan(v[NOISY]);
        const double eta = isnan(choices->viscosity) ? v[VISCOSITY] : choices->viscosity;
        const Point point = {columns[J] != NO_COLUMN ? v[J] : eta * fabs(v[RATE]) / v[PRESSURE],
                             columns[MU] != NO_COLUMN ? v[MU] : fabs(v[STRESS]) / v[PRESSURE],
                             v[PHI],
                             v[Z],
                             v[NOISY] == 1,
                             v[REVERSED] == 1,
                             v[J_ERROR],
                             v[MU_ERROR]};
        if (point.J < 0 || point.mu < 0)
            return FAIL(error, "line %zu: J and mu cannot be negative", line);
        if (point.phi < 0 || point.phi > 1)
            return FAIL(error,
                        "line %zu: phi is %g, not between 0 and 1; for per cent, write 'phi (%%)' "
                        "in the header",
                        line, point.phi);
        if (v[ABOVE_CUT] == 0)
            under_cut++;
        else if (point.J > 0 && isfinite(point.J) &&
                 (!has_mu || (point.mu > 0 && isfinite(point.mu))))
            *LIST_APPEND(*points) = point;
        else if (left_out++ == 0)
            first_left_out = line;
    }
    if (under_cut > 0)
        message_note("%zu rows lie under the cut, and are left out", under_cut);
    if (left_out > 0)
        message_warn(
            "%zu row%s with J or mu missing, infinite or zero left out, the first in line %zu",
            left_out, left_out > 1 ? "s" : "", first_left_out);
    return points->count > 0 || FAIL(error, "has no row with a positive J and mu");
}

static int fit_column(const Table *table, Coefficient c)
{
    int column;
    Error doubled;
    table_find(table, FIT_COLUMNS[c], &column, &doubled);
    return column;
}

bool measurements_are_fits(const Table *table)
{
    return fit_column(table, PHI_M) != NO_COLUMN &&
           (fit_column(table, MU_1) != NO_COLUMN || fit_column(table, MU_2) != NO_COLUMN ||
            fit_column(table, K_N) != NO_COLUMN);
}

bool measurements_read_fits(const Table *table, FitSet *fits, Error *error)
{
    for (size_t row = 0; row < table->rows.count; row++) {
        const size_t line = table->rows.items[row].line;
        BedFit *bed = LIST_APPEND(fits->beds);
        *bed = (BedFit){.name = table_is_numeric(table, 0)
                                    ? memory_text("line %zu", line)
                                    : memory_text("%s", table_cell(table, row, 0))};
        if (!profile_table_findings(table, row, &bed->findings, error))
            return false;
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            int column;
            double *value = &bed->curve.value[c];
            if (!table_find(table, FIT_COLUMNS[c], &column, error) ||
                !table_number(table, row, column, value, error))
                return false;
            if (isinf(*value) || (*value < 0 && c != A_MU && c != B_MU) ||
                (c == PHI_M && *value > 1))
                return FAIL(error, "line %zu: %s cannot be %g", line, coefficient_names[c], *value);
            bed->estimates[c] = estimate_without_error(*value, ORIGIN_MEASURED);
        }
        if (isnan(bed->curve.value[A_MU]) && isnan(bed->curve.value[B_MU]))
            law_set_dilute_limit(&bed->curve);
    }
    return true;
}
