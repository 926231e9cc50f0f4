#include "options/option.h"

#include "base/memory.h"
#include "base/number.h"
#include "text/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const Tool *const TOOLS[] = {&BEDGEN, &COUETTE, &PROFILE, &RHEOFIT, &BEDCAT, &BEDPLOT, NULL};

bool tool_precedes(const Tool *a, const Tool *b)
{
    for (const Tool *const *tool = TOOLS; *tool && *tool != b; tool++)
        if (*tool == a)
            return true;
    return false;
}

const Option *option_at(const Tool *tool, size_t index)
{
    const Option *const tables[] = {tool->options, tool->reads_sieves ? SIEVE_OPTIONS : NULL,
                                    tool->has_physics ? PHYSICS_OPTIONS : NULL, COMMON_OPTIONS};
    for (size_t t = 0; t < LENGTH(tables); t++)
        for (const Option *option = tables[t]; option && option->name; option++)
            if (index-- == 0)
                return option;
    return NULL;
}

const Option *option_find(const Tool *tool, const char *name)
{
    const Option *option;
    for (size_t i = 0; (option = option_at(tool, i)); i++)
        if (strcmp(option->name, name) == 0 ||
            (name[0] == '-' && option->letter && name[1] == option->letter))
            return option;
    return NULL;
}

const char *option_nearest(const Tool *tool, const char *name)
{
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; option_at(tool, i); i++)
        suggestion_offer(&suggestion, option_at(tool, i)->name);
    return suggestion.nearest;
}

bool option_is_physics(const Option *option)
{
    for (const Option *physical = PHYSICS_OPTIONS; physical->name; physical++)
        if (physical == option)
            return true;
    return false;
}

bool option_is_inherited(const Option *option)
{
    return option->type != OPTION_SWITCH && option->type != OPTION_FILE && !option->local;
}

bool option_is_input(const Option *option)
{
    return option->type == OPTION_FILE && option->letter != 'o';
}

bool option_counts_steps(const Option *option)
{
    return option->type == OPTION_INTEGER && option->grid_power == 1;
}

bool option_replaces(const Option *a, const Option *b)
{
    return a == b || (a->group && b->group && strcmp(a->group, b->group) == 0);
}

/* M:S, H:M:S, D-H, D-H:M, D-H:M:S, or no limit. */
static bool parse_clock(const char *text, double *seconds)
{
    *seconds = LARGEST_OPTION;
    if (strcasecmp(text, "unlimited") == 0 || strcasecmp(text, "infinite") == 0)
        return true;
    if (!strpbrk(text, ":-") || strspn(text, "0123456789-:") < strlen(text) || *text == '-')
        return false;
    char *rest = (char *)text;
    const double days = strchr(text, '-') ? (double)strtol(text, &rest, 10) : 0;
    const bool has_days = rest > text;
    if (has_days && *rest++ != '-')
        return false;
    int parts = 0;
    for (*seconds = 0; parts < 3 && *rest >= '0' && *rest <= '9'; parts++) {
        *seconds = 60 * *seconds + (double)strtol(rest, &rest, 10);
        rest += *rest == ':' && rest[1];
    }
    *seconds = (has_days ? pow(60, 3 - parts) : 1) * *seconds + 86400 * days;
    return *rest == '\0' && parts >= (has_days ? 1 : 2);
}

/* What follows the number. For a time in a run, m and d would too easily be meant as lengths. */
static bool parse_unit(const Option *option, const char *unit, OptionValue *value)
{
    const bool is_length = option->type == OPTION_LENGTH, is_time = option->type == OPTION_TIME;
    const char *word = unit + strspn(unit, " ");
    value->in_diameters = is_length && strcmp(word, "d") == 0;
    if (!*unit || value->in_diameters)
        return true;
    if ((is_length && option->dimension) || (is_time && text_choice("m|d", word) >= 0))
        return false;
    const Dimension dimension = is_length                                    ? DIMENSION_LENGTH
                                : is_time || option->type == OPTION_DURATION ? DIMENSION_TIME
                                                                             : option->dimension;
    double factor = 1;
    if (!dimension || !unit_in_si(unit, dimension, &factor))
        return false;
    value->in_si = *word && (is_length || is_time);
    value->number *= factor;
    return true;
}

static const char *advice_on_units(const Option *option)
{
    if (option->type == OPTION_LENGTH)
        return option->dimension ? ", or a number with the suffix d"
                                 : ", or a number with the suffix d or a unit such as mm";
    if (option->type == OPTION_TIME)
        return ", or a number with a unit such as s";
    return option->dimension || option->type == OPTION_DURATION ? " with a known unit" : "";
}

static bool parse_number(const Option *option, const char *text, OptionValue *value, Error *error)
{
    const char *rest = "";
    if (!(option->type == OPTION_DURATION && parse_clock(text, &value->number)) &&
        !number_scan(text, &value->number, &rest))
        return FAIL_USAGE(error, "'%s' is not a finite number", text);
    if (!parse_unit(option, rest, value))
        return FAIL_USAGE(error, "'%s' is not a number%s", text, advice_on_units(option));
    const double number = value->number;
    const Bounds bounds = option->bounds;
    if (option->type == OPTION_INTEGER && number != floor(number))
        return FAIL_USAGE(error, "'%s' is not a whole number", text);
    if (bounds.above ? number <= bounds.low : number < bounds.low)
        return FAIL_USAGE(error, "must be %s %g, not %s", bounds.above ? "above" : "at least",
                          bounds.low, text);
    return number <= bounds.high ||
           FAIL_USAGE(error, "must be at most %g, not %s", bounds.high, text);
}

bool option_parse(const Option *option, const char *text, OptionValue *value, Error *error)
{
    *value = (OptionValue){.number = NAN};
    if (*text == '\0')
        return FAIL_USAGE(error, "needs a value");
    if (option->type == OPTION_SWITCH) {
        const int choice = text_choice("false|true|no|yes|off|on|0|1", text);
        value->number = choice % 2;
        return choice >= 0 || FAIL_USAGE(error, "must be true or false, not '%s'", text);
    }
    if (option->type == OPTION_CHOICE) {
        value->number = text_choice(option->argument, text);
        return value->number >= 0 ||
               FAIL_USAGE(error, "must be one of %s, not '%s'", option->argument, text);
    }
    return option->type == OPTION_FILE || option->type == OPTION_TEXT ||
           (option->word && text_choice(option->word, text) >= 0) ||
           parse_number(option, text, value, error);
}

static void print_options(const char *title, const Option *options)
{
    enum { HELP_COLUMN = 27 };
    printf("\n%s:\n", title);
    for (const Option *option = options; option->name; option++) {
        int width = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
        width += printf("--%s%s%s", option->name, option->argument ? " " : "",
                        option->argument ? option->argument : "");
        if (width >= HELP_COLUMN - 1)
            width = printf("\n") - 1;
        printf("%*s%s", HELP_COLUMN - width, "", option->help);
        if (option->fallback)
            printf(" [%s]", option->fallback);
        printf("\n");
    }
}

void option_print_help(const Tool *tool)
{
    printf("usage: %s [options]%s\n%s\n", tool->name, tool->operands, tool->summary);
    print_options("Options", tool->options);
    if (tool->reads_sieves)
        print_options("Sieve curves and other tables (see man shearbed-tables)", SIEVE_OPTIONS);
    if (tool->has_physics)
        print_options(
            "Physics (L is in cells, in mean diameters as 3d, or in a laboratory case as 3mm)",
            PHYSICS_OPTIONS);
    print_options("Common to all tools", COMMON_OPTIONS);
    printf("\nDefaults are in brackets. See man %s and man shearbed.\n", tool->name);
}
