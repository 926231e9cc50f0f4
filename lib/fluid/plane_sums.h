/* Sums over the fluid cells of one plane of a rank's box. They are nothing but integers, and are
 * added across ranks as such. */
#ifndef SHEARBED_FLUID_PLANE_SUMS_H
#define SHEARBED_FLUID_PLANE_SUMS_H

#include "fluid/fluid.h"

typedef struct {
    FixedSum momentum, density; /* along x, after collision; δρ */
    int64_t cells;
} PlaneMoments;

PlaneMoments plane_moments(const Fluid *fluid, int z);

/* The largest plane can then be summed without overflow. */
#define FLOW_UNIT 0x1p-40

/* Momentum along x and along z, in FLOW_UNIT. */
typedef struct {
    int64_t x, z;
} MomentumFlow;

/* Σ c f* of the populations that leave the plane in the next step, for fluid cells. */
typedef struct {
    MomentumFlow up, down;
} PlaneFlows;

PlaneFlows plane_flows(const Fluid *fluid, int z);

#endif
