/* Turns rheofit's options and inputs into a set of fits. */
#ifndef SHEARBED_RHEOFIT_INPUTS_H
#define SHEARBED_RHEOFIT_INPUTS_H

#include "options/settings.h"
#include "rheology/fit_set.h"

/* Fits every input, or predicts. Free the study whatever the result. */
bool fit_set_make(Settings *settings, FitSet *fits, Error *error);

#endif
