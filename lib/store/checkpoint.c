#include "store/checkpoint.h"

#include "store/checksum.h"
#include "store/lattice_reader.h"

#include <stddef.h>
#include <unistd.h>

#define STATE_CHECKSUM "state/checksum"
#define STRESS_IN_HAND "state/stress_in_hand"
#define POPULATIONS_CHECKSUM "state/populations_checksum"

typedef enum { AS_INT, AS_CELL, AS_DOUBLE, AS_TWO_DOUBLES, AS_VECTOR } MemberType;

typedef struct {
    const char *name;
    size_t offset;
    MemberType type;
} Member;

#define MEMBER(type, name, as)                                                                     \
    {                                                                                              \
#name, offsetof(type, name), as                                                            \
    }

/* The file keeps the pairs' histories in two lists. */
typedef struct {
    GrainId first, second;
    Vec3 spring;
} Contact;

typedef struct {
    GrainId first, second;
    double force[2];
} Film;

typedef struct {
    Contact *contacts;
    Film *films;
    size_t contact_count, film_count;
} PairLists;

static const Member GRAIN[] = {MEMBER(Grain, id, AS_INT),
                               MEMBER(Grain, fixed, AS_INT),
                               MEMBER(Grain, diameter, AS_DOUBLE),
                               MEMBER(Grain, position, AS_VECTOR),
                               MEMBER(Grain, velocity, AS_VECTOR),
                               MEMBER(Grain, spin, AS_VECTOR),
                               MEMBER(Grain, force, AS_VECTOR),
                               MEMBER(Grain, torque, AS_VECTOR),
                               MEMBER(Grain, fluid_force, AS_VECTOR),
                               MEMBER(Grain, fluid_torque, AS_VECTOR),
                               MEMBER(Grain, link_force, AS_VECTOR),
                               MEMBER(Grain, link_torque, AS_VECTOR),
                               {0}};
static const Member CONTACT[] = {MEMBER(Contact, first, AS_INT),
                                 MEMBER(Contact, second, AS_INT),
                                 MEMBER(Contact, spring, AS_VECTOR),
                                 {0}};
static const Member FILM[] = {MEMBER(Film, first, AS_INT),
                              MEMBER(Film, second, AS_INT),
                              MEMBER(Film, force, AS_TWO_DOUBLES),
                              {0}};
static const Member SHARED_CELL[] = {
    MEMBER(SharedCell, cell, AS_CELL), MEMBER(SharedCell, owner, AS_INT), {0}};

/* An array of records without padding. */
typedef struct {
    const char *path;
    const Member *members;
    size_t size;
} Records;

static const Records GRAINS = {"state/grains", GRAIN, sizeof(Grain)};
static const Records CONTACTS = {"state/contacts", CONTACT, sizeof(Contact)};
static const Records FILMS = {"state/films", FILM, sizeof(Film)};
static const Records SHARED_CELLS = {"state/shared_cells", SHARED_CELL, sizeof(SharedCell)};

static hid_t record_type(const Records *records)
{
    const hid_t record = H5Tcreate(H5T_COMPOUND, records->size);
    for (const Member *member = records->members; member->name; member++) {
        const hid_t base = member->type <= AS_CELL ? H5T_NATIVE_INT32 : H5T_NATIVE_DOUBLE;
        const hsize_t length = member->type == AS_TWO_DOUBLES ? 2 : 3;
        const hid_t type = member->type == AS_INT || member->type == AS_DOUBLE
                               ? H5Tcopy(base)
                               : H5Tarray_create2(base, 1, &length);
        H5Tinsert(record, member->name, member->offset, type);
        H5Tclose(type);
    }
    return record;
}

static void put_records(StoreFile *file, const Records *records, const void *items, size_t count)
{
    const hid_t type = record_type(records);
    data_put(file, records->path, type, (Shape){1, {count}}, items);
    H5Tclose(type);
}

static void *load_records(StoreFile *file, const Records *records, size_t *count)
{
    const hid_t type = record_type(records);
    *count = data_length(file, records->path, 0);
    void *items = data_load(file, records->path, type, (Shape){1, {*count}});
    H5Tclose(type);
    return items;
}

static PairLists split_histories(const SimulationState *state)
{
    PairLists lists = {.contacts = memory_new(state->history_count, sizeof(Contact)),
                       .films = memory_new(state->history_count, sizeof(Film))};
    for (size_t k = 0; k < state->history_count; k++) {
        const PairHistory *pair = &state->histories[k];
        if (history_is_film(pair))
            lists.films[lists.film_count++] =
                (Film){pair->first, pair->second, {pair->film[0], pair->film[1]}};
        else
            lists.contacts[lists.contact_count++] =
                (Contact){pair->first, pair->second, pair->spring};
    }
    return lists;
}

static void join_histories(const PairLists *lists, SimulationState *state)
{
    state->history_count = lists->contact_count + lists->film_count;
    PairHistory *next = state->histories = memory_new(state->history_count, sizeof *next);
    for (size_t k = 0; k < lists->contact_count; k++) {
        const Contact *contact = &lists->contacts[k];
        *next++ = (PairHistory){contact->first, contact->second, .spring = contact->spring};
    }
    for (size_t k = 0; k < lists->film_count; k++) {
        const Film *film = &lists->films[k];
        *next++ =
            (PairHistory){film->first, film->second, .film = {film->force[0], film->force[1]}};
    }
}

static void lists_free(PairLists *lists)
{
    free(lists->contacts);
    free(lists->films);
}

static uint64_t state_checksum(const RunParameters *parameters, const SimulationState *state,
                               const PairLists *pairs, int format)
{
    uint64_t sum =
        checksum_chain(parameters_checksum(parameters, format), &state->step, sizeof state->step);
    sum = checksum_chain(sum, &state->removal,
                         format >= 2 ? sizeof state->removal : sizeof state->removal.total);
    sum = checksum_chain(sum, state->grains, state->grain_count * GRAINS.size);
    sum = checksum_chain(sum, pairs->contacts, pairs->contact_count * CONTACTS.size);
    sum = checksum_chain(sum, pairs->films, pairs->film_count * FILMS.size);
    if (state->stress_count > 0)
        sum = checksum_chain(sum, state->stress_in_hand, state->stress_count * sizeof(double));
    return checksum_chain(sum, state->shared_cells, state->shared_cell_count * SHARED_CELLS.size);
}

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
    data_put_group(file, "state");
    attribute_put_integer(file, "state", "step", state->step);
    attribute_put_number(file, "state", "removed_density", state->removal.total);
    attribute_put_number(file, "state", "removal_rate", state->removal.rate);
    attribute_put_number(file, "state", "lid_outflow", state->removal.outflow);
    put_records(file, &GRAINS, state->grains, state->grain_count);
    PairLists pairs = split_histories(state);
    put_records(file, &CONTACTS, pairs.contacts, pairs.contact_count);
    put_records(file, &FILMS, pairs.films, pairs.film_count);
    put_records(file, &SHARED_CELLS, state->shared_cells, state->shared_cell_count);
    if (state->stress_count > 0)
        data_put(file, STRESS_IN_HAND, H5T_NATIVE_DOUBLE, (Shape){1, {state->stress_count}},
                 state->stress_in_hand);
    const uint64_t checksum = state_checksum(parameters, state, &pairs, file->format);
    lists_free(&pairs);
    data_put(file, STATE_CHECKSUM, H5T_NATIVE_UINT64, (Shape){1, {1}}, &checksum);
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

static void verify(StoreFile *file, const char *path, uint64_t checksum)
{
    uint64_t stored = 0;
    data_get(file, path, H5T_NATIVE_UINT64, (Shape){1, {1}}, &stored);
    if (stored != checksum)
        store_fail(file, "is damaged: '%s' does not match", path);
}

bool checkpoint_read_state(StoreFile *file, RunParameters *parameters, SimulationState *state,
                           Error *error)
{
    *parameters = parameters_read(file);
    const double step = attribute_get_number(file, "state", "step");
    *state = (SimulationState){.step = step >= 0 && step < 1e18 ? (int64_t)step : -1};
    state->removal.total = attribute_get_number(file, "state", "removed_density");
    state->grains = load_records(file, &GRAINS, &state->grain_count);
    PairLists pairs = {0};
    pairs.contacts = load_records(file, &CONTACTS, &pairs.contact_count);
    if (file->format >= 2) {
        pairs.films = load_records(file, &FILMS, &pairs.film_count);
        state->removal.rate = attribute_get_number(file, "state", "removal_rate");
        state->removal.outflow = attribute_get_number(file, "state", "lid_outflow");
    }
    state->shared_cells = load_records(file, &SHARED_CELLS, &state->shared_cell_count);
    if (data_exists(file, STRESS_IN_HAND)) {
        state->stress_count = data_length(file, STRESS_IN_HAND, 0);
        state->stress_in_hand =
            data_load(file, STRESS_IN_HAND, H5T_NATIVE_DOUBLE, (Shape){1, {state->stress_count}});
    }
    if (!file->failed)
        verify(file, STATE_CHECKSUM, state_checksum(parameters, state, &pairs, file->format));
    if (!file->failed)
        join_histories(&pairs, state);
    lists_free(&pairs);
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
    verify(file, POPULATIONS_CHECKSUM, sum_over_ranks(comm, reading.sum));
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
