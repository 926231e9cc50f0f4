/* The options of bedplot. */
#include "options/catalogue_table.h"
#include "options/option.h"

#include <stdint.h>

/* clang-format off */
static const Option BEDPLOT_OPTIONS[] = {
    {"figure", OPTION_TEXT, "NAME", "which figure; see --list", .local = true},
    {"list", OPTION_SWITCH, .help = "list the figures that suit the files"},
    {"labels", OPTION_TEXT, "TEXT,...", "the files' names in the legend", .local = true},
    {"against", OPTION_TEXT, "NAME", "draw the fits' laws against this parameter, such as friction",
     .local = true},
    {"frames", OPTION_TEXT, "FOLDER", "write the frames of a movie there", .local = true},
    {"every", OPTION_INTEGER, "N", "a frame for every N-th sample", "1", POSITIVE, .local = true},
    {"colour", OPTION_CHOICE, "auto|diameter|speed", "of the grains in a frame", "auto", .local = true},
    {"step", OPTION_INTEGER, "N", "the sample of a run to draw",
     "last", NOT_NEGATIVE, .word = "last", .local = true},
    {"points", OPTION_FILE, "FILE", .help = "a table of measured J, mu and phi to lay over a fit"},
    {"columns", OPTION_TEXT, "NAME=COLUMN,...", "which of its columns is what", .local = true},
    TABLE_OPTIONS,
    {"points-label", OPTION_TEXT, "TEXT", "their name in the legend", .local = true},
    {"laws", OPTION_TEXT, "NAME,...", "published laws to draw, or none",
     .fallback = "boyer,houssais,morris,paper-correlation"},
    {"j-range", OPTION_TEXT, "LOW:HIGH", "the axis of J; either end may be left out", .local = true},
    {"mu-range", OPTION_TEXT, "LOW:HIGH", "the axis of mu", .local = true},
    {"si", OPTION_SWITCH, .help = "draw a laboratory case in mm, s and Pa"},
    {"title", OPTION_TEXT, "TEXT", "above the figure", .local = true},
    {"format", OPTION_CHOICE, "auto|png|svg|pdf|text", "by the output's name, or text",
     "auto", .local = true},
    {0},
};

const Tool BEDPLOT = {"bedplot", " [FILE...]", "Draws any shearbed file, or several files and tables over each other.",
                      BEDPLOT_OPTIONS, .most_operands = SIZE_MAX};
/* clang-format on */
