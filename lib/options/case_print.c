/* --print-case: all that the options say, in one file by whose time make can tell a change. */
#include "base/output.h"
#include "options/settings.h"

#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

#define HDF5_SIGNATURE "\211HDF\r\n\032\n"

/* The options of all tools say where the case comes from and goes to, not what it is. */
static bool is_content(const Option *option)
{
    for (const Option *common = COMMON_OPTIONS; common->name; common++)
        if (option == common)
            return false;
    return true;
}

/* Only a regular file is read: a pipe would be used up. */
static FILE *open_regular(const char *path)
{
    struct stat status;
    return !path_is_standard(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode)
               ? fopen(path, "rb")
               : NULL;
}

/* FNV-1a. A checkpoint is an option's file too, but it is written, not read. */
static void append_checksums(char **text, const Case *entries)
{
    for (const CaseEntry *entry = entries->items; entry < entries->items + entries->count;
         entry++) {
        const Option *option = entry->option;
        FILE *file =
            is_content(option) && option_is_input(option) && strcmp(option->name, "checkpoint") != 0
                ? open_regular(entry->text)
                : NULL;
        if (!file)
            continue;
        uint64_t sum = 0xCBF29CE484222325U;
        for (int byte; (byte = getc_unlocked(file)) != EOF;)
            sum = (sum ^ (uint64_t)byte) * 0x100000001B3U;
        fclose(file);
        memory_append_text(text, "# The file of --%s has the checksum %016llx.\n", option->name,
                           (unsigned long long)sum);
    }
}

/* The first `length` bytes of the text; with its terminator, that is all of the file. */
static bool begins_with(const char *path, const char *text, size_t length)
{
    FILE *file = open_regular(path);
    if (!file)
        return false;
    char *found = memory_new(length, 1);
    const bool same = fread(found, 1, length, file) == strlen(text) && !memcmp(found, text, length);
    free(found);
    fclose(file);
    return same;
}

static bool write_text(FILE *out, void *text, Error *error)
{
    (void)error;
    fputs(text, out);
    return true;
}

bool settings_print_case(const Settings *settings, Error *error)
{
    const char *output = settings_output(settings);
    /* As when the option is added to a command that has made that file. */
    if (begins_with(output, HDF5_SIGNATURE, strlen(HDF5_SIGNATURE)))
        return FAIL_USAGE(error, "%s: holds data, which --print-case will not replace", output);
    char *text = case_text_of(&settings->entries, is_content);
    append_checksums(&text, &settings->entries);
    const bool ok =
        begins_with(output, text, strlen(text) + 1) || output_text(output, write_text, text, error);
    free(text);
    return ok;
}
