#include "options/case.h"

#include "base/number.h"
#include "text/ini_file.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { DEEPEST_NESTING = 8 };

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

bool case_set(Case *layer, const Tool *tool, const Option *option, const char *text, bool typed,
              Error *error)
{
    const char *dashes = typed ? "--" : "";
    CaseEntry entry = {.tool = tool, .option = option, .text = (char *)text, .typed = typed};
    if (!option_parse(option, text, &entry.value, error))
        return FAIL_IN(error, "%s%s", dashes, option->name);
    for (size_t i = 0; i < layer->count; i++) {
        const CaseEntry *old = &layer->items[i];
        if ((old->tool == tool || !old->tool || !tool) && old->option != option &&
            option_replaces(old->option, option))
            return FAIL_USAGE(error, "%s%s and %s%s contradict each other: give only one", dashes,
                              old->option->name, dashes, option->name);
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

static bool set_from_file(Case *layer, const Tool *section, const Option *option, char *text,
                          Error *error)
{
    char *comma = option->type >= OPTION_NUMBER ? strchr(text, ',') : NULL;
    if (comma && number_may_be_grouped(text))
        return FAIL_USAGE(error, "%s: the comma in '%s' could mark decimals or thousands",
                          option->name, text);
    if (comma && !strpbrk(comma + 1, ",.") && !memchr(text, '.', (size_t)(comma - text)))
        *comma = '.';
    return case_set(layer, section == &PHYSICS ? NULL : section, option, text, false, error);
}

static bool visit(void *layer, const char *section_name, const char *key, const char *value,
                  Error *error)
{
    char *name = memory_text("%s", key + strspn(key, "-")), *text = memory_text("%s", value);
    char *padded = memory_text("%s", section_name);
    for (char *c = name; *c; c++)
        *c = (char)(*c == '_' ? '-' : tolower((unsigned char)*c));
    const bool names_base = strcmp(name, "case") == 0;
    const Tool *section = names_base ? &BEDGEN : find_section(text_trim(padded), error);
    const Option *option = section ? find_key(section, name, error) : NULL;
    const bool ok = option && set_from_file(layer, section, option, text, error);
    free(padded);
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

/* Text that a case file cannot hold is on record in the history. */
static bool is_writable(const CaseEntry *entry)
{
    for (const char *c = entry->text; *c; c++)
        if (!isascii(*c) || iscntrl((unsigned char)*c) || strchr("#;\"'", *c))
            return false;
    return option_is_inherited(entry->option) && entry->text[strspn(entry->text, " ")] &&
           strlen(entry->option->name) + strlen(entry->text) + 3 <= INI_LONGEST_LINE;
}

char *case_text(const Case *entries)
{
    char *text = memory_text("%s", "");
    for (size_t t = 0; t == 0 || TOOLS[t - 1]; t++) {
        const Tool *tool = t ? TOOLS[t - 1] : NULL;
        bool first = true;
        for (size_t i = 0; i < entries->count; i++) {
            const CaseEntry *entry = &entries->items[i];
            if (entry->tool != tool || !is_writable(entry))
                continue;
            if (first)
                memory_append_text(&text, "%s[%s]\n", *text ? "\n" : "",
                                   tool ? tool->name : "physics");
            memory_append_text(&text, "%s = %s\n", entry->option->name, entry->text);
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
}

char *case_for_copy(const char *text, double scale, Error *error)
{
    Case entries = {0}, kept = {0};
    const bool ok =
        case_parse(text, &entries, error) || FAIL_IN(error, "the case in the input is damaged");
    for (size_t i = 0; i < entries.count; i++) {
        CaseEntry *entry = &entries.items[i];
        if (entry->tool == &BEDGEN)
            continue;
        refine(entry, scale);
        append(&kept, *entry, false);
    }
    char *copy = ok ? case_text(&kept) : NULL;
    case_free(&entries);
    case_free(&kept);
    return copy;
}

/* FNV-1a, of a number's value, so that 10 and 10.0 are the same. */
static uint32_t entry_checksum(const CaseEntry *entry)
{
    char *text = isnan(entry->value.number)
                     ? memory_text("%s=%s", entry->option->name, entry->text)
                     : memory_text("%s=%a,%d", entry->option->name, entry->value.number,
                                   entry->value.in_diameters);
    uint32_t sum = 2166136261U;
    for (const char *c = text; *c; c++)
        sum = (sum ^ (unsigned char)*c) * 16777619U;
    free(text);
    return sum;
}

void case_recipe(const char *text, double *recipe, double *seed)
{
    const Option *seed_option = option_find(&BEDGEN, "seed");
    Case entries = {0};
    Error damaged;
    *recipe = *seed = NAN;
    if (case_parse(text, &entries, &damaged) &&
        case_find(&entries, &BEDGEN, option_find(&BEDGEN, "height"))) {
        const CaseEntry *given = case_find(&entries, &BEDGEN, seed_option);
        *seed = given ? given->value.number : strtod(seed_option->fallback, NULL);
        *recipe = 0;
    }
    for (size_t i = 0; i < entries.count; i++) {
        const Option *option = entries.items[i].option;
        const bool of_pour = entries.items[i].tool == &BEDGEN && !option_is_physics(option);
        if ((of_pour && option != seed_option) || strcmp(option->name, "friction") == 0)
            *recipe += entry_checksum(&entries.items[i]);
    }
    case_free(&entries);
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
