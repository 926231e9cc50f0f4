/* From a packing as its file has it to one that stands on our floor, and whether it makes sense. */
#include "import/formats.h"
#include "packing/densities.h"

#include <stdlib.h>
#include <string.h>

/* A packing of this many grains that fills less or more of its space has probably been misread. */
enum { ENOUGH_GRAINS = 20 };
#define LEAST_FILLED 0.02
#define MOST_FILLED 0.9

/* No solid is this much denser than a liquid, but any is in kg/m³. */
#define LARGE_DENSITY_RATIO 30.0

/* The first that recognises a text reads it. */
static const PackingFormat *const FORMATS[] = {&LAMMPS_DATA, &LAMMPS_DUMP, &BOXED_TABLE};

static const char AXES[] = "xyz";

static bool has_walls(const Import *import, int axis)
{
    return import->bounds[axis] && strchr("fsm", import->bounds[axis]);
}

/* Our box is periodic in x and y, and has a floor in z. */
static int find_vertical(const Import *import)
{
    const Vertical chosen = import->choices->vertical;
    const bool in_x = has_walls(import, X), in_y = has_walls(import, Y);
    if (chosen || !import->bounds[Z])
        return chosen ? (int)chosen - VERTICAL_X : Z;
    const int up = has_walls(import, Z) || in_x == in_y ? Z : in_x ? X : Y;
    if (up != Z)
        table_warn(&import->table,
                   "the box has walls in %c and not in z, so %c is taken as vertical; --vertical "
                   "settles it",
                   AXES[up], AXES[up]);
    else if (import->bounds[Z] == '?')
        table_warn(&import->table, "the dump does not say where its walls are, so z is taken as "
                                   "vertical; --vertical settles it");
    else if (!has_walls(import, Z))
        table_warn(&import->table, "the box is periodic in z, but gets a floor there; --vertical "
                                   "settles which axis is vertical");
    else if (in_x || in_y)
        table_warn(&import->table,
                   "the box has walls in %s too, but becomes periodic there; z is taken as "
                   "vertical, and --vertical settles it",
                   in_x && in_y ? "x and y"
                   : in_x       ? "x"
                                : "y");
    return up;
}

/* The vertical axis changes places with z. */
static void stand_up(const Import *import, int up, Packing *packing)
{
    packing->lx = import->sides[up == X ? Z : X];
    packing->ly = import->sides[up == Y ? Z : Y];
    for (Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const Vec3 p = grain->position;
        grain->position = up == X ? (Vec3){p.z, p.y, p.x} : up == Y ? (Vec3){p.x, p.z, p.y} : p;
    }
    /* A shrink-wrapped face goes through the lowest centre, and is no floor. */
    const double lowest = packing_extent(packing, Z, 1).low;
    for (size_t i = 0; import->bounds[up] == 's' && i < packing->count; i++)
        packing->grains[i].position.z -= lowest;
}

/* Radii taken for diameters leave a packing in which, at twice the size, many grains nearly touch
 * and none overlap much. */
static bool touches_if_doubled(const Packing *packing)
{
    const Extent x = packing_extent(packing, X, 4), y = packing_extent(packing, Y, 4),
                 z = packing_extent(packing, Z, 4);
    const double d = 2 * packing_mean_diameter(packing);
    if (!(fmax(fmax(x.high - x.low, y.high - y.low), z.high - z.low) < PACKING_LONGEST_SIDE * d))
        return false;
    /* In units of d, and in a box too wide for periodic images to meet. */
    Packing doubled = {(x.high - x.low) / d + 2, (y.high - y.low) / d + 2,
                       memory_copy(packing->grains, packing->count, sizeof(Grain)), packing->count};
    for (Grain *grain = doubled.grains; grain < doubled.grains + doubled.count; grain++) {
        grain->position = vec3_scale(1 / d, vec3_sub(grain->position, (Vec3){x.low, y.low, z.low}));
        grain->diameter *= 2 / d;
    }
    const Closeness close = packing_closeness(&doubled, 0.25);
    packing_free(&doubled);
    return close.largest_overlap < 0.1 && close.count >= 3 && 10 * close.count >= packing->count;
}

static SizeKind size_kind(const Import *import)
{
    return import->choices->sizes ? import->choices->sizes : import->sizes;
}

static void settle_sizes(const Import *import, Packing *packing)
{
    const Table *table = &import->table;
    const Phrase column = table_column(table, import->columns[SIZE]);
    const SizeKind chosen = import->choices->sizes, kind = size_kind(import);
    if (chosen && import->sizes && chosen != import->sizes)
        table_warn(table, "--size-column overrules what the file says of its sizes");
    for (size_t i = 0; kind == SIZE_RADIUS && i < packing->count; i++)
        packing->grains[i].diameter *= 2;
    const bool doubted =
        !chosen &&
        (kind == SIZE_UNKNOWN || (kind == SIZE_DIAMETER && packing->count >= ENOUGH_GRAINS)) &&
        touches_if_doubled(packing);
    if (kind == SIZE_UNKNOWN)
        table_warn(table,
                   "nothing says whether %s holds radii or diameters; they are taken as "
                   "diameters%s --size-column%s",
                   column.text,
                   doubted ? ", but the grains would just touch if they were radii: give" : ", and",
                   doubted ? "" : " settles it");
    else if (doubted)
        table_warn(table,
                   "%s is said to hold diameters, but the grains would just touch if they were "
                   "radii; --size-column settles it",
                   column.text);
}

/* Says what was read, and warns if that can be no bed. */
static void note_packing(const Import *import, const Packing *packing)
{
    const Table *table = &import->table;
    const int *at = import->columns;
    const Phrase unused = phrase_after("; not used: ", table_unused(table, at, ALL_FIELDS));
    table_note(table, "x, y and z from columns %d, %d and %d; %s from %s%s", at[X] + 1, at[Y] + 1,
               at[Z] + 1, size_kind(import) == SIZE_RADIUS ? "radii" : "diameters",
               table_column(table, at[SIZE]).text, unused.text);
    double sides[3] = {packing->lx, packing->ly, 0}, volume = 0;
    for (int axis = 0; axis < 3; axis++) {
        const Extent extent = packing_extent(packing, axis, 1);
        sides[axis] = sides[axis] > 0 ? sides[axis] : extent.high - extent.low;
    }
    for (size_t i = 0; i < packing->count; i++)
        volume += sphere_volume(packing->grains[i].diameter);
    const double filled = volume / (sides[X] * sides[Y] * sides[Z]);
    const char *unit = table_heading(table, at[X])->unit;
    table_note(table,
               "%zu grain%s of mean diameter %.4g, in %s of %.4g x %.4g and a height of %.4g (in "
               "%s); packing fraction %.3g",
               packing->count, packing->count > 1 ? "s" : "", packing_mean_diameter(packing),
               packing->lx > 0 ? "a box" : "an extent", sides[X], sides[Y], sides[Z],
               *unit ? unit : "the file's unit", filled);
    if (packing->count >= ENOUGH_GRAINS && (filled < LEAST_FILLED || filled > MOST_FILLED))
        table_warn(table,
                   "the grains fill %.2g of their space, which is no bed: check the units, "
                   "--columns and --size-column",
                   filled);
}

static void note_densities(const Import *import, const Packing *packing)
{
    const double mean = packing_densities(packing).mean;
    if (mean == 0)
        return;
    const Phrase column = table_column(&import->table, import->columns[DENSITY]);
    if (mean > LARGE_DENSITY_RATIO)
        table_warn(&import->table,
                   "%s makes the grains %.4g times as dense as the fluid: if it is in kg/m3, "
                   "divide it by the fluid's density",
                   column.text, mean);
    else
        table_note(&import->table, "density ratios from %s", column.text);
}

static bool parse_any(const TableSource *source, Import *import, Error *error)
{
    for (size_t i = 0; i < LENGTH(FORMATS); i++)
        if (FORMATS[i]->recognise(source->text))
            return FORMATS[i]->parse(source, import, error);
    return import_table(source, import, error);
}

bool import_parse(const TableSource *source, const ImportChoices *choices, Packing *packing,
                  Error *error)
{
    Import import = {choices, .table.name = source->name};
    char *text = table_chosen_text(source, error);
    const TableSource chosen = {text, source->name, source->mark, .repeat = source->repeat};
    const bool ok = text && parse_any(&chosen, &import, error);
    free(text);
    *packing = (Packing){.grains = import.grains.items, .count = import.grains.count};
    for (size_t i = 0; i < packing->count; i++)
        packing->grains[i].id = (GrainId)i;
    if (ok) {
        settle_sizes(&import, packing);
        stand_up(&import, find_vertical(&import), packing);
        note_packing(&import, packing);
        note_densities(&import, packing);
    }
    table_free(&import.table);
    return ok;
}
