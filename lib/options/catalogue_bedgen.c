/* The options of bedgen. */
#include "options/option.h"

/* clang-format off */
static const Option BEDGEN_OPTIONS[] = {
    {"lx", OPTION_LENGTH, "L", "length of the box, along the flow", .bounds = POSITIVE},
    {"ly", OPTION_LENGTH, "L", "width of the box", .bounds = POSITIVE},
    {"height", OPTION_LENGTH, "L", "height of the bed", .bounds = POSITIVE, .group = "amount"},
    {"count", OPTION_INTEGER, "N", "or the number of grains",
     .bounds = {0, 1e8, false}, .group = "amount"},
    {"mean", OPTION_NUMBER, "CELLS", "mean diameter", "20", {0, 1000, true},
     .group = "size", .grid_power = 1},
    {"variance", OPTION_NUMBER, "X", "of the log-normal diameters", "0.1",
     .bounds = {0, 1e6, false}, .grid_power = 2},
    {"min-diameter", OPTION_LENGTH, "L", "lower limit; half of --mean for a log-normal",
     .bounds = NOT_NEGATIVE, .by_sieve = true},
    {"max-diameter", OPTION_LENGTH, "L", "upper limit", "none", POSITIVE, .word = "none", .by_sieve = true},
    {"seed", OPTION_INTEGER, "N", "of the random numbers", "1", .bounds = {0, 4294967294, false}},
    {"damp-below", OPTION_NUMBER, "X", "kinetic energy, as a height in d, that ends free settling",
     "1e-3", .bounds = POSITIVE},
    {"mixture", OPTION_TEXT, "D:M[:RHO],...", "given diameters, their masses and density ratios", .group = "source"},
    {"sieve", OPTION_FILE, "FILE", "a sieve curve", .group = "source"},
    {"sieve-curve", OPTION_TEXT, "MM-MM:M,...", "or its classes and their masses, as a bed hands them on",
     .group = "source"},
    {"grading", OPTION_CHOICE, "mixed|coarse-up|fine-up", "how the sizes are ordered over height",
     .fallback = "mixed"},
    {"onto", OPTION_FILE, "FILE", .help = "pour onto this bed, or onto a run's last sample"},
    {"from", OPTION_FILE, "FILE", "a bed, run or checkpoint; or a table, LAMMPS, LIGGGHTS or YADE",
     .group = "source"},
    {"step", OPTION_INTEGER, "N", "the sample of a run to take",
     "last", NOT_NEGATIVE, .word = "last", .local = true},
    {"tile", OPTION_TEXT, "NXxNY", "repeat the packing along x and y, as in 2x1", .local = true},
    {"columns", OPTION_TEXT, "NAME=COLUMN,...", "which column of the packing is x, y, z, d or r, and density", .local = true},
    {"vertical", OPTION_CHOICE, "auto|x|y|z", "the packing's axis that points up", "auto", .local = true},
    {"size-column", OPTION_CHOICE, "auto|diameter|radius", "what the packing's sizes are",
     "auto", .local = true},
    {"scale", OPTION_NUMBER, "X", "cells in a unit of the packing, or in a mm of the sieve",
     .bounds = POSITIVE, .group = "size", .grid_power = 1},
    {"no-settle", OPTION_SWITCH, .help = "keep the packing as it is"},
    {"layers", OPTION_TEXT, "TEXT", .help = "set by bedgen: what was poured onto that packing"},
    {"origin", OPTION_TEXT, "TEXT", .help = "set by bedgen: the packing that a bed was made from"},
    {0},
};

const Tool BEDGEN = {"bedgen", "", "Pours a bed of grains and lets it settle, or imports one.",
                     BEDGEN_OPTIONS, 0, .has_physics = true, .reads_sieves = true,
                     .writes = WRITES_HDF5};
/* clang-format on */
