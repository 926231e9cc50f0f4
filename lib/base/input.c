#include "base/input.h"

#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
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
