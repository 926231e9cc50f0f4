/* The file of a fit, which holds a FitSet. */
#ifndef SHEARBED_STORE_FIT_FILE_H
#define SHEARBED_STORE_FIT_FILE_H

#include "rheology/fit_set.h"
#include "store/file.h"

void fit_set_write(StoreFile *file, const FitSet *fits);

/* Free the set whatever the result. */
bool fit_set_read(StoreFile *file, FitSet *fits, Error *error);

#endif
