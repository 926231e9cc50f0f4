#include "rheology/band.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>

/* The sizes that are tried double from step to step, in units of a point's typical departure. */
enum { SIZES = 8, COMBINATIONS = SIZES * SIZES };
static const double LEAST_SIZE = 1.0 / 8;

/* Half of the prior weight of each size lies below this, in the same units. A smaller one makes
 * the intervals too narrow where there is an excess. */
static const double MEDIAN_SIZE = 3;

/* In ln J. The law's own step spans about twice this. */
static const double FORM_LENGTH = 1.5;

/* The prior deviation of a coefficient, which is as good as none. */
static const double VAGUE = 10;

/* Beside VAGUE, smaller errors would be lost in rounding. */
static const double LEAST_ERROR = 1e-5;

/* Of the weight of the likeliest combination. */
static const double NEGLIGIBLE = 1e-5;

typedef struct {
    double form, point; /* standard deviations */
    double weight;
    gsl_matrix *factor;   /* Cholesky's L, of the points' covariance */
    gsl_vector *whitened; /* L⁻¹ times their departures */
} Combination;

struct Band {
    Curve curve;
    Unknowns unknowns;
    Law law;
    double confidence;
    Law *slopes; /* of y, at each point */
    LIST(Combination) combinations;
};

static Law slope_at(const Band *band, double J)
{
    const Model *model = band->curve.model;
    Law slope = model->gradient(&band->law, J);
    for (size_t k = 0; band->curve.logarithmic && k < band->unknowns.count; k++)
        slope.value[band->unknowns.items[k]] /= model->value(&band->law, J);
    return slope;
}

static double prior_of_coefficients(const Band *band, const Law *a, const Law *b)
{
    double sum = 0;
    for (size_t k = 0; k < band->unknowns.count; k++)
        sum += a->value[band->unknowns.items[k]] * b->value[band->unknowns.items[k]];
    return VAGUE * VAGUE * sum;
}

/* A coefficient has no J, and no share in the form. */
static double form_correlation(double J, double other)
{
    const double distance = log(J / other) / FORM_LENGTH;
    return isnan(distance) ? 0 : exp(-distance * distance / 2);
}

static double stated_error(const Curve *curve, size_t i)
{
    return fmax(curve->weighted ? 1 / curve->points[i].weight : 0, LEAST_ERROR);
}

static double departure(const Band *band, size_t i)
{
    return -curve_residual(&band->curve, &band->law, i) / band->curve.points[i].weight;
}

static void release(Combination *sizes)
{
    gsl_matrix_free(sizes->factor);
    gsl_vector_free(sizes->whitened);
}

/* Gives the logarithm of the points' likelihood. Release the combination afterwards. */
static double explain_points(const Band *band, Combination *sizes)
{
    const Curve *curve = &band->curve;
    sizes->factor = gsl_matrix_calloc(curve->count, curve->count);
    sizes->whitened = gsl_vector_alloc(curve->count);
    for (size_t i = 0; i < curve->count; i++) {
        gsl_vector_set(sizes->whitened, i, departure(band, i));
        for (size_t k = 0; k <= i; k++) {
            const CurvePoint *a = &curve->points[i], *b = &curve->points[k];
            const double own = pow(sizes->point, 2) + pow(stated_error(curve, i), 2);
            gsl_matrix_set(sizes->factor, i, k,
                           prior_of_coefficients(band, &band->slopes[i], &band->slopes[k]) +
                               pow(sizes->form, 2) * form_correlation(a->J, b->J) +
                               (i == k ? own : 0));
        }
    }
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    const bool definite = gsl_linalg_cholesky_decomp1(sizes->factor) == GSL_SUCCESS;
    gsl_set_error_handler(handler);
    if (!definite)
        return -INFINITY;
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, sizes->factor, sizes->whitened);
    double likelihood = -pow(gsl_blas_dnrm2(sizes->whitened), 2) / 2;
    for (size_t i = 0; i < curve->count; i++)
        likelihood -= log(gsl_matrix_get(sizes->factor, i, i));
    return likelihood;
}

/* The stated errors' geometric mean, or the departures' deviation if that is more. */
static double typical_departure(const Band *band)
{
    const double count = (double)band->curve.count;
    double logarithms = 0, squares = 0;
    for (size_t i = 0; i < band->curve.count; i++) {
        logarithms += log(stated_error(&band->curve, i));
        squares += pow(departure(band, i), 2);
    }
    return fmax(exp(logarithms / count),
                sqrt(squares / fmax(count - (double)band->unknowns.count, 1)));
}

static double size_of(int step)
{
    return ldexp(LEAST_SIZE, step);
}

/* DuMouchel's log-logistic prior, whose long tail lets the points speak. */
static double prior_below(int step)
{
    const double size = step > 0 ? size_of(step) / M_SQRT2 : 0;
    return size / (size + MEDIAN_SIZE);
}

static double prior_of(int step)
{
    return prior_below(step + 1) - prior_below(step);
}

static void weigh_combinations(Band *band)
{
    const double unit = typical_departure(band);
    Combination tried[COMBINATIONS];
    double logarithms[COMBINATIONS], best = -INFINITY, total = 0;
    for (int n = 0; n < COMBINATIONS; n++) {
        const int form = n % SIZES, point = n / SIZES;
        tried[n] = (Combination){.form = unit * size_of(form), .point = unit * size_of(point)};
        logarithms[n] = explain_points(band, &tried[n]) + log(prior_of(form) * prior_of(point));
        best = fmax(best, logarithms[n]);
    }
    for (int n = 0; n < COMBINATIONS; n++) {
        tried[n].weight = exp(logarithms[n] - best);
        if (!(tried[n].weight > NEGLIGIBLE)) {
            release(&tried[n]);
            continue;
        }
        total += tried[n].weight;
        *LIST_APPEND(band->combinations) = tried[n];
    }
    for (size_t n = 0; n < band->combinations.count; n++)
        band->combinations.items[n].weight /= total;
}

Band *band_create(Curve curve, const Unknowns *unknowns, const Law *law, double confidence)
{
    Band *band = memory_new(1, sizeof *band);
    *band = (Band){curve, *unknowns, *law, confidence,
                   .slopes = memory_new(curve.count, sizeof *band->slopes)};
    for (size_t i = 0; i < curve.count; i++)
        band->slopes[i] = slope_at(band, curve.points[i].J);
    if (curve.count > 0 && !isnan(curve.model->value(law, 1)))
        weigh_combinations(band);
    if (band->combinations.count > 0)
        return band;
    band_free(band);
    return NULL;
}

void band_free(Band *band)
{
    if (!band)
        return;
    for (size_t n = 0; n < band->combinations.count; n++)
        release(&band->combinations.items[n]);
    free(band->combinations.items);
    free(band->slopes);
    curve_free(&band->curve);
    free(band);
}

typedef struct {
    double mean, deviation;
} Normal;

/* Of the mixture that has a normal distribution for each combination. By Chebyshev's inequality it
 * lies within the first bracket. */
static double quantile(const Band *band, const Normal *parts, double rms, double share)
{
    enum { HALVINGS = 18 };
    double high = rms / sqrt(fmin(share, 1 - share)), low = -high;
    for (int k = 0; k < HALVINGS; k++) {
        const double middle = (low + high) / 2;
        double below = 0;
        for (size_t n = 0; n < band->combinations.count; n++)
            below += band->combinations.items[n].weight *
                     erfc((parts[n].mean - middle) / (M_SQRT2 * parts[n].deviation)) / 2;
        *(below < share ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* Of slope · (errors of the coefficients) + form(J), given the points. */
static Offset offset_of(const Band *band, const Law *slope, double J)
{
    const Curve *curve = &band->curve;
    Normal *parts = memory_new(band->combinations.count, sizeof *parts);
    gsl_vector *shared = gsl_vector_alloc(curve->count);
    Offset offset = {0};
    for (size_t n = 0; n < band->combinations.count; n++) {
        const Combination *sizes = &band->combinations.items[n];
        const double form = pow(sizes->form, 2);
        for (size_t i = 0; i < curve->count; i++)
            gsl_vector_set(shared, i,
                           prior_of_coefficients(band, slope, &band->slopes[i]) +
                               form * form_correlation(J, curve->points[i].J));
        gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, sizes->factor, shared);
        gsl_blas_ddot(shared, sizes->whitened, &parts[n].mean);
        const double prior =
            prior_of_coefficients(band, slope, slope) + form * form_correlation(J, J);
        parts[n].deviation = fmax(sqrt(prior - pow(gsl_blas_dnrm2(shared), 2)), LEAST_ERROR / 100);
        offset.mean += sizes->weight * parts[n].mean;
        offset.error += sizes->weight * (pow(parts[n].mean, 2) + pow(parts[n].deviation, 2));
    }
    offset.error = sqrt(offset.error);
    const double tail = (1 - band->confidence) / 2;
    offset.interval = (Range){quantile(band, parts, offset.error, tail),
                              quantile(band, parts, offset.error, 1 - tail)};
    gsl_vector_free(shared);
    free(parts);
    return offset;
}

Offset band_at(const Band *band, double J)
{
    const Law slope = slope_at(band, J);
    return offset_of(band, &slope, J);
}

Offset band_of_coefficient(const Band *band, Coefficient unknown)
{
    Law slope = {0};
    slope.value[unknown] = 1;
    return offset_of(band, &slope, NAN);
}

double band_scatter(const Band *band)
{
    double sum = 0;
    for (size_t n = 0; n < band->combinations.count; n++) {
        const Combination *sizes = &band->combinations.items[n];
        sum += sizes->weight * log(sizes->point);
    }
    return exp(sum);
}
