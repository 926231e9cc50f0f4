#include "formats/import.h"

#include "text/table.h"
#include "text/units.h"

#include <stdlib.h>
#include <string.h>

#define X_NAMES "x|xu|posx|positionx|points0"
#define Y_NAMES "y|yu|posy|positiony|points1"
#define Z_NAMES "z|zu|posz|positionz|points2"
#define DIAMETER_NAMES "d|diameter|diam|dia|dp"
#define RADIUS_NAMES "r|radius|rad|radii"

enum { X, Y, Z, SIZE, COLUMNS };

static bool find_columns(const Table *table, int columns[COLUMNS], SizeKind *sizes, Error *error)
{
    int radius, unsaid;
    if (!table_find(table, X_NAMES, &columns[X], error) ||
        !table_find(table, Y_NAMES, &columns[Y], error) ||
        !table_find(table, Z_NAMES, &columns[Z], error) ||
        !table_find(table, DIAMETER_NAMES, &columns[SIZE], error) ||
        !table_find(table, RADIUS_NAMES, &radius, error) ||
        !table_find(table, "size", &unsaid, error))
        return false;
    const int named =
        (columns[X] != NO_COLUMN) + (columns[Y] != NO_COLUMN) + (columns[Z] != NO_COLUMN);
    if (columns[SIZE] != NO_COLUMN || radius != NO_COLUMN)
        *sizes = columns[SIZE] != NO_COLUMN ? SIZE_DIAMETER : SIZE_RADIUS;
    if (columns[SIZE] == NO_COLUMN)
        columns[SIZE] = radius != NO_COLUMN ? radius : unsaid;
    if (named == 3 && columns[SIZE] != NO_COLUMN)
        return true;
    if (named > 0 || columns[SIZE] != NO_COLUMN || table->headings.count < COLUMNS)
        return FAIL(error, "needs the columns x, y, z, and d or r");
    bool counts = table->headings.count > COLUMNS && table->rows.count > 2;
    for (size_t row = 1; counts && row < table->rows.count; row++)
        counts = strtod(table_cell(table, row, 0), NULL) ==
                 strtod(table_cell(table, row - 1, 0), NULL) + 1;
    if (counts)
        return FAIL(error, "its first column counts the rows: add a header such as 'id x y z d'");
    for (int k = 0; k < COLUMNS; k++)
        columns[k] = k;
    return true;
}

/* A table may give its sizes in another unit than its positions. */
static double unit_of(const Table *table, int column, int reference)
{
    const char *unit = table->headings.items[column].unit,
               *base = table->headings.items[reference].unit;
    double own, common;
    return *unit && *base && unit_in_si(unit, DIMENSION_LENGTH, &own) &&
                   unit_in_si(base, DIMENSION_LENGTH, &common)
               ? own / common
               : 1;
}

static bool read_rows(const Table *table, Import *import, Error *error)
{
    int columns[COLUMNS], step;
    if (!find_columns(table, columns, &import->sizes, error) ||
        !table_find(table, "step", &step, error))
        return false;
    Packing *packing = &import->packing;
    packing->grains = memory_new(table->rows.count, sizeof(Grain));
    for (size_t row = 0; row < table->rows.count; row++) {
        double v[COLUMNS];
        for (int k = 0; k < COLUMNS; k++) {
            if (!table_finite(table, row, columns[k], &v[k], error))
                return false;
            v[k] *= unit_of(table, columns[k], columns[X]);
        }
        if (v[SIZE] <= 0)
            return FAIL(error, "line %zu: a size must be positive, not %g",
                        table->rows.items[row].line, v[SIZE]);
        if (strcmp(table_cell(table, row, step), table_cell(table, 0, step)) != 0)
            return FAIL(error, "line %zu: a second step begins: choose one with bedcat --step",
                        table->rows.items[row].line);
        packing->grains[packing->count++] =
            (Grain){.id = (GrainId)row, .diameter = v[SIZE], .position = {v[X], v[Y], v[Z]}};
    }
    return true;
}

bool import_parse(const char *text, Import *import, Error *error)
{
    *import = (Import){0};
    if (lammps_recognise(text))
        return lammps_parse(text, import, error);
    /* YADE's textExt names its columns in one word, and may put an id first. */
    const char *format = strstr(text, "#format ");
    char *renamed = format ? memory_text("%s", text) : NULL;
    if (renamed) {
        char *names = renamed + (format - text) + 1;
        memset(names, ' ', strlen("format"));
        for (; *names && *names != '\n'; names++)
            *names = (char)(*names == '_' ? ' ' : *names);
    }
    Table table;
    const bool ok =
        table_parse(renamed ? renamed : text,
                    X_NAMES "|" Y_NAMES "|" Z_NAMES "|" DIAMETER_NAMES "|" RADIUS_NAMES "|size|id",
                    &table, error) &&
        read_rows(&table, import, error);
    table_free(&table);
    free(renamed);
    return ok;
}
