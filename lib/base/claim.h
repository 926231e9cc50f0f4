/* The sole right to write under a name, whether or not a file has that name yet.
 *
 * It is a lock on a hidden file beside it. A lock on the data would stop MPI-IO, which locks whole
 * files on NFS, and readers such as h5py. The system drops it when its process or node dies. */
#ifndef SHEARBED_BASE_CLAIM_H
#define SHEARBED_BASE_CLAIM_H

#include "base/error.h"

/* Zeroed, it holds nothing. */
typedef struct {
    char *lock_path;
    int descriptor;
} Claim;

/* Fails if another process holds it. Pipes need none, and a file system without locks gives none.
 */
bool claim_take(Claim *claim, const char *path, Error *error);
void claim_release(Claim *claim);

/* By any process, this one too. It takes nothing, so it cannot turn a writer away. */
bool claim_is_held(const char *path);

#endif
