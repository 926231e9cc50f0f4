#include "table/table.h"
#include "base/number.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void table_free(Table *table)
{
    for (size_t i = 0; i < table->rows.count; i++)
        names_free(&table->rows.items[i].cells);
    for (size_t k = 0; k < table->headings.count; k++)
        heading_free(&table->headings.items[k]);
    names_free(&table->total.cells);
    free(table->rows.items);
    free(table->headings.items);
    *table = (Table){0};
}

bool table_find(const Table *table, const char *names, int *column, Error *error)
{
    *column = NO_COLUMN;
    for (int k = 0; k < table_width(table); k++) {
        const char *name = table->headings.items[k].name;
        if (text_choice(names, name) < 0)
            continue;
        if (*column != NO_COLUMN)
            return FAIL(error, "columns %d and %d both stand for '%s'", *column + 1, k + 1, name);
        *column = k;
    }
    return true;
}

bool table_select(const Table *table, const char *choice, int *column, Error *error)
{
    size_t same = 0;
    for (size_t k = 0; k < table->headings.count; k++)
        if (*choice && strcasecmp(table->headings.items[k].text, choice) == 0 && same++ == 0)
            *column = (int)k;
    if (same == 1)
        return true;
    Heading wanted = heading_parse(choice);
    const bool ok = table_find(table, wanted.name, column, error);
    heading_free(&wanted);
    if (!ok || *column != NO_COLUMN)
        return ok;
    double number;
    if (number_parse(choice, &number) && number >= 1 && number <= (double)table->headings.count &&
        number == floor(number)) {
        *column = (int)number - 1;
        return true;
    }
    Suggestion suggestion = {.word = choice};
    for (size_t k = 0; k < table->headings.count; k++)
        if (*table->headings.items[k].name)
            suggestion_offer(&suggestion, table->headings.items[k].name);
    if (suggestion.nearest)
        return FAIL_USAGE(error, "has no column '%s'; did you mean '%s'?", choice,
                          suggestion.nearest);
    return FAIL_USAGE(error, "has no column '%s': give a number from 1 to %zu", choice,
                      table->headings.count);
}

bool table_select_all(const Table *table, const char *option, const char *keys, int columns[],
                      Error *error)
{
    char *copy = memory_text("%s", option ? option : ""), *rest = option ? copy : NULL;
    bool ok = true;
    for (char *value; ok && (value = strsep(&rest, ","));) {
        const char *key = text_trim(strsep(&value, "="));
        const int k = text_choice(keys, key);
        if (k < 0 || !value)
            ok = FAIL_USAGE(error, "--columns: expected NAME=COLUMN with a NAME of %s, not '%s'",
                            keys, key);
        else if (text_choice("none", text_trim(value)) == 0)
            columns[k] = COLUMN_DECLINED;
        else
            ok = table_select(table, text_trim(value), &columns[k], error);
    }
    free(copy);
    return ok;
}

const char *table_cell(const Table *table, size_t row, int column)
{
    const Names *cells = &table->rows.items[row].cells;
    return column >= 0 && (size_t)column < cells->count ? cells->items[column] : "";
}

bool table_number(const Table *table, size_t row, int column, double *value, Error *error)
{
    const char *cell = table_cell(table, row, column);
    *value = cell_infinity(cell) ? copysign(INFINITY, cell_infinity(cell)) : cell_value(cell);
    return !isnan(*value) || cell_is_missing(cell) ||
           FAIL(error, "line %zu: '%.40s' in column %d is not a number", table_line(table, row),
                cell, column + 1);
}

bool table_finite(const Table *table, size_t row, int column, double *value, Error *error)
{
    return table_number(table, row, column, value, error) &&
           (isfinite(*value) ||
            FAIL(error, "line %zu: column %d needs a finite number, not '%s'",
                 table_line(table, row), column + 1, table_cell(table, row, column)));
}

double table_value(const Table *table, size_t row, int column)
{
    return cell_value(table_cell(table, row, column));
}

bool table_is_numeric(const Table *table, int column)
{
    size_t numbers = 0, values = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        numbers += cell_is_number(table_cell(table, row, column));
        values += !cell_is_missing(table_cell(table, row, column));
    }
    return 2 * numbers > values;
}

bool table_counts_rows(const Table *table, int column)
{
    double first = 0, value = 0;
    bool counts = table->rows.count > 2 && number_parse(table_cell(table, 0, column), &first);
    for (size_t row = 1; counts && row < table->rows.count; row++)
        counts =
            number_parse(table_cell(table, row, column), &value) && value == first + (double)row;
    return counts;
}
