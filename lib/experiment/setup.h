/* What a simulation is set to do, and by which numerical method. In lattice units. */
#ifndef SHEARBED_EXPERIMENT_SETUP_H
#define SHEARBED_EXPERIMENT_SETUP_H

#include "experiment/experiment.h"
#include "fluid/narrow_gaps.h"
#include "fluid/precision.h"

typedef struct {
    GrainModel model; /* lx, ly and lz are whole numbers here, and the viscosity is positive */
    Experiment experiment;
    double drift_limit; /* on the load of the mean density, as density_load() has it; 0 for none */
    double earlier_steps; /* taken before step 0, by the runs that this one branched from */
    double sample_every;  /* steps; 0 if no samples are planned */
    int substeps;
    Precision precision;
    NarrowGaps narrow_gaps;
} SimulationSetup;

static inline Box simulation_whole_box(const SimulationSetup *setup)
{
    return (Box){.size = {(int)setup->model.lx, (int)setup->model.ly, (int)setup->model.lz}};
}

#endif
