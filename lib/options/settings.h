/* The options of one invocation: defaults, the inherited case, a case file, the command line. */
#ifndef SHEARBED_OPTIONS_SETTINGS_H
#define SHEARBED_OPTIONS_SETTINGS_H

#include "base/provenance.h"
#include "options/case.h"

#include <stdio.h>

typedef struct {
    const Tool *tool;
    Case entries;
    Case own; /* the entries before any were inherited, whose texts callers may still hold */
    LIST(const char *) operands;
    char *command;
    char *history; /* of the inputs */
    bool inherited;
    bool answered; /* --help, --version or --print-case was all that was asked */
} Settings;

/* Does not print. Free the settings whatever the result. */
bool settings_parse(Settings *settings, const Tool *tool, int argc, char **argv, Error *error);
void settings_free(Settings *settings);

/* Adds an input's history, and for the first input lays its case under the settings. What earlier
 * tools did stays as the input has it, whatever a case file says for them. */
bool settings_inherit(Settings *settings, const Provenance *input, Error *error);

/* For the output. */
Provenance settings_provenance(const Settings *settings);

/* The first operand, and --output; "-" if not given. */
const char *settings_input(const Settings *settings);
const char *settings_output(const Settings *settings);

/* The functions below take the name of one of the tool's options. */

/* False for a default, and for an option that another of its group has replaced. */
bool settings_given(const Settings *settings, const char *name);
bool settings_typed(const Settings *settings, const char *name);

/* From LAYER_INHERITED up to LAYER_TYPED; -1 if the option is not given. */
int settings_layer(const Settings *settings, const char *name);

/* NULL, or NaN, where there is neither value nor default. A word such as "auto" is NaN too. */
const char *settings_text(const Settings *settings, const char *name);
double settings_number(const Settings *settings, const char *name);

/* In cells, and in t_ref. Call settings_check_units() first. */
double settings_length(const Settings *settings, const char *name, double mean_diameter);
double settings_time(const Settings *settings, const char *name, double t_ref_in_seconds);

/* NaN unless the length came with a unit. */
double settings_metres(const Settings *settings, const char *name);

/* Puts a value that the tool has worked out into the case that it passes on. */
void settings_derive(Settings *settings, const char *name, double value);
void settings_derive_text(Settings *settings, const char *name, const char *text);

/* Takes an option that has had no effect out of that case. */
void settings_forget(Settings *settings, const char *name);

/* For a tool with lengths that are `by_sieve`: whether a sieve curve gives its sizes. */
bool settings_have_sieve(const Settings *settings);

/* Refuses a length or a time with a unit, unless the case says how large the grains are. */
bool settings_check_units(const Settings *settings, Error *error);

bool settings_switch(const Settings *settings, const char *name);
int settings_choice(const Settings *settings, const char *name);

/* Writes the options as one case file, unless the output holds just that already. */
bool settings_print_case(const Settings *settings, Error *error);

/* Answers --help, --version and --print-case, sets the verbosity, and checks that the output can be
 * written and is no input. */
bool settings_start(Settings *settings, const Tool *tool, int argc, char **argv, Error *error);

/* All of a tool's main(). `more_help` may be NULL. */
int tool_main(const Tool *tool, int argc, char **argv, bool (*work)(Settings *, Error *),
              void (*more_help)(FILE *out));

#endif
