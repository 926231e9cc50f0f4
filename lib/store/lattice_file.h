/* A file with datasets over all cells, which all ranks write together through parallel HDF5.
 * Rank 0 first creates it with everything else in it. */
#ifndef SHEARBED_STORE_LATTICE_FILE_H
#define SHEARBED_STORE_LATTICE_FILE_H

#include "domain/box.h"
#include "domain/communicator.h"
#include "store/dataset.h"
#include "store/file.h"

typedef enum {
    PER_CELL_NUMBER,      /* [z][y][x] */
    PER_CELL_VECTOR,      /* [z][y][x][3] */
    PER_CELL_POPULATIONS, /* [z][y][19][x] */
} PerCell;

typedef struct {
    const char *path;
    hid_t type;
    PerCell per_cell;
} CellData;

/* Where a box of cells lies in such a dataset. */
Shape cell_data_shape(const CellData *data, Box box, hsize_t start[MOST_AXES]);

/* Plane `k` of a box, counted from its bottom; empty if the box is not that high. */
Box box_plane(Box box, int k);

typedef struct {
    const Communicator *comm;
    StoreFile *file; /* on rank 0 */
    hid_t id, transfer;
    int home;   /* the working folder, which several ranks leave until the end; or -1 */
    int rounds; /* the most planes that a rank has */
    bool ok;
} LatticeFile;

/* All are collective. `file` is NULL on the other ranks, and on rank 0 after the failure that is in
 * `error`. */
bool lattice_file_begin(LatticeFile *lattice, const Communicator *comm, StoreFile *file, Box own,
                        Error *error);
void lattice_file_write(LatticeFile *lattice, const CellData *data, Box plane, const void *values);

/* Rank 0's number, into a dataset of one. */
void lattice_file_write_checksum(LatticeFile *lattice, const char *path, uint64_t checksum);

/* The file is then whole, but has not taken its name: rank 0 is to finish or close it. */
bool lattice_file_end(LatticeFile *lattice, Error *error);

/* Writes a small file where `path` is to be, reads it back and removes it, to find out now what
 * would otherwise end the job at its first checkpoint. The path counts on rank 0. */
bool lattice_file_rehearse(const Communicator *comm, const char *path, Error *error);

#endif
