/* Warnings about physics that will run, but should be doubted. Each says what to change. */
#ifndef SHEARBED_SETUP_WARNINGS_H
#define SHEARBED_SETUP_WARNINGS_H

#include "coupling/parameters.h"
#include "packing/packing.h"

/* Which warnings have been given, since each is given once. */
typedef struct {
    bool overlap, density;
} Advice;

void advise_on_overlaps(const Packing *packing, Advice *advice);
void advise_on_parameters(const RunParameters *parameters, const Packing *packing, Advice *advice);
void advise_on_sample(const RunParameters *parameters, const SimulationSample *sample,
                      Advice *advice);

#endif
