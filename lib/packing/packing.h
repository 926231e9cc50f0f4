/* Grains on a floor, in a box that is periodic in x and y. Lengths are in cells. */
#ifndef SHEARBED_PACKING_PACKING_H
#define SHEARBED_PACKING_PACKING_H

#include "base/error.h"
#include "grains/grain.h"

#include <stddef.h>

#define PACKING_MOST_GRAINS 1e8
#define PACKING_LONGEST_SIDE 1e6

typedef struct {
    double lx, ly;
    Grain *grains; /* in order of id */
    size_t count;
} Packing;

/* The image in [0, lx) × [0, ly). */
static inline Vec3 wrap_position(Vec3 p, double lx, double ly)
{
    const double x = p.x - lx * floor(p.x / lx), y = p.y - ly * floor(p.y / ly);
    return (Vec3){x < lx ? x : 0, y < ly ? y : 0, p.z};
}

void packing_free(Packing *packing);

/* All are 0 without grains. The mean leaves out later layers: see grains_mean_diameter(). */
double packing_mean_diameter(const Packing *packing);
double packing_largest_diameter(const Packing *packing);
double packing_top(const Packing *packing);

typedef struct {
    double low, high;
} Extent;

/* How far the grains reach along an axis, out to this many `radii` from their centres. */
Extent packing_extent(const Packing *packing, int axis, double radii);

bool packing_has_free_grains(const Packing *packing);

/* The standard deviation of ln d; NaN without grains. */
double packing_log_deviation(const Packing *packing);

/* In ascending order. The caller frees them. */
double *packing_sorted_diameters(const Packing *packing);

/* Pairs whose surfaces are less than `gap` apart. */
typedef struct {
    size_t count;
    double largest_overlap; /* over the smaller diameter */
    GrainId first, second;  /* which have it */
} Closeness;

Closeness packing_closeness(const Packing *packing, double gap);

/* Removes the grains that are copies of earlier ones, in the same place or a whole box away, and
 * numbers the rest anew. Gives how many it removed. */
size_t packing_drop_images(Packing *packing);

/* Refuses a box beyond the limits, and grains that do not fit it. */
bool packing_check(const Packing *packing, Error *error);

#endif
