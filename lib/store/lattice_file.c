#include "store/lattice_file.h"

#include "fluid/precision.h"

#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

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

#define NOT_SHARED "the ranks could not write it together: is it on a disk that all share?"

static void return_home(LatticeFile *lattice)
{
    if (lattice->home < 0)
        return;
    lattice->ok &= fchdir(lattice->home) == 0;
    close(lattice->home);
}

/* MPI-IO is given the file's bare name, since it misreads a path with a colon and overruns a buffer
 * with a long one. Leaves the name in `path`. */
static bool enter_folder(LatticeFile *lattice, char *path)
{
    const char *name = path_name(path);
    char *folder = memory_text("%.*s.", (int)(name - path), path);
    memmove(path, name, strlen(name) + 1);
    lattice->home = open(".", O_PATH | O_CLOEXEC);
    const bool entered = lattice->home >= 0 && chdir(folder) == 0;
    free(folder);
    return entered && access(path, W_OK) == 0;
}

/* Collective: true if all is well on all ranks. */
static bool all_agree(const LatticeFile *lattice, Error *error)
{
    StoreFile *file = lattice->file;
    double failed = !lattice->ok;
    comm_max(lattice->comm, &failed, 1);
    if (file && failed > 0)
        store_fail(file, NOT_SHARED);
    return comm_agree(lattice->comm, !file || store_check(file, error), error);
}

static bool open_together(LatticeFile *lattice, Error *error)
{
    char path[PATH_MAX] = "";
    if (lattice->file)
        snprintf(path, sizeof path, "%s", lattice->file->output.temporary);
    comm_broadcast(lattice->comm, path, sizeof path);
    /* A rank that cannot see the file would leave the others waiting inside MPI. */
    lattice->ok = enter_folder(lattice, path);
    if (!all_agree(lattice, error)) {
        return_home(lattice);
        return false;
    }
    store_start();
    const hid_t access = earliest_format_access();
    H5Pset_fapl_mpio(access, lattice->comm->mpi, MPI_INFO_NULL);
    lattice->id = H5Fopen(path, H5F_ACC_RDWR, access);
    H5Pclose(access);
    lattice->transfer = H5Pcreate(H5P_DATASET_XFER);
    H5Pset_dxpl_mpio(lattice->transfer, H5FD_MPIO_COLLECTIVE);
    lattice->ok = lattice->id >= 0;
    return true;
}

bool lattice_file_begin(LatticeFile *lattice, const Communicator *comm, StoreFile *file, Box own,
                        Error *error)
{
    if (file && comm->size > 1) {
        store_seal(file);
        store_sync(file);
    } else if (file) {
        store_flush(file);
    }
    /* With its space claimed here, a full disk does not strike inside a collective call. */
    const bool ready = comm->rank > 0 ||
                       (file && store_check(file, error) && output_reserve(&file->output, error));
    if (!comm_agree(comm, ready, error))
        return false;
    double rounds = own.size[2];
    comm_max(comm, &rounds, 1);
    *lattice = (LatticeFile){.comm = comm,
                             .file = file,
                             .id = file ? file->id : H5I_INVALID_HID,
                             .transfer = H5P_DEFAULT,
                             .home = -1,
                             .rounds = (int)rounds,
                             .ok = true};
    return comm->size == 1 || open_together(lattice, error);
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
    return_home(lattice);
    if (lattice->file)
        store_seal(lattice->file);
    return all_agree(lattice, error);
}

/* Rank 0. Through a new descriptor, for which NFS does not answer from its cache. */
static bool holds_rank_numbers(StoreFile *file, const CellData *data, Shape shape, Error *error)
{
    StoreFile *written = store_open(file->output.temporary, file->kind, error);
    int32_t *numbers = written ? data_load(written, data->path, data->type, shape) : NULL;
    bool ok = numbers != NULL;
    for (size_t i = 0; ok && i < shape_count(shape); i++)
        ok = numbers[i] == (int32_t)i + 1;
    free(numbers);
    store_close(written);
    return ok || FAIL(error, "%s: " NOT_SHARED, file->name);
}

bool lattice_file_rehearse(const Communicator *comm, const char *path, Error *error)
{
    const CellData data = {"ranks", H5T_NATIVE_INT32, PER_CELL_NUMBER};
    const Box own = {{comm->rank, 0, 0}, {1, 1, 1}};
    const Shape shape = {3, {1, 1, (hsize_t)comm->size}};
    char none[] = "";
    StoreFile *file =
        comm->rank == 0 ? store_create(path, KIND_FIELD, &(Provenance){none, none}, error) : NULL;
    if (file)
        data_put(file, data.path, data.type, shape, NULL);
    LatticeFile lattice;
    bool ok = lattice_file_begin(&lattice, comm, file, own, error);
    if (ok) {
        lattice_file_write(&lattice, &data, own, &(int32_t){comm->rank + 1});
        ok = lattice_file_end(&lattice, error) &&
             comm_agree(comm, !file || holds_rank_numbers(file, &data, shape, error), error);
    }
    store_close(file);
    return ok;
}
