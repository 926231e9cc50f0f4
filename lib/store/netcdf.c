#include "store/netcdf.h"

#include <hdf5_hl.h>
#include <string.h>

void netcdf_attach(StoreFile *file, hid_t dataset, int axis, const char *coordinate)
{
    const hid_t scale = H5Dopen2(file->id, coordinate, H5P_DEFAULT);
    if (H5DSattach_scale(dataset, scale, (unsigned)axis) < 0)
        store_fail(file, "HDF5 could not write '%s'", coordinate);
    H5Dclose(scale);
}

void netcdf_put(StoreFile *file, const NetcdfVariable *variable, hid_t type, Shape shape,
                const void *values)
{
    data_put(file, variable->name, type, shape, values);
    data_describe(file, variable->name, variable->units, variable->description);
    const hid_t dataset = data_open(file, variable->name, shape, 0);
    for (int axis = 0; axis < shape.axes && !file->failed; axis++) {
        if (strcmp(variable->axes[axis], variable->name) != 0)
            netcdf_attach(file, dataset, axis, variable->axes[axis]);
        else if (H5DSset_scale(dataset, variable->name) < 0)
            store_fail(file, "HDF5 could not write '%s'", variable->name);
    }
    H5Dclose(dataset);
}

void netcdf_put_texts(StoreFile *file, const NetcdfVariable *variable, const char *const *texts,
                      size_t count)
{
    const hid_t type = data_text_type(H5T_VARIABLE);
    netcdf_put(file, variable, type, (Shape){1, {count}}, texts);
    H5Tclose(type);
}

char *netcdf_get_text(StoreFile *file, const char *name, size_t index)
{
    const hid_t dataset = data_open(file, name, (Shape){1, {index + 1}}, 1);
    const hid_t type = data_text_type(H5T_VARIABLE);
    char *stored = NULL;
    if (!file->failed &&
        !slab_read(dataset, type, (const hsize_t[]){index}, (Shape){1, {1}}, &stored))
        store_fail(file, "'%s' is missing or damaged", name);
    char *text = memory_text("%s", stored ? stored : "");
    H5free_memory(stored);
    H5Tclose(type);
    H5Dclose(dataset);
    return text;
}
