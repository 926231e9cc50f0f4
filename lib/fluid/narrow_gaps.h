/* How links are treated in a narrow gap between spheres. */
#ifndef SHEARBED_FLUID_NARROW_GAPS_H
#define SHEARBED_FLUID_NARROW_GAPS_H

typedef enum { NARROW_GAPS_STABLE, NARROW_GAPS_PAPER } NarrowGaps;

#endif
