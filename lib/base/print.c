#include "base/print.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

void summary_text(FILE *out, const char *name, const char *text)
{
    fprintf(out, "%-20s %s\n", name, text);
}

void summary_number(FILE *out, const char *name, double value)
{
    NumberText number = number_exact(value);
    if (isfinite(value) && value != floor(value))
        snprintf(number.text, sizeof number.text, "%.6g", value);
    summary_text(out, name, number.text);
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
