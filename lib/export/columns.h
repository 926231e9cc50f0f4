/* Writes a table of numbers that have units: as they are, or in SI. */
#ifndef SHEARBED_EXPORT_COLUMNS_H
#define SHEARBED_EXPORT_COLUMNS_H

#include "base/memory.h"
#include "base/scales.h"

#include <stdio.h>

typedef struct {
    FILE *out;
    const Scales *scales; /* to convert by; NULL if the numbers stay */
    bool names_units;     /* in the header, as z[m] */
    bool marks_si;        /* by a last column, si_units, for a header that does not */
    LIST(double) factors;
    size_t filled; /* cells of the present row */
} Columns;

/* Adds columns of one unit. Their names are separated by blanks. */
void columns_add(Columns *columns, const char *names, const char *unit);
void columns_end_header(Columns *columns);

/* The next cells. A row ends when it is full. */
void columns_put(Columns *columns, const double *values, size_t count);

#define COLUMNS_PUT(columns, ...)                                                                  \
    columns_put(columns, (const double[]){__VA_ARGS__}, LENGTH(((const double[]){__VA_ARGS__})))

void columns_free(Columns *columns);

#endif
