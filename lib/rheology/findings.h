/* What is known of a fit beside its coefficients: of the runs behind it, and of how far it can be
 * trusted. All are numbers; a verdict is 1 or 0, and whatever the input cannot tell is NaN. */
#ifndef SHEARBED_RHEOLOGY_FINDINGS_H
#define SHEARBED_RHEOLOGY_FINDINGS_H

#include <stdbool.h>
#include <stddef.h>

/* What a pool of runs makes of theirs. */
typedef enum {
    POOL_NONE,           /* unknown, unless it is then found for the pool itself */
    POOL_FIRST,          /* that of the first run, to compare with other beds */
    POOL_COMMON,         /* unknown unless they all have the same */
    POOL_SUM,            /* unknown if any is */
    POOL_MEAN,           /* likewise */
    POOL_LEAST,          /* of those that are known */
    POOL_MOST,           /* likewise; of verdicts, whether any holds */
    POOL_ALL,            /* false if any is; otherwise unknown if any is */
    POOL_PACKINGS,       /* the mean in which each packing counts once; unknown if any is */
    POOL_AT_ONE_SHIELDS, /* likewise, but unknown for runs at different Shields numbers */
    POOL_ERROR,          /* the standard error of such a mean, which is on the line before */
    POOL_TESTS,          /* those of steadiness that failed in any */
    POOL_RECIPE,         /* unknown unless findings_same_recipe() */
} Pooling;

/* Each line declares a member of Findings, and a variable in the file of a fit. All but the HIDDEN
 * are also members of its JSON, and columns at the end of the table `fits`. A run gets the number
 * of that name in its profiles, if they have one.
 *
 *     X(kind, name, first format that has it, how it pools, description) */
/* clang-format off */
#define FINDING_LIST(X) \
    X(NUMBER, runs, 2, SUM, "runs that were pooled") \
    X(VERDICT, moving, 2, ALL, "whether the bed moves") \
    X(VERDICT, steady, 2, ALL, "whether every run is steady") \
    X(VERDICT, creep_resolved, 2, ALL, \
      "whether the shear rates below the flow range are more than noise") \
    X(NUMBER, mu_cut, 2, MEAN, "mu at the deepest fitted depth") \
    X(NUMBER, noisy_points, 2, SUM, "fitted depths whose shear rate is noise") \
    X(NUMBER, false_creep_points, 2, SUM, \
      "depths in the creep range that are noisy or sheared backwards") \
    X(VERDICT, mu_0_is_bound, 2, MOST, "whether mu_0 is only an upper bound") \
    X(NUMBER, failed_tests, 2, TESTS, "the tests of steadiness that failed, as in the profiles") \
    X(NUMBER, shields_low, 2, LEAST, "lowest Shields number of the runs") \
    X(NUMBER, shields_high, 2, MOST, "highest Shields number of the runs") \
    X(VERDICT, collapse, 2, NONE, "whether different Shields numbers give one curve") \
    X(NUMBER, collapse_spread, 2, NONE, "largest difference in ln mu between their curves") \
    X(NUMBER, packings, 2, NONE, "independent packings behind the intervals") \
    X(HIDDEN, creep_depths, 2, SUM, "depths in the creep range, before any were dropped") \
    X(HIDDEN, from_grains, 2, ALL, "1 if J is from the grains' displacements") \
    X(HIDDEN, recipe, 2, RECIPE, "checksum of how the bed was poured, without its seed") \
    X(HIDDEN, seed, 2, NONE, "of the pour") \
    X(HIDDEN, size_spread, 2, FIRST, "standard deviation of ln d") \
    X(NUMBER, shields, 3, PACKINGS, "mean Shields number of the runs, or that of a prediction") \
    X(NUMBER, flux_viscous, 3, AT_ONE_SHIELDS, \
      "grain flux in viscous units: measured, or of a prediction") \
    X(NUMBER, flux_viscous_error, 3, ERROR, "its standard error") \
    X(NUMBER, mobile_depth, 3, AT_ONE_SHIELDS, "depth of the layer that flows, in d: likewise") \
    X(NUMBER, mobile_depth_error, 3, ERROR, "its standard error") \
    X(NUMBER, continuum_shields, 3, NONE, "the Shields number of the next two") \
    X(NUMBER, continuum_flux, 3, NONE, "flux_viscous of a continuum that follows the law") \
    X(NUMBER, continuum_depth, 3, NONE, "its mobile_depth") \
    X(NUMBER, stress_source, 3, COMMON, "of mu and J: 0 inferred, 1 measured, 2 contact") \
    X(NUMBER, relative_gradient, 3, PACKINGS, \
      "pressure gradient over the grains' submerged weight") \
    X(VERDICT, weighted, 4, MOST, "whether the points were weighted by their errors") \
    X(VERDICT, run_failed, 4, MOST, "whether any run ended in a failure") \
    X(HIDDEN, cut, 4, FIRST, "height under which no depth was fitted, in d") \
    X(HIDDEN, packing, 4, NONE, "equal for a packing and all its copies") \
    X(VERDICT, rheometer, 5, COMMON, "whether the points are a rheometer's") \
    X(NUMBER, J_low, 5, NONE, "lowest J at which a rheometer's law is given") \
    X(NUMBER, J_high, 5, NONE, "highest such J") \
    X(NUMBER, distrusted_points, 5, NONE, "a rheometer's points that profile doubts") \
    X(NUMBER, distrusted_fitted, 5, NONE, "those of them that were fitted") \
    X(NUMBER, mu_scatter, 5, NONE, "of a rheometer's mu about the law, in their own errors") \
    X(NUMBER, phi_scatter, 5, NONE, "likewise of its phi") \
    X(NUMBER, mu_misfit, 5, NONE, "largest share by which the form of mu(J) clearly misses") \
    X(NUMBER, phi_misfit, 5, NONE, "likewise of phi(J)") \
    X(NUMBER, window_from, 5, NONE, "start of its window of time, in t_ref") \
    X(NUMBER, window_to, 5, NONE, "end of that window") \
    X(HIDDEN, window_d, 5, NONE, "mean diameter, in cells") \
    X(HIDDEN, window_wall_speed, 5, NONE, "speed of the lid, in cells per step") \
    X(HIDDEN, window_depth, 5, NONE, "height of the bed, in d") \
    X(HIDDEN, window_shields_low, 5, NONE, "lowest Shields number of the window's tenths") \
    X(HIDDEN, window_shields_high, 5, NONE, "the highest") \
    X(HIDDEN, window_top_diameter, 5, NONE, "mean diameter in the top layer, in d") \
    X(HIDDEN, window_surface_diameter, 5, NONE, "of the grains that the surface cuts, in d") \
    X(HIDDEN, window_top_layer, 5, NONE, "where the top layer begins, in cells") \
    X(HIDDEN, layers, 5, COMMON, "checksum of what was poured onto the bed; 0 for nothing") \
    X(NUMBER, slope, 5, COMMON, "of the bed, in degrees")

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
    Pooling pooling;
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
