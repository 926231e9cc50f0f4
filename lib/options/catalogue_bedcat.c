/* The options of bedcat. */
#include "options/option.h"

#include <stdint.h>

/* clang-format off */
static const Option BEDCAT_OPTIONS[] = {
    {"table", OPTION_TEXT, "NAME", "print a table; the summary lists them, and all files have 'overview'",
     .group = "print", .local = true},
    {"format", OPTION_CHOICE, "summary|lammps|xdmf|case|history|chains|bonds", "or print this",
     "summary", .group = "print", .local = true},
    {"columns", OPTION_TEXT, "NAME,...", "only these, of a table or the overview; * stands for any text", .local = true},
    {"varying", OPTION_SWITCH, .help = "leave out the overview's columns that do not vary"},
    {"step", OPTION_INTEGER, "N", "only this sample; may be 'last'",
     .bounds = NOT_NEGATIVE, .word = "last", .local = true},
    {"si", OPTION_SWITCH, .help = "give a table of a laboratory case in SI, with units in its header"},
    {0},
};

const Tool BEDCAT = {"bedcat", " [FILE...]",
                     "Prints any shearbed file as text or for other programs, and several as one table.",
                     BEDCAT_OPTIONS, .most_operands = SIZE_MAX};
/* clang-format on */
