/* Carries the populations that leave a rank's box to the cells where they arrive: on one of its 18
 * neighbours, or on the same rank through a periodic face.
 *
 * They travel during the sweep. All are sent before it, in waves from the bottom up, and the sweep
 * waits for a wave only when it comes to the first plane that needs it. Both ends know the solid
 * cells of a face, so a message holds only what leaves fluid cells. */
#ifndef SHEARBED_FLUID_HALO_H
#define SHEARBED_FLUID_HALO_H

#include "domain/messages.h"
#include "fluid/field.h"
#include "fluid/solid_mask.h"

/* One for each slab of the upright faces, and the last for what comes from above. */
enum { HALO_MOST_SLABS = 4, HALO_WAVES = HALO_MOST_SLABS + 1 };

/* The slabs of a box with so many planes, and the plane at which each starts. */
int halo_slabs(int planes);
int halo_slab_start(int planes, int slab);

/* All of a wave that goes to one rank, or comes from it. */
typedef struct {
    int rank;
    size_t room; /* bytes, if no cell is solid */
    char *values;
} HaloMessage;

typedef LIST(HaloMessage) HaloMessages;

typedef struct {
    HaloMessages sent, received;
    Transit arrival;
} HaloWave;

typedef struct {
    Messages *messages;
    int ranks[LATTICE_DIRECTIONS]; /* in each direction; negative beyond a wall */
    HaloWave waves[HALO_WAVES];
    int next_wave; /* the first that is not yet in the field */
    Transit departure;
    double seconds; /* spent in halo_await_plane() */
} Halo;

void halo_create(Halo *halo, const Field *field, Messages *messages,
                 const int ranks[LATTICE_DIRECTIONS]);
void halo_free(Halo *halo);

static inline bool halo_is_remote(const Halo *halo, int direction)
{
    return halo->ranks[direction] >= 0 && halo->ranks[direction] != halo->messages->comm.rank;
}

/* Collective. Sends all that leaves, and serves the periodic faces. */
void halo_start(Halo *halo, Field *field, const SolidMask *mask);

/* Then, for every plane from the lowest up: returns once all that arrives in it is there. */
void halo_await_plane(Halo *halo, Field *field, const SolidMask *mask, int z);

#endif
