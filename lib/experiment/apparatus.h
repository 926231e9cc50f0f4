/* An apparatus: how the grains lie between the walls, and so which flow to expect among them. */
#ifndef SHEARBED_EXPERIMENT_APPARATUS_H
#define SHEARBED_EXPERIMENT_APPARATUS_H

#include "experiment/setup.h"

/* What t_ref and the Shields, Reynolds and Stokes numbers are made of. All but the peak are those
 * of a steady drive. */
typedef struct {
    double speed;           /* U, the scale of all speeds; never negative */
    double shear_rate;      /* that the grains feel; negative in a flow towards −x */
    double peak_shear_rate; /* its largest magnitude at any time */
    double gap, mean_speed; /* of the layer that is sheared */
} FlowScales;

typedef struct {
    FlowScales (*scales)(const SimulationSetup *setup);

    /* The largest at any height and time, if no fixed grain has its centre above `highest_fixed`.
     */
    double (*peak_speed)(const SimulationSetup *setup, double highest_fixed);

    /* The fluid's at step 0. */
    double (*first_velocity)(const SimulationSetup *setup, double z);

    /* The force that presses grains of this diameter together; 0 if nothing does. */
    double (*confining_force)(const SimulationSetup *setup, double diameter);

    /* Of a grain whose centre starts at that height. */
    GrainGroup (*group_at)(const Experiment *experiment, double z);
} Apparatus;

#endif
