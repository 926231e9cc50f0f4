/* A set of fits as text. */
#ifndef SHEARBED_REPORT_REPORT_H
#define SHEARBED_REPORT_REPORT_H

#include "rheology/fit_set.h"

#include <stdio.h>

/* For people; rounded. */
void report_text(FILE *out, const FitSet *fits);

/* One object, whose numbers read back exactly. */
void report_json(FILE *out, const FitSet *fits);

#define REPORT_TABLES                                                                              \
    "fits, coefficients, scores, trends, points, curve, laws, transport, transport-law, windows"

/* One of REPORT_TABLES, tab-separated under one header row; numbers read back exactly. */
bool report_table(FILE *out, const FitSet *fits, const char *name, Error *error);

/* The law of the set's one bed as sedFoam's granularRheologyProperties, refitted in that form
 * up to `highest_J`. */
bool report_sedfoam(FILE *out, const FitSet *fits, double highest_J, Error *error);

#endif
