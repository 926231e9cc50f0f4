#include "experiment/rheometer.h"

static FlowScales scales(const SimulationSetup *setup)
{
    const Experiment *experiment = &setup->experiment;
    const double speed = experiment->walls[WALL_LID].speed - experiment->walls[WALL_FLOOR].speed;
    const double gap = experiment->rheometer.top - experiment->rheometer.bottom;
    return (FlowScales){.speed = speed,
                        .shear_rate = speed / gap,
                        .peak_shear_rate = speed / gap,
                        .gap = gap,
                        .mean_speed = speed / 2};
}

double rheometer_pressure(const SimulationSetup *setup)
{
    return setup->model.viscosity * scales(setup).shear_rate /
           setup->experiment.rheometer.viscous_number;
}

static double peak_speed(const SimulationSetup *setup, double highest_fixed)
{
    (void)highest_fixed;
    return setup->experiment.walls[WALL_LID].speed;
}

static double first_velocity(const SimulationSetup *setup, double z)
{
    const Rheometer *cell = &setup->experiment.rheometer;
    const double sheared = fmin(fmax(z, cell->bottom), cell->top) - cell->bottom;
    return setup->experiment.walls[WALL_FLOOR].speed + scales(setup).shear_rate * sheared;
}

static double confining_force(const SimulationSetup *setup, double diameter)
{
    return rheometer_pressure(setup) * diameter * diameter;
}

/* Its walls are marked in the packing. */
static GrainGroup group_at(const Experiment *experiment, double z)
{
    (void)experiment, (void)z;
    return GROUP_FREE;
}

const Apparatus RHEOMETER = {scales, peak_speed, first_velocity, confining_force, group_at};
