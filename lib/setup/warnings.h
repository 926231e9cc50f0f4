/* Warnings about physics that will run, but should be doubted. Each says what to change. */
#ifndef SHEARBED_SETUP_WARNINGS_H
#define SHEARBED_SETUP_WARNINGS_H

#include "coupling/parameters.h"
#include "packing/packing.h"

/* Which warnings have been given, since each is given once. */
typedef struct {
    bool overlap, density;
} WarningsGiven;

void warn_of_overlaps(const Packing *packing, WarningsGiven *given);
void warn_of_parameters(const RunParameters *parameters, const Packing *packing,
                        WarningsGiven *given);
void warn_of_sample(const RunParameters *parameters, const SimulationSample *sample,
                    WarningsGiven *given);

#endif
