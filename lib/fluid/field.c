#include "fluid/field.h"

#include "base/inline.h"
#include "base/memory.h"

#include <string.h>

static ptrdiff_t row_length(int nx, Precision precision)
{
    const int lanes = precision_lanes(precision);
    return (ptrdiff_t)((nx + lanes - 1) / lanes) * lanes;
}

/* With the halo in y, and at least a cache line for the values before its first and after its last.
 * An odd number of lines puts the 19 vectors of a collision into different sets of the cache. */
static ptrdiff_t sheet_length(const int size[3], Precision precision)
{
    const ptrdiff_t per_line = CACHE_LINE / (ptrdiff_t)precision_bytes(precision);
    const ptrdiff_t lines = row_length(size[0], precision) * (size[1] + 2) / per_line + 2;
    return (lines | 1) * per_line;
}

/* One sheet more holds the value before the very first. */
static double box_values(const int size[3], Precision precision)
{
    return (LATTICE_DIRECTIONS * (size[2] + 2.0) + 1) * (double)sheet_length(size, precision);
}

double field_bytes(const int size[3], Precision precision)
{
    const double face_values = 4.0 * FACE_DIRECTIONS * size[1] * size[2];
    return (box_values(size, precision) + face_values) * (double)precision_bytes(precision);
}

static void set_offsets(Field *field)
{
    for (int q = 0; q < LATTICE_DIRECTIONS; q++) {
        const ptrdiff_t step = field_index(field, cell_towards((Cell){0}, q));
        const ptrdiff_t sheet = (q - REST) * field->sheet;
        field->arriving[q] = field->shifted ? -sheet - step : sheet;
        field->leaving[q] = field->arriving[q] + step;
    }
}

bool field_create(Field *field, const int size[3], Precision precision, Error *error)
{
    *field = (Field){.precision = precision,
                     .size = {size[0], size[1], size[2]},
                     .row = row_length(size[0], precision),
                     .sheet = sheet_length(size, precision),
                     .bytes = (size_t)field_bytes(size, precision)};
    field->plane = LATTICE_DIRECTIONS * field->sheet;
    field->block = memory_map(field->bytes, "the fluid", error);
    if (!field->block)
        return false;
    field->values =
        field_address(field, field->block, field->plane + field->row + (REST + 1) * field->sheet);

    const ptrdiff_t face = (ptrdiff_t)size[1] * size[2];
    ptrdiff_t next = (ptrdiff_t)box_values(size, precision);
    FOR_DIRECTIONS (q) {
        if (LATTICE[q][0] == 0)
            continue;
        field->face_leaving[q] = field_address(field, field->block, next);
        field->face_arriving[q] = field_address(field, field->block, next + face);
        next += 2 * face;
    }
    set_offsets(field);
    return true;
}

void field_free(Field *field)
{
    if (field->block)
        memory_unmap(field->block, field->bytes);
    field->block = NULL;
}

void field_stream(Field *field)
{
    field->shifted = !field->shifted;
    set_offsets(field);
}

static void copy_to_faces(Field *field, int y, int z)
{
    FOR_DIRECTIONS (q) {
        if (LATTICE[q][0] == 0)
            continue;
        const Cell end = {LATTICE[q][0] > 0 ? field->size[0] - 1 : 0, y, z};
        field_write(field, field->face_leaving[q], (ptrdiff_t)z * field->size[1] + y,
                    field_leaving(field, end, q));
    }
}

void field_set_cell(Field *field, Cell cell, const double leaving[LATTICE_DIRECTIONS])
{
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        field_write(field, field->values, field_index(field, cell) + field->leaving[q], leaving[q]);
    if (cell.x == 0 || cell.x == field->size[0] - 1)
        copy_to_faces(field, cell.y, cell.z);
}

void field_set_row(Field *field, int y, int z, const void *leaving, Precision precision)
{
    const ptrdiff_t nx = field->size[0], start = field_index(field, (Cell){0, y, z});
    const size_t bytes = (size_t)nx * precision_bytes(precision);
    for (int q = 0; q < LATTICE_DIRECTIONS; q++) {
        void *to = field_address(field, field->values, start + field->leaving[q]);
        const void *from = (const char *)leaving + (size_t)q * bytes;
        if (precision == field->precision)
            memcpy(to, from, bytes);
        for (ptrdiff_t x = 0; precision != field->precision && x < nx; x++)
            field_write(field, to, x, precision_read(precision, from, x));
    }
    copy_to_faces(field, y, z);
}

/* A value for each of four cells that follow each other in a row. */
typedef double Row __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));
typedef float FloatRow __attribute__((vector_size(4 * sizeof(float)), aligned(sizeof(float))));

ALWAYS_INLINE Row leaving_row(const Field *field, Precision precision, ptrdiff_t first, int q)
{
    const ptrdiff_t index = first + field->leaving[q];
    if (precision == PRECISION_DOUBLE)
        return *(const Row *)((const double *)field->values + index);
    const FloatRow floats = *(const FloatRow *)((const float *)field->values + index);
    return (Row){floats[0], floats[1], floats[2], floats[3]};
}

/* δρ and u of each. */
ALWAYS_INLINE void sum_row(const Field *field, Precision precision, ptrdiff_t first, Row sums[4])
{
    Row density = leaving_row(field, precision, first, REST), u[3] = {0};
#pragma GCC unroll 9
    for (int q = 0; q < REST; q++) {
        const Row forth = leaving_row(field, precision, first, q);
        const Row back = leaving_row(field, precision, first, opposite(q));
        density += forth + back;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++)
            if (LATTICE[q][axis] != 0)
                u[axis] += (double)LATTICE[q][axis] * (forth - back);
    }
    sums[0] = density;
    memcpy(sums + 1, u, sizeof u);
}

static void row_moments(const Field *field, Cell first, Row sums[4])
{
    if (field->precision == PRECISION_SINGLE)
        sum_row(field, PRECISION_SINGLE, field_index(field, first), sums);
    else
        sum_row(field, PRECISION_DOUBLE, field_index(field, first), sums);
}

static Moments moments_in_row(const Row sums[4], int x)
{
    return (Moments){sums[0][x], {sums[1][x], sums[2][x], sums[3][x]}};
}

Moments field_moments(const Field *field, Cell cell)
{
    Row sums[4];
    row_moments(field, cell, sums);
    return moments_in_row(sums, 0);
}

void field_moments_around(const Field *field, Cell cell, Directions wanted,
                          Moments moments[LATTICE_DIRECTIONS])
{
    Row rows[3][3][4]; /* [z][y][density, u] */
    unsigned needed = 0;
    FOR_EACH_OF (wanted, q)
        needed |= 1U << (3 * LATTICE[q][2] + LATTICE[q][1] + 4);
    for (; needed; needed &= needed - 1) {
        const int z = __builtin_ctz(needed) / 3, y = __builtin_ctz(needed) % 3;
        row_moments(field, (Cell){cell.x - 1, cell.y - 1 + y, cell.z - 1 + z}, rows[z][y]);
    }
    FOR_EACH_OF (wanted, q)
        moments[q] = moments_in_row(rows[LATTICE[q][2] + 1][LATTICE[q][1] + 1], LATTICE[q][0] + 1);
}
