/* A text on its way to a table. */
#ifndef SHEARBED_TABLE_PAGE_H
#define SHEARBED_TABLE_PAGE_H

#include "table/table.h"

/* Of those that are as good, the first is taken. ' ' is any run of blanks and tabs. */
#define SEPARATORS "\t;|, "

typedef struct {
    const char *whole, *text; /* with and without a comment sign */
    Names cells;
    size_t numbers, words; /* among the cells; "<2" and "4 mm" count as numbers */
    bool comment, by_blanks;
} Line;

typedef struct {
    LIST(Line) lines;
    size_t width, numbers; /* the cells, and the numbers among them, of a typical row */
    size_t first, end;     /* the lines of the rows */
    char separator;
} Page;

static inline bool line_holds_numbers(const Line *line)
{
    return !line->comment && line->numbers > 0;
}

/* Chooses the separator, splits the lines, and finds those that are rows. */
bool page_find_rows(Page *page, const TableKind *kind, Error *error);

/* True for a line of numbers and nothing else, however they are separated. */
bool line_is_only_numbers(const Line *line);

/* Sets the table's headings, and moves the first row to below the header. */
void page_read_header(Page *page, const TableKind *kind, Table *table);

/* Makes a row of each repetition of the columns from `choice` on, with the cells before them. */
bool table_unfold(Table *table, const char *choice, Error *error);

/* Leaves the cells with one decimal mark, and without separators of thousands that could pass for
 * one. */
bool table_settle_mark(Table *table, DecimalMark chosen, Error *error);

#endif
