/* Feeds any bytes to all of our parsers. Each must refuse them with a message, or give a result
 * that keeps its promises. */
#ifndef SHEARBED_TESTS_FUZZ_PARSERS_H
#define SHEARBED_TESTS_FUZZ_PARSERS_H

#include "import/import.h"
#include "measurements/measurements.h"
#include "options/case.h"
#include "sieve/lists.h"
#include "sieve/sieve.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

static bool packing_is_sound(const char *text, Error *error)
{
    Packing packing;
    const bool read = import_parse(&(TableSource){.text = text, .name = ""}, &(ImportChoices){0},
                                   &packing, error);
    bool sound = read ? packing.count > 0 : *error->message != '\0';
    for (size_t i = 0; read && i < packing.count; i++)
        sound &= packing.grains[i].diameter > 0;
    packing_free(&packing);
    return sound;
}

static bool sieve_is_sound(const char *text, Error *error)
{
    SizeClasses masses;
    bool sound = true;
    static const SieveChoices CHOICES[] = {{0},
                                           {.tare = "2", .total = 100},
                                           {.values = SIEVE_DENSITY},
                                           {.values = SIEVE_PERCENTILES},
                                           {.values = SIEVE_GRAINS},
                                           {.sample = "1"}};
    for (size_t k = 0; k <= LENGTH(CHOICES); k++) {
        const TableSource source = {
            .text = text, .name = "", .repeat = k + 1 == LENGTH(CHOICES) ? "2" : NULL};
        const bool read = k == LENGTH(CHOICES) ? mixture_parse(text, &masses, error)
                                               : sieve_parse(&source, &CHOICES[k], &masses, error);
        for (size_t c = 0; read && c < masses.count; c++)
            sound &= masses.items[c].share > 0 && masses.items[c].lower > 0 &&
                     isfinite(masses.items[c].upper);
    }
    return sound;
}

static bool points_are_sound(const char *text, Error *error)
{
    Table table;
    FitSet fits = {0};
    Measurements measured = {0};
    if (!measurements_parse(&(TableSource){.text = text, .name = "table"}, &table, error))
        return true;
    if (measurements_are_fits(&table))
        measurements_read_fits(&table, &fits, error);
    else
        measurements_read(&table, &(MeasurementChoices){NULL, 1}, &measured, error);
    bool sound = true;
    for (size_t i = 0; i < measured.points.count; i++)
        sound &= measured.points.items[i].J > 0 && isfinite(measured.points.items[i].J);
    free(measured.points.items);
    fit_set_free(&fits);
    table_free(&table);
    return sound;
}

/* What one tool accepts and passes on, the next must read as the same. */
static bool case_is_sound(const char *text, Error *error)
{
    Case first = {0}, merged = {0}, second = {0};
    bool sound = true;
    if (case_parse(text, &first, error)) {
        case_merge(&merged, &first);
        char *passed = case_text(&merged);
        sound = case_parse(passed, &second, error);
        char *again = case_text(&second);
        sound &= strcmp(passed, again) == 0;
        free(again);
        free(passed);
    }
    case_free(&first);
    case_free(&merged);
    case_free(&second);
    return sound;
}

static bool parsers_are_sound(const char *bytes, size_t size)
{
    message_set_verbosity(VERBOSITY_SILENT);
    Error error = {0};
    char *text = text_decode(bytes, size, &error);
    const bool sound = text ? packing_is_sound(text, &error) && sieve_is_sound(text, &error) &&
                                  points_are_sound(text, &error) && case_is_sound(text, &error)
                            : *error.message != '\0';
    free(text);
    return sound;
}

#endif
