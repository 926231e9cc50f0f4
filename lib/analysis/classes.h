/* Sorts grains into classes, from fine to coarse. */
#ifndef SHEARBED_ANALYSIS_CLASSES_H
#define SHEARBED_ANALYSIS_CLASSES_H

#include "packing/packing.h"

enum { MOST_CLASSES = 100 };

/* With neither parts nor limits, the classes are the bed's own: its layers, its materials, and the
 * sizes of a mixture or else thirds of the volume. */
typedef struct {
    size_t parts; /* of equal volume; equal grains stay together, so there may be fewer */
    size_t limit_count;
    double limits[MOST_CLASSES - 1]; /* in cells, rising; each is the least diameter of a class */
} ClassChoice;

typedef struct {
    size_t count; /* none is empty, but for the one class of a bed without grains */
    size_t *of;   /* each grain's; the caller frees it */
} Classes;

Classes classes_sort(const Packing *packing, const ClassChoice *choice);

#endif
