/* The discrete element method: soft spheres with friction and lubrication between floor and lid.
 *
 * A Dem holds grains in order of id. It finds the forces on those that it owns; the caller renews
 * those of their partners in each substep. A grain's forces are added in order of
 * its partners' ids, so its path depends neither on who owns it nor on when the list of neighbours
 * was made. */
#ifndef SHEARBED_GRAINS_DEM_H
#define SHEARBED_GRAINS_DEM_H

#include "base/error.h"
#include "grains/grain.h"

#include <stddef.h>

/* Surfaces farther apart than this, in cells, exert no force. */
#define DEM_REACH (2.0 / 3.0)

/* A collision needs this many substeps. Lubrication is stable with any number. */
#define DEM_SUBSTEPS_PER_COLLISION 20.0

/* The most of a pair's speed that its dashpot may take in one substep. The dashpot is explicit, and
 * a grain has many: from about 0.2 on they overshoot, and keep the bed buzzing. */
#define DEM_MOST_DAMPING 0.06

static inline double substeps_in_damped_collision(const GrainModel *model)
{
    return fmax(DEM_SUBSTEPS_PER_COLLISION, ceil(-2 * log(model->restitution) / DEM_MOST_DAMPING));
}

/* The fewest in a step of the fluid. */
static inline double substeps_for_collisions(const GrainModel *model)
{
    return ceil(substeps_in_damped_collision(model) / model->collision_time);
}

typedef struct Dem Dem;

/* Refuses grains that could reach themselves, or two images of one neighbour, through the periodic
 * faces. */
bool dem_check_box(double lx, double ly, const Grain *grains, size_t count, Error *error);

/* `dt` is the substep. `skin`, in cells, is the margin of the neighbour list: it changes speed,
 * never results. A grain faster than `speed_limit` is halted and reported by dem_runaway(). */
Dem *dem_create(const GrainModel *model, double dt, double skin, double speed_limit);
void dem_destroy(Dem *dem);

/* Replaces the grains by copies of these, which are in order of id. Without `roles` all are owned.
 * Histories are in any order; those that concern no owned grain are dropped. */
void dem_load(Dem *dem, const Grain *grains, const GrainRole *roles, size_t count,
              const PairHistory *histories, size_t history_count);

/* The grains, valid until the next dem_load(). The caller may change positions, velocities, spins
 * and forces. */
Grain *dem_grains(Dem *dem);
size_t dem_count(const Dem *dem);

/* Those of the owned grains' closed contacts and stiff films, in order of ids. The caller frees
 * them. */
PairHistory *dem_histories(const Dem *dem, size_t *count);

/* It holds from now on. A new Dem has none. */
void dem_set_forcing(Dem *dem, Forcing forcing);

/* While the log is on, it holds all pairs that acted on an owned grain in the last substep. */
void dem_keep_log(Dem *dem, bool on);
const Interaction *dem_log(const Dem *dem, size_t *count);

/* A substep of velocity Verlet has two halves. The first moves the grains, and finds the owned
 * ones' forces and torques. The second brings the velocities and spins to the substep's end. */
void dem_begin_substep(Dem *dem);
void dem_end_substep(Dem *dem);

/* Both halves, where there are no ghosts. */
static inline void dem_substep(Dem *dem)
{
    dem_begin_substep(dem);
    dem_end_substep(dem);
}

/* The force of the last substep's contacts and lubrication between owned grain `index` and a wall
 * (FLOOR_ID or LID_ID), on the wall. */
Vec3 dem_wall_force(const Dem *dem, size_t index, GrainId wall);

/* The closed contacts among grains that a run has left, with the forces of that moment. Grains and
 * histories are in order of ids. The caller frees the list. */
Interaction *dem_find_contacts(const GrainModel *model, Forcing forcing, const Grain *grains,
                               size_t count, const PairHistory *histories, size_t history_count,
                               size_t *contact_count);

/* The largest overlap of an owned grain with a grain or wall, over the smaller diameter. */
double dem_largest_overlap(const Dem *dem);

/* The first grain that broke the speed limit or turned non-finite, as it was then, or NULL. */
const Grain *dem_runaway(const Dem *dem);

#endif
