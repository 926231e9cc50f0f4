/* What is known of a fit beside its coefficients: of the runs behind it, and of how far it can be
 * trusted. All are numbers; a verdict is 1 or 0, and whatever the input cannot tell is NaN. */
#ifndef SHEARBED_RHEOLOGY_FINDINGS_H
#define SHEARBED_RHEOLOGY_FINDINGS_H

#include <stdbool.h>
#include <stddef.h>

/* Each line declares a member of Findings, and a variable in the file of a fit. All but the HIDDEN
 * are also members of its JSON, and columns at the end of the table `fits`.
 *
 *     X(kind, name, first format that has it, description) */
/* clang-format off */
#define FINDING_LIST(X) \
    X(NUMBER, runs, 2, "runs that were pooled") \
    X(VERDICT, moving, 2, "whether the bed moves") \
    X(VERDICT, steady, 2, "whether every run is steady") \
    X(VERDICT, creep_resolved, 2, "whether the shear rates below the flow range are more than noise") \
    X(NUMBER, mu_cut, 2, "mu at the deepest fitted depth") \
    X(NUMBER, noisy_points, 2, "fitted depths whose shear rate is noise") \
    X(NUMBER, false_creep_points, 2, "depths in the creep range that are noisy or sheared backwards") \
    X(VERDICT, mu_0_is_bound, 2, "whether mu_0 is only an upper bound") \
    X(NUMBER, failed_tests, 2, "the tests of steadiness that failed, as in the profiles") \
    X(NUMBER, shields_low, 2, "lowest Shields number of the runs") \
    X(NUMBER, shields_high, 2, "highest Shields number of the runs") \
    X(VERDICT, collapse, 2, "whether different Shields numbers give one curve") \
    X(NUMBER, collapse_spread, 2, "largest difference in ln mu between their curves") \
    X(NUMBER, packings, 2, "independent packings behind the intervals") \
    X(HIDDEN, creep_depths, 2, "depths in the creep range, before any were dropped") \
    X(HIDDEN, from_grains, 2, "1 if J is from the grains' displacements") \
    X(HIDDEN, recipe, 2, "checksum of how the bed was poured, without its seed") \
    X(HIDDEN, seed, 2, "of the pour") \
    X(HIDDEN, size_spread, 2, "standard deviation of ln d") \
    X(NUMBER, shields, 3, "mean Shields number of the runs, or that of a prediction") \
    X(NUMBER, flux_viscous, 3, "grain flux in viscous units: measured, or of a prediction") \
    X(NUMBER, flux_viscous_error, 3, "its standard error") \
    X(NUMBER, mobile_depth, 3, "depth of the layer that flows, in d: likewise") \
    X(NUMBER, mobile_depth_error, 3, "its standard error") \
    X(NUMBER, continuum_shields, 3, "the Shields number of the next two") \
    X(NUMBER, continuum_flux, 3, "flux_viscous of a continuum that follows the law") \
    X(NUMBER, continuum_depth, 3, "its mobile_depth") \
    X(NUMBER, stress_source, 3, "of mu and J: 0 inferred, 1 measured, 2 contact") \
    X(NUMBER, relative_gradient, 3, "pressure gradient over the grains' submerged weight") \
    X(VERDICT, weighted, 4, "whether the points were weighted by their errors") \
    X(HIDDEN, cut, 4, "height under which no depth was fitted, in d") \
    X(HIDDEN, packing, 4, "equal for a packing and all its copies")

#define FINDING_MEMBER(kind, name, ...) double name;
/* clang-format on */

typedef struct {
    FINDING_LIST(FINDING_MEMBER)
} Findings;

typedef enum { FINDING_NUMBER, FINDING_VERDICT, FINDING_HIDDEN } FindingKind;

typedef struct {
    const char *name, *description;
    size_t offset;
    FindingKind kind;
    int since;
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
