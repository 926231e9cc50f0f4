/* Which datasets a trajectory has, for its reader and its writer. */
#ifndef SHEARBED_STORE_SERIES_H
#define SHEARBED_STORE_SERIES_H

#include "experiment/sample.h"
#include "store/dataset.h"

#define H5MD_GRAINS "particles/grains"

/* A constant of the grains is one dataset in that group, by its name. */
static inline hid_t constant_type(const GrainField *field)
{
    return field->type == FIELD_WHOLE ? H5T_NATIVE_INT32 : H5T_NATIVE_DOUBLE;
}

static inline Shape constant_shape(const GrainField *field, size_t grain_count)
{
    return (Shape){field->type == FIELD_VECTOR ? 2 : 1, {grain_count, 3}};
}

/* A dataset with a row for each sample. */
typedef struct {
    char group[64], path[72]; /* the group is "" for step and time */
    const char *unit, *description;
    Shape row; /* of one sample; the first axis counts the samples */
    bool whole;
    const GrainField *field;         /* what it holds: one of these two, */
    const SampledQuantity *quantity; /* or else the step */

    hid_t dataset; /* while it is open */
    Chunking chunking;
} Series;

/* The first three. H5MD keeps the clock with the positions, and the others link to it. */
enum { POSITION_SERIES, STEP_SERIES, TIME_SERIES };

typedef LIST(Series) SeriesList;

/* Those that a file of this format has: the grains', and for a run the sampled quantities. A run's
 * mark depends on their order. */
SeriesList series_of_grains(int format, size_t grain_count);
void series_add_sampled(SeriesList *list, int format, size_t planes);

void series_close(SeriesList *list);

static inline Shape series_shape(const Series *series, size_t samples)
{
    Shape shape = series->row;
    shape.size[0] = samples;
    return shape;
}

/* Room for a row of any of them. The caller frees it. */
double *series_new_row(const SeriesList *list);

#endif
