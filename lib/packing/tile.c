#include "packing/tile.h"

#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

bool packing_tile(Packing *packing, const int copies[2], unsigned long seed, Error *error)
{
    const double total = (double)packing->count * copies[0] * copies[1];
    if (total > PACKING_MOST_GRAINS)
        return FAIL(error, "the tiles would hold %.3g grains, and the limit is %g", total,
                    PACKING_MOST_GRAINS);
    Grain *grains = memory_try((size_t)total, sizeof *grains, "the tiled bed", error);
    if (!grains)
        return false;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed + 1); /* GSL takes 0 for its default seed */
    for (size_t i = 0; i < (size_t)total; i++) {
        const size_t copy = i / packing->count;
        const size_t column = copy % (size_t)copies[0], row = copy / (size_t)copies[0];
        Grain *grain = &grains[i];
        *grain = packing->grains[i % packing->count];
        grain->id = (GrainId)i;
        const double nudge = copy > 0 ? TILE_NUDGE * grain->diameter : 0;
        grain->position.x += (double)column * packing->lx + nudge * gsl_ran_flat(random, -1, 1);
        grain->position.y += (double)row * packing->ly + nudge * gsl_ran_flat(random, -1, 1);
    }
    gsl_rng_free(random);
    free(packing->grains);
    *packing = (Packing){packing->lx * copies[0], packing->ly * copies[1], grains, (size_t)total};
    return true;
}
