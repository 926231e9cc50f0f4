/* What a user may say of a table's layout: which lines hold it, and which columns repeat. */
#include "table/page.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t first, last;
} LineRange;

typedef LIST(LineRange) LineRanges;

static size_t scan_line_number(const char **text, size_t absent)
{
    char *end;
    if (!isdigit((unsigned char)**text))
        return absent;
    const size_t number = strtoul(*text, &end, 10);
    *text = end;
    return number;
}

static bool parse_ranges(const char *lines, LineRanges *ranges, Error *error)
{
    const char *at = lines;
    do {
        at += strspn(at, " ");
        LineRange range = {.first = scan_line_number(&at, 0)};
        range.last = range.first;
        if (*at == '-') {
            at++;
            range.last = scan_line_number(&at, SIZE_MAX);
        }
        if (range.first == 0 || range.last < range.first || (*at && *at != ','))
            return FAIL_USAGE(
                error, "--table-lines: expected lines from 1, such as 2,5-9,12-, not '%s'", lines);
        *LIST_APPEND(*ranges) = range;
    } while (*at++);
    return true;
}

static bool is_within(const LineRanges *ranges, size_t line)
{
    bool within = false;
    for (size_t i = 0; i < ranges->count; i++)
        within |= ranges->items[i].first <= line && line <= ranges->items[i].last;
    return within;
}

char *table_chosen_text(const TableSource *source, Error *error)
{
    if (!source->lines)
        return memory_text("%s", source->text);
    LineRanges ranges = {0};
    bool ok = parse_ranges(source->lines, &ranges, error);
    char *text = memory_new(strlen(source->text) + 1, 1), *out = text;
    size_t count = 0;
    for (const char *in = source->text; ok && *in;) {
        const size_t length = strcspn(in, "\n");
        if (is_within(&ranges, ++count))
            out = mempcpy(out, in, length);
        in += length;
        if (*in)
            *out++ = *in++;
    }
    *out = '\0';
    for (size_t i = 0; ok && i < ranges.count; i++)
        ok = ranges.items[i].first <= count ||
             FAIL_USAGE(error, "has %zu lines, but --table-lines asks for line %zu", count,
                        ranges.items[i].first);
    free(ranges.items);
    if (ok)
        return text;
    free(text);
    return NULL;
}

int table_named_width(const Table *table)
{
    int width = table_width(table);
    while (width > 0 && !*table_heading(table, width - 1)->text)
        width--;
    return width;
}

int table_group_end(const Table *table, int first)
{
    const int named = table_named_width(table);
    int end = first + 1;
    while (end < named &&
           strcmp(table_heading(table, end)->text, table_heading(table, first)->text) != 0)
        end++;
    return end;
}

bool table_unfold(Table *table, const char *choice, Error *error)
{
    int first;
    if (!table_select(table, choice, &first, error))
        return FAIL_IN(error, "--table-repeat");
    const int end = table_group_end(table, first), group = end - first;
    if (first >= table_named_width(table))
        return FAIL_USAGE(error, "--table-repeat needs a header that names the columns");
    for (int k = end; k < table_named_width(table); k++)
        if (strcmp(table_heading(table, k)->text, table_heading(table, k - group)->text) != 0)
            return FAIL_USAGE(error, "--table-repeat: %s does not repeat column %d",
                              table_column(table, k).text, k - group + 1);
    Table folded = {.rows = table->rows, .total = table->total};
    memset(&table->rows, 0, sizeof table->rows);
    table->total = (TableRow){0};
    for (size_t row = 0; row < folded.rows.count; row++) {
        const TableRow *whole = &folded.rows.items[row];
        for (int start = first; start == first || start < (int)whole->cells.count; start += group) {
            TableRow part = {.line = whole->line};
            for (int k = 0; k < end; k++)
                *LIST_APPEND(part.cells) =
                    memory_text("%s", table_cell(&folded, row, k < first ? k : start + k - first));
            *LIST_APPEND(table->rows) = part;
        }
    }
    while (table_width(table) > end)
        heading_free(&table->headings.items[--table->headings.count]);
    table_free(&folded);
    table->unfolded = true;
    return true;
}
