/* Carries the populations that leave a rank's box to the cells where they arrive: on one of its 18
 * neighbours, or on the same rank through a periodic face. */
#ifndef SHEARBED_FLUID_HALO_H
#define SHEARBED_FLUID_HALO_H

#include "domain/messages.h"
#include "fluid/field.h"

typedef struct {
    Messages *messages;
    int ranks[LATTICE_DIRECTIONS]; /* in each direction; negative beyond a wall */
    size_t bytes[LATTICE_DIRECTIONS];
    void *sent[LATTICE_DIRECTIONS], *received[LATTICE_DIRECTIONS]; /* by direction of travel */
} Halo;

void halo_create(Halo *halo, const Field *field, Messages *messages,
                 const int ranks[LATTICE_DIRECTIONS]);
void halo_free(Halo *halo);

static inline bool halo_is_remote(const Halo *halo, int direction)
{
    return halo->ranks[direction] >= 0 && halo->ranks[direction] != halo->messages->comm.rank;
}

/* Collective. Other work can be done between the two, while the messages travel. */
void halo_start(Halo *halo, Field *field);
void halo_finish(Halo *halo, Field *field);

#endif
