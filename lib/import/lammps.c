#include "import/lammps.h"

#include "text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool lammps_next_line(LammpsReader *reader)
{
    for (char *line; (line = text_next_line(&reader->rest));) {
        reader->line++;
        reader->remark = line;
        names_free(&reader->words);
        reader->words = cells_split(strsep(&reader->remark, "#"), ' ');
        if (reader->words.count > 0)
            return true;
    }
    return false;
}

bool lammps_need_line(LammpsReader *reader, Error *error)
{
    return lammps_next_line(reader) || FAIL(error, "is cut short after line %zu", reader->line);
}

const char *lammps_word(const LammpsReader *reader, size_t index)
{
    return index < reader->words.count ? reader->words.items[index] : "";
}

bool lammps_word_is(const LammpsReader *reader, size_t index, const char *choices)
{
    return text_choice(choices, lammps_word(reader, index)) >= 0;
}

bool lammps_number(const LammpsReader *reader, size_t index, double *value, Error *error)
{
    *value = cell_value(lammps_word(reader, index));
    return !isnan(*value) || FAIL(error, "line %zu: '%.40s' is not a finite number", reader->line,
                                  lammps_word(reader, index));
}

static bool set_side(LammpsReader *reader, int axis, double side, Error *error)
{
    reader->import->sides[axis] = side;
    return side > 0 || FAIL(error, "line %zu: the box is empty", reader->line);
}

bool lammps_read_bounds(LammpsReader *reader, int axis, Error *error)
{
    double high;
    return lammps_number(reader, 0, &reader->low[axis], error) &&
           lammps_number(reader, 1, &high, error) &&
           set_side(reader, axis, high - reader->low[axis], error);
}

bool lammps_check_tilt(const LammpsReader *reader, size_t index, double side, Error *error)
{
    double tilt = 0;
    return (index >= reader->words.count || lammps_number(reader, index, &tilt, error)) &&
           (fabs(tilt) <= NEGLIGIBLE_TILT * side ||
            FAIL(error, "line %zu: the box is tilted, and must be rectangular", reader->line));
}

bool lammps_read_edge(LammpsReader *reader, int axis, Error *error)
{
    double side;
    return lammps_number(reader, (size_t)axis, &side, error) &&
           lammps_check_tilt(reader, (size_t)(axis + 1) % 3, fabs(side), error) &&
           lammps_check_tilt(reader, (size_t)(axis + 2) % 3, fabs(side), error) &&
           set_side(reader, axis, side, error);
}

void lammps_set_headings(LammpsReader *reader, const Names *names, size_t first)
{
    Table *table = &reader->import->table;
    const char *name = table->name;
    table_free(table);
    *table = (Table){.name = name, .header_line = reader->line};
    for (size_t k = first; k < names->count; k++) {
        Heading *heading = LIST_APPEND(table->headings);
        *heading = heading_parse(names->items[k]);
        *heading->unit = '\0'; /* c_stress[2] has none */
    }
}

bool lammps_read_atoms(LammpsReader *reader, Error *error)
{
    enum { IMAGE_FLAGS = 3 };
    const Import *import = reader->import;
    const size_t width = import->table.headings.count;
    int id;
    if (!import_check_columns(import, error) || !table_find(&import->table, "id", &id, error))
        return false;
    for (reader->atoms.count = 0; (double)reader->atoms.count < reader->count;) {
        if (!lammps_need_line(reader, error))
            return false;
        if (reader->words.count != width &&
            !(reader->image_flags && reader->words.count == width + IMAGE_FLAGS))
            return FAIL(error, "line %zu: expected %zu values for atom %zu of %.0f", reader->line,
                        width, reader->atoms.count + 1, reader->count);
        double v[ALL_FIELDS] = {[DENSITY] = NAN}, number = (double)reader->atoms.count;
        for (int k = 0; k < ALL_FIELDS; k++)
            if (import->columns[k] != NO_COLUMN &&
                !lammps_number(reader, (size_t)import->columns[k], &v[k], error))
                return false;
        if (id != NO_COLUMN && !lammps_number(reader, (size_t)id, &number, error))
            return false;
        for (int axis = 0; axis < 3; axis++)
            v[axis] =
                reader->scaled[axis] ? v[axis] * import->sides[axis] : v[axis] - reader->low[axis];
        Atom *atom = LIST_APPEND(reader->atoms);
        atom->id = number;
        if (!import_grain(v, reader->line, &atom->grain, error))
            return false;
    }
    return true;
}

bool lammps_fail_on_surplus(const LammpsReader *reader, Error *error)
{
    return FAIL(error, "line %zu: there are more atoms than the %.0f announced", reader->line,
                reader->count);
}

static int atom_compare(const void *a, const void *b)
{
    const double p = ((const Atom *)a)->id, q = ((const Atom *)b)->id;
    return (p > q) - (p < q);
}

static bool take_atoms(LammpsReader *reader, Error *error)
{
    Atom *atoms = reader->atoms.items;
    const size_t count = reader->atoms.count;
    if (count == 0)
        return FAIL(error, "holds no grains");
    /* With "atom_modify id no" every id is 0. */
    bool has_ids = false;
    for (size_t i = 0; i < count; i++)
        has_ids |= atoms[i].id != 0;
    if (has_ids)
        qsort(atoms, count, sizeof(Atom), atom_compare);
    for (size_t i = 0; i < count; i++) {
        if (has_ids && i > 0 && atoms[i].id == atoms[i - 1].id)
            return FAIL(error, "has two atoms with the id %.0f", atoms[i].id);
        *LIST_APPEND(reader->import->grains) = atoms[i].grain;
    }
    return true;
}

bool lammps_has_items(const char *text)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, " \t\n");
        if (strncasecmp(line, "ITEM:", strlen("ITEM:")) == 0)
            return true;
    }
    return false;
}

bool lammps_parse(const char *text, bool (*read)(LammpsReader *, Error *), Import *import,
                  Error *error)
{
    char *copy = memory_text("%s", text);
    LammpsReader reader = {.import = import, .rest = copy};
    const bool ok = read(&reader, error) && take_atoms(&reader, error);
    names_free(&reader.words);
    free(reader.atoms.items);
    free(copy);
    return ok;
}
