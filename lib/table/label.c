#include "table/label.h"

#include "base/memory.h"
#include "base/number.h"
#include "table/heading.h"
#include "text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define DASHES "-|\u2013|\u2014|to |.."

SizeUnit size_unit_parse(const char *text)
{
    const double metres = unit_metres(text);
    const bool phi = text_choice(PHI_WORDS, text) >= 0;
    return (SizeUnit){metres > 0 ? SCALE_LENGTH : phi ? SCALE_PHI : SCALE_UNSAID, metres};
}

bool size_units_agree(SizeUnit a, SizeUnit b)
{
    return a.scale == b.scale && a.metres == b.metres;
}

/* Moves past the first of the `starts` that the text has, and past any blanks. */
static bool skip(const char **text, const char *starts)
{
    while (*starts) {
        const size_t length = strcspn(starts, "|");
        if (strncasecmp(*text, starts, length) == 0) {
            *text += length + strspn(*text + length, " ");
            return true;
        }
        starts += length + (starts[length] == '|');
    }
    return false;
}

/* Halves to sixteenths, which only inches come in. */
static bool scan_fraction(const char **text, double *value)
{
    const size_t digits = strspn(*text, DIGITS);
    if (digits == 0 || (*text)[digits] != '/')
        return false;
    char *end;
    const long above = strtol(*text, NULL, 10), below = strtol(*text + digits + 1, &end, 10);
    if (above >= below || (below != 2 && below != 4 && below != 8 && below != 16))
        return false;
    *value = (double)above / (double)below;
    *text = end;
    return true;
}

static bool scan_number(const char **text, double *value, Label *label)
{
    double part = 0;
    *value = 0;
    if (!scan_fraction(text, &part)) {
        const bool negative = skip(text, "-|\u2212");
        const size_t length = strspn(*text, DIGITS ".,");
        char digits[32];
        DecimalMark mark;
        snprintf(digits, sizeof digits, "%.*s", (int)length, *text);
        if (length >= sizeof digits || !number_parse_loosely(digits, value, &mark))
            return false;
        *value *= negative ? -1 : 1;
        *text += length;
        const char *after = *text + (**text == ' ' || **text == '-');
        if (scan_fraction(&after, &part))
            *text = after;
    }
    if (part > 0) {
        *value += part;
        label->unit = size_unit_parse("in");
    }
    *text += strspn(*text, " ");
    return true;
}

/* True if there is a unit; it goes into the label. */
static bool scan_unit(const char **text, Label *label)
{
    const size_t length = strcspn(*text, " (-" DIGITS);
    char word[16];
    snprintf(word, sizeof word, "%.*s", (int)length, *text);
    const SizeUnit unit = text_choice("mesh|#", word) >= 0 ? (SizeUnit){SCALE_SIEVE_NUMBER, 0}
                                                           : size_unit_parse(word);
    if (length >= sizeof word || !unit.scale)
        return false;
    label->unit = unit;
    *text += length + strspn(*text + length, " ");
    return true;
}

bool label_parse(const char *cell, Label *label)
{
    *label = (Label){0};
    DecimalMark mark;
    if (number_parse_loosely(cell, &label->value, &mark))
        return !strchr(cell, '%');
    const char *text = cell;
    label->relation = skip(&text, "<=|<|\u2264")   ? LABEL_BELOW
                      : skip(&text, ">=|>|\u2265") ? LABEL_ABOVE
                                                   : LABEL_AT;
    if (skip(&text, "#|no.|no|nr.|n\u00B0"))
        label->unit.scale = SCALE_SIEVE_NUMBER;
    if (!scan_number(&text, &label->value, label))
        return false;
    const bool has_unit = scan_unit(&text, label);
    /* "1 -2" is two numbers. */
    const bool sign = text[-1] == ' ' && *text == '-' && text[1] != ' ';
    if (label->relation == LABEL_AT && !sign && skip(&text, DASHES)) {
        const SizeUnit first = label->unit;
        label->relation = LABEL_BETWEEN;
        if (!scan_number(&text, &label->other, label))
            return false;
        if (scan_unit(&text, label) && has_unit && first.metres > 0 && label->unit.metres > 0)
            label->value *= first.metres / label->unit.metres;
    }
    /* "No. 4 (4.75 mm)" says the same twice. */
    return !*text ||
           (*text == '(' && label->unit.scale != SCALE_UNSAID && text_ends_with(text, ")"));
}
