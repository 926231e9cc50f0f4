/* A bed's rheology from a published law, with no simulation. */
#ifndef SHEARBED_RHEOLOGY_PREDICT_H
#define SHEARBED_RHEOLOGY_PREDICT_H

#include "rheology/fit_set.h"

/* Warns if a correlation is used outside the range of phi_m that it was made for. */
void predict_warn_if_outside(const PublishedLaw *law, double phi_m, const char *bed_name);

/* Sets the bed's estimates and curve. Coefficients that are not NaN in `fixed` replace the law's;
 * a correlation needs phi_m among them. Fails where the result is unphysical. */
bool predict_bed(const PublishedLaw *law, const Law *fixed, BedFit *bed, Error *error);

#endif
