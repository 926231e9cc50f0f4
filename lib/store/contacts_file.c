#include "store/contacts_file.h"

#include "grains/dem.h"
#include "store/checkpoint.h"
#include "store/dataset.h"

static Contacts contacts_of(const SimulationSetup *setup, const SimulationState *state)
{
    const Forcing forcing = experiment_forcing(&setup->experiment, (double)state->step);
    Contacts contacts = {0};
    contacts.items = dem_find_contacts(&setup->model, forcing, state->grains, state->grain_count,
                                       state->histories, state->history_count, &contacts.count);
    return contacts;
}

void contacts_write(StoreFile *file, const SimulationSetup *setup, const SimulationState *state)
{
    const Contacts contacts = contacts_of(setup, state);
    const size_t count = contacts.count;
    int32_t *pairs = memory_new(3 * count, sizeof *pairs), *sliding = pairs + 2 * count;
    Vec3 *forces = memory_new(count, sizeof *forces);
    for (size_t k = 0; k < count; k++) {
        pairs[2 * k] = contacts.items[k].first;
        pairs[2 * k + 1] = contacts.items[k].second;
        forces[k] = contacts.items[k].on_second;
        sliding[k] = contacts.items[k].kind == PAIR_SLIDES;
    }
    data_put_group(file, "contacts");
    data_put(file, "contacts/pair", H5T_NATIVE_INT32, (Shape){2, {count, 2}}, pairs);
    data_describe(file, "contacts/pair", "1", "ids of both grains; -2 is the floor, -1 the lid");
    data_put(file, "contacts/force", H5T_NATIVE_DOUBLE, (Shape){2, {count, 3}}, forces);
    data_describe(file, "contacts/force", "mass cell step-2", "force of the first on the second");
    data_put(file, "contacts/sliding", H5T_NATIVE_INT32, (Shape){1, {count}}, sliding);
    data_describe(file, "contacts/sliding", "1", "1 at Coulomb's limit");
    free(pairs);
    free(forces);
    free(contacts.items);
}

static void read_listed(StoreFile *file, size_t grain_count, Contacts *contacts)
{
    const size_t count = data_length(file, "contacts/sliding", 0);
    int32_t *pairs = data_load(file, "contacts/pair", H5T_NATIVE_INT32, (Shape){2, {count, 2}});
    Vec3 *forces = data_load(file, "contacts/force", H5T_NATIVE_DOUBLE, (Shape){2, {count, 3}});
    int32_t *sliding = data_load(file, "contacts/sliding", H5T_NATIVE_INT32, (Shape){1, {count}});
    for (size_t k = 0; k < count && !file->failed; k++) {
        const int32_t first = pairs[2 * k], second = pairs[2 * k + 1];
        if (first < FLOOR_ID || first >= second || second < 0 || (size_t)second >= grain_count)
            store_fail(file, "its contact %zu is between grains %d and %d", k, first, second);
        *LIST_APPEND(*contacts) = (Interaction){vec3_scale(-1, forces[k]), forces[k], first, second,
                                                sliding[k] ? PAIR_SLIDES : PAIR_STICKS};
    }
    free(pairs);
    free(forces);
    free(sliding);
}

bool contacts_read(StoreFile *file, size_t grain_count, Contacts *contacts, Error *error)
{
    *contacts = (Contacts){0};
    if (!contacts_are_in(file))
        return FAIL_USAGE(
            error,
            "%s: has no contacts: give a checkpoint, or a field file of version 1.2 or later",
            file->name);
    if (file->kind == KIND_FIELD) {
        read_listed(file, grain_count, contacts);
        return store_check(file, error);
    }
    RunParameters parameters;
    SimulationState state;
    const bool ok = checkpoint_read_state(file, &parameters, &state, error) &&
                    (state.grain_count == grain_count ||
                     FAIL(error, "%s: its two lists of grains differ", file->name));
    if (ok)
        *contacts = contacts_of(&parameters.setup, &state);
    simulation_state_free(&state);
    return ok;
}
