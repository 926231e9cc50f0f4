/* Which grains a rank owns, and which of other ranks' grains it follows as ghosts.
 *
 * A rank owns the grains whose centres lay in its box at the last regrouping. Its ghosts are all
 * that can touch its cells or its grains until some grain has strayed ROSTER_MARGIN from where it
 * was then. Only ranks within that reach ever exchange messages, however wide a grain is. All
 * functions that send are collective. */
#ifndef SHEARBED_COUPLING_GHOSTS_H
#define SHEARBED_COUPLING_GHOSTS_H

#include "domain/decomposition.h"
#include "domain/fixed_point.h"
#include "domain/messages.h"
#include "grains/dem.h"

#define ROSTER_MARGIN 2.2 /* cells */

typedef struct Roster Roster;

/* Loads `dem` with this rank's share of all grains and histories. The roster keeps the first three
 * pointers. */
Roster *roster_create(Post *post, const Layout *layout, Dem *dem, const Grain *grains, size_t count,
                      const PairHistory *histories, size_t history_count);
void roster_destroy(Roster *roster);

/* Hands grains that have left, with their histories, to their new owners, and renews the ghosts.
 * This changes the grains' indices in the DEM. */
void roster_regroup(Roster *roster);

/* The farthest that a grain of this rank has moved since the last regrouping. */
double roster_strayed(const Roster *roster);

bool roster_owns(const Roster *roster, size_t index);

/* In the middle of a substep: gives each ghost its original's force and torque. */
void roster_update_ghosts(Roster *roster);

/* `loads` has an entry for each grain of the DEM. Adds those of ghosts to their originals'. */
void roster_collect_loads(Roster *roster, FixedLoad *loads);

#endif
