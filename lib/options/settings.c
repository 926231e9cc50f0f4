#include "options/settings.h"

#include "base/number.h"

#include <assert.h>
#include <math.h>

void settings_free(Settings *settings)
{
    case_free(&settings->entries);
    case_free(&settings->own);
    free(settings->operands.items);
    free(settings->command);
    free(settings->history);
    *settings = (Settings){0};
}

static bool is_for_earlier_tool(const CaseEntry *entry, const void *context)
{
    const Tool *tool = context;
    return entry->tool ? tool_precedes(entry->tool, tool) : !tool->has_physics;
}

bool settings_inherit(Settings *settings, const Provenance *input, Error *error)
{
    const bool first = !settings->inherited;
    memory_append_text(&settings->history, "%s", input->history);
    if (!first)
        return true;
    settings->inherited = true;
    Case layer = {0}, merged = {0};
    const bool ok = case_parse(input->case_text, &layer, error);
    case_merge(&merged, &layer);
    case_remove(&settings->entries, is_for_earlier_tool, settings->tool);
    case_merge(&merged, &settings->entries);
    case_free(&layer);
    settings->own = settings->entries;
    settings->entries = merged;
    if (!ok)
        error->status = STATUS_FAILURE;
    return ok || FAIL_IN(error, "the case in the input is damaged");
}

Provenance settings_provenance(const Settings *settings)
{
    return (Provenance){memory_text("%s%s\n", settings->history, settings->command),
                        case_text(&settings->entries)};
}

const char *settings_input(const Settings *settings)
{
    return settings->operands.count > 0 ? settings->operands.items[0] : "-";
}

const char *settings_output(const Settings *settings)
{
    const char *output = settings_text(settings, "output");
    return output ? output : "-";
}

/* Without a text if the option is not in force; without an option if the text is the default. */
static CaseEntry look_up(const Settings *settings, const char *name)
{
    const Option *option = option_find(settings->tool, name);
    assert(option);
    const CaseEntry *entry = case_find(&settings->entries, settings->tool, option);
    if (entry && entry->option == option)
        return *entry;
    CaseEntry fallback = {.text = entry ? NULL : (char *)option->fallback, .value.number = NAN};
    Error unused;
    if (fallback.text)
        option_parse(option, fallback.text, &fallback.value, &unused);
    return fallback;
}

bool settings_given(const Settings *settings, const char *name)
{
    return look_up(settings, name).option != NULL;
}

bool settings_typed(const Settings *settings, const char *name)
{
    return settings_layer(settings, name) == LAYER_TYPED;
}

int settings_layer(const Settings *settings, const char *name)
{
    const CaseEntry entry = look_up(settings, name);
    return entry.option ? entry.layer : -1;
}

const char *settings_text(const Settings *settings, const char *name)
{
    return look_up(settings, name).text;
}

double settings_number(const Settings *settings, const char *name)
{
    return look_up(settings, name).value.number;
}

double settings_length(const Settings *settings, const char *name, double mean_diameter)
{
    const OptionValue value = look_up(settings, name).value;
    if (value.in_si)
        return value.number / case_si_diameter(&settings->entries) * mean_diameter;
    return value.number * (value.in_diameters ? mean_diameter : 1);
}

double settings_time(const Settings *settings, const char *name, double t_ref_in_seconds)
{
    const OptionValue value = look_up(settings, name).value;
    return value.in_si ? value.number / t_ref_in_seconds : value.number;
}

double settings_metres(const Settings *settings, const char *name)
{
    const OptionValue value = look_up(settings, name).value;
    return value.in_si ? value.number : NAN;
}

void settings_derive(Settings *settings, const char *name, double value)
{
    settings_derive_text(settings, name, number_exact(value).text);
}

void settings_derive_text(Settings *settings, const char *name, const char *text)
{
    const Option *option = option_find(settings->tool, name);
    Case layer = {0};
    Error out_of_bounds;
    if (case_set(&layer, option_is_physics(option) ? NULL : settings->tool, option, text, false,
                 &out_of_bounds))
        case_merge(&settings->entries, &layer);
    case_free(&layer);
}

static bool is_of_option(const CaseEntry *entry, const void *option)
{
    return entry->option == option;
}

void settings_forget(Settings *settings, const char *name)
{
    case_remove(&settings->entries, is_of_option, option_find(settings->tool, name));
}

bool settings_have_sieve(const Settings *settings)
{
    return settings_given(settings, "sieve") || settings_given(settings, "sieve-curve");
}

bool settings_check_units(const Settings *settings, Error *error)
{
    const Case *entries = &settings->entries;
    for (size_t i = 0; i < entries->count && isnan(case_si_diameter(entries)); i++) {
        const CaseEntry *entry = &entries->items[i];
        if (entry->value.in_si && case_find(entries, settings->tool, entry->option) == entry &&
            !(entry->option->by_sieve && settings_have_sieve(settings)))
            return FAIL_USAGE(error,
                              "--%s %s needs a laboratory case: see --si-diameter in couette(1), "
                              "or give it in %s",
                              entry->option->name, entry->text,
                              entry->option->type == OPTION_TIME ? "t_ref" : "cells or d");
    }
    return true;
}

bool settings_switch(const Settings *settings, const char *name)
{
    return settings_number(settings, name) == 1;
}

int settings_choice(const Settings *settings, const char *name)
{
    const double index = settings_number(settings, name);
    return isnan(index) ? 0 : (int)index;
}
