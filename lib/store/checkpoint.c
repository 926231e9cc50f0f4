#include "store/checkpoint.h"

#include "store/checksum.h"
#include "store/lattice_reader.h"
#include "store/state_file.h"
#include "store/trajectory_writer.h"

#include <unistd.h>

#define POPULATIONS_CHECKSUM "state/populations_checksum"

static CellData populations(const SimulationSetup *setup)
{
    return (CellData){"state/populations",
                      setup->precision == PRECISION_SINGLE ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE,
                      PER_CELL_POPULATIONS};
}

static void *new_plane(const SimulationSetup *setup, Box box)
{
    const Box plane = box_plane(box, 0);
    return memory_new(box_cells(&plane) * LATTICE_DIRECTIONS, precision_bytes(setup->precision));
}

static uint64_t plane_checksum(const SimulationSetup *setup, Box plane, const char *values)
{
    const size_t size = precision_bytes(setup->precision), nx = (size_t)plane.size[0];
    const uint64_t first_line =
        ((uint64_t)plane.origin[2] * (uint64_t)setup->model.ly + (uint64_t)plane.origin[1]) *
        LATTICE_DIRECTIONS;
    uint64_t sum = 0;
    for (size_t line = 0; line < (size_t)plane.size[1] * LATTICE_DIRECTIONS; line++)
        sum += checksum_values(values + line * nx * size, nx, size,
                               (first_line + line) * (uint64_t)setup->model.lx +
                                   (uint64_t)plane.origin[0]);
    return sum;
}

/* In halves, since MPI does not promise that a signed sum wraps. */
static uint64_t sum_over_ranks(const Communicator *comm, uint64_t sum)
{
    int64_t halves[2] = {(int64_t)(sum & UINT32_MAX), (int64_t)(sum >> 32)};
    comm_sum(comm, halves, 2);
    return (uint64_t)halves[0] + ((uint64_t)halves[1] << 32);
}

double checkpoint_bytes(const SimulationSetup *setup, size_t grain_count)
{
    const Box box = simulation_whole_box(setup);
    return (double)(box_cells(&box) * LATTICE_DIRECTIONS * precision_bytes(setup->precision) +
                    grain_count * (sizeof(Grain) + 3 * sizeof(PairHistory))) +
           trajectory_sample_bytes(grain_count, 0) + trajectory_fixed_bytes(grain_count);
}

static StoreFile *create(const char *path, const Provenance *provenance,
                         const RunParameters *parameters, const SimulationState *state,
                         Error *error)
{
    StoreFile *file = store_create(path, KIND_CHECKPOINT, provenance, error);
    if (!file)
        return NULL;
    const SimulationSetup *setup = &parameters->setup;
    const Packing packing = {setup->model.lx, setup->model.ly, state->grains, state->grain_count};
    trajectory_write_single(file, &packing, parameters, state->step);
    state_write(file, parameters, state);
    data_put(file, POPULATIONS_CHECKSUM, H5T_NATIVE_UINT64, (Shape){1, {1}}, NULL);
    const CellData data = populations(setup);
    hsize_t start[MOST_AXES];
    data_put(file, data.path, data.type, cell_data_shape(&data, simulation_whole_box(setup), start),
             NULL);
    data_describe(file, data.path, "mass cell-3",
                  "f - w after collision, by z, y, direction and x");
    return file;
}

static bool write_populations(const Communicator *comm, StoreFile *file,
                              const SimulationSetup *setup, const Simulation *simulation,
                              Error *error)
{
    const Box box = simulation_box(simulation);
    LatticeFile lattice;
    if (!lattice_file_begin(&lattice, comm, file, box, error))
        return false;
    const CellData data = populations(setup);
    void *values = new_plane(setup, box);
    uint64_t sum = 0;
    for (int k = 0; k < lattice.rounds; k++) {
        const Box plane = box_plane(box, k);
        if (plane.size[2] > 0) {
            simulation_get_populations(simulation, plane.origin[2], values);
            sum += plane_checksum(setup, plane, values);
        }
        lattice_file_write(&lattice, &data, plane, values);
    }
    free(values);
    lattice_file_write_checksum(&lattice, POPULATIONS_CHECKSUM, sum_over_ranks(comm, sum));
    return lattice_file_end(&lattice, error);
}

/* With a second link, the name never stands empty; a file system without links gets a rename. */
static void keep_as_previous(StoreFile *file, const char *path)
{
    char *previous = checkpoint_previous(path);
    store_sync(file);
    if (!file->failed && access(path, F_OK) == 0) {
        unlink(previous);
        if (link(file->output.path, previous) != 0)
            rename(file->output.path, previous);
    }
    free(previous);
}

bool checkpoint_write(const Communicator *comm, Simulation *simulation,
                      const RunParameters *parameters, const char *path,
                      const Provenance *provenance, const RunMark *mark, bool keep_previous,
                      Error *error)
{
    SimulationState state;
    simulation_save_state(simulation, &state);
    StoreFile *file = comm->rank == 0 ? create(path, provenance, parameters, &state, error) : NULL;
    simulation_state_free(&state);
    if (file)
        run_mark_write(file, mark);
    if (!write_populations(comm, file, &parameters->setup, simulation, error)) {
        store_close(file);
        return false;
    }
    if (file && keep_previous)
        keep_as_previous(file, path);
    return comm_agree(comm, !file || store_finish(file, error), error);
}

bool checkpoint_read_state(StoreFile *file, RunParameters *parameters, SimulationState *state,
                           Error *error)
{
    *parameters = parameters_read(file);
    *state = state_read(file, parameters);
    return store_check(file, error);
}

bool checkpoint_matches(const char *name, const RunParameters *stored, const RunParameters *wanted,
                        Error *error)
{
    Error difference;
    if (parameters_match(stored, wanted, &difference))
        return true;
    return FAIL(error,
                "%s: %s; to go on from it under other options, give it as the input with "
                "--branch and a new -o",
                name, difference.message);
}

typedef struct {
    const SimulationSetup *setup; /* the file's */
    Simulation *simulation;       /* NULL if the sum alone is wanted */
    uint64_t sum;
} Reading;

static void take_plane(Box plane, const void *values, void *context)
{
    Reading *reading = context;
    reading->sum += plane_checksum(reading->setup, plane, values);
    if (reading->simulation)
        simulation_put_populations(reading->simulation, plane.origin[2], values,
                                   reading->setup->precision);
}

static bool read_populations(const Communicator *comm, StoreFile *file, Box own, Reading reading,
                             Error *error)
{
    const CellData data = populations(reading.setup);
    lattice_read(comm, file, &data, simulation_whole_box(reading.setup), own, take_plane, &reading);
    if (!comm_agree(comm, store_check(file, error), error))
        return false;
    state_verify(file, POPULATIONS_CHECKSUM, sum_over_ranks(comm, reading.sum));
    return comm_agree(comm, store_check(file, error), error);
}

bool checkpoint_read_populations(const Communicator *comm, StoreFile *file,
                                 const SimulationSetup *setup, Simulation *simulation, Error *error)
{
    if (!comm_agree(comm, file != NULL, error) || !file ||
        !read_populations(comm, file, simulation_box(simulation), (Reading){setup, simulation, 0},
                          error))
        return false;
    simulation_populations_restored(simulation);
    return true;
}

bool checkpoint_verify(StoreFile *file, Error *error)
{
    RunParameters parameters;
    SimulationState state;
    RunMark mark = run_mark_read(file);
    run_mark_free(&mark);
    const bool ok = checkpoint_read_state(file, &parameters, &state, error);
    simulation_state_free(&state);
    const Communicator alone = comm_alone();
    return ok && read_populations(&alone, file, simulation_whole_box(&parameters.setup),
                                  (Reading){&parameters.setup, NULL, 0}, error);
}
