/* A packing in a plain table, and the names that the columns of any packing go by. */
#include "import/formats.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

#define AXIS_NAMES(a, index)                                                                       \
    a "|" a "u|pos" a "|position" a "|points" index "|centre" a "|center" a "|centroid" a          \
      "|coord" a "|" a "pos|" a "position|" a "centre|" a "center|" a "coord|" a "coordinate|" a   \
      "c"

enum { DIAMETER = SIZE, RADIUS, UNSAID, KEYS };

/* Its place in --columns, which cannot name an unsaid size. */
enum { DENSITY_KEY = UNSAID };

static const char *const NAMES[KEYS] = {
    AXIS_NAMES("x", "0"),
    AXIS_NAMES("y", "1"),
    AXIS_NAMES("z", "2"),
    "d|diameter|diameters|diam|dia|dp|eqdiameter|equivalentdiameter|particlediameter|graindiameter",
    "r|radius|rad|radii|particleradius|grainradius",
    "size"};

static bool knows(const Heading *heading)
{
    bool known = strcmp(heading->name, "id") == 0;
    for (int k = 0; k < KEYS; k++)
        known |= text_choice(NAMES[k], heading->name) >= 0;
    return known;
}

/* A file may have both x and xu. The earlier name in the list wins. */
static bool find_named(const Table *table, const char *names, int *column, Error *error)
{
    char *copy = memory_text("%s", names), *rest = copy;
    bool ok = true;
    for (const char *name; ok && *column == NO_COLUMN && (name = strsep(&rest, "|"));)
        ok = table_find(table, name, column, error) || FAIL_IN(error, "choose with --columns");
    free(copy);
    return ok;
}

bool import_name_columns(Import *import, Error *error)
{
    int at[KEYS];
    for (int k = 0; k < KEYS; k++)
        at[k] = NO_COLUMN;
    if (!table_select_all(&import->table, import->choices->columns, "x|y|z|d|r|density", at, error))
        return false;
    import->columns[DENSITY] = at[DENSITY_KEY] == COLUMN_DECLINED ? NO_COLUMN : at[DENSITY_KEY];
    at[DENSITY_KEY] = NO_COLUMN;
    for (int k = 0; k < KEYS; k++)
        if (at[k] == COLUMN_DECLINED)
            return FAIL_USAGE(error, "--columns: a packing cannot do without a column");
    if (at[DIAMETER] != NO_COLUMN && at[RADIUS] != NO_COLUMN)
        return FAIL_USAGE(error, "--columns: give d or r, not both");
    for (int k = 0; k < KEYS; k++)
        if ((k < DIAMETER || (at[DIAMETER] == NO_COLUMN && at[RADIUS] == NO_COLUMN)) &&
            !find_named(&import->table, NAMES[k], &at[k], error))
            return false;
    memcpy(import->columns, at, FIELDS * sizeof *at);
    import->sizes = at[DIAMETER] != NO_COLUMN ? SIZE_DIAMETER
                    : at[RADIUS] != NO_COLUMN ? SIZE_RADIUS
                                              : SIZE_UNKNOWN;
    if (import->sizes != SIZE_DIAMETER)
        import->columns[SIZE] = at[import->sizes ? RADIUS : UNSAID];
    return true;
}

bool import_check_columns(const Import *import, Error *error)
{
    static const char *const WANTED[ALL_FIELDS] = {"x", "y", "z", "d or r", "density"};
    const Phrase unused = phrase_after(", and does not use ",
                                       table_unused(&import->table, import->columns, ALL_FIELDS));
    for (int k = 0; k < ALL_FIELDS; k++) {
        if (k < FIELDS && import->columns[k] == NO_COLUMN)
            return FAIL(error, "has no column %s%s: name it with --columns", WANTED[k],
                        unused.text);
        for (int before = 0; before < k; before++)
            if (import->columns[before] == import->columns[k])
                return FAIL_USAGE(error, "column %d cannot be both %s and %s: see --columns",
                                  import->columns[k] + 1, WANTED[before], WANTED[k]);
    }
    return true;
}

bool import_grain(const double values[ALL_FIELDS], size_t line, Grain *grain, Error *error)
{
    *grain = (Grain){.diameter = values[SIZE], .position = {values[X], values[Y], values[Z]}};
    if (values[DENSITY] <= 0 || values[DENSITY] > MOST_DENSITY_RATIO)
        return FAIL(error, "line %zu: a density ratio must lie above 0 and up to %g, not at %g",
                    line, MOST_DENSITY_RATIO, values[DENSITY]);
    grain->density = isnan(values[DENSITY]) ? 0 : values[DENSITY];
    return values[SIZE] > 0 ||
           FAIL(error, "line %zu: a size must be positive, not %g", line, values[SIZE]);
}

/* Whole numbers that only rise. */
static bool starts_with_ids(const Table *table)
{
    double before = -1, id;
    for (size_t row = 0; row < table->rows.count; row++) {
        if (!number_parse(table_cell(table, row, 0), &id) || id != floor(id) || id <= before)
            return false;
        before = id;
    }
    return table->rows.count > 2;
}

static bool choose_by_place(Import *import, Error *error)
{
    const Table *table = &import->table;
    const size_t width = table->headings.count;
    const Phrase why = table_why_unnamed(table);
    const int first = width > FIELDS && !table_is_numeric(table, 0);
    if (width < FIELDS)
        return FAIL(error, "needs the columns x, y, z, and d or r");
    if (width > FIELDS && table->header_line)
        return FAIL(error, "%s: name the columns with --columns, as in x=1,y=2,z=3,d=4", why.text);
    if (width > FIELDS && starts_with_ids(table))
        return FAIL(error, "its first column counts the rows: add a header such as 'id x y z d', "
                           "or give --columns x=2,y=3,z=4,d=5");
    for (int k = 0; k < FIELDS; k++)
        import->columns[k] = first + k;
    table_warn(table,
               "%s, so the first four columns of numbers are taken as x, y, z and the size; "
               "--columns settles it",
               why.text);
    return import_check_columns(import, error);
}

/* A table may give its sizes in another unit than its positions. All go into that of x. */
static bool find_units(const Import *import, double factors[FIELDS], Error *error)
{
    const Table *table = &import->table;
    const char *base = "";
    for (int k = 0; k < FIELDS && !*base; k++)
        base = table_heading(table, import->columns[k])->unit;
    for (int k = 0; k < FIELDS; k++) {
        const char *unit = table_heading(table, import->columns[k])->unit;
        const Phrase column = table_column(table, import->columns[k]);
        const bool lengths = unit_metres(unit) > 0 && unit_metres(base) > 0;
        factors[k] = lengths ? unit_metres(unit) / unit_metres(base) : 1;
        if (*base && !*unit)
            table_warn(table, "%s has no unit, and is taken to be in %s like the others",
                       column.text, base);
        else if (!lengths && strcmp(unit, base) != 0)
            return FAIL(error,
                        "%s is in '%s', which cannot be converted to '%s': convert it, or choose "
                        "another with --columns",
                        column.text, unit, base);
        else if (!lengths && unit_is_known(unit) && !strchr("-1", *unit))
            return FAIL(error, "%s is in '%s', which is no length: choose another with --columns",
                        column.text, unit);
    }
    return true;
}

static bool check_density_unit(const Import *import, Error *error)
{
    const int column = import->columns[DENSITY];
    const char *unit = column == NO_COLUMN ? "" : table_heading(&import->table, column)->unit;
    return !*unit || text_choice("-|1", unit) >= 0 ||
           FAIL(error, "%s is in '%s', but must be a ratio: divide it by the fluid's density",
                table_column(&import->table, column).text, unit);
}

static bool read_rows(Import *import, Error *error)
{
    const Table *table = &import->table;
    const int density = import->columns[DENSITY];
    double factors[FIELDS];
    int step = NO_COLUMN;
    if (!find_units(import, factors, error) || !check_density_unit(import, error) ||
        !find_named(table, "step|timestep|frame|time", &step, error))
        return false;
    for (size_t row = 0; row < table->rows.count; row++) {
        const size_t line = table_line(table, row);
        double v[ALL_FIELDS] = {[DENSITY] = NAN};
        for (int k = 0; k < FIELDS; k++) {
            if (!table_finite(table, row, import->columns[k], &v[k], error))
                return false;
            v[k] *= factors[k];
        }
        if (density != NO_COLUMN && !table_finite(table, row, density, &v[DENSITY], error))
            return false;
        if (!import_grain(v, line, LIST_APPEND(import->grains), error))
            return false;
        if (strcmp(table_cell(table, row, step), table_cell(table, 0, step)) != 0)
            return FAIL(
                error,
                "line %zu: a second step begins: choose one with --table-lines, or bedcat --step",
                line);
    }
    return true;
}

/* Snapshots may follow each other without a column for the step. */
static void warn_of_recurring_id(const Table *table)
{
    int id;
    Error doubled;
    table_find(table, "id", &id, &doubled);
    for (size_t row = 1; row < table->rows.count; row++)
        if (table_value(table, row, id) == table_value(table, 0, id)) {
            table_warn(table,
                       "line %zu: the first id recurs; if a second snapshot begins, choose one "
                       "with --table-lines",
                       table_line(table, row));
            return;
        }
}

/* YADE's textExt names its columns in one word, as "#format id_x_y_z_r". */
static char *with_yade_header(const char *text)
{
    char *renamed = memory_text("%s", text), *names = strstr(renamed, "#format ");
    if (names)
        memset(++names, ' ', strlen("format"));
    for (; names && *names && *names != '\n'; names++)
        *names = (char)(*names == '_' ? ' ' : *names);
    return renamed;
}

bool import_table(const TableSource *source, Import *import, Error *error)
{
    char *text = with_yade_header(source->text);
    TableSource renamed = *source;
    renamed.text = text;
    const bool parsed = table_parse(&renamed, &(TableKind){.knows = knows}, &import->table, error);
    free(text);
    if (!parsed || !import_name_columns(import, error))
        return false;
    bool named = false;
    for (int k = 0; k < FIELDS; k++)
        named |= import->columns[k] != NO_COLUMN;
    if (!(named ? import_check_columns(import, error) : choose_by_place(import, error)) ||
        !read_rows(import, error))
        return false;
    warn_of_recurring_id(&import->table);
    return true;
}
