/* Size distributions as laboratories give them: see shearbed-tables(5). */
#ifndef SHEARBED_SIEVE_SIEVE_H
#define SHEARBED_SIEVE_SIEVE_H

#include "options/settings.h"
#include "packing/sizes.h"
#include "table/table.h"

/* These follow the choices of the options. */
typedef enum {
    SIEVE_AUTO,
    SIEVE_RETAINED,    /* on each sieve */
    SIEVE_PASSING,     /* all that is finer */
    SIEVE_COARSER,     /* all that is coarser */
    SIEVE_DENSITY,     /* in each class, over its width */
    SIEVE_LOG_DENSITY, /* the same, with the width in ln d */
    SIEVE_PERCENTILES, /* sizes, under names such as d10 */
    SIEVE_GRAINS,      /* none: each row is a grain */
} SieveValues;

typedef enum { BASIS_AUTO, BASIS_MASS, BASIS_NUMBER } SieveBasis;

/* Where in its class a listed size lies. */
typedef enum { CLASS_EDGE_AUTO, CLASS_EDGE_LOWER, CLASS_EDGE_UPPER, CLASS_MIDDLE } ClassEdge;

/* All zero leaves everything to the file. */
typedef struct {
    const char *column, *sizes, *sample; /* by name or number */
    const char *unit;                    /* a length, "phi" or "astm" */
    const char *tare;                    /* a column, a mass with its unit, or "none" */
    double total;                        /* the whole sample, in the unit of the values */
    SieveValues values;
    SieveBasis basis;
    ClassEdge edge;
} SieveChoices;

/* Classes in mm, with their masses. Says what it understood. The error does not name the file. */
bool sieve_parse(const TableSource *source, const SieveChoices *choices, SizeClasses *masses,
                 Error *error);

/* The same for the file of --sieve, as the options of SIEVE_OPTIONS say. */
bool sieve_load(const Settings *settings, SizeClasses *masses, Error *error);

#endif
