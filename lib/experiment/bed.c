#include "experiment/bed.h"

#include <complex.h>

/* The clear fluid between the bed and the lid. */
typedef struct {
    double gap, lever, viscosity, lid_speed;
    Drive drive;
} Channel;

static Channel channel_above(const SimulationSetup *setup, double bed_height)
{
    const Boundary lid = setup->experiment.walls[WALL_LID];
    const double gap = setup->model.lz - bed_height;
    return (Channel){gap, bed_lever(lid.surface, gap), setup->model.viscosity, lid.speed,
                     setup->experiment.drive};
}

/* sinh(κs)/sinh(κH), in a form that cannot overflow. */
static double complex wall_wave(double complex kappa, double s, double height)
{
    return (cexp(kappa * (s - height)) - cexp(-kappa * (s + height))) /
           (1 - cexp(-2 * kappa * height));
}

/* The velocity at s above the bed, once the start is forgotten: Couette's and Poiseuille's flow, or
 * Stokes's and Womersley's. Those are the imaginary part of this times exp(iωt). */
static double complex amplitude(const Channel *channel, double s)
{
    const double lid = channel->lid_speed, gradient = channel->drive.gradient;
    const double height = 2 * channel->lever;
    if (channel->drive.period == 0)
        return lid * s / height + gradient * s * (height - s) / (2 * channel->viscosity);
    const double complex kappa = (1 + I) / drive_stokes_layer(&channel->drive, channel->viscosity);
    const double complex stream = gradient * channel->drive.period / (2 * M_PI * I);
    const double complex from_lid = wall_wave(kappa, s, height);
    return lid * from_lid + stream * (1 - from_lid - wall_wave(kappa, height - s, height));
}

/* U is the speed of a lid that would give the same stress on the bed. It counts a gradient that
 * opposes the lid as one that helps it. */
static FlowScales scales(const SimulationSetup *setup)
{
    const Channel c = channel_above(setup, setup->experiment.bed_height);
    const double gradient = c.drive.gradient, stress = fabs(gradient) * c.lever;
    const double just_above = 1e-4; /* cells */
    return (FlowScales){.speed = c.lid_speed + (stress > 0 ? stress / c.viscosity * c.gap : 0),
                        .shear_rate = c.lid_speed / c.gap + gradient * c.lever / c.viscosity,
                        .peak_shear_rate = cabs(amplitude(&c, just_above)) / just_above,
                        .gap = c.gap,
                        .mean_speed =
                            c.lid_speed / 2 + gradient * c.lever * c.lever / (3 * c.viscosity)};
}

/* Fixed grains above the bed count as bed too. */
static double peak_speed(const SimulationSetup *setup, double highest_fixed)
{
    enum { HEIGHTS = 256 };
    const Channel channel = channel_above(setup, fmax(setup->experiment.bed_height, highest_fixed));
    double peak = channel.lid_speed;
    for (int k = 1; k <= HEIGHTS && channel.drive.gradient != 0; k++)
        peak = fmax(peak, cabs(amplitude(&channel, channel.gap * k / HEIGHTS)));
    return peak;
}

static double first_velocity(const SimulationSetup *setup, double z)
{
    const double bed_height = setup->experiment.bed_height;
    if (z <= bed_height)
        return 0;
    const Channel channel = channel_above(setup, bed_height);
    const double complex u = amplitude(&channel, z - bed_height);
    return channel.drive.period > 0 ? cimag(u * cexp(2 * M_PI * I * drive_phase(&channel.drive, 0)))
                                    : creal(u);
}

/* At the surface, a grain carries only its own weight. */
static double confining_force(const SimulationSetup *setup, double diameter)
{
    return fabs(grain_weight(&setup->model, &(Grain){.diameter = diameter}));
}

static GrainGroup group_at(const Experiment *experiment, double z)
{
    return z < experiment->fix_below ? GROUP_FIXED : GROUP_FREE;
}

const Apparatus BED = {scales, peak_speed, first_velocity, confining_force, group_at};
