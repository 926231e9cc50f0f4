#include "base/number.h"
#include "text/table.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>

void table_free(Table *table)
{
    for (size_t i = 0; i < table->rows.count; i++)
        names_free(&table->rows.items[i].cells);
    for (size_t k = 0; k < table->headings.count; k++)
        heading_free(&table->headings.items[k]);
    free(table->rows.items);
    free(table->headings.items);
    *table = (Table){0};
}

bool table_find(const Table *table, const char *names, int *column, Error *error)
{
    *column = NO_COLUMN;
    for (int k = 0; k < (int)table->headings.count; k++) {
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

const char *table_cell(const Table *table, size_t row, int column)
{
    const Names *cells = &table->rows.items[row].cells;
    return column >= 0 && (size_t)column < cells->count ? cells->items[column] : "";
}

bool table_number(const Table *table, size_t row, int column, double *value, Error *error)
{
    const char *cell = table_cell(table, row, column);
    DecimalMark mark;
    if (cell_is_missing(cell))
        *value = NAN;
    else if (cell_infinity(cell))
        *value = copysign(INFINITY, cell_infinity(cell));
    else if (!number_parse_loosely(cell, value, &mark))
        return FAIL(error, "line %zu: '%.40s' in column %d is not a number",
                    table->rows.items[row].line, cell, column + 1);
    return true;
}

bool table_finite(const Table *table, size_t row, int column, double *value, Error *error)
{
    return table_number(table, row, column, value, error) &&
           (isfinite(*value) ||
            FAIL(error, "line %zu: column %d needs a finite number, not '%s'",
                 table->rows.items[row].line, column + 1, table_cell(table, row, column)));
}

bool table_is_numeric(const Table *table, int column)
{
    size_t numbers = 0;
    for (size_t row = 0; row < table->rows.count; row++)
        numbers += cell_is_number(table_cell(table, row, column));
    return 2 * numbers > table->rows.count;
}
