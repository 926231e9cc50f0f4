/* What the readers of packings share. */
#ifndef SHEARBED_IMPORT_FORMATS_H
#define SHEARBED_IMPORT_FORMATS_H

#include "import/import.h"

enum { X, Y, Z, SIZE, FIELDS };

/* A box that was rotated upright keeps tilts of the size of a rounding error. */
#define NEGLIGIBLE_TILT 1e-12

#define TURNS_GRAINS "--columns would turn the grains but not their box: give --vertical"

/* A packing as its file has it. */
typedef struct {
    Table table;        /* the columns' headings; the rows are there only for a plain table */
    LIST(Grain) grains; /* their `diameter` is the file's size */
    double sides[3];    /* of the box; 0 without one */
    int columns[FIELDS];
    SizeKind sizes; /* what the file or --columns says that they are */
    char bounds[3]; /* a dump's letter for each lower face: p, f, s, m or ?; 0 if unknown */
} Import;

/* Sets the columns from --columns, and the others from the headings; NO_COLUMN if neither tells. */
bool import_name_columns(const ImportChoices *choices, Import *import, Error *error);

/* Fails unless all four are known. */
bool import_check_columns(const Import *import, Error *error);

bool import_table(const TableSource *source, const ImportChoices *choices, Import *import,
                  Error *error);

/* Extended XYZ, and YADE's periodic packings. */
bool boxed_recognise(const char *text);
bool boxed_parse(const TableSource *source, const ImportChoices *choices, Import *import,
                 Error *error);

/* Dump and data files of LAMMPS and LIGGGHTS. */
bool lammps_recognise(const char *text);
bool lammps_parse(const char *text, const ImportChoices *choices, Import *import, Error *error);

#endif
