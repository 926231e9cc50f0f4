/* Tables of grains under a line that gives their box and stands for a header: extended XYZ, as ASE
 * and OVITO write it, and the periodic packings of YADE's SpherePack. */
#include "import/formats.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define YADE_MARK "##PERIODIC::"

enum { WIDEST_PROPERTY = 64 };

/* The value of key=value or key="value" in the line, with blanks for its brackets and commas; NULL
 * without that key. The caller frees it. */
static char *value_of(const char *line, const char *key)
{
    for (const char *at = line; (at = strcasestr(at, key)); at++) {
        const char *value = at + strlen(key) + strspn(at + strlen(key), " ");
        if ((at > line && !strchr(" \t", at[-1])) || *value++ != '=')
            continue;
        value += strspn(value, " ");
        const bool enclosed = *value && strchr("\"'[{", *value);
        char *copy = memory_text("%.*s", (int)strcspn(value + enclosed, enclosed ? "\"'=" : " \t"),
                                 value + enclosed);
        for (char *c = copy; (c = strpbrk(c, "[]{},"));)
            *c = ' ';
        return copy;
    }
    return NULL;
}

static bool scan_numbers(const char *text, size_t count, double values[])
{
    for (size_t k = 0; k < count; k++)
        if (!number_scan(text + strspn(text, " \t"), &values[k], &text))
            return false;
    return true;
}

/* "species:S:1:pos:R:3:radius:R:1" names each property, its type and its number of columns. */
static bool name_properties(char *properties, char **header, Error *error)
{
    for (char *rest = properties; rest;) {
        const char *name = strsep(&rest, ":");
        double width;
        if (!strsep(&rest, ":") || !rest || !number_parse(strsep(&rest, ":"), &width) ||
            width < 1 || width > WIDEST_PROPERTY)
            return FAIL(error, "Properties must be NAME:TYPE:COLUMNS, again and again");
        if (text_choice("pos|position|positions", name) >= 0 && width == 3)
            memory_append_text(header, " x y z");
        else if (width == 1)
            memory_append_text(header, " %s", strcmp(name, "Z") == 0 ? "element" : name);
        else
            for (int k = 1; k <= (int)width; k++)
                memory_append_text(header, " %s.%d", name, k);
    }
    return true;
}

static bool read_lattice(const char *lattice, const char *pbc, Import *import, Error *error)
{
    double edges[9];
    if (!scan_numbers(lattice, LENGTH(edges), edges))
        return FAIL(error, "Lattice needs nine numbers");
    Names periodic = cells_split(pbc ? pbc : "", ' ');
    bool upright = true;
    for (size_t axis = 0; axis < 3; axis++) {
        const double *edge = &edges[3 * axis], side = import->sides[axis] = edge[axis];
        upright &= side > 0 && fabs(edge[(axis + 1) % 3]) + fabs(edge[(axis + 2) % 3]) <=
                                   NEGLIGIBLE_TILT * side;
        import->bounds[axis] =
            axis < periodic.count && text_choice("f|false|0", periodic.items[axis]) >= 0 ? 'f'
            : 'p';
    }
    names_free(&periodic);
    return upright || FAIL(error, "the Lattice is tilted or empty, and must be rectangular");
}

static bool read_xyz_line(const char *line, Import *import, double origin[3], char **header,
                          Error *error)
{
    char *properties = value_of(line, "Properties"), *lattice = value_of(line, "Lattice");
    char *corner = value_of(line, "Origin"), *pbc = value_of(line, "pbc");
    const bool ok =
        (properties || FAIL(error, "extended XYZ needs Properties, with a radius among them")) &&
        name_properties(properties, header, error) &&
        (!lattice || read_lattice(lattice, pbc, import, error)) &&
        (!corner || scan_numbers(corner, 3, origin) || FAIL(error, "Origin needs three numbers"));
    free(properties);
    free(lattice);
    free(corner);
    free(pbc);
    return ok;
}

static bool read_yade_line(const char *line, Import *import, char **header, Error *error)
{
    double *sides = import->sides;
    memory_append_text(header, "x y z r clump");
    memset(import->bounds, 'p', sizeof import->bounds);
    return (scan_numbers(strstr(line, YADE_MARK) + strlen(YADE_MARK), 3, sides) && sides[X] > 0 &&
            sides[Y] > 0 && sides[Z] > 0) ||
           FAIL(error, "expected the three sides of the box");
}

static void warn_of_clumps(const Table *table)
{
    enum { CLUMP = 4 };
    size_t count = 0;
    for (size_t row = 0; row < table->rows.count; row++)
        count += table_value(table, row, CLUMP) >= 0;
    if (count > 0)
        table_warn(table, "%zu spheres belong to clumps, but each becomes a grain of its own",
                   count);
}

/* The last line that gives a box or names the columns. */
typedef struct {
    size_t start, length, number; /* in the text; number 0 if there is none */
    size_t frames;
    double grains; /* announced above it; NaN in YADE's files */
} BoxLine;

static BoxLine find_box_line(const char *text)
{
    BoxLine found = {0};
    char *copy = memory_text("%s", text), *rest = copy;
    double above = NAN;
    size_t number = 0;
    for (char *line; (line = text_next_line(&rest));) {
        const bool yade = strncmp(line + strspn(line, " \t"), YADE_MARK, strlen(YADE_MARK)) == 0;
        const bool xyz = !isnan(above) && strchr(line, '=') &&
                         (strcasestr(line, "Properties") || strcasestr(line, "Lattice")) &&
                         (strstr(line, ":R:") || strstr(line, "Lattice=\""));
        number++;
        if (yade || xyz)
            found = (BoxLine){(size_t)(line - copy), strlen(line), number, found.frames + 1,
                              yade ? NAN : above};
        if (*text_trim(line) && !number_parse(text_trim(line), &above))
            above = NAN;
    }
    free(copy);
    return found;
}

static bool recognise(const char *text)
{
    return find_box_line(text).number > 0;
}

static bool check_grains(const BoxLine *box, const Import *import, Error *error)
{
    for (int axis = 0; axis < 3; axis++) {
        const int named =
            text_choice("x|y|z", import->table.headings.items[import->columns[axis]].name);
        if (named >= 0 && named != axis)
            return FAIL_USAGE(error, TURNS_GRAINS);
    }
    return isnan(box->grains) || box->grains == (double)import->grains.count ||
           FAIL(error, "has %zu grains below line %zu, where its XYZ header announces %.0f",
                import->grains.count, box->number, box->grains);
}

static bool parse(const TableSource *source, Import *import, Error *error)
{
    const BoxLine box = find_box_line(source->text);
    const bool yade = isnan(box.grains);
    double origin[3] = {0};
    char *line = memory_text("%.*s", (int)box.length, source->text + box.start);
    /* The header takes the place of that line, so that the rows keep their numbers. */
    char *text = memset(memory_new(box.number, 1), '\n', box.number - 1);
    bool ok = (yade ? read_yade_line(line, import, &text, error)
                    : read_xyz_line(line, import, origin, &text, error)) ||
              FAIL_IN(error, "line %zu", box.number);
    memory_append_text(&text, "%s", source->text + box.start + box.length);
    TableSource plain = *source;
    plain.text = text;
    ok = ok && import_table(&plain, import, error) && check_grains(&box, import, error);
    for (Grain *grain = import->grains.items;
         ok && grain < import->grains.items + import->grains.count; grain++)
        grain->position = vec3_sub(grain->position, (Vec3){origin[X], origin[Y], origin[Z]});
    if (ok && yade)
        warn_of_clumps(&import->table);
    if (ok && box.frames > 1)
        table_note(&import->table, "taking the last of %zu snapshots", box.frames);
    free(text);
    free(line);
    return ok;
}

const PackingFormat BOXED_TABLE = {recognise, parse};
