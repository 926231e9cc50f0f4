#include "store/field_file.h"

#include "store/contacts_file.h"
#include "store/lattice_file.h"
#include "store/trajectory_writer.h"

enum { VELOCITY, PRESSURE, GRAIN, QUANTITIES };

static CellData quantity(int which)
{
    const CellData all[QUANTITIES] = {{"fields/velocity", H5T_NATIVE_FLOAT, PER_CELL_VECTOR},
                                      {"fields/pressure", H5T_NATIVE_FLOAT, PER_CELL_NUMBER},
                                      {"fields/grain", H5T_NATIVE_INT32, PER_CELL_NUMBER}};
    return all[which];
}

double field_file_bytes(const SimulationSetup *setup, size_t grain_count)
{
    /* Measured: the parameters and HDF5's own part; and a grain's constants and contacts. */
    enum { BYTES_PER_FILE = 20000, BYTES_PER_GRAIN = 100, BYTES_PER_CELL = 5 * sizeof(float) };
    const Box box = simulation_whole_box(setup);
    return (double)(BYTES_PER_FILE + BYTES_PER_GRAIN * grain_count +
                    BYTES_PER_CELL * box_cells(&box)) +
           trajectory_sample_bytes(grain_count, 0);
}

static StoreFile *create(const char *path, const Provenance *provenance,
                         const RunParameters *parameters, const SimulationState *state,
                         Error *error)
{
    static const char *const LABELS[QUANTITIES][2] = {
        {"cell step-1", "velocity of the fluid, or of the grain that covers the cell"},
        {"mass cell-1 step-2", "pressure without its hydrostatic part; 0 inside grains"},
        {"1", "id of the grain that covers the cell, or -1"}};
    StoreFile *file = store_create(path, KIND_FIELD, provenance, error);
    if (!file)
        return NULL;
    const SimulationSetup *setup = &parameters->setup;
    const Packing packing = {setup->model.lx, setup->model.ly, state->grains, state->grain_count};
    trajectory_write_single(file, &packing, parameters, state->step);
    contacts_write(file, setup, state);
    data_put_group(file, "fields");
    for (int which = 0; which < QUANTITIES; which++) {
        const CellData data = quantity(which);
        hsize_t start[MOST_AXES];
        data_put(file, data.path, data.type,
                 cell_data_shape(&data, simulation_whole_box(setup), start), NULL);
        data_describe(file, data.path, LABELS[which][0], LABELS[which][1]);
    }
    return file;
}

static bool write_planes(const Communicator *comm, StoreFile *file, const Simulation *simulation,
                         Error *error)
{
    const Box box = simulation_box(simulation), first = box_plane(box, 0);
    LatticeFile lattice;
    if (!lattice_file_begin(&lattice, comm, file, box, error))
        return false;
    void *values[QUANTITIES];
    for (int which = 0; which < QUANTITIES; which++)
        values[which] = memory_new(box_cells(&first), (which == VELOCITY ? 3 : 1) * sizeof(float));
    for (int k = 0; k < lattice.rounds; k++) {
        const Box plane = box_plane(box, k);
        if (plane.size[2] > 0)
            simulation_get_fields(simulation, plane.origin[2], values[VELOCITY], values[PRESSURE],
                                  values[GRAIN]);
        for (int which = 0; which < QUANTITIES; which++) {
            const CellData data = quantity(which);
            lattice_file_write(&lattice, &data, plane, values[which]);
        }
    }
    for (int which = 0; which < QUANTITIES; which++)
        free(values[which]);
    return lattice_file_end(&lattice, error);
}

bool field_file_write(const Communicator *comm, Simulation *simulation,
                      const RunParameters *parameters, const char *path,
                      const Provenance *provenance, Error *error)
{
    SimulationState state;
    simulation_save_state(simulation, &state);
    StoreFile *file = comm->rank == 0 ? create(path, provenance, parameters, &state, error) : NULL;
    simulation_state_free(&state);
    if (write_planes(comm, file, simulation, error))
        return comm_agree(comm, !file || store_finish(file, error), error);
    store_close(file);
    return false;
}

float *field_read_slice(StoreFile *file, const SimulationSetup *setup, int y)
{
    const CellData data = quantity(VELOCITY);
    Box box = simulation_whole_box(setup);
    hsize_t start[MOST_AXES];
    const hid_t dataset = data_open(file, data.path, cell_data_shape(&data, box, start), 0);
    box.origin[1] = y;
    box.size[1] = 1;
    const Shape shape = cell_data_shape(&data, box, start);
    float *velocity = file->failed ? NULL : memory_new(shape_count(shape), sizeof *velocity);
    if (velocity && !slab_read(dataset, data.type, start, shape, velocity)) {
        store_fail(file, "'%s' is missing or damaged", data.path);
        free(velocity);
        velocity = NULL;
    }
    H5Dclose(dataset);
    return velocity;
}
