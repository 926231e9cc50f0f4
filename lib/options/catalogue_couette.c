/* The options of couette. */
#include "options/option.h"

/* clang-format off */
static const Option COUETTE_OPTIONS[] = {
    {"time", OPTION_TIME, "T", "where the run ends, in t_ref or as 10s",
     .bounds = NOT_NEGATIVE, .group = "end"},
    {"steps", OPTION_INTEGER, "N", "or in steps",
     .bounds = NOT_NEGATIVE, .group = "end", .grid_power = 1},
    {"strain", OPTION_NUMBER, "X", "or a rheometer's strain", "8", {0, 1e6, false}, .group = "end"},
    {"until-error", OPTION_NUMBER, "X", "end sooner, once steady and with a relative error below X",
     "none", {0, 1, true}, .word = "none"},
    {"pace", OPTION_NUMBER, "K", "take steps K times as long, for the same physics",
     "1", .bounds = {0, 1000, true}},
    {"sample-every", OPTION_INTEGER, "N", "steps between samples; one t_ref if not given",
     .bounds = POSITIVE, .grid_power = 1},
    {"fields-every", OPTION_INTEGER, "N", "steps between files of velocity and pressure",
     "0", NOT_NEGATIVE, .local = true},
    {"precision", OPTION_CHOICE, "single|double", "of the fluid", .fallback = "single"},
    {"drift-limit", OPTION_NUMBER, "X", "on the mean density's force, in grain weights; 0 for none",
     "0.005", .bounds = NOT_NEGATIVE},
    {"checkpoint", OPTION_FILE, "FILE", .help = "where checkpoints go; OUTPUT.checkpoint if not given"},
    {"checkpoint-every", OPTION_INTEGER, "N", "steps between them; 15 minutes if not given",
     .bounds = POSITIVE},
    {"resume", OPTION_SWITCH, .help = "go on from the checkpoint, if there is one"},
    {"renew", OPTION_SWITCH, .help = "the same, but set a run of other options aside, and start afresh"},
    {"branch", OPTION_SWITCH, .help = "start a new run from the checkpoint given as input"},
    {"max-wall", OPTION_DURATION, "TIME", "stop after this long: 90, 30m, 12h, 1-12:00:00",
     .bounds = POSITIVE, .local = true},
    {"dry-run", OPTION_SWITCH, .help = "print parameters, memory and cost, and stop", .dry = true},
    {"ranks", OPTION_INTEGER, "N", "the ranks that --dry-run plans for",
     .bounds = {1, 1e7, false}, .local = true},
    {"timing", OPTION_SWITCH, .help = "print where the time went"},
    {0},
};

const Tool COUETTE = {"couette", " [BED]", "Shears a bed with a fluid resolved around every grain.",
                      COUETTE_OPTIONS, 1, .has_physics = true, .writes = WRITES_HDF5};
/* clang-format on */
