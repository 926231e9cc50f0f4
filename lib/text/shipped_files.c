#include "text/shipped_files.h"

#include <dirent.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *shipped_path(const char *relative)
{
    const char *chosen = getenv("SHEARBED_SHARE");
    if (chosen && *chosen)
        return memory_text("%s/%s", chosen, relative);
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        return memory_text("/usr/local/share/shearbed/%s", relative);
    return memory_text("%s/share/shearbed/%s", dirname(dirname(program)), relative);
}

static int is_ini(const struct dirent *entry)
{
    return text_ends_with(entry->d_name, ".ini");
}

Names shipped_list(const char *folder)
{
    Names names = {0};
    char *path = shipped_path(folder);
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_ini, versionsort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        *LIST_APPEND(names) = memory_text("%.*s", (int)(strlen(name) - strlen(".ini")), name);
        free(entries[i]);
    }
    free(entries);
    free(path);
    return names;
}

char *shipped_find(const char *what, const char *name_or_path, Error *error)
{
    char *folder = memory_text("%ss", what), *place = shipped_path(folder), *path = NULL;
    Names shipped = shipped_list(folder);
    Suggestion suggestion = {.word = name_or_path};
    for (size_t i = 0; i < shipped.count; i++) {
        suggestion_offer(&suggestion, shipped.items[i]);
        if (!path && strcmp(shipped.items[i], name_or_path) == 0)
            path = memory_text("%s/%s.ini", place, name_or_path);
    }
    if (!path && (strpbrk(name_or_path, "/.") || access(name_or_path, F_OK) == 0))
        path = memory_text("%s", name_or_path);
    if (!path && suggestion.nearest)
        error_format(error, STATUS_USAGE, "there is no %s or file '%s'; did you mean '%s'?", what,
                     name_or_path, suggestion.nearest);
    else if (!path)
        error_format(error, STATUS_FAILURE, "found no %s '%s' in %s: set SHEARBED_SHARE", what,
                     name_or_path, place);
    names_free(&shipped);
    free(place);
    free(folder);
    return path;
}
