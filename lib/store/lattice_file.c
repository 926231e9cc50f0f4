#include "store/lattice_file.h"

#include "fluid/precision.h"

#include <limits.h>
#include <string.h>

Shape cell_data_shape(const CellData *data, Box box, hsize_t start[MOST_AXES])
{
    const int x_axis = data->per_cell == PER_CELL_POPULATIONS ? 3 : 2;
    Shape shape = {data->per_cell == PER_CELL_NUMBER ? 3 : 4, {0, 0, LATTICE_DIRECTIONS, 3}};
    memset(start, 0, MOST_AXES * sizeof *start);
    for (int axis = 0; axis < 3; axis++) {
        const int place = axis == 0 ? x_axis : 2 - axis;
        start[place] = (hsize_t)box.origin[axis];
        shape.size[place] = (hsize_t)box.size[axis];
    }
    return shape;
}

Box box_plane(Box box, int k)
{
    box.origin[2] += k;
    box.size[2] = k < box.size[2];
    return box;
}

static void open_together(LatticeFile *lattice)
{
    char path[PATH_MAX] = "";
    if (lattice->file)
        snprintf(path, sizeof path, "%s", lattice->file->output.temporary);
    comm_broadcast(lattice->comm, path, sizeof path);
    store_start();
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_mpio(access, lattice->comm->mpi, MPI_INFO_NULL);
    lattice->id = H5Fopen(path, H5F_ACC_RDWR, access);
    H5Pclose(access);
    lattice->transfer = H5Pcreate(H5P_DATASET_XFER);
    H5Pset_dxpl_mpio(lattice->transfer, H5FD_MPIO_COLLECTIVE);
    lattice->ok = lattice->id >= 0;
}

bool lattice_file_begin(LatticeFile *lattice, const Communicator *comm, StoreFile *file, Box own,
                        Error *error)
{
    if (file && comm->size > 1)
        store_seal(file);
    else if (file)
        store_flush(file);
    /* With its space claimed here, a full disk does not strike inside a collective call. */
    const bool ready = comm->rank > 0 ||
                       (file && store_check(file, error) && output_reserve(&file->output, error));
    if (!comm_agree(comm, ready, error))
        return false;
    double rounds = own.size[2];
    comm_max(comm, &rounds, 1);
    *lattice = (LatticeFile){comm,        file,        file ? file->id : H5I_INVALID_HID,
                             H5P_DEFAULT, (int)rounds, true};
    if (comm->size > 1)
        open_together(lattice);
    return true;
}

static void write_slab(LatticeFile *lattice, const char *path, hid_t type, const hsize_t *start,
                       Shape shape, const void *values)
{
    const hid_t dataset = H5Dopen2(lattice->id, path, H5P_DEFAULT);
    lattice->ok &= slab_write(dataset, type, lattice->transfer, start, shape, values);
    H5Dclose(dataset);
}

void lattice_file_write(LatticeFile *lattice, const CellData *data, Box plane, const void *values)
{
    hsize_t start[MOST_AXES];
    const Shape shape = cell_data_shape(data, plane, start);
    write_slab(lattice, data->path, data->type, start, shape, values);
}

void lattice_file_write_checksum(LatticeFile *lattice, const char *path, uint64_t checksum)
{
    write_slab(lattice, path, H5T_NATIVE_UINT64, (const hsize_t[]){0},
               (Shape){1, {lattice->comm->rank == 0}}, &checksum);
}

bool lattice_file_end(LatticeFile *lattice, Error *error)
{
    if (lattice->comm->size > 1) {
        lattice->ok &= H5Fflush(lattice->id, H5F_SCOPE_LOCAL) >= 0;
        lattice->ok &= H5Fclose(lattice->id) >= 0;
        H5Pclose(lattice->transfer);
    }
    double failed = !lattice->ok;
    comm_max(lattice->comm, &failed, 1);
    StoreFile *file = lattice->file;
    if (file) {
        store_seal(file);
        if (failed > 0)
            store_fail(file, "the ranks could not write it: is it on a disk that all share?");
    }
    return comm_agree(lattice->comm, !file || store_check(file, error), error);
}
