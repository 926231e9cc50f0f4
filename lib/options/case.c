#include "options/case.h"

#include "base/number.h"
#include "text/ini_file.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { DEEPEST_NESTING = LAYER_TYPED - LAYER_FIRST_FILE };

static const Option NO_OPTIONS[] = {{0}};
static const Tool PHYSICS = {.name = "physics", .options = NO_OPTIONS, .has_physics = true};

/* An entry in [physics] replaces those of every tool. */
static void append(Case *entries, CaseEntry entry, bool across_sections)
{
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const CaseEntry old = entries->items[i];
        if ((old.tool == entry.tool || (across_sections && !entry.tool)) &&
            option_replaces(old.option, entry.option))
            free(old.text);
        else
            entries->items[kept++] = old;
    }
    entries->count = kept;
    entry.text = memory_text("%s", entry.text);
    *LIST_APPEND(*entries) = entry;
}

/* The last of a repeated option counts. But a second file of data, or a second list, is likely
 * meant to add to the first, and a key that a file repeats is likely a slip. */
static bool check_repeat(const CaseEntry *old, const char *text, bool typed, Error *error)
{
    const Option *option = old->option;
    const char *dashes = typed ? "--" : "";
    const bool is_file = option_is_input(option);
    const bool is_list = option->type == OPTION_TEXT && text_ends_with(option->argument, ",...");
    if (strcmp(old->text, text) == 0)
        return true;
    if (is_file && text_choice("case|checkpoint", option->name) < 0)
        return FAIL_USAGE(error, "%s%s takes one file, but was given both '%s' and '%s'", dashes,
                          option->name, old->text, text);
    if (is_file || is_list || !typed)
        message_warn("%s%s is given twice: only '%s' counts, and not '%s'", dashes, option->name,
                     text, old->text);
    return true;
}

bool case_set(Case *layer, const Tool *tool, const Option *option, const char *text, bool typed,
              Error *error)
{
    const char *dashes = typed ? "--" : "";
    CaseEntry entry = {.tool = tool,
                       .option = option,
                       .text = (char *)text,
                       .layer = typed ? LAYER_TYPED : LAYER_INHERITED};
    if (option_is_inherited(option) && strpbrk(text, "\n\r"))
        return FAIL_USAGE(error, "%s%s: its value must be on one line", dashes, option->name);
    if (!option_parse(option, text, &entry.value, error))
        return FAIL_IN(error, "%s%s", dashes, option->name);
    for (size_t i = 0; i < layer->count; i++) {
        const CaseEntry *old = &layer->items[i];
        if (old->tool != tool || !option_replaces(old->option, option))
            continue;
        if (old->option != option)
            return FAIL_USAGE(error, "%s%s and %s%s contradict each other: give only one", dashes,
                              old->option->name, dashes, option->name);
        if (!check_repeat(old, text, typed, error))
            return false;
    }
    append(layer, entry, false);
    return true;
}

void case_merge(Case *lower, const Case *upper)
{
    for (int shared = 1; shared >= 0; shared--)
        for (size_t i = 0; i < upper->count; i++)
            if ((upper->items[i].tool == NULL) == shared)
                append(lower, upper->items[i], true);
}

void case_remove(Case *entries, bool (*matches)(const CaseEntry *entry, const void *context),
                 const void *context)
{
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++) {
        if (matches(&entries->items[i], context))
            free(entries->items[i].text);
        else
            entries->items[kept++] = entries->items[i];
    }
    entries->count = kept;
}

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

const CaseEntry *case_find(const Case *entries, const Tool *tool, const Option *option)
{
    for (size_t i = entries->count; i-- > 0;) {
        const CaseEntry *entry = &entries->items[i];
        if ((entry->tool == tool || (!entry->tool && tool->has_physics)) &&
            option_replaces(entry->option, option))
            return entry;
    }
    return NULL;
}

char *case_text(const Case *entries)
{
    char *text = memory_text("%s", "");
    for (size_t t = 0; t == 0 || TOOLS[t - 1]; t++) {
        const Tool *tool = t ? TOOLS[t - 1] : NULL;
        bool first = true;
        for (size_t i = 0; i < entries->count; i++) {
            const CaseEntry *entry = &entries->items[i];
            if (entry->tool != tool || !option_is_inherited(entry->option))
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

/* At the same lid speed, lengths and times in lattice units go as the scale. */
static void refine(CaseEntry *entry, double scale)
{
    const Option *option = entry->option;
    const int power = option->type == OPTION_LENGTH
                          ? !entry->value.in_diameters && !entry->value.in_si
                          : option->grid_power;
    if (scale == 1 || power == 0 || isnan(entry->value.number))
        return;
    double value = entry->value.number * pow(scale, power);
    if (value > 0 && (option->type == OPTION_INTEGER || strcmp(option->name, "lz") == 0))
        value = fmax(1, round(value));
    free(entry->text);
    entry->text = memory_text("%.15g", value);
    entry->value.number = strtod(entry->text, NULL);
}

void case_refine(Case *entries, double scale)
{
    for (size_t i = 0; i < entries->count; i++)
        refine(&entries->items[i], scale);
}

double case_si_diameter(const Case *entries)
{
    const Option *option = option_find(&COUETTE, "si-diameter");
    for (size_t i = entries->count; i-- > 0;)
        if (entries->items[i].option == option)
            return entries->items[i].value.number;
    return NAN;
}

void case_free(Case *entries)
{
    for (size_t i = 0; i < entries->count; i++)
        free(entries->items[i].text);
    free(entries->items);
    *entries = (Case){0};
}
