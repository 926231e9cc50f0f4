/* Flat files as netCDF readers such as xarray expect them: variables at the root, with a dimension
 * scale on every axis. */
#ifndef SHEARBED_STORE_NETCDF_H
#define SHEARBED_STORE_NETCDF_H

#include "store/dataset.h"

typedef struct {
    const char *name;
    const char *axes[2]; /* their variables were written before; its own name makes it an axis */
    const char *units, *description;
} FlatVariable;

void flat_put(StoreFile *file, const FlatVariable *variable, hid_t type, Shape shape,
              const void *values);
void flat_put_texts(StoreFile *file, const FlatVariable *variable, const char *const *texts,
                    size_t count);

/* The caller frees it. */
char *flat_get_text(StoreFile *file, const char *name, size_t index);

#endif
