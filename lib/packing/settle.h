/* Lets grains come to rest on the floor, without fluid but under their submerged weight.
 *
 * The scales are the mean diameter d and the fall time √(d/g'), with g' = g (1 − 1/ρ_p). */
#ifndef SHEARBED_PACKING_SETTLE_H
#define SHEARBED_PACKING_SETTLE_H

#include "base/error.h"
#include "grains/grain.h"

#include <stddef.h>

/* The grains are at rest when none has moved farther than this distance in one fall time, and
 * their kinetic energy would lift them by less than this height. Both are in d. */
#define SETTLE_REST_DISTANCE 1e-2
#define SETTLE_REST_ENERGY 1e-8

/* Zeroed before the first use. Later ones then skip the attempts that have failed. */
typedef struct {
    size_t steps, damped_steps; /* of the DEM, in the last attempt */
    int failures;
} Settling;

/* √(g' d), in cells per step. */
double settle_speed(const GrainModel *model, double mean_diameter);

/* Refuses grains that do not sink, and those far too soft or too stiff for their weight. */
bool settle_check(const GrainModel *model, double mean_diameter, Error *error);

/* Uses the model's box, weight and contacts, but neither lid nor lubrication.
 *
 * Once the grains' kinetic energy would lift them by less than `damp_below`, in d, a drag with a
 * relaxation time of one fall time takes out the rest; with INFINITY it acts from the start. The
 * grains keep their order, and end with no velocity or force, and with x and y in the box.
 *
 * Grains that do not come to rest start again, with a drag that sets in at a fixed time, and with
 * steps that are short enough for the contacts' damping. */
bool settle(const GrainModel *model, double damp_below, Grain *grains, size_t count,
            Settling *settling, Error *error);

/* The same for a cloud. Heavy grains would overtake light ones, so all fall as one material, and
 * only then come to rest under their own weights. */
bool settle_mixed(const GrainModel *model, double damp_below, Grain *grains, size_t count,
                  Settling *settling, Error *error);

#endif
