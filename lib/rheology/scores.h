/* How well a bed's points follow a law. */
#ifndef SHEARBED_RHEOLOGY_SCORES_H
#define SHEARBED_RHEOLOGY_SCORES_H

#include "rheology/law.h"

/* R², as in the columns of the paper's tables 5 and 6. */
enum { SCORE_MU, SCORE_PHI, SCORE_MU_FULL, SCORE_MU_CREEP, SCORE_PHI_FULL, SCORE_COUNT };

typedef struct {
    const char *name;
    const Model *model;
    bool with_creep; /* over the full range, and not the flow range */
} Score;

extern const Score SCORES[SCORE_COUNT];

/* NaN where the law or the points give none. */
typedef struct {
    double r2[SCORE_COUNT];
    /* The root mean square of the error of ln mu: in the flow range without the creep term, and
     * below it with that term if the law has one. */
    double rms_flow, rms_creep;
} Scores;

Scores scores_find(const Points *points, const Law *law, Range flow, Range full, bool linear);

#endif
