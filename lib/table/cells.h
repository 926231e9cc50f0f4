/* One line of a text table, split into cells. */
#ifndef SHEARBED_TABLE_CELLS_H
#define SHEARBED_TABLE_CELLS_H

#include "text/text.h"

/* The separator ' ' stands for any run of blanks; a bracket then stays with the word before it.
 * Cells are trimmed and unquoted, and empty ones at the end are dropped. */
Names cells_split(const char *line, char separator);

bool cell_is_number(const char *cell);

/* NaN for all that is no finite number. */
double cell_value(const char *cell);

/* Empty, "NA", "nan", "-" and the like. */
bool cell_is_missing(const char *cell);

/* "Pan" and the like, which stands for a number in a stack of sieves. */
bool cell_is_pan(const char *cell);

/* A label, or the pan. */
bool cell_is_size(const char *cell);

/* 1 or -1 for "inf" and "-inf", otherwise 0. */
int cell_infinity(const char *cell);

/* What follows the comment sign that the line starts with; NULL if it is no comment. */
const char *cells_comment(const char *start);

#endif
