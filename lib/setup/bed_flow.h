/* The flow over a bed that has the Shields and Reynolds numbers asked for: the paper's section 3.2.
 */
#ifndef SHEARBED_SETUP_BED_FLOW_H
#define SHEARBED_SETUP_BED_FLOW_H

#include "packing/packing.h"
#include "setup/laboratory.h"

/* Places the lid, and then sets its speed, the gradient, the viscosity and gravity. The parameters
 * come with the grains, the bed's height and the top's surface. */
bool bed_flow_derive(const Settings *settings, Similarity similar, RunParameters *parameters,
                     Error *error);

/* Refuses a lid that cuts a grain. */
bool bed_flow_check_lid(const Settings *settings, const RunParameters *parameters,
                        const Packing *packing, Error *error);

#endif
