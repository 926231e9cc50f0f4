#include "store/records.h"

#include "store/checksum.h"

RecordLayout grain_layout(int format)
{
    RecordLayout layout = {.struct_size = sizeof(Grain)};
    RecordMember *next = layout.members;
    FOR_GRAIN_FIELDS (field)
        if (field->since <= format)
            *next++ = (RecordMember){
                field->name_in_checkpoint ? field->name_in_checkpoint : field->name, field->offset,
                grain_field_length(field), field->type == FIELD_WHOLE};
    return layout;
}

static size_t member_bytes(const RecordMember *member)
{
    return member->length * (member->whole ? sizeof(int32_t) : sizeof(double));
}

static size_t record_bytes(const RecordLayout *layout)
{
    size_t bytes = 0;
    for (const RecordMember *member = layout->members; member->name; member++)
        bytes += member_bytes(member);
    return bytes;
}

/* The caller closes it. */
static hid_t record_type(const RecordLayout *layout)
{
    const hid_t record = H5Tcreate(H5T_COMPOUND, record_bytes(layout));
    size_t place = 0;
    for (const RecordMember *member = layout->members; member->name; member++) {
        const hid_t base = member->whole ? H5T_NATIVE_INT32 : H5T_NATIVE_DOUBLE;
        const hsize_t length = member->length;
        const hid_t type = length == 1 ? H5Tcopy(base) : H5Tarray_create2(base, 1, &length);
        H5Tinsert(record, member->name, place, type);
        H5Tclose(type);
        place += member_bytes(member);
    }
    return record;
}

/* The caller frees the records. */
static char *pack(const RecordLayout *layout, const char *items, size_t count)
{
    char *records = memory_new(count, record_bytes(layout)), *next = records;
    for (size_t i = 0; i < count; i++)
        for (const RecordMember *member = layout->members; member->name; member++)
            next = mempcpy(next, items + i * layout->struct_size + member->offset,
                           member_bytes(member));
    return records;
}

static char *unpack(const RecordLayout *layout, const char *records, size_t count,
                    const void *blank)
{
    char *items = memory_new(count, layout->struct_size);
    for (size_t i = 0; i < count; i++) {
        char *item = memcpy(items + i * layout->struct_size, blank, layout->struct_size);
        for (const RecordMember *member = layout->members; member->name; member++) {
            memcpy(item + member->offset, records, member_bytes(member));
            records += member_bytes(member);
        }
    }
    return items;
}

uint64_t records_checksum(uint64_t sum, const RecordLayout *layout, const void *items, size_t count)
{
    char *records = pack(layout, items, count);
    sum = checksum_chain(sum, records, count * record_bytes(layout));
    free(records);
    return sum;
}

void records_put(StoreFile *file, const char *path, const RecordLayout *layout, const void *items,
                 size_t count)
{
    const hid_t type = record_type(layout);
    char *records = pack(layout, items, count);
    data_put(file, path, type, (Shape){1, {count}}, records);
    free(records);
    H5Tclose(type);
}

void *records_load(StoreFile *file, const char *path, const RecordLayout *layout, const void *blank,
                   size_t *count)
{
    const hid_t type = record_type(layout);
    const size_t length = data_length(file, path, 0);
    char *records = data_load(file, path, type, (Shape){1, {length}});
    *count = records ? length : 0;
    void *items = unpack(layout, records, *count, blank);
    free(records);
    H5Tclose(type);
    return items;
}
