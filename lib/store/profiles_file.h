/* The file of profiles. */
#ifndef SHEARBED_STORE_PROFILES_FILE_H
#define SHEARBED_STORE_PROFILES_FILE_H

#include "analysis/profiles.h"
#include "store/file.h"

void profiles_write(StoreFile *file, const Profiles *found);

/* Free the profiles whatever the result. */
bool profiles_read(StoreFile *file, Profiles *profiles, Error *error);

#endif
