/* Flat files as netCDF readers such as xarray expect them: variables at the root, with a dimension
 * scale on every axis. */
#ifndef SHEARBED_STORE_NETCDF_H
#define SHEARBED_STORE_NETCDF_H

#include "store/dataset.h"

typedef struct {
    const char *name;
    const char *axes[3]; /* their variables were written before; its own name makes it an axis */
    const char *units, *description;
} NetcdfVariable;

void netcdf_put(StoreFile *file, const NetcdfVariable *variable, hid_t type, Shape shape,
                const void *values);
void netcdf_put_texts(StoreFile *file, const NetcdfVariable *variable, const char *const *texts,
                      size_t count);

/* The caller frees it. */
char *netcdf_get_text(StoreFile *file, const char *name, size_t index);

/* Gives an axis of any dataset a coordinate that netcdf_put() has written. */
void netcdf_attach(StoreFile *file, hid_t dataset, int axis, const char *coordinate);

#endif
