/* A fit's findings in plain sentences. */
#ifndef SHEARBED_RHEOLOGY_REPORT_WORDS_H
#define SHEARBED_RHEOLOGY_REPORT_WORDS_H

#include "rheology/fit_set.h"

#include <stdio.h>

/* Indented, and broken into lines. */
void print_paragraph(FILE *out, const char *format, ...) PRINTF_LIKE(2);

/* What the intervals mean, and whatever limits the fit. */
void print_findings(FILE *out, const BedFit *bed);

#endif
