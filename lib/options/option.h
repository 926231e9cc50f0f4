/* What the tools' options are. One table for each tool drives the command line, the case files and
 * --help. */
#ifndef SHEARBED_OPTIONS_OPTION_H
#define SHEARBED_OPTIONS_OPTION_H

#include "base/error.h"
#include "text/units.h"

#include <stddef.h>

typedef enum {
    OPTION_SWITCH, /* never inherited */
    OPTION_FILE,   /* never inherited */
    OPTION_TEXT,
    OPTION_CHOICE, /* one of the words in `argument` */
    OPTION_NUMBER,
    OPTION_INTEGER,
    OPTION_LENGTH,   /* cells, mean diameters with the suffix d, or a length with its unit */
    OPTION_TIME,     /* t_ref, or a time with its unit */
    OPTION_DURATION, /* seconds, a number with a unit, or one of Slurm's forms */
} OptionType;

typedef struct {
    double low, high;
    bool above; /* the low end is left out */
} Bounds;

#define LARGEST_OPTION 1e15
#define POSITIVE                                                                                   \
    {                                                                                              \
        0, LARGEST_OPTION, true                                                                    \
    }
#define NOT_NEGATIVE                                                                               \
    {                                                                                              \
        0, LARGEST_OPTION, false                                                                   \
    }

typedef struct {
    const char *name;
    OptionType type;
    const char *argument; /* its name in --help */
    const char *help;
    const char *fallback; /* the default; NULL for none */
    Bounds bounds;
    const char *group; /* options of one group replace each other */
    const char *word;  /* may stand in place of a number; several are as "one|two" */
    Dimension
        dimension;    /* a number may then have a unit; a length that has one is no real length */
    short grid_power; /* a value in lattice units goes as the cells in a diameter to this power */
    char letter;
    bool local : 1; /* never inherited */
    bool dry : 1;   /* a switch with which the tool writes no output */
    bool
        by_sieve : 1; /* a length whose unit a sieve curve can convert, outside a laboratory case */
} Option;

/* Each ends with an entry without a name. */
extern const Option COMMON_OPTIONS[], PHYSICS_OPTIONS[], SIEVE_OPTIONS[];

/* What a tool writes. Some give text on standard output, and HDF5 if --output is given. */
typedef enum { WRITES_TEXT, WRITES_HDF5_IF_ASKED, WRITES_HDF5 } Writes;

typedef struct {
    const char *name, *operands, *summary;
    const Option *options;
    size_t most_operands;
    bool has_physics, reads_sieves;
    Writes writes;
} Tool;

extern const Tool BEDGEN, COUETTE, PROFILE, RHEOFIT, BEDCAT, BEDPLOT;
extern const Tool *const TOOLS[]; /* ends with NULL */

/* Whether `a` comes before `b` in a pipeline. */
bool tool_precedes(const Tool *a, const Tool *b);

/* The tool's own options, those for sieves, for the physics and for all; NULL after the last. */
const Option *option_at(const Tool *tool, size_t index);

/* The tool's option of that name, or NULL. */
const Option *option_find(const Tool *tool, const char *name);

/* The name of the tool's option that is nearest to a misspelt one. */
const char *option_nearest(const Tool *tool, const char *name);

bool option_is_physics(const Option *option);
bool option_is_inherited(const Option *option);

/* Any file but --output. */
bool option_is_input(const Option *option);

/* Whether it is a span of the run's own time, in the steps that the run takes. */
bool option_counts_steps(const Option *option);

/* True for the same option, and for two of one group. */
bool option_replaces(const Option *a, const Option *b);

typedef struct {
    double number; /* NaN for text and for `word`; the index of a choice; 0 or 1 for a switch */
    bool in_diameters;
    bool in_si; /* a length or time that came with a unit, and is now in m or s */
} OptionValue;

/* The error does not name the option. */
bool option_parse(const Option *option, const char *text, OptionValue *value, Error *error);

void option_print_help(const Tool *tool);

#endif
