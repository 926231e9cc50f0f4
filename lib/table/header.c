/* Finds the header, and splits it as the rows are split. Another way of splitting it is taken only
 * if that gives one name to each column. */
#include "table/page.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

/* Of a header whose names are told apart by their meaning alone. */
enum { MOST_WORDS = 14 };

static bool is_known(const TableKind *kind, const char *cell)
{
    Heading heading = heading_parse(cell);
    /* "Mass:" is followed by its value, and not by a column. */
    const bool known = !text_ends_with(cell, ":") && kind->knows(&heading);
    heading_free(&heading);
    return known;
}

static size_t count_known(const TableKind *kind, const Names *cells, size_t from)
{
    size_t count = 0;
    for (size_t k = from; k < cells->count; k++)
        count += is_known(kind, cells->items[k]);
    return count;
}

/* Names that hold blanks end at two blanks, at a tab, or if `brackets` with their unit. */
static Names split_at_gaps(const char *text, bool brackets)
{
    char *copy = memory_text("%s", text), *start = text_trim(copy), *out = start;
    for (const char *in = start; *in;) {
        const size_t gap = strspn(in, " \t");
        const bool ends = gap > 1 || *in == '\t' || (brackets && gap && strchr(")]", out[-1]));
        *out++ = (char)(ends ? '\t' : *in);
        in += gap ? gap : 1;
    }
    *out = '\0';
    Names cells = cells_split(start, '\t');
    free(copy);
    return cells;
}

static char *join_words(const Names *words, size_t start, size_t end)
{
    char *name = memory_text("%s", words->items[start]);
    for (size_t k = start + 1; k < end; k++)
        memory_append_text(&name, " %s", words->items[k]);
    return name;
}

/* "Sieve size Mass retained": the only way to make a known name for each column, if there is one.
 */
static Names split_by_meaning(const char *text, size_t width, const TableKind *kind)
{
    Names words = cells_split(text, ' '), found = {0};
    const size_t count = words.count > width && words.count <= MOST_WORDS ? words.count : 0;
    /* [k][n]: the ways to make n names of the words from k on, and where the first name ends. */
    size_t ways[MOST_WORDS + 1][MOST_WORDS + 1] = {0}, ends[MOST_WORDS + 1][MOST_WORDS + 1] = {0};
    ways[count][0] = 1;
    for (size_t start = count; start-- > 0;)
        for (size_t end = start + 1; end <= count; end++) {
            char *name = join_words(&words, start, end);
            const bool known = is_known(kind, name);
            free(name);
            for (size_t n = 1; known && n <= width; n++) {
                ways[start][n] += ways[end][n - 1];
                ends[start][n] = ways[end][n - 1] > 0 ? end : ends[start][n];
            }
        }
    for (size_t start = 0, n = width; start < count && ways[0][width] == 1;
         start = ends[start][n--])
        *LIST_APPEND(found) = join_words(&words, start, ends[start][n]);
    names_free(&words);
    return found;
}

/* Columns at the end may lack a name, and one for remarks may be empty. */
static bool nearly_fits(const Names *cells, size_t width, const TableKind *kind)
{
    const size_t known = count_known(kind, cells, 0);
    return cells->count < width ? cells->count > 1 && 2 * known > cells->count
                                : known == width && count_known(kind, cells, width) == 0;
}

/* The ways to split a header, in the order of trial: at each separator, at gaps, at gaps and after
 * brackets, and by meaning. */
enum { AT_GAPS = sizeof SEPARATORS - 1, AFTER_BRACKETS, BY_MEANING, WAYS };

static Names split_in_way(const char *text, int way, size_t width, const TableKind *kind)
{
    if (way == BY_MEANING)
        return split_by_meaning(text, width, kind);
    return way < AT_GAPS ? cells_split(text, SEPARATORS[way])
                         : split_at_gaps(text, way == AFTER_BRACKETS);
}

/* No cells if the line cannot be the header. */
static Names split_header(const Page *page, const Line *line, const TableKind *kind)
{
    Names own = cells_split(line->text, page->separator);
    if (page->separator != ' ' && own.count > 1) {
        Names words = cells_split(line->text, ' ');
        const bool mixed = page->separator == '\t' && own.count < page->width &&
                           words.count == page->width &&
                           count_known(kind, &words, 0) == words.count;
        names_free(mixed ? &own : &words);
        return mixed ? words : own;
    }
    names_free(&own);
    /* Each way is first held to an exact fit, and then to a near one. */
    for (int attempt = 0; attempt < 2 * WAYS; attempt++) {
        Names cells = split_in_way(line->text, attempt % WAYS, page->width, kind);
        /* The title "Grain size" is one name, though it has a word for each of two columns. */
        const bool one_name = cells.count == 2 && !strpbrk(line->text, "\t;|,([") &&
                              is_known(kind, cells.items[1]) && !is_known(kind, cells.items[0]) &&
                              is_known(kind, line->text);
        if (!one_name &&
            (attempt < WAYS ? cells.count == page->width : nearly_fits(&cells, page->width, kind)))
            return cells;
        names_free(&cells);
    }
    return (Names){0};
}

/* "-----+-----" */
static bool is_rule(const Line *line)
{
    return strspn(line->text, "-=_+:" SEPARATORS) == strlen(line->text) &&
           (strstr(line->text, "---") || strstr(line->text, "===") || strstr(line->text, "___"));
}

static bool are_units(const Names *cells)
{
    bool units = true;
    for (size_t k = 0; k < cells->count; k++)
        units &= strchr("([", *cells->items[k]) || unit_is_known(cells->items[k]);
    return units;
}

/* 0 for what is no header. Known names count most. */
static size_t header_score(const Page *page, const Line *line, const Names *cells, size_t known)
{
    const bool fits = cells->count == page->width;
    const bool name_and_value = line->numbers > 0 && line->cells.count == 2;
    if (cells->count == 0 || is_rule(line) || name_and_value || (line->comment && known == 0) ||
        (line->comment && !fits && 2 * known <= cells->count) ||
        (line->words == 0 && line->numbers > 0))
        return 0;
    return known == 0 && are_units(cells) ? 1 : 4 * known + 2 * (size_t)fits + 2;
}

typedef struct {
    Names cells;
    size_t line, score;
} Header;

static void offer_header(const Page *page, const TableKind *kind, size_t i, Header *header)
{
    const Line *line = &page->lines.items[i];
    Names cells = split_header(page, line, kind);
    const size_t known = count_known(kind, &cells, 0);
    const size_t score = i < page->first || known > 1 ? header_score(page, line, &cells, known) : 0;
    const bool better = score > header->score;
    names_free(better ? &header->cells : &cells);
    if (better)
        *header = (Header){cells, i, score};
}

/* Of lines that are as good, the nearest above the rows. A form may start with lines like
 * "Dry mass, 250, g" that pass for rows, so a better header is also sought below them. */
static Header find_header(const Page *page, const TableKind *kind)
{
    Header header = {0};
    for (size_t i = page->first; i-- > 0;)
        offer_header(page, kind, i, &header);
    for (size_t i = page->first; i < page->end; i++) {
        const Line *line = &page->lines.items[i];
        if (!line->comment && line->words == 0 && line->numbers > 1)
            break;
        if (!line->comment && line->numbers == 0)
            offer_header(page, kind, i, &header);
    }
    return header;
}

/* R writes no heading above its row names. */
static bool has_row_names(const Page *page, size_t headings)
{
    bool counts = headings > 0 && page->width == headings + 1;
    for (size_t i = page->first, row = 1; counts && i < page->end; i++) {
        const Line *line = &page->lines.items[i];
        double value;
        if (line_holds_numbers(line))
            counts = !number_parse(line->cells.items[0], &value) || value == (double)row++;
    }
    return counts;
}

/* Adds a further line of the header to the headings, if it has their shape. */
static bool continue_header(const Page *page, const Line *line, size_t skip, Table *table)
{
    const size_t count = table->headings.count - skip;
    Names cells = cells_split(line->text, page->separator);
    const bool fits = page->separator == ' '
                          ? cells.count == count
                          : cells.count <= count && (cells.count > 1 || are_units(&cells));
    const bool used = fits && (!line->comment || are_units(&cells));
    for (size_t k = 0; used && k < cells.count; k++)
        heading_extend(&table->headings.items[k + skip], cells.items[k]);
    names_free(&cells);
    return used;
}

static void read_further_lines(const Page *page, const Header *header, const TableKind *kind,
                               size_t skip, Table *table)
{
    const Line *above = &page->lines.items[header->line - (header->line > 0)];
    if (header->line > 0 && above->numbers == 0 && above->cells.count == header->cells.count &&
        count_known(kind, &above->cells, 0) > 0)
        continue_header(page, above, skip, table);
    for (size_t i = header->line + 1; i < page->first; i++) {
        const Line *line = &page->lines.items[i];
        if (line->cells.count > 0 && !is_rule(line) && !continue_header(page, line, skip, table) &&
            !line->comment)
            table_warn(table,
                       "line %zu, '%.60s', lies between the header and the rows, but does not "
                       "have their columns, and is left out",
                       i + 1, line->text);
    }
}

/* Below the header, nothing with a number in it is a title; but 1 can be a unit. */
static size_t first_row_below(const Page *page, size_t header_line)
{
    size_t i = header_line + 1;
    for (; i < page->end && i != page->first; i++) {
        const Line *line = &page->lines.items[i];
        if (line_holds_numbers(line) && strpbrk(line->text, "023456789"))
            break;
    }
    return i;
}

void page_read_header(Page *page, const TableKind *kind, Table *table)
{
    Header header = find_header(page, kind);
    if (header.score > 0) {
        table->header_line = header.line + 1;
        page->first = first_row_below(page, header.line);
    }
    const size_t skip = has_row_names(page, header.cells.count);
    for (size_t k = 0; k < page->width || k < header.cells.count + skip; k++) {
        const bool named = k >= skip && k - skip < header.cells.count;
        *LIST_APPEND(table->headings) = heading_parse(named ? header.cells.items[k - skip] : "");
    }
    if (header.score > 0)
        read_further_lines(page, &header, kind, skip, table);
    for (size_t i = 0; header.score == 0 && i < page->first; i++)
        if (page->lines.items[i].words > 0 && !line_is_only_numbers(&page->lines.items[i]))
            table->unfit_line = i + 1;
    names_free(&header.cells);
}
