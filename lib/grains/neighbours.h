/* Finds the pairs of spheres that are near each other, in a box periodic in x and y. The cost per
 * sphere depends neither on their number nor, much, on the spread of their sizes. */
#ifndef SHEARBED_GRAINS_NEIGHBOURS_H
#define SHEARBED_GRAINS_NEIGHBOURS_H

#include "base/memory.h"
#include "grains/grain.h"

typedef struct {
    uint32_t first, second;
} IndexPair;

typedef LIST(IndexPair) IndexPairs;

/* The separation to the nearest periodic image. */
static inline Vec3 nearest_image(Vec3 separation, double lx, double ly)
{
    return (Vec3){separation.x - lx * rint(separation.x / lx),
                  separation.y - ly * rint(separation.y / ly), separation.z};
}

/* Replaces `pairs` by the indices of the grains whose surfaces are less than `gap` apart, with
 * first < second, in order. Positions are finite. */
void neighbours_find(const Grain *grains, size_t count, double lx, double ly, double gap,
                     IndexPairs *pairs);

#endif
