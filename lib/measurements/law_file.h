/* The laws that users name: shipped ones, files of their own, and fits. */
#ifndef SHEARBED_MEASUREMENTS_LAW_FILE_H
#define SHEARBED_MEASUREMENTS_LAW_FILE_H

#include "rheology/published.h"

/* Like published_add(), but the file may also be the fit of one bed. */
bool law_file_add_any(PublishedLaws *laws, const char *name_or_path, Error *error);

/* The same where no sizes are known, so that a law which needs them is refused. */
bool law_file_add(PublishedLaws *laws, const char *name_or_path, Error *error);

#endif
