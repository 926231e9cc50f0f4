#include "base/input.h"

#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *input_name(const char *path)
{
    return path_is_standard(path) ? "standard input" : path;
}

int input_open(const char *path, Error *error)
{
    if (path_is_standard(path) && isatty(STDIN_FILENO)) {
        error_format(error, STATUS_USAGE, "name an input file, or pipe one in; see --help");
        return -1;
    }
    const int source = path_is_standard(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    struct stat status;
    if (source < 0 || fstat(source, &status) != 0) {
        error_format(error, STATUS_FAILURE, "%s: %s", input_name(path), strerror(errno));
        return -1;
    }
    if (S_ISREG(status.st_mode))
        return source;
    int copy = scratch_open(error);
    if (copy >= 0 && (!descriptor_copy(source, copy) || lseek(copy, 0, SEEK_SET) != 0)) {
        error_format(error, STATUS_FAILURE, "%s: %s", input_name(path), strerror(errno));
        close(copy);
        copy = -1;
    }
    close(source);
    return copy;
}

/* Linux can copy from a pipe without emptying it. */
static bool peek_into_pipe(char *first)
{
    enum { PATIENCE_MS = 2000 };
    if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, PATIENCE_MS) == 0)
        message_note("waiting for a file on standard input; if none is to come, add </dev/null");
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    const bool got = tee(STDIN_FILENO, ends[1], 1, 0) == 1 && read(ends[0], first, 1) == 1;
    close(ends[0]);
    close(ends[1]);
    return got;
}

bool input_is_offered(void)
{
    struct stat status;
    char first = 0;
    if (fstat(STDIN_FILENO, &status) != 0)
        return false;
    const bool got = S_ISFIFO(status.st_mode)
                         ? peek_into_pipe(&first)
                         : S_ISREG(status.st_mode) && pread(STDIN_FILENO, &first, 1, 0) == 1;
    return got && first == '\x89';
}
