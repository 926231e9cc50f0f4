/* The reader of all text tables. What it accepts is described in shearbed(7). */
#ifndef SHEARBED_TEXT_TABLE_H
#define SHEARBED_TEXT_TABLE_H

#include "text/table_cells.h"

enum { NO_COLUMN = -1 };

typedef struct {
    size_t line; /* in the file, from 1 */
    Names cells;
} TableRow;

typedef struct {
    LIST(TableRow) rows;
    LIST(Heading) headings; /* one for each column; without a header their names are "" */
    bool has_header;
} Table;

/* Reads decoded text, of which there is at least one row. `known` lists, as "x|y|z", the names that
 * tell a header from a title or a comment. Errors name the line but not the file. */
bool table_parse(const char *text, const char *known, Table *table, Error *error);
void table_free(Table *table);

/* The column with one of these names, or NO_COLUMN. Fails if there are two. */
bool table_find(const Table *table, const char *names, int *column, Error *error);

/* The column that a user named, by its heading or its number from 1. */
bool table_select(const Table *table, const char *choice, int *column, Error *error);

/* "" beyond the row's end. */
const char *table_cell(const Table *table, size_t row, int column);

/* A missing value, and any value of NO_COLUMN, is NaN. */
bool table_number(const Table *table, size_t row, int column, double *value, Error *error);

/* Fails on what is missing or infinite. */
bool table_finite(const Table *table, size_t row, int column, double *value, Error *error);

/* True if most rows have a number there. */
bool table_is_numeric(const Table *table, int column);

#endif
