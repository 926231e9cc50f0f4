#include "base/output.h"

#include "base/leftovers.h"
#include "base/memory.h"
#include "base/number.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

static OutputGuard *guard = NULL;

void output_set_guard(OutputGuard *chosen)
{
    guard = chosen;
}

/* Otherwise the next file to be opened would take the number of a closed standard stream, and get
 * what is written to that. Opened the wrong way round, the stream still fails when it is used. */
__attribute__((constructor)) static void hold_standard_descriptors(void)
{
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        if (fcntl(standard, F_GETFD) < 0)
            open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

bool path_is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_resolved(const char *path)
{
    char *real = realpath(path, NULL);
    if (real)
        return real;
    char *copy = memory_text("%s", path), *folder = realpath(dirname(copy), NULL);
    real = folder ? memory_text("%s/%s", folder, path_name(path)) : memory_text("%s", path);
    free(folder);
    free(copy);
    return real;
}

bool path_is_same(const char *output, const char *input)
{
    struct stat a, b;
    if ((path_is_standard(output) ? fstat(STDOUT_FILENO, &a) : stat(output, &a)) == 0 &&
        (path_is_standard(input) ? fstat(STDIN_FILENO, &b) : stat(input, &b)) == 0)
        return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
    char *first = path_resolved(output), *second = path_resolved(input);
    const bool same = !path_is_standard(output) && strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

bool path_is_stream(const char *path)
{
    struct stat status;
    return path_is_standard(path) || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

int scratch_open(Error *error)
{
    const char *chosen = getenv("TMPDIR"), *folder = chosen && *chosen ? chosen : "/tmp";
    char *name = memory_text("%s/shearbed.XXXXXX", folder);
    const int descriptor = mkstemp(name);
    if (descriptor >= 0)
        unlink(name);
    else
        error_format(error, STATUS_FAILURE, "cannot make a temporary file in %s: %s; set TMPDIR",
                     folder, strerror(errno));
    free(name);
    return descriptor;
}

bool descriptor_copy(int from, int to)
{
    char buffer[1 << 16];
    for (;;) {
        const ssize_t got = read(from, buffer, sizeof buffer);
        if (got == 0 || (got < 0 && errno != EINTR))
            return got == 0;
        for (ssize_t done = 0; done < got;) {
            const ssize_t put = write(to, buffer + done, (size_t)(got - done));
            if (put < 0 && errno != EINTR)
                return false;
            done += put > 0 ? put : 0;
        }
    }
}

static bool fail_to_write(const char *path, int cause, Error *error)
{
    return FAIL(error, "%s: cannot write: %s", path_is_standard(path) ? "standard output" : path,
                strerror(cause));
}

/* ROMIO takes what is before a colon for the kind of file system, and Open MPI overruns a buffer
 * with a name of about 220 bytes. Such a name gives way to its hash, by FNV-1a. */
static char *shared_temporary(const char *path)
{
    enum { LONGEST_PLAIN_NAME = 100 };
    const char *name = path_name(path);
    if (!strchr(name, ':') && strlen(name) <= LONGEST_PLAIN_NAME)
        return memory_text("%s.part", path);
    uint64_t hash = 0xCBF29CE484222325U;
    for (const char *c = name; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 0x100000001B3U;
    return memory_text("%.*sshearbed-%016" PRIx64 ".part", (int)(name - path), path, hash);
}

static bool open_beside(Output *output, const char *path, bool shared, Error *error)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && (S_ISDIR(old.st_mode) || access(path, W_OK) != 0))
        return fail_to_write(path, S_ISDIR(old.st_mode) ? EISDIR : errno, error);
    if (guard && !guard(path, error))
        return false;
    char *name = shared ? shared_temporary(output->path)
                        : memory_text("%s.%ld.part", output->path, (long)getpid());
    leftover_add(name);
    unlink(name);
    output->descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (output->descriptor < 0) {
        const int cause = errno;
        leftover_forget(name);
        free(name);
        return fail_to_write(path, cause, error);
    }
    output->temporary = name;
    if (exists)
        fchmod(output->descriptor, old.st_mode & 0777);
    return true;
}

bool output_open(Output *output, const char *path, bool shared, Error *error)
{
    const bool streamed = path_is_stream(path);
    *output =
        (Output){streamed ? memory_text("%s", path) : path_resolved(path), NULL, -1, streamed};
    if (streamed ? (output->descriptor = scratch_open(error)) >= 0
                 : open_beside(output, path, shared, error))
        return true;
    output_close(output);
    return false;
}

bool output_probe(const char *path, double bytes, Error *error)
{
    Output output;
    if (!output_open(&output, path, false, error))
        return false;
    struct statvfs disk;
    const double room = fstatvfs(output.descriptor, &disk) == 0 && disk.f_blocks > 0
                            ? (double)disk.f_bavail * (double)disk.f_frsize
                            : bytes;
    output_close(&output);
    return bytes <= room || FAIL(error, "%s: needs %s, and the disk has %s free", path,
                                 number_bytes(bytes).text, number_bytes(room).text);
}

bool output_fill(const Output *output, int from, Error *error)
{
    return descriptor_copy(from, output->descriptor) ||
           (output->streamed
                ? FAIL(error, "cannot write a temporary file: %s; set TMPDIR", strerror(errno))
                : fail_to_write(output->path, errno, error));
}

bool output_reserve(const Output *output, Error *error)
{
    const off_t size = lseek(output->descriptor, 0, SEEK_END);
    return fallocate(output->descriptor, 0, 0, size) == 0 || (errno != ENOSPC && errno != EDQUOT) ||
           fail_to_write(output->path, errno, error);
}

static bool copy_out(const Output *output)
{
    const bool standard = path_is_standard(output->path);
    const int to = standard ? STDOUT_FILENO : open(output->path, O_WRONLY | O_APPEND);
    return to >= 0 && lseek(output->descriptor, 0, SEEK_SET) == 0 &&
           descriptor_copy(output->descriptor, to) && (standard || close(to) == 0);
}

/* So that the new name outlasts a loss of power. Not all file systems can. */
static void sync_folder(const char *path)
{
    char *copy = memory_text("%s", path);
    const int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    free(copy);
}

bool output_publish(Output *output, Error *error)
{
    if (output->streamed)
        return copy_out(output) || fail_to_write(output->path, errno, error);
    if (fsync(output->descriptor) != 0)
        return fail_to_write(output->path, errno, error);
    if (guard && !guard(output->path, error)) /* the name may have been taken meanwhile */
        return false;
    if (rename(output->temporary, output->path) != 0)
        return fail_to_write(output->path, errno, error);
    leftover_forget(output->temporary);
    free(output->temporary);
    output->temporary = NULL;
    sync_folder(output->path);
    return true;
}

void output_close(Output *output)
{
    if (output->temporary) {
        unlink(output->temporary);
        leftover_forget(output->temporary);
    }
    if (output->descriptor >= 0)
        close(output->descriptor);
    free(output->temporary);
    free(output->path);
    *output = (Output){.descriptor = -1};
}

bool output_copy(const char *from, const char *to, Error *error)
{
    const int source = open(from, O_RDONLY);
    if (source < 0)
        return FAIL(error, "%s: %s", from, strerror(errno));
    Output copy;
    const bool ok = output_open(&copy, to, false, error) && output_fill(&copy, source, error) &&
                    output_publish(&copy, error);
    output_close(&copy);
    close(source);
    return ok;
}

static bool write_text(FILE *out, const char *path, TextWriter *writer, void *context, Error *error)
{
    return writer(out, context, error) &&
           ((fflush(out) == 0 && !ferror(out)) || fail_to_write(path, errno, error));
}

bool output_text(const char *path, TextWriter *writer, void *context, Error *error)
{
    if (path_is_standard(path))
        return write_text(stdout, path, writer, context, error);
    Output output;
    if (!output_open(&output, path, false, error))
        return false;
    FILE *out = fdopen(dup(output.descriptor), "w");
    const bool ok = (out || fail_to_write(path, errno, error)) &&
                    write_text(out, path, writer, context, error) && output_publish(&output, error);
    if (out)
        fclose(out);
    output_close(&output);
    return ok;
}
