#include "experiment/sample.h"

#include "base/memory.h"

#include <stdlib.h>

#define DESCRIBE(shape, name, column, unit, since, description)                                    \
    {#name, column, unit, description, SHAPE_##shape, since, offsetof(SimulationSample, name)},

const SampledQuantity SAMPLED[SAMPLED_COUNT] = {SAMPLED_QUANTITIES(DESCRIBE)};

double *sampled_values(const SimulationSample *sample, const SampledQuantity *quantity)
{
    void *member = (char *)sample + quantity->offset;
    return sampled_by_plane(quantity) ? *(double **)member : member;
}

size_t sampled_length(const SampledQuantity *quantity, size_t planes)
{
    return sampled_by_plane(quantity) ? planes : quantity->shape == SHAPE_VECTOR ? 3 : 1;
}

SimulationSample sample_create(size_t planes)
{
    SimulationSample sample = {0};
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++) {
        if (sampled_by_plane(q))
            *(double **)((char *)&sample + q->offset) = memory_new(planes, sizeof(double));
        for (size_t i = 0; i < sampled_length(q, planes); i++)
            sampled_values(&sample, q)[i] = NAN;
    }
    return sample;
}

void sample_free(SimulationSample *sample)
{
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++)
        if (sampled_by_plane(q))
            free(sampled_values(sample, q));
    *sample = (SimulationSample){0};
}
