/* Finds a sample in a table that has the sizes along its top, and a row for each sample. */
#include "formats/sieve_stack.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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
    if (order->count++ > 0 && label.scale == order->last.scale &&
        label.metres == order->last.metres) {
        order->rises += label.value >= order->last.value;
        order->falls += label.value <= order->last.value;
    }
    order->last = label;
}

static bool order_holds(const Order *order, size_t least)
{
    return order->count >= least && (order->rises == 0 || order->falls == 0);
}

/* The table's top line, be it a header or a row. */
static const char *top_cell(const Table *table, int column)
{
    return table->header_line ? without_x(table->headings.items[column].text)
                              : table_cell(table, 0, column);
}

static bool sizes_go_down(const Table *table, int column, size_t least)
{
    Order down = {0};
    for (size_t row = 0; row < table->rows.count; row++)
        order_offer(&down, table_cell(table, row, column));
    return order_holds(&down, least);
}

bool sample_stands_in_row(const Table *table)
{
    const int width = (int)table->headings.count;
    Order across = {0};
    for (int k = 0; k < width; k++) {
        const char *top = top_cell(table, k);
        /* Samples may have numbers for names, beside a column of sizes. */
        if (across.count == 0 && !cell_is_size(top) &&
            sieve_size_rank(&table->headings.items[k]) > 0 &&
            sizes_go_down(table, k, k == 0 ? 2 : 3))
            return false;
        order_offer(&across, top);
    }
    const bool numbered =
        strcmp(top_cell(table, width > 1), "1") == 0 && across.last.value == width - 1;
    return order_holds(&across, 3) && table->rows.count > !table->header_line &&
           !(sizes_go_down(table, 0, 2) && (cell_is_size(top_cell(table, 0)) || numbered));
}

/* The first row from `from` that a cell of these columns names, or else the row of that number. */
static bool choose_row(const Table *table, const char *choice, size_t from, size_t *chosen,
                       Error *error)
{
    for (*chosen = from; *chosen < table->rows.count; ++*chosen)
        for (int k = 0; k < (int)table->headings.count; k++)
            if (!cell_is_size(top_cell(table, k)) &&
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

/* A column among the sizes, or beside them with a number in its name, may be one more class. */
static void warn_of_strays(const Table *table, const int sizes[], size_t count)
{
    for (int k = sizes[0] - (sizes[0] > 0);
         k <= sizes[count - 1] + 1 && k < (int)table->headings.count; k++) {
        const char *top = top_cell(table, k);
        const bool among = k > sizes[0] && k < sizes[count - 1];
        if (!cell_is_size(top) && table_is_numeric(table, k) &&
            (among || (strpbrk(top, "0123456789") && !strchr("dD", *top)) ||
             (*top && cell_is_missing(top))))
            table_warn(table, "'%.40s' above column %d is not a size, so that column is left out",
                       top, k + 1);
    }
}

bool sample_find_in_row(const Table *table, const SieveChoices *choices, Sample *sample,
                        Error *error)
{
    static char nothing[] = "";
    static const Heading UNNAMED = {nothing, nothing, nothing};
    const size_t from = !table->header_line, count = table->rows.count - from;
    const char *choice = choices->sample ? choices->sample : choices->column;
    size_t row = from;
    if (choice && !choose_row(table, choice, from, &row, error))
        return false;
    const size_t line = table->rows.items[row].line;
    if (!choice && count > 1)
        table_warn(table, "taking line %zu, the first of %zu samples: choose with --sieve-sample",
                   line, count);
    int *used = memory_new(table->headings.count, sizeof *used);
    for (int k = 0; k < (int)table->headings.count; k++)
        if (cell_is_size(top_cell(table, k))) {
            used[sample->cells.count] = k;
            *LIST_APPEND(sample->cells) =
                (SieveCells){top_cell(table, k), table_cell(table, row, k), "", line};
        }
    warn_of_strays(table, used, sample->cells.count);
    sample->unused = table_unused(table, used, sample->cells.count);
    free(used);
    sample->size = sample->amount = &UNNAMED;
    snprintf(sample->sizes.text, sizeof sample->sizes.text, "line %zu",
             table->header_line ? table->header_line : table->rows.items[0].line);
    snprintf(sample->amounts.text, sizeof sample->amounts.text, "line %zu", line);
    return true;
}
