/* The list of pairs that may interact, their contact history, and their forces. Private to the
 * DEM. */
#ifndef SHEARBED_GRAINS_PAIRS_H
#define SHEARBED_GRAINS_PAIRS_H

#include "grains/laws.h"
#include "grains/neighbours.h"

/* What the force laws read of a grain. A grain near a wall is paired with a body of its own that
 * stands for the wall: its foot, of radius and inverse mass 0. */
typedef struct {
    Quad place;    /* position, radius */
    Quad motion;   /* velocity, inverse mass */
    Quad rotation; /* spin, smallest gap */
    Quad force, torque;
} Body;

typedef struct {
    GrainId wall;
    uint32_t grain;
} Foot;

typedef struct {
    GrainModel model;
    ContactLaw law;
    size_t grain_count;
    LIST(Body) bodies;    /* the grains, then the feet */
    LIST(Foot) feet;      /* foot k is the first body of pair k */
    IndexPairs pairs;     /* of bodies, in order of ids */
    Quad *springs;        /* for each pair: the spring, and the substep that last saw the contact */
    uint32_t *lubricated; /* scratch, with room for all pairs */
    double substep;
} Pairs;

/* Makes the list anew, for surfaces less than `gap` apart of which one moves and one is owned, and
 * gives each pair its contact's spring. `contacts` are in order of ids. */
void pairs_rebuild(Pairs *pairs, const Grain *grains, const bool *owned, size_t count, double gap,
                   const Contact *contacts, size_t contact_count);

/* Adds contacts and lubrication to the bodies' forces and torques, and advances the springs. */
void pairs_add_forces(Pairs *pairs, double dt);

/* The closed contacts, in order of ids. The caller frees them. */
Contact *pairs_contacts(const Pairs *pairs, const Grain *grains, size_t *count);

void pairs_free(Pairs *pairs);

static inline void body_follow(Body *body, const Grain *grain)
{
    body->place = quad_record(grain->position, body->place[3]);
    body->motion = quad_record(grain->velocity, body->motion[3]);
    body->rotation = quad_record(grain->spin, body->rotation[3]);
    body->force = body->torque = quad_all(0);
}

#endif
