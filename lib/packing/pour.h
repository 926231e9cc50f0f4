/* Pours a bed: draws grains, scatters them in a tall box and lets them settle. */
#ifndef SHEARBED_PACKING_POUR_H
#define SHEARBED_PACKING_POUR_H

#include "packing/cloud.h"
#include "packing/packing.h"
#include "packing/settle.h"
#include "packing/sizes.h"

typedef struct {
    Sizes sizes;
    double height; /* h_b in cells, to which the count is adjusted; unused if `count` is set */
    size_t count;
    unsigned long seed;
    double damp_below; /* see settle() */
    Grading grading;
    double density;      /* of grains whose size has none; 0 for that of the case */
    const Packing *onto; /* may be NULL. Its grains stay in place, and `height` is its rise. */
} Recipe;

/* The bed's height: that asked for, or that which the count is expected to give. */
double pour_expected_height(const Recipe *recipe, double lx, double ly);

/* Likewise the number of new grains, which need not be whole. */
double pour_expected_count(const Recipe *recipe, double lx, double ly);

/* The diameter of the largest new grain, at the count that is asked for or expected. */
double pour_expected_largest(const Recipe *recipe, double lx, double ly);

/* About the height that these grains will have once they have settled. */
double pour_settled_height(const Packing *packing);

/* Refuses too many grains, grains too wide for the box, and grains that would not settle. */
bool pour_check(const Recipe *recipe, const GrainModel *model, Error *error);

/* For a recipe that has passed pour_check(). The bed's height is within 1 % or d/4, whichever is
 * larger, of the recipe's. `settling` is that of the last pour. */
bool pour(const Recipe *recipe, const GrainModel *model, Packing *packing, Settling *settling,
          Error *error);

#endif
