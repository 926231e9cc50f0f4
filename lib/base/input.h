/* Inputs, which may be files or pipes. */
#ifndef SHEARBED_BASE_INPUT_H
#define SHEARBED_BASE_INPUT_H

#include "base/error.h"

/* A descriptor that can seek, for a path or for "-"; -1 on failure. */
int input_open(const char *path, Error *error);
const char *input_name(const char *path);

/* Whether standard input brings a binary file of ours. It takes nothing from there, but waits for a
 * pipe's first byte or its end. */
bool input_is_offered(void);

#endif
