#include "experiment/bed.h"

#include <complex.h>

double forcing_phase(const Forcing *forcing, double time)
{
    return forcing->period > 0 ? fmod(time + forcing->start, forcing->period) / forcing->period : 0;
}

double forcing_factor(const Forcing *forcing, double time)
{
    return forcing->period > 0 ? sin(2 * M_PI * forcing_phase(forcing, time)) : 1;
}

static double gap_of(const SimulationSetup *setup)
{
    return setup->model.lz - setup->bed_height;
}

/* An open channel is the lower half of a closed one. */
double clear_flow_lever(const SimulationSetup *setup)
{
    return setup->forcing.top == TOP_FREE ? gap_of(setup) : gap_of(setup) / 2;
}

double clear_flow_shear_rate(const SimulationSetup *setup)
{
    return setup->model.wall_speed / gap_of(setup) +
           setup->forcing.gradient * clear_flow_lever(setup) / setup->model.viscosity;
}

double clear_flow_speed_scale(const SimulationSetup *setup)
{
    const double stress = fabs(setup->forcing.gradient) * clear_flow_lever(setup);
    return setup->model.wall_speed +
           (stress > 0 ? stress / setup->model.viscosity * gap_of(setup) : 0);
}

double clear_flow_stokes_layer(const SimulationSetup *setup)
{
    return sqrt(setup->model.viscosity * setup->forcing.period / M_PI);
}

/* sinh(κs)/sinh(κH), in a form that cannot overflow. */
static double complex wall_wave(double complex kappa, double s, double height)
{
    return (cexp(kappa * (s - height)) - cexp(-kappa * (s + height))) /
           (1 - cexp(-2 * kappa * height));
}

/* At s above the bed. An oscillating flow is the imaginary part of this times exp(iωt). */
static double complex amplitude(const SimulationSetup *setup, double s)
{
    const double lid = setup->model.wall_speed, gradient = setup->forcing.gradient;
    const double height = 2 * clear_flow_lever(setup);
    if (setup->forcing.period == 0)
        return lid * s / height + gradient * s * (height - s) / (2 * setup->model.viscosity);
    const double complex kappa = (1 + I) / clear_flow_stokes_layer(setup);
    const double complex stream = gradient * setup->forcing.period / (2 * M_PI * I);
    const double complex from_lid = wall_wave(kappa, s, height);
    return lid * from_lid + stream * (1 - from_lid - wall_wave(kappa, height - s, height));
}

double clear_flow_velocity(const SimulationSetup *setup, double z, double time)
{
    if (z <= setup->bed_height)
        return 0;
    const double complex u = amplitude(setup, z - setup->bed_height);
    return setup->forcing.period > 0
               ? cimag(u * cexp(2 * M_PI * I * forcing_phase(&setup->forcing, time)))
               : creal(u);
}

double clear_flow_peak_speed(const SimulationSetup *setup, double highest_fixed)
{
    enum { HEIGHTS = 256 };
    SimulationSetup clear = *setup;
    clear.bed_height = fmax(clear.bed_height, highest_fixed);
    double peak = setup->model.wall_speed;
    for (int k = 1; k <= HEIGHTS && setup->forcing.gradient != 0; k++)
        peak = fmax(peak, cabs(amplitude(&clear, gap_of(&clear) * k / HEIGHTS)));
    return peak;
}

double clear_flow_peak_shear_rate(const SimulationSetup *setup)
{
    const double just_above = 1e-4; /* cells */
    return cabs(amplitude(setup, just_above)) / just_above;
}
