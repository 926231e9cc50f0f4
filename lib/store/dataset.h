/* Attributes and datasets of a StoreFile. After a fault, getters give NaN, "" or nothing. */
#ifndef SHEARBED_STORE_DATASET_H
#define SHEARBED_STORE_DATASET_H

#include "store/handle.h"

enum { MOST_AXES = 4 };

typedef struct {
    int axes;
    hsize_t size[MOST_AXES];
} Shape;

#define SCALAR ((Shape){0, {0}})

size_t shape_count(Shape shape);

/* Creation properties of a class that record no time. The caller closes them. */
hid_t data_untimed(hid_t property_class);

/* The same for an object whose header HDF5 guards with a checksum, and so its attributes and links.
 * Not for one that changes in a growing file, where a header that is half new would be lost. */
hid_t data_checked_header(hid_t property_class);

/* Makes a dataset lie in chunks of this shape, each with HDF5's checksum. */
void data_use_checked_chunks(hid_t creation, Shape chunk);

/* Strings of this many bytes. The caller closes the type. */
hid_t data_text_type(size_t size);

void attribute_put(StoreFile *file, const char *object, const char *name, hid_t type, Shape shape,
                   const void *values);
void attribute_put_number(StoreFile *file, const char *object, const char *name, double value);
void attribute_put_integer(StoreFile *file, const char *object, const char *name, int64_t value);
void attribute_put_text(StoreFile *file, const char *object, const char *name, const char *text);
double attribute_get_number(StoreFile *file, const char *object, const char *name);
char *attribute_get_text(StoreFile *file, const char *object, const char *name);

void data_put_group(StoreFile *file, const char *path);
bool data_exists(const StoreFile *file, const char *path);

/* The values get one of HDF5's checksums, which it keeps right when another program edits them.
 * With `values` NULL there is none: the space is only set aside, to be written in place. */
void data_put(StoreFile *file, const char *path, hid_t type, Shape shape, const void *values);
void data_describe(StoreFile *file, const char *path, const char *units, const char *description);

/* Overwrites a dataset. If it was only set aside, that changes no metadata. */
void data_replace(StoreFile *file, const char *path, hid_t type, const void *values);

/* The size of an axis; 0 after a fault. */
size_t data_length(StoreFile *file, const char *path, int axis);

/* Both fail unless the dataset has this shape. The caller frees what data_load() returns, which is
 * NULL after a fault. */
void data_get(StoreFile *file, const char *path, hid_t type, Shape shape, void *values);
void *data_load(StoreFile *file, const char *path, hid_t type, Shape shape);

/* A text with `room` to grow has no checksum, and can be replaced. */
void data_put_text(StoreFile *file, const char *path, const char *text, size_t room);
bool data_replace_text(StoreFile *file, const char *path, const char *text);
char *data_get_text(StoreFile *file, const char *path);

/* A dataset, open for slabs, whose axes from `first_fixed` on have this shape. */
hid_t data_open(StoreFile *file, const char *path, Shape shape, int first_fixed);

/* Of a dataset in chunks with checksums; zero for any other. */
typedef struct {
    hsize_t rows, bytes;
} Chunking;

Chunking data_chunking(hid_t dataset);

/* Checks the index of chunks, which has no checksum. HDF5 would read a chunk that it lacks as
 * zeros, and one that it has too short from beyond its buffer. */
bool data_has_rows(hid_t dataset, Chunking chunking, hsize_t first, hsize_t end);

/* Moves a box of a dataset, which may be empty, to or from contiguous memory. */
bool slab_write(hid_t dataset, hid_t type, hid_t transfer, const hsize_t *start, Shape box,
                const void *values);
bool slab_read(hid_t dataset, hid_t type, const hsize_t *start, Shape box, void *values);

#endif
