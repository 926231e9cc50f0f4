/* A grain's state. Each line declares a member of Grain, and its place in the files, in their
 * checksums, in bedcat's table and in the exports.
 *
 *     X(type, member, name in files, how it is kept, unit, first format that has it, ...)
 *
 * Any other members of GrainField follow by name. The units are in base/scales.h. A new field goes
 * last, since the checksums run through the fields in this order. */
#ifndef SHEARBED_GRAINS_GRAIN_FIELDS_H
#define SHEARBED_GRAINS_GRAIN_FIELDS_H

#include "base/vec3.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#define GRAIN_STATE(X) \
    X(WHOLE, id, "id", CONSTANT, ONE, 1, .column = "id", .description = "row in the bed") \
    X(WHOLE, group, "fixed", CONSTANT, ONE, 1, .column = "fixed", \
      .description = "1 if the grain never moves") /* a GrainGroup */ \
    X(NUMBER, diameter, "diameter", CONSTANT, DISTANCE, 1, .column = "d", \
      .description = "diameter") \
    X(VECTOR, position, "position", SAMPLED, DISTANCE, 1, .column = "", \
      .description = "centre; x and y are not wrapped") \
    X(VECTOR, velocity, "velocity", SAMPLED, SPEED, 1, .column = "u", .description = "velocity") \
    X(VECTOR, spin, "angular_velocity", SAMPLED, RATE, 1, .column = "w", \
      .description = "angular velocity", .name_in_checkpoint = "spin") \
    /* Of the last substep, to start the next. Only a free grain has weight. */ \
    X(VECTOR, force, "force", TO_RESUME, FORCE, 1) \
    X(VECTOR, torque, "torque", TO_RESUME, TORQUE, 1) \
    /* Averaged over two steps, and held over the substeps. */ \
    X(VECTOR, fluid_force, "fluid_force", SAMPLED, FORCE, 1, .column = "f", \
      .description = "resolved force of the fluid") \
    X(VECTOR, fluid_torque, "fluid_torque", TO_RESUME, TORQUE, 1) \
    /* The same, of the last step alone. */ \
    X(VECTOR, link_force, "link_force", TO_RESUME, FORCE, 1) \
    X(VECTOR, link_torque, "link_torque", TO_RESUME, TORQUE, 1) \
    X(WHOLE, layer, "layer", CONSTANT, ONE, 5, .column = "layer", \
      .description = "0, or which pour of --onto added the grain") \
    /* Read it with grain_density(). */ \
    X(NUMBER, density, "density", CONSTANT, ONE, 5, .column = "density", \
      .description = "density over the fluid's; 0 stands for the case's density ratio")

#define GRAIN_TYPE_WHOLE int32_t
#define GRAIN_TYPE_NUMBER double
#define GRAIN_TYPE_VECTOR Vec3
#define GRAIN_MEMBER(type, member, ...) GRAIN_TYPE_##type member;
#define GRAIN_INDEX(type, member, ...) GRAIN_##member,
/* clang-format on */

typedef struct {
    GRAIN_STATE(GRAIN_MEMBER)
} Grain;

typedef enum { FIELD_WHOLE, FIELD_NUMBER, FIELD_VECTOR } GrainFieldType;

/* A checkpoint holds every field. */
typedef enum {
    KEPT_CONSTANT,  /* once, in every file of grains */
    KEPT_SAMPLED,   /* in each sample of those files */
    KEPT_TO_RESUME, /* in checkpoints alone */
} Keeping;

typedef struct {
    GrainFieldType type;
    Keeping kept;
    size_t offset;
    const char *name, *unit;
    int since;
    double before;      /* its value in files too old to have it */
    const char *column; /* a vector's three end in x, y and z */
    const char *description;
    const char *name_in_checkpoint; /* if that is another */
} GrainField;

typedef enum { GRAIN_STATE(GRAIN_INDEX) GRAIN_FIELD_COUNT } GrainFieldIndex;
extern const GrainField GRAIN_FIELDS[GRAIN_FIELD_COUNT];

#define FOR_GRAIN_FIELDS(field)                                                                    \
    for (const GrainField *(field) = GRAIN_FIELDS; (field) < GRAIN_FIELDS + GRAIN_FIELD_COUNT;     \
         (field)++)

static inline size_t grain_field_length(const GrainField *field)
{
    return field->type == FIELD_VECTOR ? 3 : 1;
}

static inline size_t grain_field_bytes(const GrainField *field)
{
    return field->type == FIELD_WHOLE ? sizeof(int32_t)
                                      : grain_field_length(field) * sizeof(double);
}

/* Copy a field's one or three values. */
void grain_get(const Grain *grain, const GrainField *field, double *values);
void grain_set(Grain *grain, const GrainField *field, const double *values);

/* What a file's fields are read into: each field has its value for older files. */
Grain grain_blank(void);

/* The same grain at another place, without motion or forces. */
Grain grain_placed_at(const Grain *grain, Vec3 position);

#endif
