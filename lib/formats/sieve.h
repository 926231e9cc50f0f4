/* Size distributions by mass, as laboratories give them. */
#ifndef SHEARBED_FORMATS_SIEVE_H
#define SHEARBED_FORMATS_SIEVE_H

#include "packing/sizes.h"

typedef enum {
    SIEVE_AUTO,
    SIEVE_RETAINED, /* on each sieve */
    SIEVE_PASSING,  /* all that is finer */
    SIEVE_COARSER,  /* all that is coarser */
} SieveValues;

typedef struct {
    const char *column; /* may be NULL */
    SieveValues values;
    double unit; /* in mm, if the header gives none */
} SieveChoices;

/* Classes in mm. The pan's and the top sieve's are as wide, in ln d, as their neighbours. */
bool sieve_parse(const char *text, const SieveChoices *choices, SizeClasses *masses, Error *error);
bool sieve_load(const char *path, const SieveChoices *choices, SizeClasses *masses, Error *error);

/* "10:0.3,20:0.7": diameters and their masses. */
bool mixture_parse(const char *text, SizeClasses *masses, Error *error);

#endif
