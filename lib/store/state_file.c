#include "store/state_file.h"

#include "store/checksum.h"
#include "store/parameters_file.h"
#include "store/records.h"

#define CHECKSUM "state/checksum"
#define DRAIN "state/drain"
#define STRESS_IN_HAND "state/stress_in_hand"

static RecordLayout contact_layout(int format)
{
    return (RecordLayout){
        sizeof(PairHistory),
        {{"first", offsetof(PairHistory, first), 1, .whole = true},
         {"second", offsetof(PairHistory, second), 1, .whole = true},
         {"spring", offsetof(PairHistory, spring), 3, .whole = false},
         {format >= 5 ? "slides" : NULL, offsetof(PairHistory, slides), 1, .whole = true}}};
}

static const RecordLayout FILM = {sizeof(PairHistory),
                                  {{"first", offsetof(PairHistory, first), 1, .whole = true},
                                   {"second", offsetof(PairHistory, second), 1, .whole = true},
                                   {"force", offsetof(PairHistory, film), 2, .whole = false}}};
static const RecordLayout SHARED_CELL = {
    sizeof(SharedCell),
    {{"cell", offsetof(SharedCell, cell), 3, .whole = true},
     {"owner", offsetof(SharedCell, owner), 1, .whole = true}}};

/* The file keeps the pairs' histories in two lists. */
typedef struct {
    PairHistory *contacts, *films;
    size_t contact_count, film_count;
} PairLists;

static PairLists split_histories(const SimulationState *state)
{
    PairLists lists = {.contacts = memory_new(state->history_count, sizeof(PairHistory)),
                       .films = memory_new(state->history_count, sizeof(PairHistory))};
    for (size_t k = 0; k < state->history_count; k++)
        if (history_is_film(&state->histories[k]))
            lists.films[lists.film_count++] = state->histories[k];
        else
            lists.contacts[lists.contact_count++] = state->histories[k];
    return lists;
}

static void join_histories(const PairLists *lists, SimulationState *state)
{
    state->history_count = lists->contact_count + lists->film_count;
    state->histories = memory_new(state->history_count, sizeof(PairHistory));
    for (size_t k = 0; k < state->history_count; k++)
        state->histories[k] =
            k < lists->contact_count ? lists->contacts[k] : lists->films[k - lists->contact_count];
}

static void lists_free(PairLists *lists)
{
    free(lists->contacts);
    free(lists->films);
}

static uint64_t state_checksum(const RunParameters *parameters, const SimulationState *state,
                               const PairLists *pairs, int format)
{
    const double removal[] = {state->removal.total, state->removal.rate, state->removal.outflow};
    const RecordLayout grain = grain_layout(format), contact = contact_layout(format);
    uint64_t sum =
        checksum_chain(parameters_checksum(parameters, format), &state->step, sizeof state->step);
    sum = checksum_chain(sum, removal, format >= 2 ? sizeof removal : sizeof removal[0]);
    sum = format >= 5 ? checksum_chain(sum, &state->wall, sizeof state->wall) : sum;
    sum = records_checksum(sum, &grain, state->grains, state->grain_count);
    sum = records_checksum(sum, &contact, pairs->contacts, pairs->contact_count);
    sum = records_checksum(sum, &FILM, pairs->films, pairs->film_count);
    sum = checksum_chain(sum, state->stress_in_hand, state->stress_count * sizeof(double));
    sum = checksum_chain(sum, state->drain, state->drain_count * sizeof(double));
    return records_checksum(sum, &SHARED_CELL, state->shared_cells, state->shared_cell_count);
}

static void put_if_any(StoreFile *file, const char *path, const double *values, size_t count)
{
    if (count > 0)
        data_put(file, path, H5T_NATIVE_DOUBLE, (Shape){1, {count}}, values);
}

static double *load_if_any(StoreFile *file, const char *path, size_t *count)
{
    if (!data_exists(file, path))
        return NULL;
    *count = data_length(file, path, 0);
    return data_load(file, path, H5T_NATIVE_DOUBLE, (Shape){1, {*count}});
}

void state_write(StoreFile *file, const RunParameters *parameters, const SimulationState *state)
{
    data_put_group(file, "state");
    attribute_put_integer(file, "state", "step", state->step);
    attribute_put_number(file, "state", "removed_density", state->removal.total);
    attribute_put_number(file, "state", "removal_rate", state->removal.rate);
    attribute_put_number(file, "state", "lid_outflow", state->removal.outflow);
    attribute_put_number(file, "state", "wall_lift", state->wall.lift);
    attribute_put_number(file, "state", "wall_speed", state->wall.speed);
    const RecordLayout grain = grain_layout(file->format), contact = contact_layout(file->format);
    records_put(file, "state/grains", &grain, state->grains, state->grain_count);
    PairLists pairs = split_histories(state);
    records_put(file, "state/contacts", &contact, pairs.contacts, pairs.contact_count);
    records_put(file, "state/films", &FILM, pairs.films, pairs.film_count);
    records_put(file, "state/shared_cells", &SHARED_CELL, state->shared_cells,
                state->shared_cell_count);
    put_if_any(file, STRESS_IN_HAND, state->stress_in_hand, state->stress_count);
    put_if_any(file, DRAIN, state->drain, state->drain_count);
    const uint64_t checksum = state_checksum(parameters, state, &pairs, file->format);
    lists_free(&pairs);
    data_put(file, CHECKSUM, H5T_NATIVE_UINT64, (Shape){1, {1}}, &checksum);
}

void state_verify(StoreFile *file, const char *path, uint64_t checksum)
{
    uint64_t stored = 0;
    data_get(file, path, H5T_NATIVE_UINT64, (Shape){1, {1}}, &stored);
    if (stored != checksum)
        store_fail(file, "is damaged: '%s' does not match", path);
}

SimulationState state_read(StoreFile *file, const RunParameters *parameters)
{
    const double step = attribute_get_number(file, "state", "step");
    SimulationState state = {.step = step >= 0 && step < 1e18 ? (int64_t)step : -1};
    state.removal.total = attribute_get_number(file, "state", "removed_density");
    const RecordLayout grain = grain_layout(file->format), contact = contact_layout(file->format);
    const Grain blank = grain_blank();
    state.grains = records_load(file, "state/grains", &grain, &blank, &state.grain_count);
    PairLists pairs = {0};
    pairs.contacts =
        records_load(file, "state/contacts", &contact, &(PairHistory){0}, &pairs.contact_count);
    if (file->format >= 2) {
        pairs.films =
            records_load(file, "state/films", &FILM, &(PairHistory){0}, &pairs.film_count);
        state.removal.rate = attribute_get_number(file, "state", "removal_rate");
        state.removal.outflow = attribute_get_number(file, "state", "lid_outflow");
    }
    if (file->format >= 5)
        state.wall = (WallMotion){attribute_get_number(file, "state", "wall_lift"),
                                  attribute_get_number(file, "state", "wall_speed")};
    state.shared_cells = records_load(file, "state/shared_cells", &SHARED_CELL, &(SharedCell){0},
                                      &state.shared_cell_count);
    state.stress_in_hand = load_if_any(file, STRESS_IN_HAND, &state.stress_count);
    state.drain = load_if_any(file, DRAIN, &state.drain_count);
    if (!file->failed)
        state_verify(file, CHECKSUM, state_checksum(parameters, &state, &pairs, file->format));
    join_histories(&pairs, &state);
    lists_free(&pairs);
    return state;
}
