/* What a case tells of which bed it belongs to. */
#include "options/case.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool case_is_of_pour(const CaseEntry *entry)
{
    return entry->tool == &BEDGEN && !option_is_physics(entry->option) &&
           option_is_inherited(entry->option);
}

static const CaseEntry *pour_entry(const Case *entries, const char *name)
{
    return case_find(entries, &BEDGEN, option_find(&BEDGEN, name));
}

static bool is_named(const CaseEntry *entry, const char *name)
{
    return strcmp(entry->option->name, name) == 0;
}

/* FNV-1a, of a number's value, so that 10 and 10.0 are the same. The seeds of layers do not
 * count. */
static uint32_t entry_checksum(const CaseEntry *entry)
{
    char *text = isnan(entry->value.number)
                     ? memory_text("%s=%s", entry->option->name, entry->text)
                     : memory_text("%s=%a,%d", entry->option->name, entry->value.number,
                                   entry->value.in_diameters);
    uint32_t sum = 2166136261U;
    for (const char *c = text; *c; c++) {
        sum = (sum ^ (unsigned char)*c) * 16777619U;
        if (is_named(entry, "layers") && strncmp(c, LAYER_SEED, strlen(LAYER_SEED)) == 0)
            c += strcspn(c, " ") - 1;
    }
    free(text);
    return sum;
}

static bool was_poured(const Case *entries)
{
    const CaseEntry *origin = pour_entry(entries, "origin");
    return pour_entry(entries, "height") && !(origin && strstr(origin->text, ORIGIN_IMPORTED));
}

static double seed_of(const Case *entries)
{
    const CaseEntry *given = pour_entry(entries, "seed");
    return given ? given->value.number : strtod(option_find(&BEDGEN, "seed")->fallback, NULL);
}

void case_recipe(const char *text, double *recipe, double *seed)
{
    Case entries = {0};
    Error damaged;
    *recipe = *seed = NAN;
    if (case_parse(text, &entries, &damaged) && was_poured(&entries)) {
        *seed = seed_of(&entries);
        *recipe = 0;
    }
    for (size_t i = 0; i < entries.count; i++) {
        const CaseEntry *entry = &entries.items[i];
        if ((case_is_of_pour(entry) && !is_named(entry, "seed") && !is_named(entry, "origin")) ||
            is_named(entry, "friction") ||
            ((is_named(entry, "static-friction") || is_named(entry, "slope")) &&
             fabs(entry->value.number) > 0))
            *recipe += entry_checksum(entry);
    }
    case_free(&entries);
}

double case_layers(const char *text)
{
    Case entries = {0};
    Error damaged;
    const CaseEntry *entry =
        case_parse(text, &entries, &damaged) ? pour_entry(&entries, "layers") : NULL;
    const double layers = entry ? 1.0 + entry_checksum(entry) : 0;
    case_free(&entries);
    return layers;
}

bool case_may_lack_sizes(const Provenance *provenance, int format)
{
    const char *history = provenance->history;
    return format < 4 &&
           (strstr(history, " --sieve") ||
            (strstr(provenance->case_text, "mixture =") && strstr(history, " --mean")));
}

static bool is_default(const CaseEntry *entry)
{
    const Option *option = entry->option;
    OptionValue value;
    Error unused;
    return option->fallback && option_parse(option, option->fallback, &value, &unused) &&
           (isnan(value.number) ? isnan(entry->value.number) : value.number == entry->value.number);
}

/* A sum, since the options come in any order. The golden ratio spreads each over all 48 bits. */
static double pour_checksum(const Case *entries)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < entries->count; i++)
        if (case_is_of_pour(&entries->items[i]) && !is_default(&entries->items[i]))
            sum += entry_checksum(&entries->items[i]) * 0x9E3779B97F4A7C15U;
    return (double)(sum >> 16);
}

double case_packing(const char *text)
{
    Case entries = {0};
    Error damaged;
    double packing = NAN;
    if (case_parse(text, &entries, &damaged)) {
        const CaseEntry *origin = pour_entry(&entries, "origin");
        const char *colon = origin ? strchr(origin->text, ':') : NULL;
        if (colon)
            packing = strtod(colon + 1, NULL);
        else if (was_poured(&entries))
            packing = pour_checksum(&entries);
    }
    case_free(&entries);
    return packing;
}

void case_sand(const char *text, double *sand, double *seed)
{
    static const char *const OF_SAND[] = {
        "mean",        "variance",    "min-diameter", "max-diameter",    "mixture", "scale",
        "sieve-curve", "restitution", "poisson",      "static-friction", "min-gap"};
    Case entries = {0};
    Error damaged;
    *sand = *seed = NAN;
    if (case_parse(text, &entries, &damaged)) {
        uint32_t sum = 0;
        for (const CaseEntry *entry = entries.items; entry < entries.items + entries.count; entry++)
            for (size_t k = 0; k < LENGTH(OF_SAND); k++)
                if (is_named(entry, OF_SAND[k]) && !is_default(entry) &&
                    entry == case_find(&entries,
                                       option_is_physics(entry->option) ? &COUETTE : &BEDGEN,
                                       entry->option))
                    sum += entry_checksum(entry);
        *sand = sum % 1000000; /* six digits survive a summary or a spreadsheet */
        *seed = seed_of(&entries);
    }
    case_free(&entries);
}
