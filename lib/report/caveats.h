/* What limits a fit, in the words of each kind of report. */
#ifndef SHEARBED_REPORT_CAVEATS_H
#define SHEARBED_REPORT_CAVEATS_H

#include "rheology/fit_set.h"

typedef enum {
    AS_WORD,    /* of a coefficient, in tables and JSON */
    AS_REMARK,  /* of a coefficient, beside its interval */
    AS_LABEL,   /* of a bed, in a list or a legend */
    AS_COMMENT, /* of a bed, in a file for another program */
    AS_WARNING, /* of a bed */
    WORDING_COUNT,
} Wording;

/* In place of a coefficient. */
enum { WHOLE_BED = COEFFICIENT_COUNT };

/* The first that holds and has this wording; NULL if none does. */
const char *caveat_first(const BedFit *bed, Coefficient coefficient, Wording wording);

/* All that hold, as "noise+unsteady"; "none" if none does. The caller frees it. */
char *caveat_words(const BedFit *bed, Coefficient coefficient);

void caveats_warn(const BedFit *bed);

/* Whether the runs are steady; "" if that is unknown. The caller frees it. */
char *steadiness_sentence(const Findings *findings);

/* Where the points leave the model, and what the coefficients would be without them; "" if they
 * follow it. The caller frees it. */
char *misfit_sentence(const BedFit *bed, const Model *model);

/* How much of a continuum's flux lies beyond a rheometer's points; "" for other laws. The caller
 * frees it. */
char *extrapolation_sentence(const BedFit *bed);

#endif
