/* Arrays of structs as files hold them: chosen members, one after the other. So neither the files
 * nor their checksums depend on how a struct lies in memory, or on what else it holds. */
#ifndef SHEARBED_STORE_RECORDS_H
#define SHEARBED_STORE_RECORDS_H

#include "grains/grain_fields.h"
#include "store/dataset.h"

/* So many values of int32_t, or else of double. */
typedef struct {
    const char *name;
    size_t offset, length;
    bool whole;
} RecordMember;

typedef struct {
    size_t struct_size;
    RecordMember members[GRAIN_FIELD_COUNT + 1]; /* up to one without a name */
} RecordLayout;

/* The fields that this format has. */
RecordLayout grain_layout(int format);

/* Continues a checksum, as checksum_chain() does. */
uint64_t records_checksum(uint64_t sum, const RecordLayout *layout, const void *items,
                          size_t count);

void records_put(StoreFile *file, const char *path, const RecordLayout *layout, const void *items,
                 size_t count);

/* The members that the layout lacks are those of `blank`. The caller frees the items. After a
 * fault there are none. */
void *records_load(StoreFile *file, const char *path, const RecordLayout *layout, const void *blank,
                   size_t *count);

#endif
