#include "grains/grain_fields.h"

#include "base/scales.h"

#include <string.h>

#define DESCRIBE(type, member, name, kept, unit, ...)                                              \
    {FIELD_##type, KEPT_##kept, offsetof(Grain, member), name, UNIT_##unit, .since = __VA_ARGS__},

const GrainField GRAIN_FIELDS[GRAIN_FIELD_COUNT] = {GRAIN_STATE(DESCRIBE)};

void grain_get(const Grain *grain, const GrainField *field, double *values)
{
    const void *member = (const char *)grain + field->offset;
    if (field->type == FIELD_WHOLE)
        values[0] = *(const int32_t *)member;
    else
        memcpy(values, member, grain_field_length(field) * sizeof *values);
}

void grain_set(Grain *grain, const GrainField *field, const double *values)
{
    void *member = (char *)grain + field->offset;
    if (field->type == FIELD_WHOLE)
        *(int32_t *)member = (int32_t)fmin(fmax(values[0], INT32_MIN), INT32_MAX);
    else
        memcpy(member, values, grain_field_length(field) * sizeof *values);
}

Grain grain_blank(void)
{
    Grain grain = {0};
    FOR_GRAIN_FIELDS (field)
        grain_set(&grain, field, (const double[]){field->before, field->before, field->before});
    return grain;
}

Grain grain_placed_at(const Grain *grain, Vec3 position)
{
    Grain placed = *grain;
    FOR_GRAIN_FIELDS (field)
        if (field->kept != KEPT_CONSTANT)
            grain_set(&placed, field, (const double[3]){0});
    placed.position = position;
    return placed;
}
