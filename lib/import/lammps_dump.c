/* The dump files of LAMMPS and LIGGGHTS. */
#include "import/lammps.h"
#include "text/text.h"

#include <string.h>

/* "ITEM: BOX BOUNDS", then "xy xz yz" or "abc origin" if it may be tilted, then "pp pp ff". */
static bool read_box(LammpsReader *reader, Error *error)
{
    const bool general = lammps_word_is(reader, 3, "abc");
    for (size_t axis = 0; axis < 3; axis++) {
        const char *faces =
            reader->words.count >= 6 ? lammps_word(reader, reader->words.count - 3 + axis) : "";
        reader->import->bounds[axis] =
            (char)(strlen(faces) == 2 && strspn(faces, "pfsm") == 2 ? *faces : '?');
    }
    for (int axis = 0; axis < 3; axis++) {
        if (!lammps_need_line(reader, error))
            return false;
        if (!(general ? lammps_read_edge(reader, axis, error) &&
                            lammps_number(reader, 3, &reader->low[axis], error)
                      : lammps_read_bounds(reader, axis, error) &&
                            lammps_check_tilt(reader, 2, reader->import->sides[axis], error)))
            return false;
    }
    return true;
}

static bool name_columns(LammpsReader *reader, Error *error)
{
    static const char *const SCALED[3][2] = {{"xs", "xsu"}, {"ys", "ysu"}, {"zs", "zsu"}};
    Import *import = reader->import;
    lammps_set_headings(reader, &reader->words, 2);
    if (!import_name_columns(import, error))
        return false;
    for (int axis = 0; axis < 3; axis++) {
        int *column = &import->columns[axis];
        reader->scaled[axis] = false;
        for (size_t k = 0; k < LENGTH(SCALED[axis]); k++) {
            if (*column == NO_COLUMN && !table_find(&import->table, SCALED[axis][k], column, error))
                return false;
            reader->scaled[axis] |=
                *column != NO_COLUMN &&
                strcmp(import->table.headings.items[*column].name, SCALED[axis][k]) == 0;
        }
        const char *name = *column == NO_COLUMN ? "" : import->table.headings.items[*column].name;
        if (text_choice("x|y|z|xu|yu|zu|xs|ys|zs|xsu|ysu|zsu", name) >= 0 &&
            *name != *SCALED[axis][0])
            return FAIL_USAGE(error, TURNS_GRAINS);
    }
    return true;
}

/* Leaves the atoms of the last snapshot. */
static bool read_dump(LammpsReader *reader, Error *error)
{
    size_t snapshots = 0;
    bool complete = false, value_due = true; /* of an item that is not needed, or a title */
    while (lammps_next_line(reader)) {
        if (!lammps_word_is(reader, 0, "ITEM:")) {
            if (complete)
                return lammps_fail_on_surplus(reader, error);
            if (!value_due)
                return FAIL(error, "line %zu: expected 'ITEM:'", reader->line);
            continue;
        }
        value_due = !lammps_word_is(reader, 1, "NUMBER|BOX");
        complete = lammps_word_is(reader, 1, "ATOMS");
        snapshots += complete;
        if (lammps_word_is(reader, 1, "NUMBER") &&
            !(lammps_need_line(reader, error) && lammps_number(reader, 0, &reader->count, error)))
            return false;
        if (lammps_word_is(reader, 1, "BOX") && !read_box(reader, error))
            return false;
        if (complete && !(name_columns(reader, error) && lammps_read_atoms(reader, error)))
            return false;
    }
    if (complete && snapshots > 1)
        table_note(&reader->import->table, "taking the last of %zu snapshots", snapshots);
    return complete || FAIL(error, "is cut short after line %zu", reader->line);
}

static bool recognise(const char *text)
{
    return lammps_has_items(text) && (strstr(text, "ATOMS") || strstr(text, "TIMESTEP"));
}

static bool parse(const TableSource *source, Import *import, Error *error)
{
    return lammps_parse(source->text, read_dump, import, error);
}

const PackingFormat LAMMPS_DUMP = {recognise, parse};
