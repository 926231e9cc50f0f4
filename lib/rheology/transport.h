/* The grain flux of one bed over the Shields number: q = A (Θ − Θ_c)^n. */
#ifndef SHEARBED_RHEOLOGY_TRANSPORT_H
#define SHEARBED_RHEOLOGY_TRANSPORT_H

#include "rheology/fit_set.h"

void transport_add_run(FitSet *fits, TransportRun run);

/* Adds the bed's run, if it has measured a flux. */
void transport_add_bed(FitSet *fits, const BedFit *bed);

/* Once all are added: sorts them by Shields number, and keeps one of a run that came several times.
 * Gives the number that went. */
size_t transport_order_runs(FitSet *fits);

/* Sets the bed's continuum at this Shields number, or for NaN at its own. If mu_1 is undetermined,
 * the flux ends at the lowest J that was fitted, and the depth is NaN. */
void transport_of_continuum(const FitSet *fits, BedFit *bed, double shields);

/* The share of that flux, under a lid, that is due to the shear beyond J_high; NaN without one. */
double transport_share_beyond(const BedFit *bed);

enum { TRANSPORT_EXPONENT, TRANSPORT_THRESHOLD, TRANSPORT_PREFACTOR, TRANSPORT_COUNT };

extern const CoefficientTraits TRANSPORT_COEFFICIENTS[TRANSPORT_COUNT];

typedef struct {
    double value[TRANSPORT_COUNT];
    Range interval[TRANSPORT_COUNT];
    size_t moving_runs;
    double resting;      /* the highest Shields number of a run at rest; NaN if there is none */
    const char *why_not; /* NULL if there is a fit; otherwise its numbers are NaN */
} TransportLaw;

/* Whether the set has runs of one bed at different Shields numbers. */
bool transport_is_swept(const FitSet *fits);

/* Weighted least squares in ln q over the runs that move, with Θ_c between 0 and the weakest of
 * them. The intervals hold every value that fits at the set's confidence. */
TransportLaw transport_fit(const FitSet *fits);

#endif
