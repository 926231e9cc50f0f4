/* The list of pairs that may interact, their history, and their forces. Private to the
 * DEM. */
#ifndef SHEARBED_GRAINS_PAIRS_H
#define SHEARBED_GRAINS_PAIRS_H

#include "grains/laws.h"
#include "grains/neighbours.h"

/* What the force laws read of a grain. A grain near a wall is paired with a body of its own that
 * stands for the wall, of radius and inverse mass 0. */
typedef struct {
    Vec4 place;    /* position, radius */
    Vec4 motion;   /* velocity, inverse mass */
    Vec4 rotation; /* spin, smallest gap */
    Vec4 force, torque;
} Body;

typedef struct {
    GrainId wall;
    uint32_t grain;
} WallPair;

/* Is added to the substep in the stamp of a contact that slid in it, which saves a further array.
 */
#define STAMP_OF_SLIDING 0.5

typedef struct {
    GrainModel model;
    ContactLaw law;
    Forcing forcing;
    size_t grain_count;
    LIST(Body) bodies;         /* the grains, then the walls' bodies */
    LIST(WallPair) wall_pairs; /* these are the first of all pairs */
    IndexPairs pairs;          /* of bodies, in order of ids */
    Vec4 *springs, *films;     /* for each pair: its history, and last the substep that wrote it */
    uint32_t *lubricated;      /* scratch, with room for all pairs */
    double substep;
    LIST(Interaction) log; /* of the last substep, if `logs` */
    bool logs;
} Pairs;

/* Makes the list anew, for surfaces less than `gap` apart of which one moves, one is owned and
 * none is a bystander, and
 * gives each pair its history. `histories` are in order of ids. */
void pairs_rebuild(Pairs *pairs, const Grain *grains, const GrainRole *roles, size_t count,
                   double gap, const PairHistory *histories, size_t history_count);

/* Adds contacts and lubrication to the bodies' forces and torques, and advances the histories. */
void pairs_add_forces(Pairs *pairs, double dt);

/* Those of closed contacts and stiff films, in order of ids. The caller frees them. */
PairHistory *pairs_histories(const Pairs *pairs, const Grain *grains, size_t *count);

void pairs_free(Pairs *pairs);

static inline void body_follow(Body *body, const Grain *grain)
{
    body->place = vec4_of(grain->position, body->place[3]);
    body->motion = vec4_of(grain->velocity, body->motion[3]);
    body->rotation = vec4_of(grain->spin, body->rotation[3]);
    body->force = body->torque = (Vec4){0};
}

#endif
