/* Looks ahead to couette, so that no time goes into a bed that it would refuse. */
#ifndef SHEARBED_BEDGEN_RUN_AHEAD_H
#define SHEARBED_BEDGEN_RUN_AHEAD_H

#include "packing/packing.h"
#include "setup/physics.h"

/* In d. It sets the grains' weight if the case places no lid. */
#define PAPER_GAP 7.0

/* Before the work. Refuses a box or a grain beyond couette's limits. Physics that couette would
 * refuse only get a warning, because its own options can still change them. */
bool run_ahead_check(const Settings *settings, BedMeasures bed, double largest_diameter,
                     Error *error);

/* Also before it. Refuses a grain that cannot lie on this bed under the lid. */
bool run_ahead_check_room(const Settings *settings, const Packing *bed, double diameter,
                          Error *error);

/* After it, when the grains' places are known: warns of a lid that cuts one, or refuses it. */
bool run_ahead_check_lid(const Settings *settings, const Packing *packing, bool refuses,
                         Error *error);

#endif
