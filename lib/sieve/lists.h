/* Size classes within the text of an option. */
#ifndef SHEARBED_SIEVE_LISTS_H
#define SHEARBED_SIEVE_LISTS_H

#include "packing/sizes.h"

/* --mixture, "10:0.3,20:0.7": diameters and their masses. */
bool mixture_parse(const char *text, SizeClasses *masses, Error *error);

/* --sieve-curve, "0.5-0.71:20,0.71-1:50": classes in mm and their masses. */
bool curve_parse(const char *text, SizeClasses *masses, Error *error);

/* What curve_parse() reads back to the last bit. The caller frees it. */
char *curve_text(const SizeClasses *masses);

#endif
