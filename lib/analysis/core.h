/* What one sample shows of a rheometer's core, the part of the cell that is clear of both walls.
 *
 * Means over the core weigh each height by a parabola that vanishes at its ends. The slope of a
 * line fitted to u is just that mean of du/dz, so shear rate, phi and stresses are of the same
 * grains, and the layers next to a wall hardly count. */
#ifndef SHEARBED_ANALYSIS_CORE_H
#define SHEARBED_ANALYSIS_CORE_H

#include "experiment/sample.h"
#include "experiment/setup.h"
#include "packing/packing.h"

/* The core's thirds from the bottom up, and the whole. */
enum { CORE_THIRDS = 3, WHOLE_CORE = CORE_THIRDS, CORE_ZONES };

/* All members are doubles, so that each is a series with the stride CORE_STRIDE. */
typedef struct {
    double step;
    double bottom, top;
    double shear_rate, phi;
    double tau, pressure;        /* the pressure is all normal stress, less the pore pressure */
    double contact_pressure;     /* its part in the contacts */
    double wall_drag, wall_load; /* per area: the mean drag on both walls, the load on the upper */

    double slip[WALL_COUNT];         /* over the difference of the walls' speeds */
    double third_rate[CORE_THIRDS];  /* the shear rate in each third */
    double coarseness[CORE_ZONES];   /* the mean of ln d by volume, less that of all free grains */
    double chance_size[CORE_ZONES];  /* its standard deviation, were the grains placed at random */
    double layering;                 /* 0 for disorder, 1 if all centres lie in even layers */
    double crystal;                  /* Steinhardt's Q6: 0 for disorder, 0.57 for a cubic crystal */
    double overlap, largest_overlap; /* over the smaller diameter; the first is the mean */
} CoreSample;

enum { CORE_STRIDE = sizeof(CoreSample) / sizeof(double) };

/* The packing holds the sample's grains. At step 0 the stresses are NaN. */
CoreSample core_measure(const SimulationSetup *setup, const Packing *packing,
                        const SimulationSample *sample);

#endif
