/* Turns rheofit's options and inputs into a study. */
#ifndef SHEARBED_RUN_STUDY_INPUT_H
#define SHEARBED_RUN_STUDY_INPUT_H

#include "options/settings.h"
#include "rheology/study.h"

/* Fits every input, or predicts. Free the study whatever the result. */
bool study_make(Settings *settings, Study *study, Error *error);

#endif
