/* The fit of one run or table, with what a referee would ask of it. */
#ifndef SHEARBED_RHEOLOGY_VERDICTS_H
#define SHEARBED_RHEOLOGY_VERDICTS_H

#include "rheology/fitting.h"

/* As fit_bed(), and completes the bed's findings, which hold what the input told. The bed takes
 * over the points. A bed at rest gets no law. */
Doubts fit_and_judge(Measurements *measured, const Blocks *blocks, const FitSettings *settings,
                     BedFit *bed);

/* Takes out those whose shear rate is noise. */
void points_drop_noisy(Points *points);

#endif
