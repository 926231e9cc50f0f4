#include "fluid/field.h"

#include "base/memory.h"

#include <string.h>

/* After each line: room for the halo at both ends, of a size that keeps vectors of up to 32 bytes
 * aligned and the lines out of each other's cache sets. */
enum { PADDING_BYTES = 32 };

static ptrdiff_t line_length(int nx, Precision precision)
{
    const int lanes = precision_lanes(precision);
    return (nx + lanes - 1) / lanes * lanes + PADDING_BYTES / (int)precision_bytes(precision);
}

/* One line more holds the halo before the very first. */
static double box_values(const int size[3], Precision precision)
{
    const double lines = LATTICE_DIRECTIONS * (size[1] + 2.0) * (size[2] + 2.0) + 1;
    return lines * (double)line_length(size[0], precision);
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
        const ptrdiff_t line = (q - REST) * field->line;
        field->arriving[q] = field->shifted ? -line - step : line;
        field->leaving[q] = field->arriving[q] + step;
    }
}

bool field_create(Field *field, const int size[3], Precision precision, Error *error)
{
    *field = (Field){.precision = precision,
                     .size = {size[0], size[1], size[2]},
                     .line = line_length(size[0], precision),
                     .bytes = (size_t)field_bytes(size, precision)};
    field->row = LATTICE_DIRECTIONS * field->line;
    field->plane = field->row * (size[1] + 2);
    field->block = memory_map(field->bytes, "the fluid", error);
    if (!field->block)
        return false;
    field->values =
        field_address(field, field->block, field->plane + field->row + (REST + 1) * field->line);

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

void field_set_row(Field *field, int y, int z, const void *leaving)
{
    const size_t bytes = (size_t)field->size[0] * precision_bytes(field->precision);
    const ptrdiff_t start = field_index(field, (Cell){0, y, z});
    for (int q = 0; q < LATTICE_DIRECTIONS; q++)
        memcpy(field_address(field, field->values, start + field->leaving[q]),
               (const char *)leaving + (size_t)q * bytes, bytes);
    copy_to_faces(field, y, z);
}

Moments field_moments(const Field *field, Cell cell)
{
    double density = field_leaving(field, cell, REST), u[3] = {0};
#pragma GCC unroll 9
    for (int q = 0; q < REST; q++) {
        const double forth = field_leaving(field, cell, q);
        const double back = field_leaving(field, cell, opposite(q));
        density += forth + back;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++)
            if (LATTICE[q][axis] != 0)
                u[axis] += LATTICE[q][axis] * (forth - back);
    }
    return (Moments){density, {u[0], u[1], u[2]}};
}
