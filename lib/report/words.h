/* A fit's findings in plain sentences. */
#ifndef SHEARBED_REPORT_WORDS_H
#define SHEARBED_REPORT_WORDS_H

#include "rheology/fit_set.h"

#include <stdio.h>

/* Indented, and broken into lines. */
void print_paragraph(FILE *out, const char *format, ...) PRINTF_LIKE(2);

/* What the intervals mean, and whatever limits the fit. */
void print_findings(FILE *out, const BedFit *bed);

/* Why a rheometer's points make no law of mu, and what would; "" if they do. The caller frees it.
 */
char *rheometer_lack(const FitSet *fits, const BedFit *bed);

/* That, and the mean of points at one J. */
void print_rheometer_lack(FILE *out, const FitSet *fits, const BedFit *bed);

/* The measured flux and depth, and the continuum's, where the bed has them. */
void print_bed_transport(FILE *out, const BedFit *bed);

/* q(Θ) of a set whose runs are at several Shields numbers. */
void print_transport_law(FILE *out, const FitSet *fits);

#endif
