/* The options that several tools take. Those of every tool are in this folder, because any tool
 * checks a whole case file. */
#include "options/option.h"

/* clang-format off */
const Option COMMON_OPTIONS[] = {
    {"output", OPTION_FILE, "FILE", .letter = 'o', .help = "where to write; - is standard output"},
    {"case", OPTION_FILE, "NAME|FILE", .help = "take options from a shipped case or a file"},
    {"quiet", OPTION_SWITCH, .letter = 'q', .help = "print only warnings and errors"},
    {"help", OPTION_SWITCH, .letter = 'h', .help = "print this text"},
    {"version", OPTION_SWITCH, .help = "print the version"},
    {0},
};

const Option PHYSICS_OPTIONS[] = {
    {"lz", OPTION_LENGTH, "L", "height of the lid", .bounds = POSITIVE, .group = "lid"},
    {"gap", OPTION_LENGTH, "L", "or its height above the bed", .bounds = POSITIVE, .group = "lid"},
    {"bed-height", OPTION_LENGTH, "L", "h_b for the parameters and the initial flow",
     "measured", NOT_NEGATIVE, .word = "measured"},
    {"shields", OPTION_NUMBER, "X", "Shields number", "0.5", POSITIVE, .group = "weight"},
    {"gravity", OPTION_NUMBER, "X", "or g in lattice units",
     .bounds = {0, 0.1, false}, .group = "weight", .grid_power = -1},
    {"reynolds", OPTION_NUMBER, "X", "particle Reynolds number", "0.76", POSITIVE, .group = "fluid"},
    {"viscosity", OPTION_NUMBER, "X", "or nu in lattice units",
     .bounds = {0, 100, true}, .group = "fluid", .grid_power = 1},
    {"density-ratio", OPTION_NUMBER, "X", "of grains to fluid",
     "1.5", {0, 1e6, true}, .group = "density"},
    {"wall-speed", OPTION_NUMBER, "X", "of the lid, in cells per step", "0.03", .bounds = {0, 0.3, false}},
    {"restitution", OPTION_NUMBER, "X", "of a dry collision", "0.97", .bounds = {0, 1, true}},
    {"friction", OPTION_NUMBER, "X", "Coulomb's coefficient", "0.15", .bounds = {0, 100, false}},
    {"poisson", OPTION_NUMBER, "X", "Poisson's ratio", "0.22", .bounds = {0, 0.5, false}},
    {"collision-time", OPTION_LENGTH, "STEPS", "duration of a collision; auto keeps the paper's overlap",
     "4d", POSITIVE, .word = "auto"},
    {"substeps", OPTION_INTEGER, "N", "DEM steps in a fluid step",
     "auto", {1, 1e5, false}, .word = "auto"},
    {"fix-below", OPTION_LENGTH, "L", "grains whose centre starts lower stay fixed",
     "0.75d", .bounds = NOT_NEGATIVE},
    {"min-gap", OPTION_CHOICE, "pair|grain", "whose smallest lubrication gap applies", .fallback = "pair"},
    {"si-diameter", OPTION_NUMBER, "M", "laboratory case: mean diameter",
     .bounds = POSITIVE, .dimension = DIMENSION_LENGTH},
    {"si-gap", OPTION_NUMBER, "M", "clear fluid above the bed",
     .bounds = POSITIVE, .group = "lid", .dimension = DIMENSION_LENGTH},
    {"si-lid-speed", OPTION_NUMBER, "M/S", "speed of the lid",
     .bounds = POSITIVE, .group = "weight", .dimension = DIMENSION_SPEED},
    {"si-viscosity", OPTION_NUMBER, "PA.S", "dynamic viscosity",
     .bounds = POSITIVE, .group = "fluid", .dimension = DIMENSION_VISCOSITY},
    {"si-grain-density", OPTION_NUMBER, "KG/M3", "density of the grains",
     .bounds = POSITIVE, .group = "density", .dimension = DIMENSION_DENSITY},
    {"si-fluid-density", OPTION_NUMBER, "KG/M3", "density of the fluid",
     .bounds = POSITIVE, .dimension = DIMENSION_DENSITY},
    {"si-gravity", OPTION_NUMBER, "M/S2", "acceleration of gravity",
     "9.81", POSITIVE, .dimension = DIMENSION_ACCELERATION},
    {0},
};
/* clang-format on */
