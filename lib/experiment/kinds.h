/* The kinds of experiment. The code that steps, analyses and draws asks an experiment's kind, and
 * does not tell experiments apart by their numbers. */
#ifndef SHEARBED_EXPERIMENT_KINDS_H
#define SHEARBED_EXPERIMENT_KINDS_H

#include "experiment/apparatus.h"

/* Where the shear stress on the grains is read. */
typedef enum {
    GAUGE_CLEAR_FLUID, /* η du/dz above them; if they leave no room for that, as the next */
    GAUGE_LID,         /* the drag on the lid, and the gradient's push on the fluid below it */
    GAUGE_SURFACE,     /* the measured stress at the height of the bed */
    GAUGE_CORE,        /* the measured stress between a rheometer's walls */
    GAUGE_COUNT
} Gauge;

typedef struct {
    const Apparatus *apparatus;
    Gauge gauge;
    WallSide watched_wall; /* the flow is steady only once the drag on it is */
    bool has_friction_law; /* its means over time give a shear rate, μ and J */
    bool by_phase;         /* it is averaged over whole periods, and phase by phase */
    bool seeps;        /* fluid passes through the pores, so its shear rate is not the grains' */
    bool is_rheometer; /* it has no weight and no surface, and gives one point of the law */
} ExperimentKind;

const ExperimentKind *experiment_kind(const Experiment *experiment);

static inline const Apparatus *apparatus_of(const SimulationSetup *setup)
{
    return experiment_kind(&setup->experiment)->apparatus;
}

static inline FlowScales flow_scales(const SimulationSetup *setup)
{
    return apparatus_of(setup)->scales(setup);
}

/* The force of a uniform δρ = 1 on a contact, over the confining force; 0 if there is none. */
double density_load(const SimulationSetup *setup, double diameter);

/* A grain may be a part of a wall because of where it starts, or because its bed marks it so. These
 * two give grains to the walls and take them back by their places alone, and leave the marks. */
void experiment_build_walls(const Experiment *experiment, Grain *grains, size_t count);
void experiment_release_walls(const Experiment *experiment, Grain *grains, size_t count);

/* Gives the walls' grains the velocities of their walls. */
void experiment_drive_walls(const Experiment *experiment, Grain *grains, size_t count);

/* Sets the motion of the grains at step 0. Those of a rheometer go with the flow. */
void experiment_start_grains(const SimulationSetup *setup, Grain *grains, size_t count);

/* True if it is a part of a wall by its mark alone. */
bool experiment_finds_marked(const Experiment *experiment, const Grain *grain);

#endif
