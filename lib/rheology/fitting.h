/* The staged fit of one bed: K_n; mu_1, mu_2 and J_f; then mu_0 and J_c with those held. */
#ifndef SHEARBED_RHEOLOGY_FITTING_H
#define SHEARBED_RHEOLOGY_FITTING_H

#include "rheology/fit_set.h"

/* What a bed gives to be fitted. */
typedef struct {
    Points points;    /* J and mu are positive */
    double phi_m;     /* NaN: fitted to the points' phi */
    bool flags_noise; /* the input says which points are noisy */
} Measurements;

/* Measurements that are means over time, with the blocks of time that they are made of. */
typedef struct {
    size_t count;
    /* Appends the points, and sets phi_m, of the mean in which block b counts weights[b] times. */
    void (*average)(const void *source, const unsigned *weights, Measurements *mean);
    const void *source;
} Blocks;

/* Fewer blocks say too little about their own scatter. */
enum { LEAST_BLOCKS = 4 };

typedef struct {
    Range flow_range, full_range; /* of J */
    bool linear, drop_noisy;
    double confidence;
    Law fixed;                     /* NaN where a coefficient is not fixed */
    bool freed[COEFFICIENT_COUNT]; /* a_mu and b_mu are in the dilute limit unless freed */
    size_t resamples;              /* 0: no bootstrap */
    unsigned long seed;
} FitSettings;

/* The paper's ranges, at 95 % confidence. */
FitSettings fit_default_settings(void);

/* Why each coefficient is undetermined; NULL for the others. */
typedef struct {
    const char *reason[COEFFICIENT_COUNT];
} Doubts;

/* Makes mu_0 and J_c undetermined, if they were fitted. */
void doubt_creep(BedFit *bed, const char *reason, Doubts *doubts);

/* Sets the bed's estimates, curve and counts. With enough blocks (which may be NULL) errors and
 * intervals come from the block bootstrap, and otherwise from the residuals. */
Doubts fit_bed(const Measurements *measured, const Blocks *blocks, const FitSettings *settings,
               BedFit *bed);

#endif
