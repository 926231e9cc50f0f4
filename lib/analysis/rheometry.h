/* From the mean flow to the shear rate, p, mu and J of each plane. */
#ifndef SHEARBED_ANALYSIS_RHEOMETRY_H
#define SHEARBED_ANALYSIS_RHEOMETRY_H

#include "analysis/profiles.h"

/* What mu and J are made of. The values are those of the profiles' stress_source. */
typedef enum {
    STRESS_INFERRED, /* tau from the clear fluid and p from the weight above, as in the paper */
    STRESS_MEASURED, /* tau_total and p_total */
    STRESS_CONTACT,  /* tau_total and p_contact */
} StressSource;

/* A mean over some time, for each plane. */
typedef struct {
    const double *phi, *bed_weight, *u;
    double tau;                     /* at the bed's height */
    const double *shear, *pressure; /* measured stresses; NULL to infer them */
} MeanFlow;

typedef struct {
    double *shear_rate; /* with its sign */
    double *p, *tau;    /* always the inferred ones */
    double *mu, *J;
} Rheometry;

Rheometry rheometry_create(size_t planes);
void rheometry_free(Rheometry *rheometry);

/* Uses the profiles' constants. Without a friction law, all but p are NaN. */
void rheometry_derive(Rheometry *rheometry, const Profiles *profiles, MeanFlow flow);

/* The profiles' own means, with this u and the stresses that they have chosen. */
MeanFlow rheometry_mean_flow(const Profiles *profiles, const double *u);

/* The velocity whose gradient is the profiles' shear rate: the fluid's, the grains', or the
 * grains' up to seepage_top and the fluid's from there. */
void rheometry_sheared_velocity(const Profiles *profiles, const double *u, const double *u_drift,
                                double *sheared);

/* Makes a copy of u_drift NaN in the top diameter of the bed. Planes there cut only the caps of
 * grains that lie lower, so the gradient is no shear rate. */
void rheometry_hide_surface(const Profiles *profiles, double *u_drift);

/* Of the mean in which block b counts weights[b] times. Also gives that mean's phi. */
void rheometry_mix_blocks(Rheometry *rheometry, const Profiles *profiles, const unsigned *weights,
                          double *phi);

#endif
