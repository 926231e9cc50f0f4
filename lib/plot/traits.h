/* What a file holds, which decides the figures that can be drawn of it. */
#ifndef SHEARBED_PLOT_TRAITS_H
#define SHEARBED_PLOT_TRAITS_H

#include "store/file.h"

typedef enum {
    /* These say what sort of run or fit it is. */
    HAS_FLUID = 1 << 0,
    HAS_RHEOLOGY = 1 << 1, /* steady forcing */
    HAS_PHASES = 1 << 2,   /* forcing that oscillates */
    HAS_STRESSES = 1 << 3,
    HAS_SWEEP = 1 << 4,    /* over the Shields number */
    HAS_SURFACE = 1 << 10, /* any grains but a sheared rheometer's, */
    HAS_CORE = 1 << 11,    /* which have this */

    /* Only odd files lack these. */
    HAS_GRAINS = 1 << 5,
    HAS_T_REF = 1 << 6,
    HAS_WINDOW = 1 << 7, /* it is long enough to average */
    HAS_WEIGHT = 1 << 8,
    HAS_CLASSES = 1 << 9,
} Trait;

typedef unsigned Traits;

bool traits_find(StoreFile *file, Traits *traits, Error *error);

/* Why a figure cannot be drawn without these; NULL if it is for another sort of file. */
const char *traits_explain_lack(Traits missing);

#endif
