/* The options of rheofit. */
#include "options/option.h"

/* clang-format off */
static const Option RHEOFIT_OPTIONS[] = {
    {"phi-m", OPTION_NUMBER, "X", "the packing fraction at rest", .bounds = {0, 1, true}, .group = "packing"},
    {"j-min", OPTION_NUMBER, "J", "lower end of the flow range", "1e-5", .bounds = NOT_NEGATIVE},
    {"j-max", OPTION_NUMBER, "J", "upper end of both ranges", "100", .bounds = POSITIVE},
    {"j-creep-min", OPTION_NUMBER, "J", "lower end of the full range", "1e-9", .bounds = NOT_NEGATIVE},
    {"linear", OPTION_SWITCH, .help = "fit mu in place of ln mu"},
    {"weights", OPTION_CHOICE, "auto|errors|equal", "of the points; auto: by their errors, but for a run's depths", .fallback = "auto"},
    {"fix", OPTION_TEXT, "NAME=X,...", .help = "hold coefficients at these values"},
    {"free", OPTION_TEXT, "NAME,...", .help = "also fit a_mu, b_mu or both"},
    {"pool", OPTION_SWITCH, .help = "make one fit of all inputs, as repetitions of one bed or points of a rheometer"},
    {"keep-distrusted", OPTION_SWITCH, .help = "also fit a rheometer's points that profile distrusts"},
    {"at", OPTION_TEXT, "J,...", "give mu and phi at these J", .local = true},
    {"drop-noisy", OPTION_SWITCH, .help = "leave out depths whose shear rate is noise"},
    {"resamples", OPTION_INTEGER, "N", "of the block bootstrap; 0 for none", "400", .bounds = {0, 1e5, false}},
    {"confidence", OPTION_NUMBER, "X", "of the intervals", "0.95", .bounds = {0.5, 0.999, false}},
    {"seed", OPTION_INTEGER, "N", "of the bootstrap", "1", .bounds = {0, 4294967294, false}},
    {"columns", OPTION_TEXT, "NAME=COLUMN,...", "which column of a table is what", .local = true},
    {"viscosity", OPTION_NUMBER, "PA.S", "of the fluid, to form J from a table",
     .bounds = POSITIVE, .dimension = DIMENSION_VISCOSITY, .local = true},
    {"law", OPTION_FILE, "NAME|FILE", .help = "a further law or a fit to compare with, or the one to predict by"},
    {"predict", OPTION_SWITCH, .help = "print a law with no data, from one of the following or --phi-m"},
    {"shields", OPTION_NUMBER, "X", "add the flux and the mobile depth that the law gives there",
     .bounds = {0, 100, true}, .local = true},
    {"log-deviation", OPTION_NUMBER, "S", "standard deviation of ln d, for Farr's formula",
     .bounds = {0, 3, false}, .group = "packing"},
    {"sieve", OPTION_FILE, "FILE", "a sieve curve, for the same", .group = "packing"},
    {"variance", OPTION_NUMBER, "X", "or the variance of log-normal diameters",
     .bounds = NOT_NEGATIVE, .group = "packing"},
    {"mean", OPTION_NUMBER, "X", "their mean", "20", .bounds = POSITIVE},
    {"min-diameter", OPTION_NUMBER, "X", "their lower limit", "0", .bounds = NOT_NEGATIVE},
    {"max-diameter", OPTION_NUMBER, "X", "their upper limit", "none", POSITIVE, .word = "none"},
    {"format", OPTION_CHOICE, "text|tsv|json|sedfoam", "of the report", "text", .local = true},
    {"table", OPTION_TEXT, "NAME", "print one table in place of the report", .local = true},
    {0},
};

const Tool RHEOFIT = {"rheofit", " [PROFILES|FIT|TABLE]...", "Fits or predicts mu(J) and phi(J).",
                      RHEOFIT_OPTIONS, .most_operands = 1000, .reads_sieves = true,
                      .writes = WRITES_HDF5_IF_ASKED};
/* clang-format on */
