/* The contacts between grains, which a field file lists and a checkpoint implies. */
#ifndef SHEARBED_STORE_CONTACTS_FILE_H
#define SHEARBED_STORE_CONTACTS_FILE_H

#include "base/memory.h"
#include "coupling/simulation.h"
#include "store/handle.h"

typedef LIST(Interaction) Contacts;

static inline bool contacts_are_in(const StoreFile *file)
{
    return file->kind == KIND_CHECKPOINT || (file->kind == KIND_FIELD && file->format >= 3);
}

void contacts_write(StoreFile *file, const SimulationSetup *setup, const SimulationState *state);

/* Of a checkpoint or a field file with so many grains. The caller frees them, whatever the result.
 */
bool contacts_read(StoreFile *file, size_t grain_count, Contacts *contacts, Error *error);

#endif
