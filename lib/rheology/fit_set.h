/* What rheofit finds for one bed or several: points, coefficients, and how well laws agree. */
#ifndef SHEARBED_RHEOLOGY_FIT_SET_H
#define SHEARBED_RHEOLOGY_FIT_SET_H

#include "rheology/band.h"
#include "rheology/conditions.h"
#include "rheology/estimate.h"
#include "rheology/findings.h"
#include "rheology/published.h"
#include "rheology/scores.h"

typedef struct {
    char *name;
    char *caveat;       /* that of the law which predicted it; NULL if none */
    Points points;      /* those above the cut with a positive, finite J; also outside the ranges */
    size_t flow_count;  /* points in the flow range */
    size_t creep_count; /* points in the full range below J_min */
    size_t block_count; /* time blocks behind the intervals; 0: they are from the residuals */
    Estimate estimates[COEFFICIENT_COUNT];
    Law curve;                /* the best fit, even where other coefficients would fit as well */
    Band *bands[MODEL_COUNT]; /* around that curve; only a rheometer has them */
    Scores own;               /* about the bed's own fit */
    Scores *published;        /* about each of the set's laws */
    Scores correlation;       /* about the set's own trends */
    Findings findings;
    Conditions conditions; /* of its run, or of the first of them */
    size_t first_alike;    /* its own place in the set, or that of an earlier bed with its data */
} BedFit;

/* Takes over the name. It has no points, and nothing is known of it. */
BedFit bed_unknown(char *name);

bool bed_is_prediction(const BedFit *bed);

/* False for a row of a table of fits, which has no points. */
bool bed_is_rheometer(const BedFit *bed);

/* The coefficients that are determined, and NaN for the others. */
Law bed_law(const BedFit *bed);

void bed_free(BedFit *bed);

/* A coefficient across the beds that determine it. */
typedef struct {
    size_t count;
    double mean, deviation;      /* of the population, as in the paper */
    double slope, intercept, r2; /* regression on phi_m, for a TREND_LINE; else NaN */
    Range mean_interval, slope_interval, intercept_interval;
} Trend;

/* Seeds reach Shields numbers up to a tenth apart. A wider gap starts a new level. */
#define SHIELDS_LEVEL_RATIO 1.15

/* What one run carried, from its Findings. Pooling leaves these as they are. */
typedef struct {
    double shields, flux, flux_error, depth, depth_error;
    double moving, relative_gradient, recipe;
} TransportRun;

typedef struct {
    double J_creep_min, J_min, J_max;
    double confidence; /* 0.95, say */
    bool linear;       /* mu was fitted and scored in place of ln mu */
    LIST(BedFit) beds;
    LIST(TransportRun) runs;
    PublishedLaws laws;
    LIST(double) at; /* the J at which the user wants the laws; no file holds them */
    Trend trends[COEFFICIENT_COUNT]; /* NaN with fewer than two beds */
    bool only_seeds_differ;          /* between its beds, which then have no regression */
} FitSet;

static inline Range fit_set_flow_range(const FitSet *fits)
{
    return (Range){fits->J_min, fits->J_max};
}

static inline Range fit_set_full_range(const FitSet *fits)
{
    return (Range){fits->J_creep_min, fits->J_max};
}

/* Runs can agree on a curve but not on its coefficients. True for a pool whose points follow the
 * law of their means, determined or not. */
bool bed_has_mean_curve(const BedFit *bed);

/* By the determined law, or else by the mean curve, among the points of the flow range; else NaN.
 */
double bed_mu(const FitSet *fits, const BedFit *bed, double J);

/* A rheometer's mu or phi, by its curve and band, whether or not single coefficients are
 * determined. Undetermined outside its range of J. */
Estimate bed_estimate_at(const BedFit *bed, const Model *model, double J);

/* By the determined law, or a rheometer's curve. */
double bed_phi(const BedFit *bed, double J);

/* True if the trends give a law in phi_m, about which the beds have been scored. */
bool fit_set_has_correlation(const FitSet *fits);

/* The law that a prediction came from. NULL for a fit, and for a prediction that was read back from
 * a file, which stands beside all the laws. */
const PublishedLaw *fit_set_predicting_law(const FitSet *fits);

void fit_set_free(FitSet *fits);

#endif
