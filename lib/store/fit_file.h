/* The file of a fit, which holds a Study. */
#ifndef SHEARBED_STORE_FIT_FILE_H
#define SHEARBED_STORE_FIT_FILE_H

#include "rheology/fit_set.h"
#include "store/file.h"

void study_write(StoreFile *file, const Study *study);

/* Free the study whatever the result. */
bool study_read(StoreFile *file, Study *study, Error *error);

#endif
