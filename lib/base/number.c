#include "base/number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define TYPOGRAPHIC_MINUS "\u2212"

NumberText number_exact(double value)
{
    NumberText number = {"nan"};
    for (int digits = 15; digits <= 17 && !isnan(value); digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}

double number_round_down(double value)
{
    const double digits = pow(10, 2 - floor(log10(value)));
    return floor(value * digits * (1 + 1e-13)) / digits;
}

NumberText number_bytes(double bytes)
{
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    const int power = (int)fmin(fmax(floor(log10(bytes * 1.0005) / 3), 0), 5);
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.3g %s", bytes / pow(1000, power), units[power]);
    return number;
}

NumberText number_duration(double seconds)
{
    NumberText number;
    if (seconds < 100)
        snprintf(number.text, sizeof number.text, "%.0f s", seconds);
    else if (seconds < 6000)
        snprintf(number.text, sizeof number.text, "%.0f min", seconds / 60);
    else if (seconds < 48 * 3600)
        snprintf(number.text, sizeof number.text, "%.1f h", seconds / 3600);
    else
        snprintf(number.text, sizeof number.text, "%.3g days", seconds / 86400);
    return number;
}

bool number_scan(const char *text, double *value, const char **rest)
{
    char *end;
    errno = 0;
    *value = strtod(text, &end);
    *rest = end;
    const bool decimal = (size_t)(end - text) <= strspn(text, DIGITS "+-.eE");
    const bool underflow = errno == ERANGE && *value == 0;
    return end > text && decimal && isfinite(*value) && !underflow;
}

bool number_parse(const char *text, double *value)
{
    const char *rest;
    return number_scan(text, value, &rest) && *rest == '\0';
}

bool number_may_be_grouped(const char *text)
{
    text += *text == '-' || *text == '+';
    const size_t lead = strspn(text, DIGITS);
    return lead >= 1 && lead <= 3 && *text != '0' && (text[lead] == ',' || text[lead] == '.') &&
           strspn(text + lead + 1, DIGITS) == 3 && text[lead + 4] == '\0';
}

/* Removes `separator` from the whole part, where it stands before each group of three digits. */
static bool ungroup(char *text, char separator)
{
    char *from = text + (*text == '-' || *text == '+');
    const size_t lead = strspn(from, DIGITS);
    if (lead < 1 || lead > 3 || *from == '0')
        return false;
    for (from += lead; *from == separator; from += 3) {
        if (strspn(from + 1, DIGITS) != 3)
            return false;
        memmove(from, from + 1, strlen(from));
    }
    return strchr(from, separator) == NULL;
}

/* Leaves at most a decimal point. */
static bool settle_marks(char *text, DecimalMark *mark)
{
    if (strchr(text, '\'') && !ungroup(text, '\''))
        return false;
    const char *point = strchr(text, '.'), *comma = strchr(text, ',');
    *mark = point ? MARK_POINT : comma ? MARK_COMMA : MARK_NONE;
    if (comma && (point ? comma < point : comma != strrchr(text, ','))) {
        *mark = MARK_POINT;
        return ungroup(text, ',');
    }
    if (point && (comma || point != strrchr(text, '.'))) {
        *mark = MARK_COMMA;
        if (!ungroup(text, '.'))
            return false;
    }
    char *decimal_comma = strchr(text, ',');
    if (decimal_comma)
        *decimal_comma = '.';
    return true;
}

bool number_parse_loosely(const char *text, double *value, DecimalMark *mark)
{
    char plain[96] = "";
    size_t length = 0;
    bool per_cent = false;
    for (const char *c = text; *c; c++) {
        if (length + 2 >= sizeof plain)
            return false;
        if (strncmp(c, TYPOGRAPHIC_MINUS, 3) == 0) {
            plain[length++] = '-';
            c += 2;
        } else if (strcmp(c, "%") == 0 || strcmp(c, " %") == 0) {
            per_cent = true;
            break;
        } else if ((*c == '-' || *c == '+') && length > 0 && strchr(plain, '.') &&
                   isdigit((unsigned char)c[-1]) && strlen(c) == 4) {
            /* Fortran drops the E before an exponent of three digits. */
            plain[length++] = 'e';
            plain[length++] = *c;
        } else {
            plain[length++] = (char)(*c == 'D' || *c == 'd' ? 'e' : *c == ' ' ? '\'' : *c);
        }
    }
    if (!settle_marks(plain, mark) || !number_parse(plain, value))
        return false;
    *value /= per_cent ? 100 : 1;
    return true;
}
