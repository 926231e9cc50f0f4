/* Numbers as text. */
#ifndef SHEARBED_BASE_NUMBER_H
#define SHEARBED_BASE_NUMBER_H

#include <stdbool.h>

typedef struct {
    char text[32];
} NumberText;

/* Short text that reads back as exactly this value; "nan", "inf" and "-inf" for those. */
NumberText number_exact(double value);

/* A positive value cut to three digits, for a limit that must still hold when printed by %.3g. */
double number_round_down(double value);

/* "1.5 GB", with powers of 1000. */
NumberText number_bytes(double bytes);

/* "42 s", "7 min", "3.5 h" or "12 days". */
NumberText number_duration(double seconds);

/* Reads a finite decimal number at the start of `text`, and sets *rest to what follows it. */
bool number_scan(const char *text, double *value, const char **rest);

/* The same, with nothing after it. */
bool number_parse(const char *text, double *value);

typedef enum { MARK_NONE, MARK_POINT, MARK_COMMA } DecimalMark;

/* A number as a spreadsheet or a Fortran program may write it: with either decimal mark, groups of
 * thousands, a typographic minus, a D exponent or a per cent sign (which divides by 100). */
bool number_parse_loosely(const char *text, double *value, DecimalMark *mark);

/* True for "1,500", which some write for 1.5 and others for 1500. */
bool number_may_be_grouped(const char *text);

#endif
