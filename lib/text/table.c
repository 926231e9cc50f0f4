#include "text/table.h"

#include "base/number.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char SEPARATORS[] = "\t;|, ";
enum { LINES_FOR_SEPARATOR = 1000 };

typedef struct {
    const char *text; /* without a comment sign */
    bool comment;
    Names cells;
    size_t numbers, words;
} Line;

typedef struct {
    LIST(Line) lines;
    char separator;
    size_t width, numbers; /* the cells, and the numbers among them, of a typical row */
    size_t first, end;     /* the lines of the rows */
} Page;

static void split_line(Line *line, char separator)
{
    names_free(&line->cells);
    line->cells = cells_split(line->text, separator);
    line->numbers = line->words = 0;
    for (size_t k = 0; k < line->cells.count; k++) {
        const bool number = cell_is_number(line->cells.items[k]);
        line->numbers += number;
        line->words += !number && !cell_is_missing(line->cells.items[k]);
    }
}

/* The separator that leaves the most numbers and the least else. */
static void choose_separator(Page *page)
{
    double best = -INFINITY;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        double score = 0;
        for (size_t i = 0, seen = 0; i < page->lines.count && seen < LINES_FOR_SEPARATOR; i++) {
            Line *line = &page->lines.items[i];
            if (line->comment)
                continue;
            split_line(line, *separator);
            seen++;
            /* A remark with numbers in it must not outvote the separator around it. */
            const bool foreign = *separator == ' ' && strpbrk(line->text, "\t;|");
            if (line->numbers > 0)
                score += (double)line->numbers * (foreign ? 0.6 : 1) - 0.5 * (double)line->words;
        }
        if (score > best && score != 0) {
            best = score;
            page->separator = *separator;
        }
    }
    for (size_t i = 0; i < page->lines.count; i++)
        split_line(&page->lines.items[i], page->separator);
}

static int size_compare(const void *a, const void *b)
{
    const size_t p = *(const size_t *)a, q = *(const size_t *)b;
    return (p > q) - (p < q);
}

static bool holds_numbers(const Line *line)
{
    return !line->comment && line->numbers > 0;
}

static bool measure_rows(Page *page, Error *error)
{
    size_t *widths = memory_new(page->lines.count + 1, sizeof *widths), count = 0;
    size_t *numbers = memory_new(page->lines.count + 1, sizeof *numbers);
    for (size_t i = 0; i < page->lines.count; i++)
        if (holds_numbers(&page->lines.items[i])) {
            widths[count] = page->lines.items[i].cells.count;
            numbers[count++] = page->lines.items[i].numbers;
            page->end = i + 1;
        }
    qsort(widths, count, sizeof *widths, size_compare);
    qsort(numbers, count, sizeof *numbers, size_compare);
    page->width = widths[count / 2];
    page->numbers = numbers[count / 2];
    free(widths);
    free(numbers);
    return count > 0 || FAIL(error, page->lines.count ? "holds no row of numbers" : "is empty");
}

/* A row with a gap or a slip of the pen is still a row, and must not pass for a title. */
static bool is_row(const Page *page, const Line *line)
{
    if (!holds_numbers(line))
        return false;
    size_t slips = 0;
    for (size_t k = 0; k < line->cells.count; k++) {
        const char *cell = line->cells.items[k];
        slips += !cell_is_number(cell) && (isdigit((unsigned char)cell[strspn(cell, "+-.<")]) ||
                                           text_choice("pan", cell) == 0);
    }
    const size_t labels = page->width > page->numbers ? page->width - page->numbers : 0;
    if (line->words - slips > labels)
        return line->numbers >= page->numbers && cell_is_number(line->cells.items[0]);
    return line->cells.count >= page->width || (line->words == 0 && line->cells.count > 1) ||
           line->numbers >= page->numbers;
}

static size_t count_known(const Names *cells, const char *known)
{
    size_t count = 0;
    for (size_t k = 0; k < cells->count; k++) {
        Heading heading = heading_parse(cells->items[k]);
        count += text_choice(known, heading.name) >= 0;
        heading_free(&heading);
    }
    return count;
}

typedef struct {
    Names cells;
    size_t line;
} Header;

/* Of the lines above the rows, however separated, the one with the most known names; or else the
 * nearest that has a cell for each column. */
static Header find_header(const Page *page, const char *known)
{
    Header header = {0};
    size_t best = 0;
    for (size_t i = page->first; i-- > 0;)
        for (size_t s = 0; s <= strlen(SEPARATORS); s++) {
            const Line *line = &page->lines.items[i];
            Names cells = cells_split(line->text, (char)(s ? SEPARATORS[s - 1] : page->separator));
            const size_t names = count_known(&cells, known);
            const bool fits = cells.count == page->width;
            const bool own = s == 0 && !line->comment && (page->separator != ' ' || fits);
            const bool prose = !fits && 2 * names <= cells.count && !(own && cells.count > 1);
            const size_t score =
                prose || (names == 0 && !own) ? 0 : 4 * names + 2 * (size_t)fits + own;
            if (score > best) {
                best = score;
                names_free(&header.cells);
                header = (Header){cells, i};
            } else {
                names_free(&cells);
            }
        }
    return header;
}

/* R writes no heading above its row names. */
static bool has_row_names(const Table *table, size_t width, size_t headings)
{
    bool counts = width == headings + 1;
    for (size_t row = 0; counts && row < table->rows.count; row++) {
        double value;
        counts = !number_parse(table_cell(table, row, 0), &value) || value == (double)row + 1;
    }
    return counts;
}

static void set_headings(const Page *page, const Header *header, Table *table)
{
    const size_t skip = has_row_names(table, page->width, header->cells.count);
    table->has_header = header->cells.count > 0;
    const Line *below = &page->lines.items[header->line + (header->line + 1 < page->first)];
    const bool units = table->has_header && header->line + 1 < page->first &&
                       below->cells.count <= header->cells.count &&
                       (!below->comment || strpbrk(below->text, "(["));
    for (size_t k = 0; k < page->width || k < header->cells.count + skip; k++) {
        const bool named = k >= skip && k - skip < header->cells.count;
        Heading heading = heading_parse(named ? header->cells.items[k - skip] : "");
        if (units && !*heading.unit && k < below->cells.count) {
            const char *unit = below->cells.items[k] + strspn(below->cells.items[k], "([");
            free(heading.unit);
            heading.unit = memory_text("%.*s", (int)strcspn(unit, ")]"), unit);
        }
        *LIST_APPEND(table->headings) = heading;
    }
}

static bool repeats_header(const Page *page, const Header *header, const Line *line)
{
    return header->cells.count > 0 && strcmp(line->text, page->lines.items[header->line].text) == 0;
}

static void take_rows(Page *page, const Header *header, Table *table)
{
    for (size_t i = page->first; i < page->lines.count; i++) {
        Line *line = &page->lines.items[i];
        if (line->comment || line->cells.count == 0 || repeats_header(page, header, line))
            continue;
        if (i >= page->end && line->words > 0) {
            message_warn("line %zu, below the table, holds no number and is left out", i + 1);
            continue;
        }
        *LIST_APPEND(table->rows) = (TableRow){i + 1, line->cells};
        line->cells = (Names){0};
    }
}

/* Where blanks or commas separate, a cell too few or too many shifts those after it. */
static bool check_widths(const Page *page, const Header *header, const Table *table, Error *error)
{
    bool points = false;
    for (const TableRow *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++) {
        const size_t count = row->cells.count, most = table->headings.count;
        const bool surplus = count > most && cell_is_number(row->cells.items[most]);
        if ((page->separator == ' ' && (count < page->width || surplus)) ||
            (page->separator == ',' && surplus))
            return FAIL(error, "line %zu: has %zu cells, where most rows have %zu", row->line,
                        count, page->width);
        for (size_t k = 0; k < count; k++)
            points |= strchr(row->cells.items[k], '.') != NULL;
    }
    if (page->separator == ',' && !points && table->has_header && header->cells.count < page->width)
        return FAIL(error,
                    "line %zu: commas seem to be both separators and decimal marks: save the table "
                    "with semicolons or decimal points",
                    page->first + 1);
    return true;
}

static bool check_marks(const Table *table, Error *error)
{
    const char *example[MARK_COMMA + 1] = {NULL};
    for (const TableRow *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++)
        for (size_t k = 0; k < row->cells.count; k++) {
            double value;
            DecimalMark mark;
            if (!number_parse_loosely(row->cells.items[k], &value, &mark))
                continue;
            example[mark] = row->cells.items[k];
            if (example[MARK_POINT] && example[MARK_COMMA])
                return FAIL(error, "line %zu: '%s' and '%s' have different decimal marks",
                            row->line, example[MARK_POINT], example[MARK_COMMA]);
        }
    return true;
}

static bool read_page(Page *page, const char *known, Table *table, Error *error)
{
    choose_separator(page);
    if (!measure_rows(page, error))
        return false;
    while (page->first < page->end && !is_row(page, &page->lines.items[page->first]))
        page->first++;
    if (page->first == page->end)
        return FAIL(error, "holds no row of numbers");
    Header header = find_header(page, known);
    /* Below the header, nothing with a number in it is a title; but 1 can be a unit. */
    for (size_t i = page->first; header.cells.count > 0 && i > header.line + 1; i--) {
        const Line *line = &page->lines.items[i - 1];
        if (holds_numbers(line) && strpbrk(line->text, "023456789"))
            page->first = i - 1;
    }
    take_rows(page, &header, table);
    set_headings(page, &header, table);
    const bool ok = check_widths(page, &header, table, error) && check_marks(table, error);
    names_free(&header.cells);
    return ok;
}

bool table_parse(const char *text, const char *known, Table *table, Error *error)
{
    *table = (Table){0};
    Page page = {.separator = ' '};
    char *copy = memory_text("%s", text), *rest = copy;
    for (const char *line; (line = text_next_line(&rest));) {
        const char *comment = cells_comment(line);
        *LIST_APPEND(page.lines) = (Line){.text = comment ? comment : line, .comment = comment};
    }
    const bool ok = read_page(&page, known, table, error);
    for (size_t i = 0; i < page.lines.count; i++)
        names_free(&page.lines.items[i].cells);
    free(page.lines.items);
    free(copy);
    if (!ok)
        table_free(table);
    return ok;
}
