/* From a text to a table. A line that could be a row, and is not taken as one, gets a message. */
#include "table/page.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TOTALS "total|totals|sum|summe|gesamt|totalmass|totalweight|totalretained|\u03A3"
#define STATISTICS                                                                                 \
    "loss|mean|average|avg|median|mode|std|stdev|stddev|sd|min|max|d10|d16|d50|d60|d84|d90"

/* Lines that get one warning together. */
typedef struct {
    size_t count, first;
} LeftOut;

static void leave_out(LeftOut *lines, size_t index)
{
    if (lines->count++ == 0)
        lines->first = index + 1;
}

static void warn_of(const Table *table, LeftOut lines, const char *what)
{
    if (lines.count == 1)
        table_warn(table, "line %zu is left out: %s", lines.first, what);
    else if (lines.count > 1)
        table_warn(table, "line %zu and %zu more are left out: %s", lines.first, lines.count - 1,
                   what);
}

/* True if the first cell that holds anything has one of these names. */
static bool is_named(const Line *line, const char *names)
{
    if (line->words == 0)
        return false;
    size_t k = 0;
    while (!*line->cells.items[k])
        k++;
    Heading label = heading_parse(line->cells.items[k]);
    const bool named = text_choice(names, label.name) >= 0;
    heading_free(&label);
    return named;
}

static bool repeats_header(const Page *page, const Table *table, const Line *line)
{
    return table->header_line > 0 &&
           strcmp(line->text, page->lines.items[table->header_line - 1].text) == 0;
}

static void take_rows(Page *page, const TableKind *kind, Table *table)
{
    LeftOut above = {0}, commented = {0}, below = {0}, statistics = {0};
    for (size_t i = 0; i < page->lines.count; i++) {
        Line *line = &page->lines.items[i];
        if (line->cells.count == 0 || repeats_header(page, table, line) ||
            (table->header_line > 0 && i >= table->header_line && i < page->first &&
             !line->comment))
            continue;
        const bool like_rows = line->cells.count == page->width && line->numbers >= page->numbers;
        if (line->comment) {
            if (like_rows)
                leave_out(&commented, i);
        } else if (i < page->first) {
            if (like_rows || line_is_only_numbers(line))
                leave_out(&above, i);
        } else if (i >= page->end && line->words > 0 && !cell_is_pan(line->cells.items[0])) {
            leave_out(&below, i);
        } else if (!kind->keeps_summaries && is_named(line, STATISTICS)) {
            leave_out(&statistics, i);
        } else if (is_named(line, TOTALS)) {
            table_note(table, "line %zu is a total, and is left out", i + 1);
            names_free(&table->total.cells);
            table->total = (TableRow){i + 1, line->cells};
            line->cells = (Names){0};
        } else {
            *LIST_APPEND(table->rows) = (TableRow){i + 1, line->cells};
            line->cells = (Names){0};
        }
    }
    warn_of(table, above, "numbers above the table");
    warn_of(table, commented, "a row behind a comment sign; remove the sign if it is to count");
    warn_of(table, statistics, "by its name, a summary of other rows");
    warn_of(table, below, "words below the table");
}

/* True if the last row holds the sum of the others in each of two or more columns of numbers. */
static bool ends_in_sums(const Table *table)
{
    const size_t last = table->rows.count - 1;
    size_t sums = 0;
    for (int column = 0; last >= 3 && column < table_width(table); column++) {
        const double total = table_value(table, last, column);
        double sum = 0;
        if (isnan(total))
            continue;
        for (size_t row = 0; row < last; row++)
            sum += isnan(table_value(table, row, column)) ? 0 : table_value(table, row, column);
        if (fabs(total - sum) > 2e-4 * fabs(sum))
            return false;
        sums += sum != 0;
    }
    return sums >= 2;
}

static size_t count_filled(const Names *cells)
{
    size_t count = 0;
    for (size_t k = 0; k < cells->count; k++)
        count += *cells->items[k] != '\0';
    return count;
}

static void drop_empty_cells(Names *cells)
{
    size_t kept = 0;
    for (size_t k = 0; k < cells->count; k++)
        if (*cells->items[k])
            cells->items[kept++] = cells->items[k];
        else
            free(cells->items[k]);
    cells->count = kept;
}

/* Several tabs may only line the columns up. They do if every row has a value for every name. */
static void close_up_tabs(Table *table)
{
    size_t names = 0;
    for (size_t k = 0; k < table->headings.count; k++)
        names += *table->headings.items[k].text != '\0';
    const size_t width = names > 0 ? names : count_filled(&table->rows.items[0].cells);
    for (size_t row = 0; row < table->rows.count; row++)
        if (count_filled(&table->rows.items[row].cells) != width)
            return;
    for (size_t row = 0; row < table->rows.count; row++)
        drop_empty_cells(&table->rows.items[row].cells);
    drop_empty_cells(&table->total.cells);
    size_t kept = 0;
    for (size_t k = 0; k < table->headings.count; k++)
        if (names > 0 ? *table->headings.items[k].text != '\0' : k < width)
            table->headings.items[kept++] = table->headings.items[k];
        else
            heading_free(&table->headings.items[k]);
    table->headings.count = kept;
}

/* Where blanks or commas separate, a cell too few or too many shifts those after it. */
static bool check_widths(const Page *page, const Table *table, bool points, Error *error)
{
    const size_t most = table->headings.count;
    for (const TableRow *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++) {
        const size_t count = row->cells.count;
        const bool surplus = count > most && cell_is_number(row->cells.items[most]);
        const bool last_edge = count == 1 && row + 1 == table->rows.items + table->rows.count;
        const bool short_of_cells = count < page->width && count < most && !last_edge;
        if ((page->lines.items[row->line - 1].by_blanks && (short_of_cells || surplus)) ||
            (page->separator == ',' && surplus))
            return FAIL(
                error,
                "line %zu: has %zu cells, where most rows have %zu; --table-lines leaves lines out",
                row->line, count, page->width);
        for (size_t k = 0; k < count; k++)
            points |= strchr(row->cells.items[k], '.') != NULL;
    }
    if (page->separator == ',' && !points && table->header_line > 0 &&
        !*table->headings.items[most - 1].text)
        return FAIL(error,
                    "line %zu: commas seem to be both separators and decimal marks: save the table "
                    "with semicolons or decimal points, or if its numbers are whole, give "
                    "--decimal-mark point",
                    page->first + 1);
    return true;
}

static bool read_page(Page *page, const TableKind *kind, const TableSource *source, Table *table,
                      Error *error)
{
    if (!page_find_rows(page, kind, error))
        return false;
    page_read_header(page, kind, table);
    take_rows(page, kind, table);
    if (table->rows.count == 0)
        return FAIL(error, "holds no row of numbers");
    if (source->repeat)
        return table_unfold(table, source->repeat, error);
    if (page->separator == '\t')
        close_up_tabs(table);
    if (!check_widths(page, table, source->mark == MARK_POINT, error))
        return false;
    if (table->total.line == 0 && ends_in_sums(table)) {
        table->total = table->rows.items[--table->rows.count];
        table_warn(table, "line %zu is left out: it is the sum of the rows above",
                   table->total.line);
    }
    return true;
}

bool table_parse(const TableSource *source, const TableKind *kind, Table *table, Error *error)
{
    *table = (Table){.name = source->name};
    Page page = {0};
    char *copy = table_chosen_text(source, error), *rest = copy;
    if (!copy)
        return false;
    for (const char *line; (line = text_next_line(&rest));) {
        const char *comment = cells_comment(line);
        *LIST_APPEND(page.lines) =
            (Line){.whole = line, .text = comment ? comment : line, .comment = comment};
    }
    const bool ok = read_page(&page, kind, source, table, error) &&
                    table_settle_mark(table, source->mark, error);
    for (size_t i = 0; i < page.lines.count; i++)
        names_free(&page.lines.items[i].cells);
    free(page.lines.items);
    free(copy);
    if (!ok)
        table_free(table);
    return ok;
}
