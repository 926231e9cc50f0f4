#include "base/claim.h"

#include "base/leftovers.h"
#include "base/memory.h"
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char *lock_path_of(const char *path)
{
    char *real = path_resolved(path);
    const char *name = path_name(real);
    char *lock_path = memory_text("%.*s.%s.lock", (int)(name - real), real, name);
    free(real);
    return lock_path;
}

static bool is_held_elsewhere(int descriptor)
{
    struct flock lock = {.l_type = F_WRLCK};
    return fcntl(descriptor, F_OFD_SETLK, &lock) != 0 && (errno == EAGAIN || errno == EACCES);
}

static bool still_has_name(int descriptor, const char *path)
{
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

bool claim_take(Claim *claim, const char *path, Error *error)
{
    enum { TRIES = 10 };
    if (path_is_stream(path))
        return true;
    char *lock_path = lock_path_of(path);
    int cause = 0;
    /* A holder that was just leaving may have removed the file between our opening and locking. */
    for (int tries = 0; tries < TRIES; tries++) {
        const int descriptor = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor < 0) {
            cause = errno;
            break;
        }
        const bool taken = !is_held_elsewhere(descriptor);
        if (taken && still_has_name(descriptor, lock_path)) {
            *claim = (Claim){lock_path, descriptor};
            leftover_add(lock_path);
            return true;
        }
        close(descriptor);
        if (!taken)
            break;
    }
    if (cause)
        error_format(error, STATUS_FAILURE, "%s: cannot write its lock %s: %s", path,
                     path_name(lock_path), strerror(cause));
    else
        error_format(error, STATUS_FAILURE, "%s: another %s is writing it", path, message_tool());
    free(lock_path);
    return false;
}

bool claim_is_held(const char *path)
{
    char *lock_path = lock_path_of(path);
    const int descriptor = open(lock_path, O_RDONLY | O_CLOEXEC);
    free(lock_path);
    if (descriptor < 0)
        return false;
    struct flock lock = {.l_type = F_RDLCK};
    const bool held = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(descriptor);
    return held;
}

void claim_release(Claim *claim)
{
    if (!claim->lock_path)
        return;
    leftover_forget(claim->lock_path);
    unlink(claim->lock_path);
    close(claim->descriptor);
    free(claim->lock_path);
    *claim = (Claim){0};
}
