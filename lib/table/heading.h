/* What stands above a column, such as "Shear rate (1/s)" or "size_mm". */
#ifndef SHEARBED_TABLE_HEADING_H
#define SHEARBED_TABLE_HEADING_H

#include <stdbool.h>

typedef struct {
    char *text; /* as written, with any further lines of the header */
    char *name; /* in lower case, without unit, blanks and punctuation: "shearrate", "size" */
    char *unit; /* "1/s", "mm", or whatever else is in brackets; "" if there is none */
} Heading;

Heading heading_parse(const char *cell);
void heading_free(Heading *heading);

/* Adds the column's cell from another line of the header. */
void heading_extend(Heading *heading, const char *cell);

/* True if a word of the text is among `words`, given as "cum*|sum|<" in lower case. A star stands
 * for any ending. A sign is a word of its own, and "MassRetained" is two. */
bool heading_has(const Heading *heading, const char *words);

/* The units that tables have besides those of units.h. */
#define MASS_UNITS "g|gr|gm|gram|grams|kg|mg|lb|lbs|oz"
#define PER_CENT_UNITS "%|wt%|wt.%|wt %|wt. %|vol%|vol.%|vol %|vol. %|mass%|mass %|percent|pct"
#define DEGREE_UNITS "deg|deg.|degree|degrees|\u00B0|\u00BA"

/* Metres in a unit of length, which may be inches; 0 for any other text, and for "". */
double unit_metres(const char *unit);

/* True for a unit of anything that our tables hold. */
bool unit_is_known(const char *unit);

#endif
