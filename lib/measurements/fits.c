/* Tables with a row of coefficients for each bed. */
#include "measurements/internal.h"
#include "measurements/profile_table.h"
#include "text/text.h"
#include "text/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool columns_know_fits(const Heading *heading)
{
    bool known = strcmp(heading->name, "bed") == 0;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        known |= text_choice(COEFFICIENTS[c].headings, heading->name) >= 0;
    return known;
}

static int fit_column(const Table *table, Coefficient c)
{
    int column;
    Error doubled;
    table_find(table, COEFFICIENTS[c].headings, &column, &doubled);
    return column;
}

bool measurements_are_fits(const Table *table)
{
    return fit_column(table, PHI_M) != NO_COLUMN &&
           (fit_column(table, MU_1) != NO_COLUMN || fit_column(table, MU_2) != NO_COLUMN ||
            fit_column(table, K_N) != NO_COLUMN);
}

/* Our own tables of fits also hold scores and findings. */
static bool is_ours(const Heading *heading)
{
    bool ours = heading_has(heading, "rms|points|blocks") || strncmp(heading->name, "r2", 2) == 0;
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        ours |= strcmp(finding->name, heading->text) == 0;
    return ours;
}

static bool note_coefficients(const Table *table, Error *error)
{
    int *used = memory_new(table->headings.count, sizeof *used);
    size_t count = 0;
    for (int k = 0; k < (int)table->headings.count; k++)
        if (columns_know_fits(&table->headings.items[k]) || is_ours(&table->headings.items[k]) ||
            !table_is_numeric(table, k))
            used[count++] = k;
    const Phrase unused = table_unused(table, used, count);
    free(used);
    char *names = memory_text("%s", "");
    bool ok = true;
    for (Coefficient c = 0; ok && c < COEFFICIENT_COUNT; c++) {
        const int column = fit_column(table, c);
        double factor;
        if (column == NO_COLUMN)
            continue;
        memory_append_text(&names, "%s%s", *names ? ", " : "", COEFFICIENTS[c].name);
        ok = (unit_in_si(table->headings.items[column].unit, DIMENSION_NONE, &factor) &&
              factor == 1) ||
             FAIL(error, "%s has a unit or a factor, but must hold plain numbers",
                  table_column(table, column).text);
    }
    if (ok)
        table_note(table, "%zu finished fit%s, with %s", table->rows.count,
                   table->rows.count > 1 ? "s" : "", names);
    if (ok && *unused.text)
        table_warn(table, "no coefficient is called %s, which is left out", unused.text);
    free(names);
    return ok;
}

/* The column "bed", or else the first of words; NO_COLUMN if there is none. */
static int find_names(const Table *table)
{
    int found = NO_COLUMN;
    for (int k = (int)table->headings.count; k-- > 0;) {
        if (strcmp(table->headings.items[k].name, "bed") == 0)
            return k;
        if (!table_is_numeric(table, k) && !cell_is_missing(table_cell(table, 0, k)))
            found = k;
    }
    return found;
}

bool measurements_read_fits(const Table *table, FitSet *fits, Error *error)
{
    const int names = find_names(table);
    for (size_t row = 0; row < table->rows.count; row++) {
        const size_t line = table->rows.items[row].line;
        BedFit *bed = LIST_APPEND(fits->beds);
        *bed =
            (BedFit){.name = names == NO_COLUMN ? memory_text("line %zu", line)
                                                : memory_text("%s", table_cell(table, row, names))};
        if (!profile_table_findings(table, row, &bed->findings, error))
            return false;
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            int column;
            double *value = &bed->curve.value[c];
            if (!table_find(table, COEFFICIENTS[c].headings, &column, error) ||
                !table_number(table, row, column, value, error))
                return false;
            if (isinf(*value) || !(isnan(*value) || coefficient_allows(c, *value)))
                return FAIL(error, "line %zu: %s cannot be %g", line, COEFFICIENTS[c].name, *value);
            bed->estimates[c] = estimate_without_error(*value, ORIGIN_MEASURED);
        }
        if (isnan(bed->curve.value[A_MU]) && isnan(bed->curve.value[B_MU]))
            law_set_dilute_limit(&bed->curve);
    }
    return note_coefficients(table, error);
}
