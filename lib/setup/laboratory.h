/* A laboratory case: the options in SI, as the numbers that the lattice must match. */
#ifndef SHEARBED_SETUP_LABORATORY_H
#define SHEARBED_SETUP_LABORATORY_H

#include "experiment/parameters.h"
#include "options/settings.h"

/* What the paper keeps the same from bed to bed. NaN where a lattice value takes its place. */
typedef struct {
    double shields, reynolds, density_ratio;
    double gap;       /* cells */
    double lid_share; /* of the stress on the bed; a pressure gradient gives the rest. NaN for
                         neither */
} Similarity;

/* Fails for a case that is given only in part. */
bool laboratory_is_given(const Settings *settings, bool *given, Error *error);

/* Of a case file that has both a laboratory drive and a lattice option that it replaces. */
void laboratory_warn_of_unused(const Settings *settings);

/* `diameter` is in cells. `own_density` is the grains' density ratio, or 0 for that of the options.
 */
Similarity laboratory_similarity(const Settings *settings, double diameter, double own_density,
                                 Surface top);
Scales laboratory_scales(const Settings *settings, const RunParameters *parameters);

/* Refuse what the lattice cannot match, and name the options in SI. Any other case passes. */
bool laboratory_check_gap(const Settings *settings, double gap, double diameter, Error *error);
bool laboratory_check_flow(const Settings *settings, Similarity similar,
                           const RunParameters *parameters, double shear_rate, Error *error);

/* Completes the scales of a file with grains. A bed has none, so its length comes from its case and
 * its mean diameter in cells, and the others are NaN. Fails unless it is of a laboratory case. */
bool laboratory_recall_scales(const char *case_text, double diameter, Scales *scales, Error *error);

/* Always false. */
bool laboratory_refuse_si(Error *error);

#endif
