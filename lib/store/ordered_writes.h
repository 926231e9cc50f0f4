/* An HDF5 file driver under which a growing file is valid at every instant.
 *
 * HDF5 updates its indices in place and in no particular order, so a kill or a full disk in the
 * middle of a flush can cost old data. This driver writes new space at once, but holds changes to
 * committed metadata until ordered_writes_commit(), which makes them in an order that is safe to
 * break off. It also keeps I/O errors from HDF5, which cannot close a file after one, and takes no
 * locks. */
#ifndef SHEARBED_STORE_ORDERED_WRITES_H
#define SHEARBED_STORE_ORDERED_WRITES_H

#include "base/memory.h"

#include <hdf5.h>

typedef struct {
    haddr_t address;
    size_t size;
    int turn; /* lower goes first */
    char *bytes;
} HeldWrite;

typedef struct {
    int descriptor; /* the caller's */
    bool writable;
    haddr_t committed; /* the end of the file at the last commit */
    haddr_t allocated;
    LIST(HeldWrite) held;
    int failure; /* errno of the first write that failed; nothing is written after it */
} OrderedWrites;

/* File access properties that ask for the earliest format of each object, as HDF5 2.0 no longer
 * does by itself. The order of writes is right for that superblock and that index of chunks. */
hid_t earliest_format_access(void);

/* File access properties for H5Fopen() or H5Fcreate(), which then ignore the file's name. */
hid_t ordered_writes_access(OrderedWrites *writes);

/* Call it after H5Fflush() or H5Fclose(). False if any write has failed. */
bool ordered_writes_commit(OrderedWrites *writes);

void ordered_writes_free(OrderedWrites *writes);

#endif
