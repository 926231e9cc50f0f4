/* The staged fit of one bed: each of MODELS in turn, with the earlier ones held. */
#ifndef SHEARBED_RHEOLOGY_FITTING_H
#define SHEARBED_RHEOLOGY_FITTING_H

#include "rheology/doubts.h"
#include "rheology/least_squares.h"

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
    bool weighted;               /* points that have errors are weighted by them */
    double scatter[MODEL_COUNT]; /* adds to those errors: see Curve */
    double confidence;
    Law fixed;                     /* NaN where a coefficient is not fixed */
    bool freed[COEFFICIENT_COUNT]; /* from its dilute limit */
    size_t resamples;              /* 0: no bootstrap */
    unsigned long seed;
} FitSettings;

/* The paper's ranges, at 95 % confidence. */
FitSettings fit_default_settings(void);

/* The coefficients of a model that these settings leave to be fitted. */
Unknowns fit_unknowns(const Model *model, const Measurements *measured,
                      const FitSettings *settings);

/* Sets the bed's estimates, curve and counts. With enough blocks (which may be NULL) errors and
 * intervals come from the block bootstrap, and otherwise from the residuals. The values
 * are those of the stages. Where the bed creeps, unless its findings call that noise, the intervals
 * are those of a joint fit, stretched to hold the values. */
Doubts fit_bed(const Measurements *measured, const Blocks *blocks, const FitSettings *settings,
               BedFit *bed);

#endif
