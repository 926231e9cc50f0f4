/* One line of a text table, split into cells. */
#ifndef SHEARBED_TEXT_TABLE_CELLS_H
#define SHEARBED_TEXT_TABLE_CELLS_H

#include "text/shipped_files.h"

/* The separator ' ' stands for any run of blanks; a bracket then stays with the word before it.
 * Cells are trimmed and unquoted, and empty ones at the end are dropped. */
Names cells_split(const char *line, char separator);

bool cell_is_number(const char *cell);

/* Empty, "NA", "nan", "-" and the like. */
bool cell_is_missing(const char *cell);

/* 1 or -1 for "inf" and "-inf", otherwise 0. */
int cell_infinity(const char *cell);

/* What follows the comment sign that the line starts with; NULL if it is no comment. */
const char *cells_comment(const char *line);

/* A heading such as "Shear rate (1/s)" or "size_mm". */
typedef struct {
    char *name; /* in lower case, without blanks and punctuation: "shearrate", "size" */
    char *unit; /* "1/s", "mm"; "" if there is none */
} Heading;

Heading heading_parse(const char *cell);
void heading_free(Heading *heading);

#endif
