/* The two shapes of the tools' text: summaries of names and values, and tab-separated rows. */
#ifndef SHEARBED_BASE_PRINT_H
#define SHEARBED_BASE_PRINT_H

#include "base/number.h"

#include <stddef.h>
#include <stdio.h>

/* A user's text, such as a file's name, as one line of valid UTF-8. Bytes that are not UTF-8 are
 * read as Latin-1, and tabs, line ends and other control characters become spaces. The caller
 * frees it. */
char *printable_text(const char *text);

/* That text as one cell of a tab-separated row. An apostrophe goes before what a spreadsheet would
 * take for a formula, or gnuplot for a comment. Text with a quote is quoted as in RFC 4180. */
void print_cell(FILE *out, const char *text);

void summary_text(FILE *out, const char *name, const char *text);

/* Six digits, or all of a whole number. */
NumberText summary_digits(double value);
void summary_number(FILE *out, const char *name, double value);

/* A line of --help. A unit of "1" is left out. */
void print_quantity(FILE *out, const char *name, const char *description, const char *unit);

/* One row, whose numbers read back exactly. */
void print_row(FILE *out, const double *values, size_t count, char separator);

#define PRINT_ROW(out, ...)                                                                        \
    print_row(out, (const double[]){__VA_ARGS__},                                                  \
              sizeof((const double[]){__VA_ARGS__}) / sizeof(double), '\t')

#endif
