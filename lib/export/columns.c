#include "export/columns.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>

/* Without blanks, so that the header splits at blanks as the rows do. */
static void put_unit(FILE *out, const char *unit)
{
    fputc('[', out);
    for (const char *c = scales_si_unit(unit); *c; c++)
        fputc(*c == ' ' ? '.' : *c, out);
    fputc(']', out);
}

void columns_add(Columns *columns, const char *names, const char *unit)
{
    while (*names) {
        const size_t length = strcspn(names, " ");
        fprintf(columns->out, "%s%.*s", columns->factors.count > 0 ? "\t" : "", (int)length, names);
        if (columns->names_units && strcmp(unit, UNIT_ONE) != 0)
            put_unit(columns->out, unit);
        *LIST_APPEND(columns->factors) =
            columns->scales ? scales_to_si(*columns->scales, unit, 1) : 1;
        names += length + (names[length] == ' ');
    }
}

void columns_end_header(Columns *columns)
{
    fputs(columns->marks_si ? "\tsi_units\n" : "\n", columns->out);
}

void columns_put(Columns *columns, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double factor = values[i] != 0 ? columns->factors.items[columns->filled] : 1;
        fputs(number_exact(factor * values[i]).text, columns->out);
        columns->filled = (columns->filled + 1) % columns->factors.count;
        fputs(columns->filled > 0 ? "\t" : columns->marks_si ? "\t1\n" : "\n", columns->out);
    }
}

void columns_free(Columns *columns)
{
    free(columns->factors.items);
}
