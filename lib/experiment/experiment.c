#include "experiment/experiment.h"

double drive_phase(const Drive *drive, double time)
{
    return drive->period > 0 ? fmod(time + drive->start, drive->period) / drive->period : 0;
}

double drive_stokes_layer(const Drive *drive, double viscosity)
{
    return sqrt(viscosity * drive->period / M_PI);
}

Forcing experiment_forcing(const Experiment *experiment, double time)
{
    const Drive *drive = &experiment->drive;
    const double share = drive->period > 0 ? sin(2 * M_PI * drive_phase(drive, time)) : 1;
    Forcing forcing = {.gradient = drive->gradient * share, .slope = drive->slope * (M_PI / 180)};
    for (WallSide side = 0; side < WALL_COUNT; side++)
        forcing.wall_speed[side] = experiment->walls[side].speed * share;
    return forcing;
}
