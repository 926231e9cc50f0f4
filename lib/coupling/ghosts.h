/* Which grains a rank owns, and which of other ranks' grains it holds as ghosts.
 *
 * A rank owns the grains whose centres lay in its block at the last regrouping. Its ghosts are all
 * that can touch its grains or its cells until some grain has strayed GHOST_SKIN from where it was
 * then, and those whose messages it hands on. Only the first kind is followed through the substeps.
 * All functions that send are collective. */
#ifndef SHEARBED_COUPLING_GHOSTS_H
#define SHEARBED_COUPLING_GHOSTS_H

#include "domain/blocks.h"
#include "domain/fixed_point.h"
#include "domain/messages.h"
#include "grains/dem.h"

#define GHOST_SKIN 2.2 /* cells */

/* Surfaces that are farther apart at a regrouping cannot act on each other before the next. */
#define PARTNER_GAP (DEM_REACH + 2 * GHOST_SKIN)

/* A surface that is farther from a box cannot reach its halo before then. */
#define COVER_GAP (1 + GHOST_SKIN)

/* What a ghost is told of its original: in a substep, and at the end of a step. */
typedef struct {
    Vec3 force, torque;
} ForceNote;

typedef struct {
    Vec3 position, velocity, spin;
    ForceNote forces;
} MotionNote;

/* The blocks that own these grains. */
Blocks ghosts_blocks(const Decomposition *domains, const Grain *grains, size_t count);

typedef struct Ghosts Ghosts;

/* Loads `dem` with this rank's share of all grains and histories. It keeps the first three
 * pointers. */
Ghosts *ghosts_create(Messages *messages, const Decomposition *domains, Dem *dem,
                      const Grain *grains, size_t count, const PairHistory *histories,
                      size_t history_count);
void ghosts_destroy(Ghosts *ghosts);

/* Hands grains that have left, with their histories, to their new owners, and renews the ghosts.
 * This changes the grains' indices in the DEM. */
void ghosts_rebuild(Ghosts *ghosts);

/* The farthest that a grain of this rank has moved since the last regrouping. */
double ghosts_largest_move(const Ghosts *ghosts);

bool ghosts_is_owned(const Ghosts *ghosts, size_t index);

/* `loads` has an entry for each grain of the DEM. Adds those of ghosts to their originals'. */
void ghosts_collect_loads(Ghosts *ghosts, FixedLoad *loads);

/* In the middle of every substep but the last: gives the owned grains' partners their originals'
 * force and torque. */
void ghosts_update_forces(Ghosts *ghosts);

/* After the last substep: gives all ghosts their originals' place, motion, force and torque. */
void ghosts_update_motion(Ghosts *ghosts);

#endif
