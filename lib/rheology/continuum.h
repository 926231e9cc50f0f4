/* What a deep bed carries if it is a continuum that follows a friction law. */
#ifndef SHEARBED_RHEOLOGY_CONTINUUM_H
#define SHEARBED_RHEOLOGY_CONTINUUM_H

#include "rheology/law.h"

typedef struct {
    double flux;  /* q η/(Δρ g d³) */
    double depth; /* of the layer that flows, over d */
} Continuum;

/* What is due to the shear at J above `lowest_J`, which is 0 for the whole. Without creep, which
 * adds almost nothing to the flux and has no lower end. `gradient` is −dp/dx over Δρ g. Both
 * results are NaN if the law lacks mu or phi, if mu falls with J or stays finite, or if the
 * gradient would make the bed flow at any depth. */
Continuum continuum_above(double lowest_J, const Law *law, double shields, double gradient);

#endif
