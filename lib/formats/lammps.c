/* Reads the last snapshot of a dump file, or a data file of atom_style sphere. */
#include "base/number.h"
#include "formats/import.h"
#include "text/table_cells.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

enum { ID, X, Y, Z, SIZE, FIELDS, ABSENT = -1 };

typedef struct {
    double id;
    Grain grain;
} Atom;

typedef struct {
    char *rest;
    size_t line;
    Names words; /* of that line */
    char *remark;

    double low[3], high[3], count;
    int columns[FIELDS];
    bool scaled[3];
    size_t width;
    SizeKind sizes;
    LIST(Atom) atoms;
} Reader;

/* Skips empty lines; false at the end. */
static bool next_line(Reader *reader)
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

static const char *word(const Reader *reader, size_t index)
{
    return index < reader->words.count ? reader->words.items[index] : "";
}

static bool is(const Reader *reader, size_t index, const char *choices)
{
    return text_choice(choices, word(reader, index)) >= 0;
}

static bool number(const Reader *reader, size_t index, double *value, Error *error)
{
    DecimalMark mark;
    return number_parse_loosely(word(reader, index), value, &mark) ||
           FAIL(error, "line %zu: '%.40s' is not a finite number", reader->line,
                word(reader, index));
}

static bool need_line(Reader *reader, Error *error)
{
    return next_line(reader) || FAIL(error, "is cut short after line %zu", reader->line);
}

static bool read_atoms(Reader *reader, Error *error)
{
    reader->atoms.count = 0;
    while ((double)reader->atoms.count < reader->count) {
        if (!need_line(reader, error))
            return false;
        /* A data file may add three image flags. */
        if (reader->words.count != reader->width && reader->words.count != reader->width + 3)
            return FAIL(error, "line %zu: expected %zu values for atom %zu of %.0f", reader->line,
                        reader->width, reader->atoms.count + 1, reader->count);
        double v[FIELDS] = {(double)reader->atoms.count};
        for (int k = 0; k < FIELDS; k++)
            if (reader->columns[k] != ABSENT &&
                !number(reader, (size_t)reader->columns[k], &v[k], error))
                return false;
        for (int axis = 0; axis < 3; axis++)
            v[X + axis] = reader->scaled[axis]
                              ? v[X + axis] * (reader->high[axis] - reader->low[axis])
                              : v[X + axis] - reader->low[axis];
        if (v[SIZE] <= 0)
            return FAIL(error, "line %zu: a size must be positive, not %g", reader->line, v[SIZE]);
        *LIST_APPEND(reader->atoms) =
            (Atom){v[ID], {.diameter = v[SIZE], .position = {v[X], v[Y], v[Z]}}};
    }
    return true;
}

static bool name_columns(Reader *reader, Error *error)
{
    static const char *const NAMES[FIELDS] = {"id", "x|xu|xs|xsu", "y|yu|ys|ysu", "z|zu|zs|zsu",
                                              "diameter|radius"};
    reader->width = reader->words.count - 2;
    for (int k = 0; k < FIELDS; k++) {
        reader->columns[k] = ABSENT;
        for (size_t column = 0; column < reader->width && reader->columns[k] == ABSENT; column++) {
            const int choice = text_choice(NAMES[k], word(reader, column + 2));
            if (choice < 0)
                continue;
            reader->columns[k] = (int)column;
            if (k == SIZE)
                reader->sizes = choice == 0 ? SIZE_DIAMETER : SIZE_RADIUS;
            else if (k != ID)
                reader->scaled[k - X] = choice >= 2;
        }
        if (k != ID && reader->columns[k] == ABSENT)
            return FAIL(error, "line %zu: the dump has no column %s", reader->line, NAMES[k]);
    }
    return true;
}

static bool read_bounds(Reader *reader, int axis, Error *error)
{
    return number(reader, 0, &reader->low[axis], error) &&
           number(reader, 1, &reader->high[axis], error) &&
           (reader->high[axis] > reader->low[axis] ||
            FAIL(error, "line %zu: the box is empty", reader->line));
}

static bool check_tilt(const Reader *reader, size_t index, Error *error)
{
    return strtod(word(reader, index), NULL) == 0 ||
           FAIL(error, "line %zu: the box is tilted, and must be rectangular", reader->line);
}

static bool read_dump(Reader *reader, Error *error)
{
    size_t snapshots = 0;
    bool complete = false;
    while (next_line(reader)) {
        if (!is(reader, 0, "ITEM:")) {
            if (complete)
                return FAIL(error, "line %zu: there are more atoms than the %.0f announced",
                            reader->line, reader->count);
            continue;
        }
        complete = is(reader, 1, "ATOMS");
        snapshots += complete;
        if (is(reader, 1, "NUMBER") &&
            !(need_line(reader, error) && number(reader, 0, &reader->count, error)))
            return false;
        const bool box = is(reader, 1, "BOX");
        for (int axis = 0; box && axis < 3; axis++)
            if (!need_line(reader, error) || !read_bounds(reader, axis, error) ||
                !check_tilt(reader, 2, error))
                return false;
        if (complete && !(name_columns(reader, error) && read_atoms(reader, error)))
            return false;
    }
    if (complete && snapshots > 1)
        message_note("taking the last of %zu snapshots", snapshots);
    return complete || FAIL(error, "is cut short after line %zu", reader->line);
}

static bool read_data(Reader *reader, Error *error)
{
    while (next_line(reader) && !is(reader, 0, "Atoms")) {
        const int axis = text_choice("xlo|ylo|zlo", word(reader, 2));
        if (is(reader, 1, "atoms") && reader->words.count == 2 &&
            !number(reader, 0, &reader->count, error))
            return false;
        if (axis >= 0 && !read_bounds(reader, axis, error))
            return false;
        for (size_t k = 0; is(reader, 3, "xy") && k < 3; k++)
            if (!check_tilt(reader, k, error))
                return false;
    }
    const char *style = reader->remark ? text_trim(reader->remark) : "sphere";
    if (text_choice("sphere|granular", style) < 0)
        return FAIL(error, "line %zu: the atom style is '%s', not sphere", reader->line, style);
    /* id type diameter density x y z */
    memcpy(reader->columns, (const int[]){0, 4, 5, 6, 2}, sizeof reader->columns);
    reader->width = 7;
    reader->sizes = SIZE_DIAMETER;
    return read_atoms(reader, error) &&
           (!next_line(reader) || !cell_is_number(word(reader, 0)) ||
            FAIL(error, "line %zu: there are more atoms than the %.0f announced", reader->line,
                 reader->count));
}

static int atom_compare(const void *a, const void *b)
{
    const double p = ((const Atom *)a)->id, q = ((const Atom *)b)->id;
    return (p > q) - (p < q);
}

static bool take_atoms(Reader *reader, Import *import, Error *error)
{
    const size_t count = reader->atoms.count;
    if (count == 0)
        return FAIL(error, "holds no grains");
    qsort(reader->atoms.items, count, sizeof(Atom), atom_compare);
    *import = (Import){{reader->high[0] - reader->low[0], reader->high[1] - reader->low[1],
                        memory_new(count, sizeof(Grain)), count},
                       reader->sizes};
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && reader->atoms.items[i].id == reader->atoms.items[i - 1].id)
            return FAIL(error, "has two atoms with the id %.0f", reader->atoms.items[i].id);
        import->packing.grains[i] = reader->atoms.items[i].grain;
        import->packing.grains[i].id = (GrainId)i;
    }
    return true;
}

bool lammps_recognise(const char *text)
{
    return strstr(text, "ITEM:") || (strstr(text, "xlo") && strstr(text, "atoms"));
}

bool lammps_parse(const char *text, Import *import, Error *error)
{
    char *copy = memory_text("%s", text);
    Reader reader = {.rest = copy};
    const bool ok =
        (strstr(text, "ITEM:") ? read_dump(&reader, error) : read_data(&reader, error)) &&
        take_atoms(&reader, import, error);
    names_free(&reader.words);
    free(reader.atoms.items);
    free(copy);
    return ok;
}
