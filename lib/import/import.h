/* Packings that other programs wrote: see shearbed-tables(5). */
#ifndef SHEARBED_IMPORT_IMPORT_H
#define SHEARBED_IMPORT_IMPORT_H

#include "packing/packing.h"
#include "table/table.h"

/* These follow the choices of the options. */
typedef enum { SIZE_UNKNOWN, SIZE_DIAMETER, SIZE_RADIUS } SizeKind;
typedef enum { VERTICAL_AUTO, VERTICAL_X, VERTICAL_Y, VERTICAL_Z } Vertical;

/* All zero leaves everything to the file. */
typedef struct {
    const char *columns; /* "x=2,y=3,z=4,r=5" */
    SizeKind sizes;
    Vertical vertical;
} ImportChoices;

/* Reads a text of any known format, and says what it understood. The packing is in the file's unit,
 * from its box's corner; lx and ly are 0 without a box. Free it whatever the result. The error does
 * not name the file. */
bool import_parse(const TableSource *source, const ImportChoices *choices, Packing *packing,
                  Error *error);

#endif
