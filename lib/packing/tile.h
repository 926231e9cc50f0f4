/* Repeats a periodic packing. */
#ifndef SHEARBED_PACKING_TILE_H
#define SHEARBED_PACKING_TILE_H

#include "packing/packing.h"

/* Exact copies would move alike for ever, so the grains of all but the first are nudged along x and
 * y, at random, by up to this part of their diameter. The flow's chaos does the rest. */
#define TILE_NUDGE 1e-3

/* Makes it copies[0] times as long and copies[1] times as wide. Ids go on from copy to copy. */
bool packing_tile(Packing *packing, const int copies[2], unsigned long seed, Error *error);

#endif
