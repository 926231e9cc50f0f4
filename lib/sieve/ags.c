/* AGS 4, in which ground investigations are exchanged. A file has many tables, called groups, and
 * each line starts with its role. The group GRAT holds the sieve curves, as per cent passing. */
#include "sieve/internal.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

static bool has_cell(const Names *cells, size_t index, const char *choices)
{
    return index < cells->count && text_choice(choices, cells->items[index]) >= 0;
}

bool ags_recognise(const char *text)
{
    text += strspn(text, " \n");
    return strncmp(text + (*text == '"'), "GROUP", strlen("GROUP")) == 0 &&
           (strstr(text, "\n\"HEADING\",") || strstr(text, "\nHEADING,"));
}

/* The cells that name a specimen, which are the headings LOCA_ID, SAMP_* and SPEC_*. */
static char *specimen_of(const Names *headings, const Names *cells)
{
    char *name = memory_text("%s", "");
    for (size_t k = 0; k < headings->count && k < cells->count; k++) {
        const char *heading = headings->items[k];
        if (*cells->items[k] && (strcmp(heading, "LOCA_ID") == 0 || !strncmp(heading, "SAMP_", 5) ||
                                 !strncmp(heading, "SPEC_", 5)))
            memory_append_text(&name, "%s%s", *name ? "/" : "", cells->items[k]);
    }
    return name;
}

static const char *cell_under(const Names *headings, const Names *cells, const char *heading)
{
    for (size_t k = 0; k < cells->count; k++)
        if (has_cell(headings, k, heading))
            return cells->items[k];
    return "";
}

typedef struct {
    Names headings;
    bool within; /* the group GRAT */
    size_t rows;
} AgsGroup;

/* The line of the plain table that stands for this one; most are empty. The caller frees it. */
static char *plain_line(const char *line, AgsGroup *group)
{
    Names cells = cells_split(line, ',');
    const char *size = cell_under(&group->headings, &cells, "GRAT_SIZE");
    const char *passing = cell_under(&group->headings, &cells, "GRAT_PERP");
    char *plain = memory_text("%s", ""), *specimen = specimen_of(&group->headings, &cells);
    if (has_cell(&cells, 0, "GROUP")) {
        group->within = has_cell(&cells, 1, "GRAT");
    } else if (group->within && has_cell(&cells, 0, "HEADING")) {
        names_free(&group->headings);
        group->headings = cells_split(line, ',');
    } else if (group->within && has_cell(&cells, 0, "UNIT")) {
        memory_append_text(&plain, "specimen\tGRAT_SIZE (%s)\tGRAT_PERP (%%)", size);
    } else if (group->within && has_cell(&cells, 0, "DATA")) {
        memory_append_text(&plain, "%s\t%s\t%s", *specimen ? specimen : "-", size, passing);
        group->rows++;
    }
    free(specimen);
    names_free(&cells);
    return plain;
}

char *ags_as_table(const char *text, Error *error)
{
    AgsGroup group = {0};
    char *copy = memory_text("%s", text), *rest = copy, *table = NULL;
    size_t length = 0, capacity = 0;
    for (const char *line; (line = text_next_line(&rest));) {
        char *plain = plain_line(line, &group);
        table = memory_reserve(table, &capacity, length + strlen(plain) + 2, 1);
        length = (size_t)(stpcpy(stpcpy(table + length, plain), "\n") - table);
        free(plain);
    }
    names_free(&group.headings);
    free(copy);
    if (group.rows > 0)
        return table;
    free(table);
    error_format(error, STATUS_FAILURE,
                 "is an AGS file without sieve curves: it has no group GRAT");
    return NULL;
}
