/* The options of bedcat. */
#include "options/option.h"

/* clang-format off */
static const Option BEDCAT_OPTIONS[] = {
    {"table", OPTION_TEXT, "NAME", "print a table; the summary lists them",
     .group = "print", .local = true},
    {"format", OPTION_CHOICE, "summary|lammps|xdmf|case|history|chains|bonds", "or print this",
     "summary", .group = "print", .local = true},
    {"step", OPTION_INTEGER, "N", "only this sample; may be 'last'",
     .bounds = NOT_NEGATIVE, .word = "last", .local = true},
    {"si", OPTION_SWITCH, .help = "give a table of a laboratory case in SI, with units in its header"},
    {0},
};

const Tool BEDCAT = {"bedcat", " [FILE]", "Prints any shearbed file as text, or for other programs.",
                     BEDCAT_OPTIONS, .most_operands = 1};
/* clang-format on */
