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

/* A run of bytes, and its place in the file. */
typedef struct {
    haddr_t address;
    size_t size;
    int turn; /* of a write that is held: lower goes first */
    char *bytes;
} Piece;

typedef LIST(Piece) Pieces;

void pieces_free(Pieces *pieces);

/* True for a node of an index of chunks. */
bool is_index_node(const char *bytes, size_t size);

typedef struct {
    int descriptor; /* the caller's */
    bool writable;
    bool may_be_short; /* than its superblock says, as after a crash */
    bool reshaped;     /* an index has gained or lost nodes since the last commit */
    haddr_t committed; /* the end of the file at the last commit */
    haddr_t allocated;
    Pieces held;
    Pieces *nodes_read; /* if set, it gets a copy of each node of an index that is read */
    int failure;        /* errno of the first write that failed; nothing is written after it */
} OrderedWrites;

/* File access properties that ask for the earliest format of each object, as HDF5 2.0 no longer
 * does by itself. The order of writes is right for that superblock and that index of chunks. */
hid_t earliest_format_access(void);

/* File access properties for H5Fopen() or H5Fcreate(), which then ignore the file's name. */
hid_t ordered_writes_access(OrderedWrites *writes);

/* Call it after H5Fflush() or H5Fclose(). False if any write has failed. */
bool ordered_writes_commit(OrderedWrites *writes);

/* Holds earlier versions of index nodes: HDF5 reads them from now on, and the next commit writes
 * them. False if one is outside the file. */
bool ordered_writes_restore(OrderedWrites *writes, const Pieces *nodes);

#endif
