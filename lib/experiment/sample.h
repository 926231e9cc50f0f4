/* What is recorded of a running simulation, in lattice units. */
#ifndef SHEARBED_EXPERIMENT_SAMPLE_H
#define SHEARBED_EXPERIMENT_SAMPLE_H

#include "grains/grain.h"

#include <stddef.h>

/* Each line declares a member of SimulationSample, a series in the run's file, columns at the end
 * of a table of bedcat, and a line of its help. A new one needs only to be measured, in measure.c.
 *
 *     X(shape, name, column, unit, first format that has it, description)
 *
 * NUMBER is one value, and VECTOR three, whose columns end in x, y and z. PLANES is a value for
 * each plane of cells, and PLANE_COUNTS a whole one. */
/* clang-format off */
#define SAMPLED_QUANTITIES(X) \
    X(PLANES, fluid_velocity, "ux", "cell step-1", 1, "mean u_x of each plane's fluid cells") \
    X(PLANE_COUNTS, fluid_cells, "cells", "1", 1, "fluid cells in each plane") \
    X(PLANES, two_step_velocity, "ux_two_steps", "cell step-1", 1, \
      "mean of fluid_velocity in this step and the one before") \
    X(NUMBER, mean_density, "mean_density", "mass cell-3", 1, "mean density of the fluid, less 1") \
    X(VECTOR, lid_force, "lid_f", "mass cell step-2", 1, "force on the lid") \
    X(VECTOR, floor_force, "floor_f", "mass cell step-2", 1, \
      "force on the floor and the fixed grains") \
    X(NUMBER, largest_overlap, "largest_overlap", "1", 1, \
      "largest overlap over the smaller diameter") \
    X(NUMBER, removed_density, "removed_density", "mass cell-3", 1, \
      "drift of the mean density that has been removed") \
    X(PLANES, shear_fluid, "shear_fluid", "mass cell-1 step-2", 3, \
      "shear stress carried by the fluid and its force on the grains") \
    X(PLANES, shear_contact, "shear_contact", "mass cell-1 step-2", 3, \
      "shear stress carried by the contacts") \
    X(PLANES, shear_lubrication, "shear_lubrication", "mass cell-1 step-2", 3, \
      "shear stress carried by the lubrication correction") \
    X(PLANES, shear_kinetic, "shear_kinetic", "mass cell-1 step-2", 3, \
      "shear stress carried by the grains' motion") \
    X(PLANES, normal_fluid, "normal_fluid", "mass cell-1 step-2", 3, \
      "normal stress carried by the fluid and its force on the grains") \
    X(PLANES, normal_contact, "normal_contact", "mass cell-1 step-2", 3, \
      "normal stress carried by the contacts") \
    X(PLANES, normal_lubrication, "normal_lubrication", "mass cell-1 step-2", 3, \
      "normal stress carried by the lubrication correction") \
    X(PLANES, normal_kinetic, "normal_kinetic", "mass cell-1 step-2", 3, \
      "normal stress carried by the grains' motion") \
    X(PLANE_COUNTS, centres, "centres", "1", 3, "free grains with their centre in each plane") \
    X(PLANES, contacts, "contacts", "1", 3, "their contacts per grain") \
    X(PLANES, sliding, "sliding", "1", 3, "the share of those contacts at Coulomb's limit") \
    X(NUMBER, wall_load, "wall_load", "mass cell step-2", 5, \
      "upward force on the grains of a rheometer's upper wall") \
    X(NUMBER, wall_lift, "wall_lift", "cell", 5, "how far that wall has risen")

#define SAMPLE_TYPE_NUMBER double
#define SAMPLE_TYPE_VECTOR Vec3
#define SAMPLE_TYPE_PLANES double *
#define SAMPLE_TYPE_PLANE_COUNTS double *
#define SAMPLE_MEMBER(shape, name, ...) SAMPLE_TYPE_##shape name;
#define SAMPLE_INDEX(shape, name, ...) SAMPLED_##name,
/* clang-format on */

typedef struct {
    int64_t step;
    const Grain *grains; /* on rank 0 only, in order of id */
    size_t grain_count;
    SAMPLED_QUANTITIES(SAMPLE_MEMBER)
} SimulationSample;

typedef enum { SHAPE_NUMBER, SHAPE_VECTOR, SHAPE_PLANES, SHAPE_PLANE_COUNTS } SampleShape;

typedef struct {
    const char *name, *column, *unit, *description;
    SampleShape shape;
    int since;
    size_t offset;
} SampledQuantity;

enum { SAMPLED_QUANTITIES(SAMPLE_INDEX) SAMPLED_COUNT };
extern const SampledQuantity SAMPLED[SAMPLED_COUNT];

static inline bool sampled_by_plane(const SampledQuantity *quantity)
{
    return quantity->shape == SHAPE_PLANES || quantity->shape == SHAPE_PLANE_COUNTS;
}

/* Its values in a sample, and how many they are. */
double *sampled_values(const SimulationSample *sample, const SampledQuantity *quantity);
size_t sampled_length(const SampledQuantity *quantity, size_t planes);

/* Without grains, and with room for so many planes. All its quantities are NaN. */
SimulationSample sample_create(size_t planes);

/* The planes, not the grains. */
void sample_free(SimulationSample *sample);

#endif
