#include "store/series.h"

#include "base/scales.h"

static void name_series(Series *series, const char *parent, const char *name)
{
    snprintf(series->group, sizeof series->group, "%s/%s", parent, name);
    snprintf(series->path, sizeof series->path, "%s/%s/value", parent, name);
}

static Series series_of_field(const GrainField *field, size_t grain_count)
{
    Series series = {.unit = field->unit,
                     .description = field->description,
                     .row = {field->type == FIELD_VECTOR ? 3 : 2, {1, grain_count, 3}},
                     .whole = field->type == FIELD_WHOLE,
                     .field = field};
    name_series(&series, H5MD_GRAINS, field->name);
    return series;
}

SeriesList series_of_grains(int format, size_t grain_count)
{
    const GrainField *position = &GRAIN_FIELDS[GRAIN_position];
    SeriesList list = {0};
    *LIST_APPEND(list) = series_of_field(position, grain_count);
    *LIST_APPEND(list) =
        (Series){.path = H5MD_GRAINS "/position/step", UNIT_ONE, "step", {1, {1}}, .whole = true};
    *LIST_APPEND(list) =
        (Series){.path = H5MD_GRAINS "/position/time", UNIT_TIME, "time", {1, {1}}};
    FOR_GRAIN_FIELDS (field)
        if (field != position && field->kept == KEPT_SAMPLED && field->since <= format)
            *LIST_APPEND(list) = series_of_field(field, grain_count);
    return list;
}

void series_add_sampled(SeriesList *list, int format, size_t planes)
{
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++) {
        Series series = {.unit = q->unit,
                         .description = q->description,
                         .row = {q->shape == SHAPE_NUMBER ? 1 : 2, {1, sampled_length(q, planes)}},
                         .whole = q->shape == SHAPE_PLANE_COUNTS,
                         .quantity = q};
        name_series(&series, "observables", q->name);
        if (q->since <= format)
            *LIST_APPEND(*list) = series;
    }
}

void series_close(SeriesList *list)
{
    for (size_t k = 0; k < list->count; k++) {
        if (list->items[k].dataset > 0)
            H5Dclose(list->items[k].dataset);
        list->items[k].dataset = 0;
    }
}

double *series_new_row(const SeriesList *list)
{
    size_t longest = 1;
    for (size_t k = 0; k < list->count; k++)
        if (shape_count(list->items[k].row) > longest)
            longest = shape_count(list->items[k].row);
    return memory_new(longest, sizeof(double));
}
