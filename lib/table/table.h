/* The reader of all text tables. What it accepts is described in shearbed-tables(5). */
#ifndef SHEARBED_TABLE_TABLE_H
#define SHEARBED_TABLE_TABLE_H

#include "base/number.h"
#include "table/cells.h"
#include "table/heading.h"

enum { NO_COLUMN = -1, COLUMN_DECLINED = -2 };

typedef struct {
    const char *text;   /* decoded */
    const char *name;   /* starts every note and warning, and must outlive the table */
    DecimalMark mark;   /* MARK_NONE: the numbers must show it */
    const char *lines;  /* "2,5-9,12-": the others count as empty; NULL for all */
    const char *repeat; /* the first of the columns that repeat along each row; NULL for none */
} TableSource;

/* What a reader expects of its tables. */
typedef struct {
    bool (*knows)(const Heading *heading); /* tells a header from a title or a comment */
    bool numbered_rows;                    /* "#4" may start a row, and not a comment */
    bool keeps_summaries;                  /* a row named "D50" or "mean" is a row like any other */
} TableKind;

typedef struct {
    size_t line; /* in the file, from 1 */
    Names cells;
} TableRow;

typedef struct {
    const char *name;
    LIST(TableRow) rows;
    LIST(Heading) headings; /* one for each column; without a header their texts are "" */
    TableRow total;         /* a row named "total", which is not among the rows; line 0 if none */
    size_t header_line;     /* 0 without a header */
    size_t unfit_line;      /* without one, the words just above the rows; 0 if there are none */
    bool unfolded;          /* several rows come from each line */
} Table;

/* A table has at least one row. Errors name the line but not the file. */
bool table_parse(const TableSource *source, const TableKind *kind, Table *table, Error *error);
void table_free(Table *table);

/* The source's text with only its chosen lines, which keep their numbers. The caller frees it. */
char *table_chosen_text(const TableSource *source, Error *error);

static inline int table_width(const Table *table)
{
    return (int)table->headings.count;
}

static inline const Heading *table_heading(const Table *table, int column)
{
    return &table->headings.items[column];
}

static inline size_t table_line(const Table *table, size_t row)
{
    return table->rows.items[row].line;
}

/* The number of columns up to the last that has a heading. */
int table_named_width(const Table *table);

/* The next column with the same heading, or else the first after all that have one. */
int table_group_end(const Table *table, int first);

/* The column with one of these names, given as "x|y|z", or NO_COLUMN. Fails if there are two. */
bool table_find(const Table *table, const char *names, int *column, Error *error);

/* The column that a user named, by its heading or its number from 1. */
bool table_select(const Table *table, const char *choice, int *column, Error *error);

/* Reads the option --columns, "x=2,y=north". It sets columns[k] for the k-th of the `keys`, and
 * to COLUMN_DECLINED for "none". */
bool table_select_all(const Table *table, const char *option, const char *keys, int columns[],
                      Error *error);

/* "" beyond the row's end. */
const char *table_cell(const Table *table, size_t row, int column);

/* A missing value, and any value of NO_COLUMN, is NaN. */
bool table_number(const Table *table, size_t row, int column, double *value, Error *error);

/* Fails on what is missing or infinite. */
bool table_finite(const Table *table, size_t row, int column, double *value, Error *error);

/* NaN for all that is no finite number. */
double table_value(const Table *table, size_t row, int column);

/* True if most of the rows that have a value there have a number. */
bool table_is_numeric(const Table *table, int column);

/* True if three or more rows go up by one there, as ids do. */
bool table_counts_rows(const Table *table, int column);

/* For a reader to say what it understood, and what it guessed. */
void table_note(const Table *table, const char *format, ...) PRINTF_LIKE(2);
void table_warn(const Table *table, const char *format, ...) PRINTF_LIKE(2);

/* A part of a message, which needs no freeing. */
typedef struct {
    char text[320];
} Phrase;

Phrase phrase(const char *format, ...) PRINTF_LIKE(1);

/* "" for an empty phrase. */
Phrase phrase_after(const char *lead, Phrase rest);

/* "column 2 'Mass (g)'". */
Phrase table_column(const Table *table, int column);

/* The columns that are not empty and not among the `count` that are `used`; "" if none. */
Phrase table_unused(const Table *table, const int used[], size_t count);

/* Why no column was found by its name: "there is no header", say. */
Phrase table_why_unnamed(const Table *table);

#endif
