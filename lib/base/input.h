/* Inputs, which may be files or pipes. */
#ifndef SHEARBED_BASE_INPUT_H
#define SHEARBED_BASE_INPUT_H

#include "base/error.h"

/* A descriptor that can seek, for a path or for "-"; -1 on failure. */
int input_open(const char *path, Error *error);
const char *input_name(const char *path);

#endif
