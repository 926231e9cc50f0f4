/* Packings that other programs wrote. */
#ifndef SHEARBED_FORMATS_IMPORT_H
#define SHEARBED_FORMATS_IMPORT_H

#include "packing/packing.h"

typedef enum { SIZE_UNKNOWN, SIZE_DIAMETER, SIZE_RADIUS } SizeKind;

typedef struct {
    Packing packing; /* in the file's unit, from its box's corner; lx and ly are 0 without a box */
    SizeKind sizes;  /* what the file says that the `diameter` members hold */
} Import;

/* Reads decoded text of any known format. Free the packing whatever the result. */
bool import_parse(const char *text, Import *import, Error *error);

/* Dump and data files of LAMMPS and LIGGGHTS. */
bool lammps_recognise(const char *text);
bool lammps_parse(const char *text, Import *import, Error *error);

#endif
