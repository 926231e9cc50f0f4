/* What is known of a fit beside its coefficients: of the runs behind it, and of how far it can be
 * trusted. All are numbers; a verdict is 1 or 0, and whatever the input cannot tell is NaN. */
#ifndef SHEARBED_RHEOLOGY_FINDINGS_H
#define SHEARBED_RHEOLOGY_FINDINGS_H

#include <stdbool.h>
#include <stddef.h>

/* Each line declares a member of Findings, and a variable in the file of a fit. All but the HIDDEN
 * are also members of its JSON, and columns at the end of the table `fits`. */
/* clang-format off */
#define FINDING_LIST(X) \
    X(NUMBER, runs, "runs that were pooled") \
    X(VERDICT, moving, "whether the bed moves") \
    X(VERDICT, steady, "whether every run is steady") \
    X(VERDICT, creep_resolved, "whether the shear rates below the flow range are more than noise") \
    X(NUMBER, mu_cut, "mu at the deepest fitted depth") \
    X(NUMBER, noisy_points, "fitted depths whose shear rate is noise") \
    X(NUMBER, false_creep_points, "depths in the creep range that are noisy or sheared backwards") \
    X(VERDICT, mu_0_is_bound, "whether mu_0 is only an upper bound") \
    X(NUMBER, failed_tests, "the tests of steadiness that failed, as in the profiles") \
    X(NUMBER, shields_low, "lowest Shields number of the runs") \
    X(NUMBER, shields_high, "highest Shields number of the runs") \
    X(VERDICT, collapse, "whether different Shields numbers give one curve") \
    X(NUMBER, collapse_spread, "largest difference in ln mu between their curves") \
    X(NUMBER, packings, "independent packings behind the intervals") \
    X(HIDDEN, creep_depths, "depths in the creep range, before any were dropped") \
    X(HIDDEN, from_grains, "1 if J is from the grains' displacements") \
    X(HIDDEN, recipe, "checksum of how the bed was poured, without its seed") \
    X(HIDDEN, seed, "of the pour") \
    X(HIDDEN, size_spread, "standard deviation of ln d")

#define FINDING_MEMBER(kind, name, description) double name;
/* clang-format on */

typedef struct {
    FINDING_LIST(FINDING_MEMBER)
} Findings;

typedef enum { FINDING_NUMBER, FINDING_VERDICT, FINDING_HIDDEN } FindingKind;

typedef struct {
    const char *name, *description;
    size_t offset;
    FindingKind kind;
} Finding;

extern const Finding FINDINGS[]; /* ends with an entry without a name */

static inline double *finding_in(const Findings *findings, const Finding *finding)
{
    return (double *)((char *)findings + finding->offset);
}

/* Of one run, of which nothing is known. */
Findings findings_unknown(void);

/* False unless both are known to be pours of the same grains into the same box. */
bool findings_same_recipe(const Findings *a, const Findings *b);

#endif
