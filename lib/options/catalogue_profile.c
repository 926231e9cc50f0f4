/* The options of profile. */
#include "options/option.h"

/* clang-format off */
static const Option PROFILE_OPTIONS[] = {
    {"from", OPTION_TIME, "T", "start of the averaging window, in t_ref or as 2s",
     "auto", NOT_NEGATIVE, .word = "auto"},
    {"to", OPTION_TIME, "T", "its end", "end", NOT_NEGATIVE, .word = "end"},
    {"cut", OPTION_LENGTH, "L", "planes below are not for fitting",
     "auto", NOT_NEGATIVE, .word = "auto"},
    {"top-layer", OPTION_LENGTH, "L", "grains above this height form the top layer",
     "auto", NOT_NEGATIVE, .word = "auto"},
    {"classes", OPTION_TEXT, "N|D,...", "classes of equal volume, or the diameters between them",
     .fallback = "auto"},
    {"blocks", OPTION_INTEGER, "N", "blocks of time behind the error bars", "10", .bounds = {1, 1000, false}},
    {"rate", OPTION_CHOICE, "fluid|grains", "take the shear rate from u, or from u_drift",
     .fallback = "fluid"},
    {"stress", OPTION_CHOICE, "inferred|measured|contact", "the stresses that make mu and J",
     .fallback = "inferred"},
    {"si", OPTION_SWITCH, .help = "report a laboratory case in SI units"},
    {0},
};

const Tool PROFILE = {"profile", " [RUN]", "Averages a run into profiles over depth.",
                      PROFILE_OPTIONS, 1, .writes = WRITES_HDF5};
/* clang-format on */
