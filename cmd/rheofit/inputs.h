/* Turns rheofit's options and inputs into a study. */
#ifndef SHEARBED_RHEOFIT_INPUTS_H
#define SHEARBED_RHEOFIT_INPUTS_H

#include "options/settings.h"
#include "rheology/fit_set.h"

/* Fits every input, or predicts. Free the study whatever the result. */
bool study_make(Settings *settings, Study *study, Error *error);

#endif
