/* Chosen columns of any tab-separated table. */
#ifndef SHEARBED_EXPORT_PICK_H
#define SHEARBED_EXPORT_PICK_H

#include "base/output.h"

/* Prints those columns of the writer's table that match a list of shell patterns, in their order.
 * A column's name is its heading without a unit. */
bool pick_columns(FILE *out, const char *patterns, TextWriter *writer, void *context, Error *error);

#endif
