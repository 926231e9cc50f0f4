/* How a run was made, to tell repetitions of one experiment from different ones. */
#ifndef SHEARBED_RHEOLOGY_CONDITIONS_H
#define SHEARBED_RHEOLOGY_CONDITIONS_H

#include "experiment/parameters.h"

enum { MOST_PARAMETERS = 64 };

/* All of PARAMETERS are compared, so that a new one needs no line here. NaN is unknown. */
typedef struct {
    bool known;                    /* tables do not tell */
    double value[MOST_PARAMETERS]; /* in the order of PARAMETERS */
    double reynolds, shields;      /* as asked for */
} Conditions;

Conditions conditions_of_run(const RunParameters *run);

/* For profiles older than format 4, which lack the parameters: the properties of the grains and the
 * Reynolds number, from the options that they were handed. */
Conditions conditions_of_case(const char *case_text);

/* Sets the parameters that are newer than this format to the values that they had then. */
void conditions_complete(Conditions *conditions, int format);

/* A table of a rheometer's points tells only their friction. */
Conditions conditions_of_friction(double friction);
double conditions_friction(const Conditions *conditions);

/* Forgets what the other does not share. */
void conditions_keep_common(Conditions *conditions, const Conditions *other);

/* As "reynolds (1 and 2.5), friction (0.15 and 0.3)"; "" if nothing is known to differ but the
 * packing and the Shields number, and what follows from them. The caller frees it. */
char *conditions_differences(const Conditions *a, const Conditions *b);

#endif
