#include "table/heading.h"

#include "base/memory.h"
#include "text/text.h"
#include "text/units.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define METRES_IN_INCH 0.0254

double unit_metres(const char *unit)
{
    static const struct {
        const char *spellings;
        double metres;
    } MORE[] = {{"in|in.|inch|inches|\"|''|\u2033", METRES_IN_INCH},
                {"metre|metres|meter|meters", 1},
                {"mm|millimetre|millimetres|millimeter|millimeters", 1e-3},
                {"um|micron|microns|micrometre|micrometres|micrometer|micrometers", 1e-6},
                {"nm", 1e-9}};
    for (size_t i = 0; i < LENGTH(MORE); i++)
        if (text_choice(MORE[i].spellings, unit) >= 0)
            return MORE[i].metres;
    double metres;
    return unit[strspn(unit, " .*^")] && unit_in_si(unit, DIMENSION_LENGTH, &metres) ? metres : 0;
}

bool unit_is_known(const char *unit)
{
    static const Dimension OTHERS[] = {DIMENSION_NONE, DIMENSION_RATE, DIMENSION_STRESS,
                                       DIMENSION_VISCOSITY};
    double factor;
    bool known = unit_metres(unit) > 0 ||
                 text_choice(MASS_UNITS "|" PER_CENT_UNITS "|" DEGREE_UNITS "|rad", unit) >= 0;
    for (size_t i = 0; i < LENGTH(OTHERS); i++)
        known |= unit[strspn(unit, " .*^")] && unit_in_si(unit, OTHERS[i], &factor);
    return known;
}

/* Takes all brackets out of the text. Gives the last that holds a unit, or else the last. */
static char *cut_brackets(char *text)
{
    char *unit = memory_text("%s", "");
    for (char *open; (open = strpbrk(text, "(["));) {
        char *close = open;
        for (int depth = 0; *close; close++) {
            depth += (strchr("([", *close) != NULL) - (strchr(")]", *close) != NULL);
            if (depth == 0)
                break;
        }
        if (!*close)
            break;
        *close = '\0';
        const char *inside = text_trim(open + 1);
        if (unit_is_known(inside) || !unit_is_known(unit)) {
            free(unit);
            unit = memory_text("%s", inside);
        }
        memmove(open, close + 1, strlen(close + 1) + 1);
    }
    return unit;
}

/* One letter or digit after a name is mostly an index, as in p_p, mu_1 and phi_m. */
static bool is_trailing_unit(const char *text, const char *gap)
{
    const char *unit = gap + 1 + strspn(gap + 1, " ");
    if (strlen(unit) > 1)
        return strcasecmp(unit, "in") != 0 && unit_is_known(unit);
    const bool after_phi = strncasecmp(text, "phi", 3) == 0 || !isascii(*text);
    return *unit == '%' || *unit == 'g' || (*unit == 'm' && !after_phi);
}

/* Cuts off the unit of "size_mm", "d / mm" or "size in mm"; NULL if there is none. */
static const char *cut_trailing_unit(char *text)
{
    for (char *gap = strpbrk(text, "_/,. "); gap; gap = strpbrk(gap + 1, "_/,. "))
        if (is_trailing_unit(text, gap)) {
            *gap = '\0';
            if (text_ends_with(text, " in") || text_ends_with(text, "_in"))
                gap[-3] = '\0';
            return text_trim(gap + 1);
        }
    return NULL;
}

Heading heading_parse(const char *cell)
{
    char *name = memory_text("%s", cell);
    Heading heading = {memory_text("%s", cell), name, cut_brackets(name)};
    const char *unit = unit_is_known(heading.unit) ? NULL : cut_trailing_unit(text_trim(name));
    if (unit) {
        free(heading.unit);
        heading.unit = memory_text("%s", unit);
    }
    char *out = name;
    for (const char *in = name; *in; in++)
        if (!isascii(*in) || isalnum((unsigned char)*in))
            *out++ = (char)tolower((unsigned char)*in);
    *out = '\0';
    return heading;
}

void heading_extend(Heading *heading, const char *cell)
{
    if (!*cell)
        return;
    memory_append_text(&heading->text, "%s%s", *heading->text ? " " : "", cell);
    Heading more = heading_parse(cell);
    const char *unit = unit_is_known(cell) || !*more.unit ? cell : more.unit;
    if (!*heading->unit || (!unit_is_known(heading->unit) && unit_is_known(unit))) {
        free(heading->unit);
        heading->unit = memory_text("%s", unit);
    }
    heading_free(&more);
}

void heading_free(Heading *heading)
{
    free(heading->text);
    free(heading->name);
    free(heading->unit);
}

static bool is_letter(char c)
{
    return !isascii(c) || isalpha((unsigned char)c);
}

static size_t word_length(const char *text)
{
    size_t n = 1;
    while (is_letter(*text) && is_letter(text[n]) &&
           !(isupper((unsigned char)text[n]) && islower((unsigned char)text[n - 1])))
        n++;
    return n;
}

bool heading_has(const Heading *heading, const char *words)
{
    for (const char *at = heading->text; *at; at += word_length(at))
        for (const char *word = words; *word; word += *word == '|') {
            const size_t length = strcspn(word, "|*");
            const bool open = word[length] == '*';
            if ((open || length == word_length(at)) && strncasecmp(at, word, length) == 0)
                return true;
            word += length + open;
        }
    return false;
}
