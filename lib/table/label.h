/* A size with more to it than a number: "<2", "0.5-1 mm", "No. 4", "3/8 in" or "2 phi". */
#ifndef SHEARBED_TABLE_LABEL_H
#define SHEARBED_TABLE_LABEL_H

#include <stdbool.h>

typedef enum { LABEL_AT, LABEL_BELOW, LABEL_ABOVE, LABEL_BETWEEN } LabelRelation;
typedef enum { SCALE_UNSAID, SCALE_LENGTH, SCALE_PHI, SCALE_SIEVE_NUMBER } SizeScale;

typedef struct {
    SizeScale scale;
    double metres; /* in the unit of SCALE_LENGTH */
} SizeUnit;

/* SCALE_UNSAID unless the text is a unit of length, or phi. */
SizeUnit size_unit_parse(const char *text);
bool size_units_agree(SizeUnit a, SizeUnit b);

typedef struct {
    double value, other; /* `other` is the far end of LABEL_BETWEEN */
    SizeUnit unit;
    LabelRelation relation;
} Label;

/* A plain number is a label too. */
bool label_parse(const char *cell, Label *label);

#define PHI_WORDS "phi|\u03C6|\u03D5|\u03A6|\u00F8|\u00D8"

#endif
