/* A run's parameters, as attributes of a group. */
#ifndef SHEARBED_STORE_PARAMETERS_FILE_H
#define SHEARBED_STORE_PARAMETERS_FILE_H

#include "experiment/parameters.h"
#include "store/file.h"

void parameters_write(StoreFile *file, const RunParameters *parameters);
RunParameters parameters_read(StoreFile *file);

/* Of those that a file of this format holds. */
uint64_t parameters_checksum(const RunParameters *parameters, int format);

#endif
