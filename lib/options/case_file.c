/* Cases as INI files. */
#include "base/number.h"
#include "options/case.h"
#include "text/ini_file.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { DEEPEST_NESTING = LAYER_TYPED - LAYER_FIRST_FILE };

static const Option NO_OPTIONS[] = {{0}};
static const Tool PHYSICS = {.name = "physics", .options = NO_OPTIONS, .has_physics = true};

static const Tool *find_section(const char *section, Error *error)
{
    Suggestion suggestion = {.word = section};
    suggestion_offer(&suggestion, PHYSICS.name);
    if (strcasecmp(section, PHYSICS.name) == 0)
        return &PHYSICS;
    for (const Tool *const *tool = TOOLS; *tool; tool++) {
        if (strcasecmp(section, (*tool)->name) == 0)
            return *tool;
        suggestion_offer(&suggestion, (*tool)->name);
    }
    if (*section)
        error_format(error, STATUS_USAGE, "unknown section [%s]; did you mean [%s]?", section,
                     suggestion.nearest);
    else
        error_format(error, STATUS_USAGE, "this key needs a section above it, such as [physics]");
    return NULL;
}

static const Option *find_key(const Tool *section, const char *key, Error *error)
{
    const Option *option = option_find(section, key);
    if (option && (section != &PHYSICS || option_is_physics(option)))
        return option;
    for (const Tool *const *tool = TOOLS; *tool; tool++)
        if ((option = option_find(*tool, key))) {
            error_format(error, STATUS_USAGE, "the key '%s' belongs in [%s], not in [%s]", key,
                         option_is_physics(option) ? PHYSICS.name : (*tool)->name, section->name);
            return NULL;
        }
    error_format(error, STATUS_USAGE, "unknown key '%s' in [%s]; did you mean '%s'?", key,
                 section->name, option_nearest(section, key));
    return NULL;
}

/* In the number that the text begins with; a unit may follow. */
static bool read_decimal_comma(const Option *option, char *text, Error *error)
{
    char *number = memory_text("%.*s", (int)strspn(text, "+-0123456789.,"), text);
    const char *comma = strchr(number, ',');
    const bool ambiguous = comma && number_may_be_grouped(number);
    if (comma && !ambiguous && !strchr(comma + 1, ',') && !strchr(number, '.'))
        text[comma - number] = '.';
    free(number);
    return !ambiguous || FAIL_USAGE(error, "%s: the comma in '%s' could mark decimals or thousands",
                                    option->name, text);
}

static bool visit(void *layer, const char *section_name, const char *key, const char *value,
                  Error *error)
{
    char *name = memory_text("%s", key + strspn(key, "-")), *text = memory_text("%s", value);
    for (char *c = name; *c; c++)
        *c = (char)(*c == '_' ? '-' : tolower((unsigned char)*c));
    const bool names_base = strcmp(name, "case") == 0;
    const Tool *section = names_base ? &BEDGEN : find_section(section_name, error);
    const Option *option = section ? find_key(section, name, error) : NULL;
    const bool ok =
        option && (option->type < OPTION_NUMBER || read_decimal_comma(option, text, error)) &&
        case_set(layer, section == &PHYSICS ? NULL : section, option, text, false, error);
    free(name);
    free(text);
    return ok;
}

bool case_parse(const char *text, Case *layer, Error *error)
{
    return ini_visit(text, visit, layer, error);
}

static bool read_layer(const char *path, Case *layer, Error *error)
{
    char *text = text_load(path, error);
    const bool ok = (text && case_parse(text, layer, error) &&
                     (layer->count > 0 || FAIL(error, "is empty: it sets no option"))) ||
                    FAIL_IN(error, "%s", path);
    free(text);
    return ok;
}

/* A file beside the case comes first, so that a copied set of cases builds on itself; but a case
 * may bear the name of the shipped one that it changes. */
static char *find_base(const char *path, const char *name, Error *error)
{
    const char *slash = strrchr(path, '/');
    char *beside = memory_text("%.*s%s%s", slash ? (int)(slash + 1 - path) : 0, path, name,
                               text_ends_with(name, ".ini") ? "" : ".ini");
    if (*name != '/' && strcmp(beside, path) != 0 && access(beside, F_OK) == 0)
        return beside;
    free(beside);
    return shipped_find("case", name, error);
}

bool case_load(const char *name_or_path, Case *lower, Error *error)
{
    Case layers[DEEPEST_NESTING] = {0};
    char *path = shipped_find("case", name_or_path, error);
    bool ok = path != NULL;
    int depth = 0;
    for (; ok && path; depth++) {
        ok = depth < DEEPEST_NESTING
                 ? read_layer(path, &layers[depth], error)
                 : FAIL_USAGE(error, "%s: cases build on each other in a circle", name_or_path);
        const CaseEntry *base =
            ok ? case_find(&layers[depth], &BEDGEN, option_find(&BEDGEN, "case")) : NULL;
        char *next = base ? find_base(path, base->text, error) : NULL;
        ok = ok && (!base || next);
        free(path);
        path = next;
    }
    for (depth = DEEPEST_NESTING; depth-- > 0;) {
        for (size_t i = 0; i < layers[depth].count; i++)
            layers[depth].items[i].layer = LAYER_TYPED - 1 - depth;
        case_merge(lower, &layers[depth]);
        case_free(&layers[depth]);
    }
    return ok;
}

char *case_text_of(const Case *entries, bool (*belongs)(const Option *option))
{
    char *text = memory_text("%s", "");
    for (size_t t = 0; t == 0 || TOOLS[t - 1]; t++) {
        const Tool *tool = t ? TOOLS[t - 1] : NULL;
        bool first = true;
        for (size_t i = 0; i < entries->count; i++) {
            const CaseEntry *entry = &entries->items[i];
            if (entry->tool != tool || !belongs(entry->option))
                continue;
            if (first)
                memory_append_text(&text, "%s[%s]\n", *text ? "\n" : "",
                                   tool ? tool->name : "physics");
            ini_append(&text, entry->option->name, entry->text);
            first = false;
        }
    }
    return text;
}

char *case_text(const Case *entries)
{
    return case_text_of(entries, option_is_inherited);
}
