#include "store/run_names.h"

#include "base/output.h"
#include "text/text.h"

#include <dirent.h>
#include <gsl/gsl_sort_long.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define HDF5 ".h5"
#define FIELD ".field-"
#define CHECKPOINT ".checkpoint"
#define PREVIOUS ".previous"

enum { STEP_DIGITS = 9 };

static char *without(const char *path, const char *ending)
{
    const size_t cut = text_ends_with(path, ending) ? strlen(ending) : 0;
    return memory_text("%.*s", (int)(strlen(path) - cut), path);
}

char *checkpoint_path(const char *run_path)
{
    return memory_text("%s" CHECKPOINT, run_path);
}

char *checkpoint_previous(const char *path)
{
    return memory_text("%s" PREVIOUS, path);
}

char *field_path(const char *run_path, int64_t step)
{
    char *path = without(run_path, HDF5);
    memory_append_text(&path, FIELD "%0*" PRId64 HDF5, STEP_DIGITS, step);
    return path;
}

/* Where the ending of a field file's name begins, or NULL. */
static const char *field_ending(const char *path)
{
    for (const char *ending = path; (ending = strstr(ending, FIELD)); ending++) {
        const char *step = ending + strlen(FIELD);
        const size_t digits = strspn(step, "0123456789");
        if (digits >= STEP_DIGITS && strcmp(step + digits, HDF5) == 0)
            return ending;
    }
    return NULL;
}

bool is_field_path(const char *path)
{
    return field_ending(path) != NULL;
}

FieldSteps field_steps(const char *run_path)
{
    const char *name = path_name(run_path);
    char *stem = without(name, HDF5),
         *folder = memory_text("%.*s.", (int)(name - run_path), run_path);
    const size_t length = strlen(stem);
    FieldSteps steps = {0};
    DIR *entries = opendir(folder);
    for (const struct dirent *entry; entries && (entry = readdir(entries));)
        if (strncmp(entry->d_name, stem, length) == 0 &&
            field_ending(entry->d_name) == entry->d_name + length)
            *LIST_APPEND(steps) = strtoll(entry->d_name + length + strlen(FIELD), NULL, 10);
    if (entries)
        closedir(entries);
    if (steps.count > 0)
        gsl_sort_long(steps.items, 1, steps.count);
    free(folder);
    free(stem);
    return steps;
}

char *run_twin(const char *run_path)
{
    if (text_ends_with(run_path, HDF5 HDF5))
        return NULL;
    return text_ends_with(run_path, HDF5) ? without(run_path, HDF5)
                                          : memory_text("%s" HDF5, run_path);
}

char *run_of_companion(const char *path)
{
    const char *ending = field_ending(path);
    if (ending)
        return memory_text("%.*s" HDF5, (int)(ending - path), path);
    char *newest = without(path, PREVIOUS);
    char *run = text_ends_with(newest, CHECKPOINT) ? without(newest, CHECKPOINT) : NULL;
    free(newest);
    return run;
}
