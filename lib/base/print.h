/* The two shapes of the tools' text: summaries of names and values, and tab-separated rows. */
#ifndef SHEARBED_BASE_PRINT_H
#define SHEARBED_BASE_PRINT_H

#include <stddef.h>
#include <stdio.h>

void summary_text(FILE *out, const char *name, const char *text);

/* Six digits, or all of a whole number. */
void summary_number(FILE *out, const char *name, double value);

/* A line of --help. A unit of "1" is left out. */
void print_quantity(FILE *out, const char *name, const char *description, const char *unit);

/* One row, whose numbers read back exactly. */
void print_row(FILE *out, const double *values, size_t count, char separator);

#define PRINT_ROW(out, ...)                                                                        \
    print_row(out, (const double[]){__VA_ARGS__},                                                  \
              sizeof((const double[]){__VA_ARGS__}) / sizeof(double), '\t')

#endif
