/* What the readers of packings share. */
#ifndef SHEARBED_IMPORT_FORMATS_H
#define SHEARBED_IMPORT_FORMATS_H

#include "import/import.h"

/* Every packing has the first FIELDS. A density is read only if --columns names it. */
enum { X, Y, Z, SIZE, FIELDS, DENSITY = FIELDS, ALL_FIELDS };

/* A box that was rotated upright keeps tilts of the size of a rounding error. */
#define NEGLIGIBLE_TILT 1e-12

#define TURNS_GRAINS "--columns would turn the grains but not their box: give --vertical"

/* A packing as its file has it. */
typedef struct {
    const ImportChoices *choices;
    Table table;        /* the columns' headings; the rows are there only for a plain table */
    LIST(Grain) grains; /* their `diameter` is the file's size */
    double sides[3];    /* of the box; 0 without one */
    int columns[ALL_FIELDS];
    SizeKind sizes; /* what the file or --columns says that they are */
    char bounds[3]; /* a dump's letter for each lower face: p, f, s, m or ?; 0 if unknown */
} Import;

/* Sets the columns from --columns, and the others from the headings; NO_COLUMN if neither tells. */
bool import_name_columns(Import *import, Error *error);

/* Fails unless all four are known. */
bool import_check_columns(const Import *import, Error *error);

/* The grain of these values, which stand in that line. A density of NaN is none. */
bool import_grain(const double values[ALL_FIELDS], size_t line, Grain *grain, Error *error);

/* The format of every text that is in no other. */
bool import_table(const TableSource *source, Import *import, Error *error);

/* A format that its text gives away. FORMATS in import.c lists them. */
typedef struct {
    bool (*recognise)(const char *text);
    bool (*parse)(const TableSource *source, Import *import, Error *error);
} PackingFormat;

extern const PackingFormat LAMMPS_DATA, LAMMPS_DUMP, BOXED_TABLE;

#endif
