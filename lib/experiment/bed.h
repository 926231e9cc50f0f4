/* What drives the flow, and the exact flow that it makes in clear fluid over a flat bed. */
#ifndef SHEARBED_EXPERIMENT_BED_H
#define SHEARBED_EXPERIMENT_BED_H

#include "experiment/setup.h"

/* The sine's argument over 2π, at a time in steps; 0 for steady forcing. */
double forcing_phase(const Forcing *forcing, double time);

/* What multiplies the lid's speed and the pressure gradient at that time. */
double forcing_factor(const Forcing *forcing, double time);

/* The pressure gradient's share of the stress on the bed is G times this. */
double clear_flow_lever(const SimulationSetup *setup);

/* In steady flow: the shear rate at the bed, and the speed of a lid that would give it. The second
 * counts a gradient that opposes the lid as one that helps it, and is the scale of all speeds. */
double clear_flow_shear_rate(const SimulationSetup *setup);
double clear_flow_speed_scale(const SimulationSetup *setup);

/* The velocity at a height z, once the start is forgotten; 0 inside the bed. */
double clear_flow_velocity(const SimulationSetup *setup, double z, double time);

/* The largest at any time: the speed at any height, and the shear rate at the bed. For the speed,
 * fixed grains up to `highest_fixed` count as bed too. */
double clear_flow_peak_speed(const SimulationSetup *setup, double highest_fixed);
double clear_flow_peak_shear_rate(const SimulationSetup *setup);

/* √(2ν/ω), the depth that an oscillation reaches from a wall. */
double clear_flow_stokes_layer(const SimulationSetup *setup);

#endif
