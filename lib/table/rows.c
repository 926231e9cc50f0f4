/* The rows decide how a table is separated. Titles and the header have no vote. */
#include "table/label.h"
#include "table/page.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NEVER_IN_NUMBERS "\t;|"
enum { LINES_FOR_SEPARATOR = 1000 };

/* A number, or a label such as "<2". */
static bool is_numeric(const char *cell)
{
    Label label;
    return cell_is_number(cell) || label_parse(cell, &label);
}

/* A copy of the line with cells of its own. */
static Line split(const Line *line, char separator)
{
    Line copy = {.whole = line->whole,
                 .text = line->text,
                 .cells = cells_split(line->text, separator),
                 .comment = line->comment,
                 .by_blanks = separator == ' '};
    for (size_t k = 0; k < copy.cells.count; k++) {
        const char *cell = copy.cells.items[k];
        const bool number = is_numeric(cell);
        copy.numbers += number;
        copy.words += !number && !cell_is_missing(cell);
    }
    return copy;
}

bool line_is_only_numbers(const Line *line)
{
    bool only = false;
    for (const char *separator = SEPARATORS; *separator && !only; separator++) {
        Line tried = split(line, *separator);
        only = tried.numbers > 0 && tried.words == 0;
        names_free(&tried.cells);
    }
    return only;
}

/* True if a cell is several numbers, which another separator would part. */
static bool has_joined_numbers(const Line *line)
{
    for (size_t k = 0; k < line->cells.count; k++) {
        const char *cell = line->cells.items[k];
        if (strspn(cell, DIGITS "+-.eE" SEPARATORS) == strlen(cell) && strpbrk(cell, DIGITS) &&
            strpbrk(cell, SEPARATORS) && !is_numeric(cell))
            return true;
    }
    return false;
}

typedef struct {
    double score;       /* more for numbers, less for words */
    size_t lines;       /* in which it finds a number */
    size_t clean_lines; /* in which it finds two, and leaves none joined */
} Votes;

/* Gives the number of lines in which any separator finds two numbers. */
static size_t count_votes(const Page *page, Votes votes[])
{
    size_t rows = 0;
    for (size_t i = 0; i < page->lines.count && rows < LINES_FOR_SEPARATOR; i++) {
        bool is_row = false;
        for (size_t s = 0; SEPARATORS[s] && !page->lines.items[i].comment; s++) {
            Line line = split(&page->lines.items[i], SEPARATORS[s]);
            /* A remark with numbers in it must not outvote the separator around it. */
            const bool foreign = SEPARATORS[s] == ' ' && strpbrk(line.text, NEVER_IN_NUMBERS);
            if (line.numbers > 0)
                votes[s].score += (double)line.numbers * (foreign ? 0.6 : 1) -
                                  0.5 * (double)line.words - has_joined_numbers(&line);
            votes[s].lines += line.numbers > 0;
            votes[s].clean_lines += line.numbers >= 2 && !has_joined_numbers(&line);
            is_row |= line.numbers >= 2;
            names_free(&line.cells);
        }
        rows += is_row;
    }
    return rows;
}

/* Commas and blanks also occur within cells, so they separate only if nothing else does. */
static char choose_separator(const Page *page)
{
    Votes votes[sizeof SEPARATORS] = {0};
    const size_t rows = count_votes(page, votes);
    size_t most_lines = 0;
    for (size_t s = 0; SEPARATORS[s]; s++) {
        if (strchr(NEVER_IN_NUMBERS, SEPARATORS[s]) && 2 * votes[s].clean_lines > rows)
            return SEPARATORS[s];
        most_lines = votes[s].lines > most_lines ? votes[s].lines : most_lines;
    }
    char chosen = ' ';
    double best = -INFINITY;
    for (size_t s = 0; SEPARATORS[s]; s++)
        if (2 * votes[s].lines > most_lines && votes[s].score > best) {
            best = votes[s].score;
            chosen = SEPARATORS[s];
        }
    return chosen;
}

/* "#4" and then a number. */
static bool is_numbered(const Line *line)
{
    const char *start = line->whole + strspn(line->whole, " \t\"");
    if (!line->comment || *start != '#')
        return false;
    start += 1 + (start[1] == ' ');
    const size_t digits = strspn(start, DIGITS);
    return digits > 0 && start[digits] && strchr("\"" SEPARATORS, start[digits]) &&
           strpbrk(start + digits, DIGITS);
}

static bool starts_with_plain_number(const Line *line)
{
    char *start = memory_text("%.*s", (int)strcspn(line->whole, NEVER_IN_NUMBERS ","), line->whole);
    Names words = cells_split(start + (*start == '"' && !strchr(start + 1, '"')), ' ');
    const bool plain = words.count > 0 && cell_is_number(words.items[0]);
    names_free(&words);
    free(start);
    return plain;
}

/* Among rows that start with a plain number, "#4" is one of them that was put out of use. */
static void admit_numbered_rows(Page *page)
{
    size_t numbered = 0, plain = 0;
    for (size_t i = 0; i < page->lines.count; i++) {
        numbered += is_numbered(&page->lines.items[i]);
        plain += starts_with_plain_number(&page->lines.items[i]);
    }
    for (size_t i = 0; numbered > plain && i < page->lines.count; i++) {
        Line *line = &page->lines.items[i];
        if (is_numbered(line))
            *line = (Line){.whole = line->whole, .text = line->whole};
    }
}

static int size_compare(const void *a, const void *b)
{
    const size_t p = *(const size_t *)a, q = *(const size_t *)b;
    return (p > q) - (p < q);
}

static bool measure_rows(Page *page, Error *error)
{
    size_t *widths = memory_new(page->lines.count + 1, sizeof *widths), count = 0;
    size_t *numbers = memory_new(page->lines.count + 1, sizeof *numbers);
    for (size_t i = 0; i < page->lines.count; i++)
        if (line_holds_numbers(&page->lines.items[i])) {
            widths[count] = page->lines.items[i].cells.count;
            numbers[count++] = page->lines.items[i].numbers;
        }
    qsort(widths, count, sizeof *widths, size_compare);
    qsort(numbers, count, sizeof *numbers, size_compare);
    page->width = widths[count / 2];
    page->numbers = numbers[count / 2];
    free(widths);
    free(numbers);
    return count > 0 || FAIL(error, page->lines.count ? "holds no row of numbers" : "is empty");
}

/* Someone who edits a table of tabs may type blanks. */
static void split_at_blanks_too(Page *page)
{
    for (Line *line = page->lines.items; line < page->lines.items + page->lines.count; line++) {
        if (line->comment || (line->cells.count >= page->width && !has_joined_numbers(line)))
            continue;
        Line again = split(line, ' ');
        const bool fits =
            again.cells.count == page->width
                ? again.words <= page->width - page->numbers || cell_is_pan(again.cells.items[0])
                : again.words == 0 && again.numbers == page->numbers;
        const bool better = fits && again.numbers > line->numbers &&
                            (again.numbers >= page->numbers || line->numbers == 0);
        names_free(better ? &line->cells : &again.cells);
        if (better)
            *line = again;
    }
}

/* A row with a gap or a slip of the pen is still a row, and must not pass for a title. */
static bool is_row(const Page *page, const Line *line)
{
    if (!line_holds_numbers(line))
        return false;
    size_t slips = 0;
    for (size_t k = 0; k < line->cells.count; k++) {
        const char *cell = line->cells.items[k];
        slips += !is_numeric(cell) &&
                 (isdigit((unsigned char)cell[strspn(cell, "+-.<")]) || cell_is_pan(cell));
    }
    const size_t labels = page->width > page->numbers ? page->width - page->numbers : 0;
    if (line->words - slips > labels)
        return line->numbers >= page->numbers && cell_is_number(line->cells.items[0]);
    return line->cells.count >= page->width || (line->words == 0 && line->cells.count > 1) ||
           line->numbers >= page->numbers;
}

bool page_find_rows(Page *page, const TableKind *kind, Error *error)
{
    if (kind->numbered_rows)
        admit_numbered_rows(page);
    page->separator = choose_separator(page);
    for (size_t i = 0; i < page->lines.count; i++)
        page->lines.items[i] = split(&page->lines.items[i], page->separator);
    if (!measure_rows(page, error))
        return false;
    if (page->separator == '\t')
        split_at_blanks_too(page);
    for (size_t i = 0; i < page->lines.count; i++) {
        const Line *line = &page->lines.items[i];
        if (line_holds_numbers(line) || (!line->comment && has_joined_numbers(line)))
            page->end = i + 1;
    }
    while (page->first < page->end && !is_row(page, &page->lines.items[page->first]))
        page->first++;
    return page->first < page->end || FAIL(error, "holds no row of numbers");
}
