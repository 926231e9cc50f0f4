#include "export/pick.h"

#include "text/text.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

typedef LIST(char *) Cells;
typedef LIST(size_t) Chosen;

static void split(char *line, Cells *cells)
{
    cells->count = 0;
    line[strcspn(line, "\n")] = '\0';
    for (char *cell; (cell = strsep(&line, "\t"));)
        *LIST_APPEND(*cells) = cell;
}

static void choose_once(Chosen *chosen, size_t column)
{
    for (size_t i = 0; i < chosen->count; i++)
        if (chosen->items[i] == column)
            return;
    *LIST_APPEND(*chosen) = column;
}

static bool choose(const Cells *header, const char *patterns, Chosen *chosen, Error *error)
{
    char *copy = memory_text("%s", patterns), *rest = copy;
    bool found = true;
    for (char *pattern; found && (pattern = strsep(&rest, ","));) {
        Suggestion suggestion = {.word = pattern = text_trim(pattern)};
        found = false;
        for (size_t k = 0; k < header->count; k++) {
            const char *heading = header->items[k];
            char *name = memory_text("%.*s", (int)strcspn(heading, "["), heading);
            if (strcmp(pattern, heading) == 0 || fnmatch(pattern, name, 0) == 0) {
                choose_once(chosen, k);
                found = true;
            }
            suggestion_offer(&suggestion, heading);
            free(name);
        }
        if (!found)
            error_format(error, STATUS_USAGE,
                         "--columns: the table has no column '%s'; did you mean %s?", pattern,
                         suggestion.nearest);
    }
    free(copy);
    return found;
}

static bool copy_chosen(FILE *out, FILE *table, const char *patterns, Error *error)
{
    Cells cells = {0};
    Chosen chosen = {0};
    char *line = NULL;
    bool ok = true;
    for (size_t room = 0; ok && !ferror(out) && getline(&line, &room, table) > 0;) {
        split(line, &cells);
        ok = chosen.count > 0 || choose(&cells, patterns, &chosen, error);
        for (size_t i = 0; ok && i < chosen.count; i++)
            fprintf(out, "%s%c", chosen.items[i] < cells.count ? cells.items[chosen.items[i]] : "",
                    i + 1 < chosen.count ? '\t' : '\n');
    }
    free(line);
    free(cells.items);
    free(chosen.items);
    return ok && (!ferror(table) || FAIL(error, "cannot read a temporary file"));
}

bool pick_columns(FILE *out, const char *patterns, TextWriter *writer, void *context, Error *error)
{
    const int scratch = scratch_open(error);
    if (scratch < 0)
        return false;
    FILE *table = fdopen(scratch, "w+");
    if (!table)
        return FAIL(error, "cannot open a temporary file");
    const bool ok =
        writer(table, context, error) &&
        ((fflush(table) == 0 && !ferror(table) && fseek(table, 0, SEEK_SET) == 0) ||
         FAIL(error, "cannot write a temporary file: %s; set TMPDIR", strerror(errno))) &&
        copy_chosen(out, table, patterns, error);
    fclose(table);
    return ok;
}
