#include "base/memory_limit.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A file that is missing, or says "max", sets no limit. */
static double limit_in(const char *path)
{
    char text[32] = "";
    FILE *file = fopen(path, "r");
    const double limit = file && fgets(text, sizeof text, file) ? strtod(text, NULL) : 0;
    if (file)
        fclose(file);
    return limit > 0 ? limit : INFINITY;
}

/* Slurm puts its limit on the job and its processes in a group below that. A container may show
 * its own group as the root, under which the named one does not exist. */
static double limit_from(const char *mount, const char *tree, const char *group, const char *name)
{
    double limit = INFINITY;
    const size_t length = strlen(group);
    for (size_t end = 0; end <= length; end++) {
        if (end < length && group[end] != '/')
            continue;
        char *path = memory_text("%s%s%.*s/%s", mount, tree, (int)end, group, name);
        limit = fmin(limit, limit_in(path));
        free(path);
    }
    return limit;
}

static bool lists_memory(char *controllers)
{
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "memory") == 0)
            return true;
    return false;
}

double cgroup_memory_limit(const char *membership, const char *mount)
{
    double limit = INFINITY;
    FILE *file = fopen(membership, "r");
    char *line = NULL;
    size_t capacity = 0;
    /* A line is "number:controllers:group", with no controllers in version 2. */
    while (file && getline(&line, &capacity, file) > 0) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        const char *group = strsep(&rest, "\n");
        if (group && !*controllers)
            limit = fmin(limit, limit_from(mount, "", group, "memory.max"));
        else if (group && lists_memory(controllers))
            limit = fmin(limit, limit_from(mount, "/memory", group, "memory.limit_in_bytes"));
    }
    free(line);
    if (file)
        fclose(file);
    return limit;
}

double memory_limit(void)
{
    const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(machine, cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
}
