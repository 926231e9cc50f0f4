/* Warnings about physics that will run, but should be doubted. Each says what to change. */
#ifndef SHEARBED_SETUP_WARNINGS_H
#define SHEARBED_SETUP_WARNINGS_H

#include "experiment/parameters.h"
#include "experiment/sample.h"
#include "packing/packing.h"

/* Which warnings have been given, since each is given once. */
typedef struct {
    bool overlap, density, top, speed;
} WarningsGiven;

/* Samples in a period of the forcing, for means by phase. */
enum { FEWEST_PHASES = 8 };

/* For a number that a run has, against the one that was asked for. */
static inline bool is_far_from(double real, double asked)
{
    return fabs(real / asked - 1) > 0.15;
}

/* Where the Shields or the Reynolds number was turned into lattice units for another height of the
 * bed than it has. */
void warn_of_height(const RunParameters *parameters, const Packing *packing);

void warn_of_overlaps(const Packing *packing, WarningsGiven *given);
void warn_of_parameters(const RunParameters *parameters, const Packing *packing,
                        WarningsGiven *given);
void warn_of_sample(const RunParameters *parameters, const SimulationSample *sample,
                    WarningsGiven *given);

#endif
