/* Percentiles, such as d10, d50 and d90, which are points of a cumulative curve. */
#include "sieve/internal.h"
#include "text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

bool percentile_parse(const char *text, double *per_cent)
{
    char sign[8];
    const char *rest, *number = text + strcspn(text, DIGITS "\n");
    snprintf(sign, sizeof sign, "%.*s", (int)strcspn(text, DIGITS " _(\n"), text);
    if (text_choice("d|dv|dx|x|" PHI_WORDS, sign) < 0 ||
        text + strlen(sign) + strspn(text + strlen(sign), " _(") != number ||
        !number_scan(number, per_cent, &rest) || strpbrk(rest, DIGITS))
        return false;
    /* Lasers write d(0.1) for d10, and D32 and D43 for two of the means. */
    *per_cent *= *per_cent < 1 && *rest == ')' ? 100 : 1;
    return *per_cent <= 100 && *per_cent != 32 && *per_cent != 43;
}

static bool is_percentile(const char *text)
{
    return percentile_parse(text, &(double){0});
}

/* A sieve curve may carry its own percentiles along, once or in each of its rows. */
bool percentiles_stand_in_row(const Table *table)
{
    size_t count = 0;
    for (int k = 0; k < table_width(table); k++) {
        const char *last = table_cell(table, table->rows.count - 1, k);
        const char *second = table_cell(table, table->rows.count > 1, k);
        count += is_percentile(table_heading(table, k)->text) && cell_is_number(last) &&
                 (table->rows.count == 1 || strcmp(table_cell(table, 0, k), second) != 0);
    }
    return count >= 2;
}

int percentiles_column(const Table *table)
{
    for (int k = 0; k < table_width(table); k++)
        if (is_percentile(table_cell(table, 0, k)))
            return k;
    return NO_COLUMN;
}

bool percentiles_start_lines(const char *text)
{
    size_t count = 0, lines = 0;
    for (const char *line = text; *line; line += strspn(line, "\n\"")) {
        char first[16];
        snprintf(first, sizeof first, "%.*s", (int)strcspn(line, "\t;,| \"\n"), line);
        count += is_percentile(first);
        lines++;
        line += strcspn(line, "\n");
    }
    return 2 * count > lines;
}

bool percentiles_find_in_row(Sample *sample, Error *error)
{
    const Table *table = sample->table;
    size_t row;
    if (!sample_choose_row(sample, 0, &row, error))
        return false;
    const size_t line = table_line(table, row);
    int *used = memory_new(table->headings.count, sizeof *used);
    for (int k = 0; k < table_width(table); k++) {
        const Heading *heading = table_heading(table, k);
        const char *cell = table_cell(table, row, k);
        if (!is_percentile(heading->text))
            continue;
        if (cell_is_missing(cell)) {
            table_warn(table, "line %zu has no value in %s", line, table_column(table, k).text);
            continue;
        }
        /* A table may give its percentiles twice, as in mm and in phi. */
        if (sample->size &&
            !size_units_agree(sieve_unit_named(heading), sieve_unit_named(sample->size)))
            continue;
        sample->size = sample->size ? sample->size : heading;
        used[sample->cells.count] = k;
        *LIST_APPEND(sample->cells) = (SieveCells){cell, heading->text, "", "", line};
    }
    sample->unused = table_unused(table, used, sample->cells.count);
    free(used);
    sample->amount = &NO_HEADING;
    sample->sizes = phrase("line %zu", line);
    sample->amounts = phrase("the percentiles in line %zu", table->header_line);
    return sample->size || FAIL(error, "line %zu: has no percentiles", line);
}
