/* Grains of several materials. In a bed either all grains have a density of their own or none has,
 * and then the case says what they weigh. */
#ifndef SHEARBED_PACKING_DENSITIES_H
#define SHEARBED_PACKING_DENSITIES_H

#include "packing/packing.h"
#include "packing/sizes.h"

/* Over the fluid's density, by volume. Both are 0 if the grains have none of their own. */
typedef struct {
    double mean; /* without the layers that were poured on later, which keep a bed's scales */
    double deviation;
} Densities;

Densities packing_densities(const Packing *packing);

/* Those that a pour will have, but for its rounding to whole grains. */
Densities sizes_densities(const Sizes *sizes);

/* Gives this density to the grains that have none. */
void packing_fill_densities(Packing *packing, double density);

#endif
