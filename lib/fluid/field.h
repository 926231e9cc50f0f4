/* The populations of one rank's box: a single copy, streamed in place.
 *
 * A plane of cells is stored as 19 sheets, one for each direction, with a halo of one cell in y and
 * z. There is none in x: what leaves the end of a row lies where the next row's first value is to
 * arrive, and the sweep puts that in only when it gets there.
 *
 * Collision writes direction q where it read the opposite one (the AA pattern of Bailey et al.
 * 2009), so a step touches each value once and streaming only changes 19 offsets.
 *
 * Between steps every value has two names: it is leaving the cell that has just collided, and
 * arriving at that cell's neighbour. */
#ifndef SHEARBED_FLUID_FIELD_H
#define SHEARBED_FLUID_FIELD_H

#include "base/inline.h"
#include "base/memory.h"
#include "fluid/directions.h"

#include <stddef.h>

#ifndef VECTOR_BYTES
#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif
#endif

static inline int precision_lanes(Precision precision)
{
    return VECTOR_BYTES / (int)precision_bytes(precision);
}

typedef struct {
    Precision precision;
    int size[3];
    ptrdiff_t row, sheet, plane; /* strides, in values, of y, direction and z */
    void *values;                /* at the resting population of cell (0, 0, 0) */

    /* From a cell's resting population to the others. Both are linear in q and c. */
    ptrdiff_t arriving[LATTICE_DIRECTIONS], leaving[LATTICE_DIRECTIONS];
    bool shifted; /* every other step, arriving values are still stored at the neighbours */

    /* What crosses the two faces in x, as [z][y] for each direction that does. In the rows these
     * values lie a cache line apart, so the sweep copies them while it is there. */
    void *face_leaving[LATTICE_DIRECTIONS], *face_arriving[LATTICE_DIRECTIONS];

    void *block;
    size_t bytes;
} Field;

double field_bytes(const int size[3], Precision precision);

bool field_create(Field *field, const int size[3], Precision precision, Error *error);
void field_free(Field *field);

/* After all cells have collided. */
void field_stream(Field *field);

static inline ptrdiff_t field_index(const Field *field, Cell cell)
{
    return cell.z * field->plane + cell.y * field->row + cell.x;
}

static inline void *field_address(const Field *field, void *values, ptrdiff_t index)
{
    return (char *)values + index * (ptrdiff_t)precision_bytes(field->precision);
}

/* A value of an array in the field's precision. */
static inline double field_read(const Field *field, const void *values, ptrdiff_t index)
{
    return precision_read(field->precision, values, index);
}

static inline void field_write(const Field *field, void *values, ptrdiff_t index, double value)
{
    if (field->precision == PRECISION_SINGLE)
        ((float *)values)[index] = (float)value;
    else
        ((double *)values)[index] = value;
}

static inline double field_leaving(const Field *field, Cell cell, int q)
{
    return field_read(field, field->values, field_index(field, cell) + field->leaving[q]);
}

ALWAYS_INLINE void field_prefetch_leaving(const Field *field, ptrdiff_t cell, int q)
{
    __builtin_prefetch(field_address(field, field->values, cell + field->leaving[q]));
}

/* Sets all that leaves a cell of the box. */
void field_set_cell(Field *field, Cell cell, const double leaving[LATTICE_DIRECTIONS]);

/* Sets all that leaves a row, from [direction][x] in that precision. */
void field_set_row(Field *field, int y, int z, const void *leaving, Precision precision);

/* Collision keeps the moments, so those of the leaving values are the cell's. */
Moments field_moments(const Field *field, Cell cell);

/* The same for those neighbours of a cell that are wanted, all in the box. */
void field_moments_around(const Field *field, Cell cell, Directions wanted,
                          Moments moments[LATTICE_DIRECTIONS]);

#endif
