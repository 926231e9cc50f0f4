/* What rheofit finds for one bed or several: points, coefficients, and how well laws agree. */
#ifndef SHEARBED_RHEOLOGY_FIT_SET_H
#define SHEARBED_RHEOLOGY_FIT_SET_H

#include "rheology/conditions.h"
#include "rheology/findings.h"
#include "rheology/published.h"

/* One depth of a profile, or one row of a table. What was not measured is NaN. */
typedef struct {
    double J, mu, phi;
    double z;                            /* height above the floor, in the input's unit */
    bool noisy;                          /* the shear rate cannot be told from noise */
    bool reversed;                       /* or it clearly runs against the stress */
    double J_error, mu_error, phi_error; /* standard errors; NaN or 0 where there is none */
} Point;

typedef LIST(Point) Points;

typedef enum {
    ORIGIN_UNDETERMINED, /* the value is NaN */
    ORIGIN_FITTED,
    ORIGIN_FIXED,     /* by the user, or by the dilute limit */
    ORIGIN_MEASURED,  /* taken from the input */
    ORIGIN_PREDICTED, /* by a published law */
    ORIGIN_COUNT,
} Origin;

/* "undetermined", "fitted", "fixed", "measured", "predicted" */
extern const char *const origin_names[ORIGIN_COUNT];

/* Where the points do not follow the law that a coefficient belongs to. All NaN if they do. */
typedef struct {
    Range J;
    double excess;  /* of those points over the law of the others: 0.1 is 10 % in mu or phi */
    double without; /* the coefficient of the others; NaN if they do not determine it */
} Misfit;

typedef struct {
    double value;
    double error;   /* one standard error; NaN if there is none */
    Range interval; /* at the set's confidence level; NaN if there is none */
    Origin origin;
    double joint; /* its value if flow and creep are fitted together; NaN without creep */
    Misfit misfit;
} Estimate;

/* A value that is NaN is undetermined, whatever the origin given. */
Estimate estimate_without_error(double value, Origin origin);

/* Stretched to hold the value, if it is around the joint one. */
void estimate_set_interval(Estimate *estimate, Range interval);

/* The columns of the paper's tables 5 and 6. The flow range is J_min to J_max, the full range
 * J_creep_min to J_max. */
typedef enum {
    SCORE_MU,       /* ln mu without the creep term, flow range */
    SCORE_PHI,      /* phi/phi_m, flow range */
    SCORE_MU_FULL,  /* ln mu without the creep term, full range */
    SCORE_MU_CREEP, /* ln mu with the creep term, full range */
    SCORE_PHI_FULL, /* phi/phi_m, full range */
    SCORE_COUNT,
} Score;

/* "r2_mu", "r2_phi", "r2_mu_full", "r2_mu_creep", "r2_phi_full" */
extern const char *const score_names[SCORE_COUNT];

/* The root mean square of the error of ln mu: in the flow range without the creep term, and below
 * it with that term if the law has one. */
typedef enum { RMS_FLOW, RMS_CREEP, RMS_COUNT } RmsRange;

/* "rms_flow", "rms_creep" */
extern const char *const rms_names[RMS_COUNT];

/* How well a bed's points follow one law; NaN where the law or the points give no score. */
typedef struct {
    double r2[SCORE_COUNT];
    double rms[RMS_COUNT];
} Scores;

typedef struct {
    char *name;
    char *caveat;       /* that of the law which predicted it; NULL if none */
    Points points;      /* those above the cut with a positive, finite J; also outside the ranges */
    size_t flow_count;  /* points in the flow range */
    size_t creep_count; /* points in the full range below J_min */
    size_t block_count; /* time blocks behind the intervals; 0: they are from the residuals */
    Estimate estimates[COEFFICIENT_COUNT];
    Law curve;          /* the best fit, even where other coefficients would fit as well */
    Scores own;         /* about the bed's own fit */
    Scores *published;  /* about each of the set's laws */
    Scores correlation; /* about the set's own trends */
    Findings findings;
    Conditions conditions; /* of its run, or of the first of them */
    size_t first_alike;    /* its own place in the set, or that of an earlier bed with its data */
} BedFit;

bool bed_is_prediction(const BedFit *bed);

/* The coefficients that are determined, and NaN for the others. */
Law bed_law(const BedFit *bed);

/* What is known to differ between the making of two beds' runs, their analyses and their fits,
 * beyond the packing and the Shields number; "" if nothing. The caller frees it. */
char *bed_differences(const BedFit *a, const BedFit *b);

/* Whether they are known to be pours of one recipe, and nothing else differs. */
bool bed_repeats_experiment(const BedFit *a, const BedFit *b);

void bed_free(BedFit *bed);

/* A coefficient across the beds that determine it. */
typedef struct {
    size_t count;
    double mean, deviation;      /* of the population, as in the paper */
    double slope, intercept, r2; /* regression on phi_m, for mu_1, mu_2 and K_n; else NaN */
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
    Trend trends[COEFFICIENT_COUNT]; /* NaN with fewer than two beds */
    bool only_seeds_differ;          /* between its beds, which then have no regression */
} FitSet;

/* Sets first_alike. The same data under another name, or in another form, are no second bed. */
void fit_set_find_repeats(FitSet *fits);

/* Finds the repeats, the scores and the trends, once the beds are fitted and the laws chosen. */
void fit_set_compare(FitSet *fits);

/* True if the trends give a law in phi_m, about which the beds have been scored. */
bool fit_set_has_correlation(const FitSet *fits);

/* The law that a prediction came from. NULL for a fit, and for a prediction that was read back from
 * a file, which stands beside all the laws. */
const PublishedLaw *fit_set_predicting_law(const FitSet *fits);

void fit_set_free(FitSet *fits);

#endif
