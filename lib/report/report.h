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
    "fits, coefficients, scores, trends, points, curve, laws, transport, transport-law"

/* One of REPORT_TABLES, tab-separated under one header row; numbers read back exactly. */
bool report_table(FILE *out, const FitSet *fits, const char *name, Error *error);

/* The law of the set's one bed as sedFoam's granularRheologyProperties, refitted in that form
 * up to `highest_J`. */
bool report_sedfoam(FILE *out, const FitSet *fits, double highest_J, Error *error);

/* What scores call the law that the set's own trends give. */
#define OWN_CORRELATION "correlation"

/* What limits one coefficient, as "noise+unsteady"; "" if nothing does. The caller frees it. */
char *report_caveats(const BedFit *bed, Coefficient coefficient);

/* A row of a bed's law, as a two-phase model needs it. */
typedef struct {
    double J, mu, phi;
    double shear_viscosity, normal_viscosity; /* over that of the fluid: mu/J and 1/J */
} CurveRow;

typedef LIST(CurveRow) CurveRows;

/* Rows at the powers of ten, and evenly between them, in the fitted range of J. They use only
 * determined coefficients, and reach into the creep range only with the creep term. */
CurveRows report_curve(const FitSet *fits, const BedFit *bed, int rows_per_decade);

#endif
