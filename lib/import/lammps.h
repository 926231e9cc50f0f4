/* Lines, boxes and atoms: what the dump and data files of LAMMPS share. */
#ifndef SHEARBED_IMPORT_LAMMPS_H
#define SHEARBED_IMPORT_LAMMPS_H

#include "import/formats.h"

typedef struct {
    double id;
    Grain grain;
} Atom;

typedef struct {
    Import *import;

    char *rest;
    size_t line;
    Names words; /* of that line */
    char *remark;

    double low[3], count;
    LIST(Atom) atoms;
    bool scaled[3];   /* the positions are fractions of the box */
    bool image_flags; /* three more values may end a line */
} LammpsReader;

/* Skips empty lines; false at the end. */
bool lammps_next_line(LammpsReader *reader);
bool lammps_need_line(LammpsReader *reader, Error *error);

/* "" beyond the line's end. */
const char *lammps_word(const LammpsReader *reader, size_t index);
bool lammps_word_is(const LammpsReader *reader, size_t index, const char *choices);
bool lammps_number(const LammpsReader *reader, size_t index, double *value, Error *error);

/* A line that starts with the two ends of the box along an axis. */
bool lammps_read_bounds(LammpsReader *reader, int axis, Error *error);

/* A line that starts with one edge of a general box, as a vector. */
bool lammps_read_edge(LammpsReader *reader, int axis, Error *error);

/* Fails unless that word, if it is there, is nothing against the `side`. */
bool lammps_check_tilt(const LammpsReader *reader, size_t index, double side, Error *error);

/* Makes these words, from the `first`, the headings of the columns. */
void lammps_set_headings(LammpsReader *reader, const Names *names, size_t first);

/* Replaces the atoms by those of the next lines. */
bool lammps_read_atoms(LammpsReader *reader, Error *error);
bool lammps_fail_on_surplus(const LammpsReader *reader, Error *error);

/* True if a line starts with "ITEM:", as in a dump. */
bool lammps_has_items(const char *text);

/* Lets `read` find the atoms in the text, and imports them in the order of their ids. */
bool lammps_parse(const char *text, bool (*read)(LammpsReader *, Error *), Import *import,
                  Error *error);

#endif
