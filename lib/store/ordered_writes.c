#include "store/ordered_writes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A kill can cut a write only between pages, so each node of a chunk index gets a page. */
enum { PAGE_BYTES = 4096, SMALLEST_INDEX_NODE = 2048 };

/* The superblock goes first, so that all new space is inside the file. Index nodes follow from the
 * root down: when a node splits, its parent then points to the new half before the old half loses
 * those entries. Last come the headers that make datasets longer. */
enum { TURN_SUPERBLOCK = 0, TURN_LEAF = 256, TURN_HEADER = 257 };

/* HDF5 file format specification, III.A.1 */
enum { NODE_TYPE_BYTE = 4, NODE_LEVEL_BYTE = 5, NODE_OF_CHUNKS = 1 };

typedef struct {
    H5FD_t public;
    OrderedWrites *writes;
    haddr_t end;
} Handle;

void pieces_free(Pieces *pieces)
{
    for (size_t i = 0; i < pieces->count; i++)
        free(pieces->items[i].bytes);
    free(pieces->items);
    *pieces = (Pieces){0};
}

bool is_index_node(const char *bytes, size_t size)
{
    return size > NODE_LEVEL_BYTE && memcmp(bytes, "TREE", NODE_TYPE_BYTE) == 0 &&
           bytes[NODE_TYPE_BYTE] == NODE_OF_CHUNKS;
}

static OrderedWrites *writes_of(const H5FD_t *file)
{
    return ((const Handle *)file)->writes;
}

static haddr_t file_size(const OrderedWrites *writes)
{
    struct stat status;
    return fstat(writes->descriptor, &status) == 0 ? (haddr_t)status.st_size : 0;
}

static void put(OrderedWrites *writes, haddr_t address, size_t size, const char *bytes)
{
    for (size_t done = 0; done < size && !writes->failure;) {
        const ssize_t n =
            pwrite(writes->descriptor, bytes + done, size - done, (off_t)(address + done));
        if (n < 0 && errno != EINTR)
            writes->failure = errno;
        done += n > 0 ? (size_t)n : 0;
    }
}

static H5FD_t *driver_open(const char *name, unsigned flags, hid_t access, haddr_t limit)
{
    (void)name, (void)flags, (void)limit;
    Handle *handle = memory_new(1, sizeof *handle);
    handle->writes = *(OrderedWrites *const *)H5Pget_driver_info(access);
    return &handle->public;
}

static herr_t driver_close(H5FD_t *file)
{
    free(file);
    return 0;
}

static herr_t driver_query(const H5FD_t *file, unsigned long *features)
{
    (void)file;
    *features = 0; /* no merging of writes: each is one piece of metadata, or data alone */
    return 0;
}

static haddr_t driver_get_eof(const H5FD_t *file, H5FD_mem_t type)
{
    (void)type;
    return writes_of(file)->may_be_short ? INT64_MAX : file_size(writes_of(file));
}

/* A reader's file may have grown since its superblock was read. */
static haddr_t driver_get_eoa(const H5FD_t *file, H5FD_mem_t type)
{
    const haddr_t end = ((const Handle *)file)->end;
    const haddr_t size = writes_of(file)->writable ? 0 : driver_get_eof(file, type);
    return size > end ? size : end;
}

/* After a crash the superblock may be older than the index, so a writer uses no space twice. */
static herr_t driver_set_eoa(H5FD_t *file, H5FD_mem_t type, haddr_t end)
{
    (void)type;
    OrderedWrites *writes = writes_of(file);
    if (writes->writable && end < writes->committed)
        end = writes->committed;
    ((Handle *)file)->end = writes->allocated = end;
    return 0;
}

static herr_t driver_read(H5FD_t *file, H5FD_mem_t type, hid_t transfer, haddr_t address,
                          size_t size, void *buffer)
{
    (void)transfer;
    const OrderedWrites *writes = writes_of(file);
    char *bytes = buffer;
    size_t done = 0;
    for (ssize_t n = 1; done < size && n != 0; done += n > 0 ? (size_t)n : 0) {
        n = pread(writes->descriptor, bytes + done, size - done, (off_t)(address + done));
        if (n < 0 && errno != EINTR)
            return -1;
    }
    memset(bytes + done, 0, size - done);
    for (size_t i = 0; i < writes->held.count; i++) {
        const Piece *held = &writes->held.items[i];
        const haddr_t from = held->address > address ? held->address : address;
        const haddr_t held_end = held->address + held->size;
        const haddr_t to = held_end < address + size ? held_end : address + size;
        if (from < to)
            memcpy(bytes + (from - address), held->bytes + (from - held->address), to - from);
    }
    if (writes->nodes_read && type == H5FD_MEM_BTREE && is_index_node(bytes, size))
        *LIST_APPEND(*writes->nodes_read) = (Piece){address, size, 0, memory_copy(bytes, size, 1)};
    return 0;
}

static herr_t driver_write(H5FD_t *file, H5FD_mem_t type, hid_t transfer, haddr_t address,
                           size_t size, const void *buffer)
{
    (void)transfer;
    OrderedWrites *writes = writes_of(file);
    const unsigned char *bytes = buffer;
    if (type == H5FD_MEM_DRAW || (address >= writes->committed && !writes->failure)) {
        writes->reshaped |= type == H5FD_MEM_BTREE && is_index_node(buffer, size);
        put(writes, address, size, buffer);
        return 0;
    }
    const int turn = type == H5FD_MEM_SUPER   ? TURN_SUPERBLOCK
                     : type == H5FD_MEM_BTREE ? TURN_LEAF - bytes[NODE_LEVEL_BYTE]
                                              : TURN_HEADER;
    /* Only the last version counts: an earlier one may have had another level. */
    for (size_t i = 0; i < writes->held.count; i++)
        if (writes->held.items[i].address == address && writes->held.items[i].size == size)
            writes->held.items[i].size = 0;
    *LIST_APPEND(writes->held) = (Piece){address, size, turn, memory_copy(buffer, size, 1)};
    return 0;
}

hid_t earliest_format_access(void)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_libver_bounds(access, H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST);
    return access;
}

hid_t ordered_writes_access(OrderedWrites *writes)
{
    static const H5FD_class_t DRIVER = {
#ifdef H5FD_CLASS_VERSION
        .version = H5FD_CLASS_VERSION,
        .value = 509, /* from the range kept for drivers that are not registered */
#endif
        .name = "shearbed",
        .maxaddr = INT64_MAX,
        .fc_degree = H5F_CLOSE_STRONG,
        .fapl_size = sizeof(OrderedWrites *),
        .open = driver_open,
        .close = driver_close,
        .query = driver_query,
        .get_eoa = driver_get_eoa,
        .set_eoa = driver_set_eoa,
        .get_eof = driver_get_eof,
        .read = driver_read,
        .write = driver_write,
        .fl_map = H5FD_FLMAP_DICHOTOMY};
    static hid_t driver = H5I_INVALID_HID;
    if (driver < 0)
        driver = H5FDregister(&DRIVER);
    const hid_t access = earliest_format_access();
    H5Pset_driver(access, driver, &writes);
    H5Pset_alignment(access, SMALLEST_INDEX_NODE, PAGE_BYTES);
    H5Pset_cache(access, 0, 0, 0, 0);
    return access;
}

/* From the leaves up, which undoes a split in the order that is safe to break off. */
bool ordered_writes_restore(OrderedWrites *writes, const Pieces *nodes)
{
    for (const Piece *node = nodes->items; node < nodes->items + nodes->count; node++) {
        if (node->address > writes->committed || node->size > writes->committed - node->address)
            return false;
        const int turn = TURN_SUPERBLOCK + 1 + (unsigned char)node->bytes[NODE_LEVEL_BYTE];
        *LIST_APPEND(writes->held) =
            (Piece){node->address, node->size, turn, memory_copy(node->bytes, node->size, 1)};
    }
    writes->reshaped = true;
    return true;
}

bool ordered_writes_commit(OrderedWrites *writes)
{
    if (!writes->failure && file_size(writes) < writes->allocated &&
        ftruncate(writes->descriptor, (off_t)writes->allocated) != 0)
        writes->failure = errno;
    /* Against a loss of power: new nodes are on the disk before a parent points to them. */
    if (writes->reshaped && writes->held.count > 0 && !writes->failure &&
        fdatasync(writes->descriptor) != 0)
        writes->failure = errno;

    for (int turn = TURN_SUPERBLOCK; turn <= TURN_HEADER; turn++)
        for (size_t i = 0; i < writes->held.count; i++) {
            const Piece *held = &writes->held.items[i];
            if (held->turn == turn)
                put(writes, held->address, held->size, held->bytes);
        }
    if (writes->failure)
        return false;
    pieces_free(&writes->held);
    writes->committed = writes->allocated;
    writes->reshaped = false;
    return true;
}
