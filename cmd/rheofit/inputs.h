/* Turns rheofit's options and inputs into a set of fits. */
#ifndef SHEARBED_RHEOFIT_INPUTS_H
#define SHEARBED_RHEOFIT_INPUTS_H

#include "options/settings.h"
#include "rheology/fitting.h"

/* Fits every input, or predicts. Free the study whatever the result. */
bool fit_set_make(Settings *settings, FitSet *fits, Error *error);

/* Also sets the ranges and the confidence of the set. */
bool choose_fit(const Settings *settings, FitSettings *fit, FitSet *fits, Error *error);

/* Replaces the set's beds by one that pools them. */
bool pool_beds(FitSet *fits, Error *error);

#endif
