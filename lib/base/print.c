#include "base/print.h"

#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The bytes of the character that starts here, or 0 if it is not well-formed UTF-8 (RFC 3629). */
static size_t decode_utf8(const unsigned char *bytes, uint32_t *code)
{
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = bytes[0];
    const size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead >= 0x80 && (lead < 0xC0 || lead >= 0xF8))
        return 0;
    *code = length == 1 ? lead : lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= LEAST[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

/* Control characters, the separators of lines and paragraphs, and the two that XML forbids. */
static bool is_unprintable(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029 ||
           code == 0xFFFE || code == 0xFFFF;
}

char *printable_text(const char *text)
{
    char *printable = memory_new(2 * strlen(text) + 1, 1), *end = printable;
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        uint32_t code = 0;
        const size_t length = decode_utf8(c, &code);
        if (length > 0 && is_unprintable(code)) {
            *end++ = ' ';
        } else if (length > 0) {
            end = mempcpy(end, c, length);
        } else if (is_unprintable(*c)) {
            *end++ = '?';
        } else {
            *end++ = (char)(0xC0 | *c >> 6);
            *end++ = (char)(0x80 | (*c & 0x3F));
        }
        c += length > 0 ? length : 1;
    }
    return printable;
}

void print_cell(FILE *out, const char *text)
{
    char *cell = printable_text(text);
    const char first = cell[strspn(cell, " ")];
    const char *quote = strchr(cell, '"') ? "\"" : "";
    fprintf(out, "%s%s", quote, first && strchr("=+-@#", first) ? "'" : "");
    for (const char *c = cell; *c; c++)
        fprintf(out, "%c%s", *c, *c == '"' ? "\"" : "");
    fputs(quote, out);
    free(cell);
}

void summary_text(FILE *out, const char *name, const char *text)
{
    char *printable = printable_text(text);
    fprintf(out, "%-20s %s\n", name, printable);
    free(printable);
}

NumberText summary_digits(double value)
{
    NumberText number = number_exact(value);
    if (isfinite(value) && value != floor(value))
        snprintf(number.text, sizeof number.text, "%.6g", value);
    return number;
}

void summary_number(FILE *out, const char *name, double value)
{
    summary_text(out, name, summary_digits(value).text);
}

void print_row(FILE *out, const double *values, size_t count, char separator)
{
    for (size_t i = 0; i < count; i++) {
        fputs(number_exact(values[i]).text, out);
        fputc(i + 1 < count ? separator : '\n', out);
    }
}

void print_quantity(FILE *out, const char *name, const char *description, const char *unit)
{
    fprintf(out, "  %-24s %s", name, description);
    if (strcmp(unit, "1") != 0)
        fprintf(out, " (%s)", unit);
    fputc('\n', out);
}
