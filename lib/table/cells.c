#include "table/cells.h"

#include "base/number.h"
#include "table/label.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && c == '\t');
}

/* Copies a quoted cell to *out, and returns what follows it; `in` if it is not quoted. */
static const char *copy_quoted(const char *in, char **out)
{
    const char quote = *in;
    if ((quote != '"' && quote != '\'') || !strchr(in + 1, quote))
        return in;
    for (in++; *in && (*in != quote || in[1] == quote); in++) {
        in += *in == quote;
        *(*out)++ = *in;
    }
    return in + (*in == quote);
}

static const char *copy_plain(const char *in, char separator, char **out)
{
    const bool takes_unit = separator == ' ' && !strchr("([%", *in);
    for (int depth = 0; *in; in++) {
        if (separates(*in, separator) && depth == 0 &&
            !(takes_unit && *in == ' ' && in[1] && strchr("([%", in[1])))
            break;
        if (separator == ' ' && (*in == '(' || *in == '[') && strpbrk(in, ")]"))
            depth++;
        if (depth > 0 && (*in == ')' || *in == ']'))
            depth--;
        *(*out)++ = *in;
    }
    return in;
}

/* "4.75 mm", "No. 4" and "< 2" are one cell each, also where blanks separate. */
static bool joins_label(Names *cells, const char *word)
{
    char **last = cells->count > 0 ? &cells->items[cells->count - 1] : NULL;
    if (!last || (cell_is_number(word) && cell_is_number(*last)) || cell_is_missing(*last) ||
        text_choice("no", *last) == 0)
        return false;
    char *both = memory_text("%s %s", *last, word);
    Label label;
    const bool joins = label_parse(both, &label) && label.relation != LABEL_BETWEEN &&
                       text_choice("m|phi", word) < 0;
    free(joins ? *last : both);
    if (joins)
        *last = both;
    return joins;
}

Names cells_split(const char *line, char separator)
{
    Names cells = {0};
    char *cell = memory_new(strlen(line) + 1, 1);
    for (const char *in = line; *in; in += *in != '\0') {
        in += strspn(in, separator == '\t' ? " " : " \t");
        if (*in == '#' && cells.count > 0 && separator == ' ' && in[1] != 'N')
            break;
        char *out = cell;
        in = copy_plain(copy_quoted(in, &out), separator, &out);
        *out = '\0';
        char *remark = strstr(cell, " #");
        if (remark && isdigit((unsigned char)*cell)) {
            *remark = '\0';
            in += strlen(in);
        }
        if (separator != ' ' || !*cell || !joins_label(&cells, cell))
            *LIST_APPEND(cells) = memory_text("%s", text_trim(cell));
    }
    while (cells.count > 0 && *cells.items[cells.count - 1] == '\0')
        free(cells.items[--cells.count]);
    free(cell);
    return cells;
}

int cell_infinity(const char *cell)
{
    if (text_choice("inf|infinity", cell + (*cell == '-' || *cell == '+')) < 0)
        return 0;
    return *cell == '-' ? -1 : 1;
}

double cell_value(const char *cell)
{
    double value;
    DecimalMark mark;
    return number_parse_loosely(cell, &value, &mark) ? value : NAN;
}

bool cell_is_number(const char *cell)
{
    return !isnan(cell_value(cell)) || cell_infinity(cell) != 0;
}

/* The length of what a spreadsheet puts in place of a value, in any language: #N/A, #DIV/0!,
 * #WERT!, #NAME? and the like; 0 if the text starts otherwise. */
static size_t spreadsheet_error(const char *text)
{
    static const char *const UNMARKED[] = {"#N/A", "#N/D", "#N/B", "#NV"};
    for (size_t i = 0; i < LENGTH(UNMARKED); i++)
        if (strncmp(text, UNMARKED[i], strlen(UNMARKED[i])) == 0)
            return strlen(UNMARKED[i]);
    if (*text != '#')
        return 0;
    size_t end = 1;
    while (isupper((unsigned char)text[end]) || (unsigned char)text[end] > 127 ||
           text[end] == '/' || text[end] == '0')
        end++;
    return end > 3 && (text[end] == '!' || text[end] == '?') ? end + 1 : 0;
}

bool cell_is_missing(const char *cell)
{
    return spreadsheet_error(cell) == strlen(cell) ||
           text_choice("nan|-nan|na|n/a|#n/a|n.a.|null|none|-|--|\u2013|\u2014", cell) >= 0;
}

bool cell_is_pan(const char *cell)
{
    return text_choice("pan|rest|bottom|bottom pan|receiver|base|fines|tray", cell) >= 0 ||
           strncasecmp(cell, "pan (", 5) == 0;
}

bool cell_is_size(const char *cell)
{
    Label label;
    return label_parse(cell, &label) || cell_is_pan(cell);
}

/* A row whose first cell is an error, or is #### for want of room, is no comment. */
static bool starts_with_lost_value(const char *line)
{
    const size_t error = spreadsheet_error(line), hashes = strspn(line, "#");
    const char *rest = line + (error > 0 ? error : hashes);
    rest += *rest == '"';
    if (error > 0)
        return strspn(rest, "\t;|, \"") > 0;
    const size_t between = strspn(rest, "\t;|,\"");
    return hashes >= 3 && between > 0 && strspn(rest + between, "#+-.0123456789") > 0;
}

const char *cells_comment(const char *start)
{
    const char *line = start + strspn(start, " \t");
    const bool quoted = line[0] == '"' && line[1] == '#';
    const bool only_unit = *line == '%' && start < line && !line[strspn(line, "%\t ")];
    if (only_unit || starts_with_lost_value(line + quoted) ||
        !(quoted || (*line && strchr("#%!", *line)) || strncmp(line, "//", 2) == 0))
        return NULL;
    return quoted ? line : line + strspn(line, "#%!/");
}
