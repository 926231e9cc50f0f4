#include "options/case.h"

#include "text/ini_file.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

/* The entry in force that this one's tool would see; NULL if there is none in the option's group.
 */
static const CaseEntry *beside(const Case *entries, const CaseEntry *entry, const char *name)
{
    return case_find(entries, entry->tool ? entry->tool : &COUETTE, option_find(&COUETTE, name));
}

static bool is_positive(const Case *entries, const CaseEntry *entry, const char *name)
{
    const CaseEntry *found = beside(entries, entry, name);
    return found && strcmp(found->option->name, name) == 0 && found->value.number > 0;
}

static void append_beside(Case *entries, CaseEntry entry, const char *name, const char *text)
{
    Error unused;
    entry.option = option_find(&COUETTE, name);
    entry.text = (char *)text;
    entry.value = (OptionValue){0};
    option_parse(entry.option, text, &entry.value, &unused);
    append(entries, entry, true);
}

/* A Shields number replaces a laboratory's gradient as it does its lid's speed, and the gradient
 * then follows from it. That is spelt out, because a case that is handed on has no layers. */
static void replace_gradient(Case *lower, const Case *upper, const CaseEntry *shields)
{
    if (!is_positive(lower, shields, "si-pressure-gradient") ||
        beside(upper, shields, "si-pressure-gradient"))
        return;
    const bool had_lid = is_positive(lower, shields, "si-lid-speed");
    if (had_lid && !beside(upper, shields, "drive"))
        message_warn("shields replaces both the lid's speed and the gradient, so the lid drives "
                     "alone: say so with --drive lid, or give --drive pressure");
    append_beside(lower, *shields, "si-pressure-gradient", "0");
    append_beside(lower, *shields, "drive", had_lid ? "lid" : "pressure");
}

void case_merge(Case *lower, const Case *upper)
{
    for (size_t i = 0; i < upper->count; i++)
        if (upper->items[i].option == option_find(&COUETTE, "shields"))
            replace_gradient(lower, upper, &upper->items[i]);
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

double case_density_ratio(const Case *entries, const Tool *tool)
{
    const Option *ratio = option_find(tool, "density-ratio");
    const CaseEntry *grain = case_find(entries, tool, ratio);
    const CaseEntry *fluid = case_find(entries, tool, option_find(tool, "si-fluid-density"));
    if (grain && grain->option == ratio)
        return grain->value.number;
    return grain && fluid ? grain->value.number / fluid->value.number
                          : strtod(ratio->fallback, NULL);
}

void case_free(Case *entries)
{
    for (size_t i = 0; i < entries->count; i++)
        free(entries->items[i].text);
    free(entries->items);
    *entries = (Case){0};
}
