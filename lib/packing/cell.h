/* The packing of a rheometer: free grains between two slabs of frozen ones. Lengths are in cells.
 */
#ifndef SHEARBED_PACKING_CELL_H
#define SHEARBED_PACKING_CELL_H

#include "packing/packing.h"
#include "packing/sizes.h"

#include <gsl/gsl_rng.h>

typedef struct {
    double lx, ly;
    double height; /* between the walls' faces, once the grains are at `phi` */
    double wall;   /* the thickness of each */
    double phi;
} CellShape;

/* Cuts the walls from a poured bed, and scatters the free grains loosely between them. */
bool cell_assemble(const Sizes *sizes, const CellShape *shape, gsl_rng *random, Packing *packing,
                   Error *error);

typedef struct {
    double bottom, top; /* the walls' faces: the centres of their innermost grains */
    double lz;          /* a lid that leaves the upper wall room to rise */
    double size;        /* D = Σd⁴/Σd³ of the free grains */
    double fine;        /* the diameter of the finest of them, but for one in a hundred */
} CellMeasures;

/* All 0 unless it has both walls, and grains between them. */
CellMeasures cell_measure(const Packing *packing);

/* The room between the upper wall and the lid, for a gap that is so high and so full. A loose one
 * changes more under a load. */
static inline double cell_clearance(double height, double phi)
{
    return 2 + height * fmin(0.015 / (phi * phi), 0.2);
}

#endif
