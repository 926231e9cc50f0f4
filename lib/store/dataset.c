#include "store/dataset.h"

#include <math.h>
#include <string.h>

enum { LONGEST_TEXT = 1 << 26 };

/* HDF5 keeps up to 64 kB of values in a header. */
enum { MOST_BYTES_IN_HEADER = 60000, CHUNK_BYTES = 1 << 20 };

size_t shape_count(Shape shape)
{
    size_t count = 1;
    for (int axis = 0; axis < shape.axes; axis++)
        count *= shape.size[axis];
    return count;
}

static hid_t space_of(Shape shape)
{
    return shape.axes ? H5Screate_simple(shape.axes, shape.size, NULL) : H5Screate(H5S_SCALAR);
}

/* Closes the space. `axes` is -1 if there is no such shape. */
static Shape shape_of(hid_t space)
{
    Shape shape = {.axes = H5Sget_simple_extent_ndims(space)};
    if (shape.axes > MOST_AXES || H5Sget_simple_extent_type(space) == H5S_NULL ||
        H5Sget_simple_extent_dims(space, shape.size, NULL) < 0)
        shape.axes = -1;
    H5Sclose(space);
    return shape;
}

static void check_written(StoreFile *file, bool ok, const char *name)
{
    if (file->writes.failure)
        store_fail_to_write(file, file->writes.failure);
    if (!ok)
        store_fail(file, "HDF5 could not write '%s'", name);
}

static void check_read(StoreFile *file, bool ok, const char *name)
{
    if (!ok)
        store_fail(file, "'%s' is missing or damaged", name);
}

hid_t data_untimed(hid_t property_class)
{
    const hid_t properties = H5Pcreate(property_class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

/* HDF5 gives the header with a checksum to an object that tracks the order of creation, as those of
 * netCDF do. */
hid_t data_checked_header(hid_t property_class)
{
    const unsigned ordered = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
    const hid_t properties = data_untimed(property_class);
    H5Pset_attr_creation_order(properties, ordered);
    if (property_class != H5P_DATASET_CREATE)
        H5Pset_link_creation_order(properties, ordered);
    return properties;
}

void data_use_checked_chunks(hid_t creation, Shape chunk)
{
    H5Pset_chunk(creation, chunk.axes, chunk.size);
    H5Pset_fletcher32(creation);
}

hid_t data_text_type(size_t size)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

void attribute_put(StoreFile *file, const char *object, const char *name, hid_t type, Shape shape,
                   const void *values)
{
    if (file->failed)
        return;
    const hid_t space = space_of(shape);
    const hid_t attribute = H5Acreate_by_name(file->id, object, name, type, space, H5P_DEFAULT,
                                              H5P_DEFAULT, H5P_DEFAULT);
    check_written(file, H5Awrite(attribute, type, values) >= 0, name);
    H5Aclose(attribute);
    H5Sclose(space);
}

void attribute_put_number(StoreFile *file, const char *object, const char *name, double value)
{
    attribute_put(file, object, name, H5T_NATIVE_DOUBLE, SCALAR, &value);
}

void attribute_put_integer(StoreFile *file, const char *object, const char *name, int64_t value)
{
    attribute_put(file, object, name, H5T_NATIVE_INT64, SCALAR, &value);
}

void attribute_put_text(StoreFile *file, const char *object, const char *name, const char *text)
{
    const hid_t type = data_text_type(strlen(text) + 1);
    attribute_put(file, object, name, type, SCALAR, text);
    H5Tclose(type);
}

static hid_t open_single_attribute(StoreFile *file, const char *object, const char *name)
{
    if (file->failed)
        return H5I_INVALID_HID;
    const hid_t attribute = H5Aopen_by_name(file->id, object, name, H5P_DEFAULT, H5P_DEFAULT);
    const Shape shape = shape_of(H5Aget_space(attribute));
    check_read(file, shape.axes >= 0 && shape_count(shape) == 1, name);
    return attribute;
}

double attribute_get_number(StoreFile *file, const char *object, const char *name)
{
    double value = NAN;
    const hid_t attribute = open_single_attribute(file, object, name);
    check_read(file, !file->failed && H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) >= 0, name);
    H5Aclose(attribute);
    return value;
}

static herr_t read_attribute_or_dataset(hid_t object, hid_t type, void *value)
{
    return H5Iget_type(object) == H5I_ATTR
               ? H5Aread(object, type, value)
               : H5Dread(object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, value);
}

/* Closes the type. Strings of variable length are what h5py writes when a user edits a file. */
static char *read_text(StoreFile *file, hid_t object, hid_t type, const char *name)
{
    const bool ok =
        !file->failed && H5Tget_class(type) == H5T_STRING && H5Tget_size(type) < LONGEST_TEXT;
    char *text = memory_new(ok ? H5Tget_size(type) + 1 : 1, 1), *variable = NULL;
    const bool is_variable = ok && H5Tis_variable_str(type) > 0;
    check_read(
        file,
        ok && read_attribute_or_dataset(object, type, is_variable ? (void *)&variable : text) >= 0,
        name);
    if (variable) {
        memory_append_text(&text, "%s", variable);
        H5free_memory(variable);
    }
    H5Tclose(type);
    return text;
}

char *attribute_get_text(StoreFile *file, const char *object, const char *name)
{
    const hid_t attribute = open_single_attribute(file, object, name);
    char *text = read_text(file, attribute, H5Aget_type(attribute), name);
    H5Aclose(attribute);
    return text;
}

void data_put_group(StoreFile *file, const char *path)
{
    if (file->failed)
        return;
    const hid_t creation = data_checked_header(H5P_GROUP_CREATE);
    check_written(
        file, H5Gclose(H5Gcreate2(file->id, path, H5P_DEFAULT, creation, H5P_DEFAULT)) >= 0, path);
    H5Pclose(creation);
}

bool data_exists(const StoreFile *file, const char *path)
{
    return !file->failed && H5Lexists(file->id, path, H5P_DEFAULT) > 0;
}

/* A checksum of chunks cannot guard a single number, but that of the header can. */
static void guard_values(hid_t creation, hid_t type, Shape shape)
{
    const size_t bytes = shape_count(shape) * H5Tget_size(type);
    const bool of_texts = H5Tis_variable_str(type) > 0; /* each takes 16 bytes in the file */
    if (bytes > 0 && (of_texts ? 2 : 1) * bytes <= MOST_BYTES_IN_HEADER) {
        H5Pset_layout(creation, H5D_COMPACT);
    } else if (bytes > 0 && shape.axes > 0 && !of_texts) {
        const size_t chunks = bytes / CHUNK_BYTES + 1;
        shape.size[0] = (shape.size[0] + chunks - 1) / chunks;
        data_use_checked_chunks(creation, shape);
    }
}

void data_put(StoreFile *file, const char *path, hid_t type, Shape shape, const void *values)
{
    if (file->failed)
        return;
    const hid_t space = space_of(shape), creation = data_checked_header(H5P_DATASET_CREATE);
    H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
    if (values)
        guard_values(creation, type, shape);
    else
        H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    const hid_t dataset =
        H5Dcreate2(file->id, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    check_written(file, H5Dclose(dataset) >= 0, path);
    H5Pclose(creation);
    H5Sclose(space);
    if (values && shape_count(shape) > 0)
        data_replace(file, path, type, values);
}

void data_describe(StoreFile *file, const char *path, const char *units, const char *description)
{
    attribute_put_text(file, path, "units", units);
    attribute_put_text(file, path, "long_name", description);
}

void data_replace(StoreFile *file, const char *path, hid_t type, const void *values)
{
    if (file->failed)
        return;
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    const bool ok = H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    check_written(file, H5Dclose(dataset) >= 0 && ok, path);
}

size_t data_length(StoreFile *file, const char *path, int axis)
{
    if (file->failed)
        return 0;
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    check_read(file, dataset >= 0, path);
    const Shape shape = shape_of(H5Dget_space(dataset));
    H5Dclose(dataset);
    if (shape.axes <= axis || shape.size[axis] > INT32_MAX)
        store_fail(file, "'%s' has the wrong shape", path);
    return file->failed ? 0 : shape.size[axis];
}

hid_t data_open(StoreFile *file, const char *path, Shape shape, int first_fixed)
{
    if (file->failed)
        return H5I_INVALID_HID;
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    check_read(file, dataset >= 0, path);
    const Shape found = shape_of(H5Dget_space(dataset));
    bool fits = found.axes == shape.axes;
    for (int axis = 0; fits && axis < shape.axes; axis++)
        fits = axis < first_fixed ? found.size[axis] >= shape.size[axis]
                                  : found.size[axis] == shape.size[axis];
    if (!fits)
        store_fail(file, "'%s' has the wrong shape", path);
    return dataset;
}

Chunking data_chunking(hid_t dataset)
{
    enum { CHECKSUM_BYTES = 4 };
    const hid_t creation = H5Dget_create_plist(dataset), type = H5Dget_type(dataset);
    Shape chunk = {0};
    if (H5Pget_nfilters(creation) == 1 &&
        H5Pget_filter2(creation, 0, NULL, NULL, NULL, 0, NULL, NULL) == H5Z_FILTER_FLETCHER32)
        chunk.axes = H5Pget_chunk(creation, MOST_AXES, chunk.size);
    const Chunking chunking =
        chunk.axes > 0 && chunk.axes <= MOST_AXES
            ? (Chunking){chunk.size[0], shape_count(chunk) * H5Tget_size(type) + CHECKSUM_BYTES}
            : (Chunking){0};
    H5Tclose(type);
    H5Pclose(creation);
    return chunking;
}

bool data_has_rows(hid_t dataset, Chunking chunking, hsize_t first, hsize_t end)
{
    if (chunking.rows == 0)
        return true;
    hsize_t start[MOST_AXES] = {first - first % chunking.rows}, bytes = 0;
    for (; start[0] < end; start[0] += chunking.rows)
        if (H5Dget_chunk_storage_size(dataset, start, &bytes) < 0 || bytes != chunking.bytes)
            return false;
    return true;
}

void data_get(StoreFile *file, const char *path, hid_t type, Shape shape, void *values)
{
    const hid_t dataset = data_open(file, path, shape, 0);
    if (!file->failed && shape_count(shape) > 0)
        check_read(file,
                   data_has_rows(dataset, data_chunking(dataset), 0, shape.size[0]) &&
                       H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0,
                   path);
    H5Dclose(dataset);
}

void *data_load(StoreFile *file, const char *path, hid_t type, Shape shape)
{
    H5Dclose(data_open(file, path, shape, 0));
    Error error;
    void *values =
        file->failed ? NULL : memory_try(shape_count(shape) + 1, H5Tget_size(type), path, &error);
    if (!values && !file->failed)
        store_fail(file, "%s", error.message);
    data_get(file, path, type, shape, values);
    if (!file->failed)
        return values;
    free(values);
    return NULL;
}

void data_put_text(StoreFile *file, const char *path, const char *text, size_t room)
{
    const hid_t type = data_text_type(strlen(text) + 1 + room);
    data_put(file, path, type, SCALAR, room > 0 ? NULL : text);
    H5Tclose(type);
    if (room > 0)
        data_replace_text(file, path, text);
}

bool data_replace_text(StoreFile *file, const char *path, const char *text)
{
    const hid_t dataset = data_open(file, path, SCALAR, 0), type = H5Dget_type(dataset);
    const size_t size = file->failed ? 0 : H5Tget_size(type);
    const bool fits = strlen(text) < size && H5Tis_variable_str(type) == 0;
    if (fits) {
        char *padded = memory_new(size, 1);
        memcpy(padded, text, strlen(text) + 1);
        data_replace(file, path, type, padded);
        free(padded);
    }
    H5Tclose(type);
    H5Dclose(dataset);
    return fits;
}

char *data_get_text(StoreFile *file, const char *path)
{
    const hid_t dataset = data_open(file, path, SCALAR, 0);
    char *text = read_text(file, dataset, H5Dget_type(dataset), path);
    H5Dclose(dataset);
    return text;
}

static hid_t select_box(hid_t dataset, const hsize_t *start, Shape box)
{
    const hid_t space = H5Dget_space(dataset);
    if (shape_count(box) == 0)
        H5Sselect_none(space);
    else
        H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, box.size, NULL);
    return space;
}

bool slab_write(hid_t dataset, hid_t type, hid_t transfer, const hsize_t *start, Shape box,
                const void *values)
{
    const hid_t in_file = select_box(dataset, start, box), in_memory = space_of(box);
    const bool ok = H5Dwrite(dataset, type, in_memory, in_file, transfer, values) >= 0;
    H5Sclose(in_file);
    H5Sclose(in_memory);
    return ok;
}

bool slab_read(hid_t dataset, hid_t type, const hsize_t *start, Shape box, void *values)
{
    const hid_t in_file = select_box(dataset, start, box), in_memory = space_of(box);
    const bool ok = H5Dread(dataset, type, in_memory, in_file, H5P_DEFAULT, values) >= 0;
    H5Sclose(in_file);
    H5Sclose(in_memory);
    return ok;
}
