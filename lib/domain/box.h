/* A box of cells. */
#ifndef SHEARBED_DOMAIN_BOX_H
#define SHEARBED_DOMAIN_BOX_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int origin[3], size[3];
} Box;

/* The whole box is periodic in x and y, and lies between these. */
typedef enum { WALL_FLOOR, WALL_LID, WALL_COUNT } WallSide;

static inline size_t box_cells(const Box *box)
{
    return (size_t)box->size[0] * (size_t)box->size[1] * (size_t)box->size[2];
}

/* `index` brought into [0, period). */
static inline int wrap_index(long index, int period)
{
    const int rest = (int)(index % period);
    return rest < 0 ? rest + period : rest;
}

#endif
