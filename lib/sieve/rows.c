/* Finds a sample in a table that has the sizes along its top or its rows, and a row for each
 * sample. */
#include "sieve/internal.h"

#include <math.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static char nothing[] = "";
const Heading NO_HEADING = {nothing, nothing, nothing};

/* R puts an X before a heading that starts with a digit. */
static const char *without_x(const char *heading)
{
    return heading + (*heading == 'X' && heading[1] >= '0' && heading[1] <= '9');
}

/* Tells whether sizes, offered one by one, only rise or only fall. */
typedef struct {
    Label last;
    size_t rises, falls, count;
} Order;

static void order_offer(Order *order, const char *cell)
{
    Label label;
    if (!label_parse(cell, &label) || label.relation == LABEL_BELOW ||
        label.relation == LABEL_ABOVE)
        return;
    if (order->count++ > 0 && size_units_agree(label.unit, order->last.unit)) {
        order->rises += label.value >= order->last.value;
        order->falls += label.value <= order->last.value;
    }
    order->last = label;
}

static bool order_holds(const Order *order, size_t least)
{
    return order->count >= least && (order->rises == 0 || order->falls == 0);
}

static bool sizes_go_down(const Table *table, int column, size_t least)
{
    Order down = {0};
    for (size_t row = 0; row < table->rows.count; row++)
        order_offer(&down, table_cell(table, row, column));
    return order_holds(&down, least);
}

/* The line with the sizes: the header, or the first row. */
typedef struct {
    const Table *table;
    int first, end;      /* the columns in which it is the first row */
    const Heading *over; /* all of those */
} Top;

static const char *top_cell(const Top *top, int column)
{
    return column >= top->first && column < top->end
               ? table_cell(top->table, 0, column)
               : without_x(top->table->headings.items[column].text);
}

/* The first column with a size in the first row, or that of the heading which reaches over it. */
static int start_of_sizes(const Table *table)
{
    int first = 0;
    while (first < table_width(table) && !cell_is_size(table_cell(table, 0, first)))
        first++;
    while (first > 0 && first < table_width(table) && !*table_heading(table, first)->text)
        first--;
    return first;
}

/* A laser writes one heading over all its classes, and their sizes in a line of their own. */
static Top find_top(const Table *table)
{
    if (!table->header_line)
        return (Top){table, 0, table_width(table), &NO_HEADING};
    const Top header = {table, 0, 0, &NO_HEADING};
    const int first = start_of_sizes(table);
    if (first == 0 || first == table_width(table))
        return header;
    Top top = {table, first, 0, table_heading(table, first)};
    Order across = {0};
    for (int k = first; k < table_width(table); k++) {
        const char *heading = table_heading(table, k)->text, *cell = table_cell(table, 0, k);
        if (!cell_is_size(cell) && (*heading || k != top.end || !table_is_numeric(table, k)))
            continue;
        if (*heading && strcmp(heading, top.over->text) != 0)
            return header;
        order_offer(&across, cell);
        top.end = k + 1;
    }
    const bool is_column = *table_cell(table, 0, 0) && sizes_go_down(table, first, 3);
    return order_holds(&across, 3) && !is_column ? top : header;
}

bool sample_stands_in_row(const Table *table)
{
    const int width = table_width(table);
    const Top line = find_top(table);
    if (table->header_line && line.end > 0)
        return table->rows.count > 1;
    Order across = {0};
    for (int k = 0; k < width; k++) {
        const char *top = top_cell(&line, k);
        /* Samples may have numbers for names, beside a column of sizes. */
        if (across.count == 0 && !cell_is_size(top) &&
            sieve_size_rank(table_heading(table, k)) > 0 && sizes_go_down(table, k, k == 0 ? 2 : 3))
            return false;
        order_offer(&across, top);
    }
    const bool numbered =
        strcmp(top_cell(&line, width > 1), "1") == 0 && across.last.value == width - 1;
    return order_holds(&across, 3) && table->rows.count > !table->header_line &&
           !(sizes_go_down(table, 0, 2) && (cell_is_size(top_cell(&line, 0)) || numbered));
}

/* The first row from `from` that a cell of these columns names, or else the row of that number. */
static bool choose_row(const Table *table, const char *choice, size_t from, size_t *chosen,
                       Error *error)
{
    const Top top = find_top(table);
    for (*chosen = from; *chosen < table->rows.count; ++*chosen)
        for (int k = 0; k < table_width(table); k++)
            if (!cell_is_size(top_cell(&top, k)) &&
                strcasecmp(table_cell(table, *chosen, k), choice) == 0)
                return true;
    double number;
    const size_t count = table->rows.count - from;
    if (!number_parse(choice, &number) || number < 1 || number > (double)count ||
        number != floor(number))
        return FAIL_USAGE(error, "has no sample '%s': give a name, or a number from 1 to %zu",
                          choice, count);
    *chosen = from + (size_t)number - 1;
    return true;
}

bool sample_choose_row(const Sample *sample, size_t from, size_t *row, Error *error)
{
    const Table *table = sample->table;
    const char *choice =
        sample->choices->sample ? sample->choices->sample : sample->choices->column;
    *row = from;
    if (sample->choices->sample && sample->choices->column)
        table_warn(table,
                   "each sample has a row, so --sieve-column has no effect beside --sieve-sample");
    if (!choice && table->rows.count > from + 1)
        table_warn(table, "taking line %zu, the first of %zu samples: choose with --sieve-sample",
                   table_line(table, from), table->rows.count - from);
    return !choice || choose_row(table, choice, from, row, error);
}

/* A column among the sizes, or beside them with a number in its name, may be one more class. */
static void warn_of_strays(const Top *line, const int sizes[], size_t count)
{
    const Table *table = line->table;
    for (int k = sizes[0] - (sizes[0] > 0); k <= sizes[count - 1] + 1 && k < table_width(table);
         k++) {
        const char *top = top_cell(line, k);
        const bool among = k > sizes[0] && k < sizes[count - 1];
        if (!cell_is_size(top) && table_is_numeric(table, k) &&
            (among || (strpbrk(top, "0123456789") && !strchr("dD", *top)) ||
             (*top && cell_is_missing(top))))
            table_warn(table, "'%.40s' above column %d is not a size, so that column is left out",
                       top, k + 1);
    }
}

bool sample_find_in_row(Sample *sample, Error *error)
{
    const Table *table = sample->table;
    const Top top = find_top(table);
    const size_t from = top.end > 0;
    size_t row, tare = 0;
    sample->lists_edges = top.over != &NO_HEADING;
    sample->tare = tare_is_in_table(sample->choices->tare) ? &NO_HEADING : NULL;
    if ((sample->tare && !choose_row(table, sample->choices->tare, from, &tare, error)) ||
        !sample_choose_row(sample, from, &row, error))
        return false;
    if (sample->tare && tare == row)
        return FAIL_USAGE(error, "line %zu is the tare: choose the sample with --sieve-sample",
                          table_line(table, row));
    const size_t line = table_line(table, row);
    int *used = memory_new(table->headings.count, sizeof *used);
    for (int k = 0; k < table_width(table); k++)
        if (cell_is_size(top_cell(&top, k)) ||
            (sample->lists_edges && k >= top.first && k < top.end)) {
            used[sample->cells.count] = k;
            *LIST_APPEND(sample->cells) = (SieveCells){top_cell(&top, k), table_cell(table, row, k),
                                                       "", table_cell(table, tare, k), line};
        }
    warn_of_strays(&top, used, sample->cells.count);
    sample->unused = table_unused(table, used, sample->cells.count);
    free(used);
    sample->size = sample->amount = top.over;
    sample->sizes = phrase("line %zu", from ? table_line(table, 0) : table->header_line);
    sample->amounts = phrase("line %zu", line);
    return true;
}

/* How many sizes stand in each row, `step` columns apart; 0 unless they always rise or fall. */
static size_t count_along_rows(const Table *table, int size, int step)
{
    size_t most = 0, rises = 0, falls = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        Label label, before = {0};
        size_t count = 0;
        for (int k = size; label_parse(table_cell(table, row, k), &label); k += step) {
            rises += count > 0 && label.value >= before.value;
            falls += count++ > 0 && label.value <= before.value;
            before = label;
        }
        most = count > most ? count : most;
    }
    return rises == 0 || falls == 0 ? most : 0;
}

/* True if the sizes of a column go on at the top of another. */
static bool continues_in(const Table *table, int size, int next)
{
    Label first, last, on;
    return label_parse(table_cell(table, 0, size), &first) &&
           label_parse(table_cell(table, table->rows.count - 1, size), &last) &&
           label_parse(table_cell(table, 0, next), &on) &&
           (last.value - first.value) * (on.value - last.value) > 0;
}

/* An export may put size, value, size, value along a row, and a report may print one curve in
 * several blocks side by side. */
bool sample_check_unfolded(const Table *table, int size, Error *error)
{
    const int named = table_named_width(table);
    int first = size, next = table_group_end(table, size);
    if (next == named && size == named - 1 && size > 0)
        next += size - --first;
    if (next < named && size > 0 &&
        strcmp(table_heading(table, size - 1)->text, table_heading(table, next - 1)->text) == 0)
        first--;
    const size_t count =
        size < named && next > size + 1 ? count_along_rows(table, size, next - size) : 0;
    return count < 2 || (count < 4 && !(next < named && continues_in(table, size, next))) ||
           FAIL(error,
                "the sizes of %s go on in column %d: if the columns repeat along each row, give "
                "--table-repeat %d, or else --sieve-sizes",
                table_column(table, size).text, next + 1, first + 1);
}
