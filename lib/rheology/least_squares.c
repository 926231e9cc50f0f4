#include "rheology/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_ITERATIONS = 100 };
static const double STEP_TOLERANCE = 1e-7;
static const double GRADIENT_TOLERANCE = 1e-13;
static const double RANK_TOLERANCE = 1e-13;

/* Below this friction the logarithm goes on as its tangent, so that a trial step to a negative
 * friction is merely bad. */
static const double LEAST_MU = 1e-6;

Curve curve_select(const Points *points, const Model *model, Range range, bool linear)
{
    const Observable *observable = model->observable;
    Curve curve = {
        .model = model,
        .logarithmic = observable->spans_decades && !linear,
        .points = memory_new(points->count, sizeof *curve.points),
        .J_reached = {NAN, NAN},
    };
    for (size_t i = 0; i < points->count; i++) {
        const Point *point = &points->items[i];
        const double y = point_member(point, observable->value);
        if (!point_is_fitted(point, range) || !isfinite(y))
            continue;
        const double error = point_member(point, observable->error);
        curve.points[curve.count++] =
            (CurvePoint){point->J,  curve.logarithmic ? log(y) : y,
                         error / y, point->J_error / point->J,
                         1,         observable->is_correlated ? point->correlation : 0};
        range_widen(&curve.J_reached, (Range){point->J, point->J});
    }
    return curve;
}

void curve_free(Curve *curve)
{
    free(curve->points);
}

static bool is_error(double relative)
{
    return relative > 0 && isfinite(relative);
}

/* The variance of a residual is that of y, plus (dy/d ln J)² times that of ln J, less twice their
 * covariance. A small measured mu has a large relative error, so weights from it would favour the
 * high points: hence the law's mu. */
static double point_error(const Curve *curve, const CurvePoint *point, double relative,
                          const Law *law)
{
    const double step = 1e-3, measured = curve->logarithmic ? exp(point->y) : point->y;
    const double fitted = law ? curve->model->value(law, point->J) : NAN;
    if (!(fitted > 0))
        return curve->logarithmic ? relative : relative * measured;
    const double slope = (curve->model->value(law, point->J * exp(step)) - fitted) / step;
    const double from_J = is_error(point->J_error) ? slope * point->J_error : 0;
    const double rho = fabs(point->correlation) <= 1 ? point->correlation : 0;
    const double scatter = curve->scatter * (curve->model->observable->spans_decades ? fitted : 1);
    const double error =
        hypot(hypot(relative * measured - rho * from_J, sqrt(1 - rho * rho) * from_J), scatter);
    return curve->logarithmic ? error / fitted : error;
}

void curve_weigh(Curve *curve, const Law *law)
{
    CurvePoint *const end = curve->points + curve->count;
    double largest = 0;
    for (const CurvePoint *point = curve->points; point < end; point++)
        largest = is_error(point->error) ? fmax(largest, point->error) : largest;
    curve->weighted = largest > 0;
    for (CurvePoint *point = curve->points; curve->weighted && point < end; point++) {
        const double error =
            point_error(curve, point, is_error(point->error) ? point->error : largest, law);
        point->weight = 1 / (error > 0 ? error : largest);
    }
}

double curve_residual(const Curve *curve, const Law *law, size_t i)
{
    const CurvePoint *point = &curve->points[i];
    double y = curve->model->value(law, point->J);
    if (curve->logarithmic)
        y = y < LEAST_MU ? log(LEAST_MU) + y / LEAST_MU - 1 : log(y);
    return point->weight * (y - point->y);
}

static double sum_of_squares(const Curve *curve, const Law *law)
{
    double sum = 0;
    for (size_t i = 0; i < curve->count; i++) {
        const double r = curve_residual(curve, law, i);
        sum += r * r;
    }
    return sum;
}

double curve_r2(const Curve *curve, const Law *law)
{
    if (curve->count < 2)
        return NAN;
    const double total =
        gsl_stats_tss(&curve->points->y, sizeof(CurvePoint) / sizeof(double), curve->count);
    return total > 0 ? 1 - sum_of_squares(curve, law) / total : NAN;
}

double curve_rms(const Curve *curve, const Law *law)
{
    return curve->count > 0 ? sqrt(sum_of_squares(curve, law) / (double)curve->count) : NAN;
}

typedef struct {
    const Curve *curve;
    const Unknowns *unknowns;
    const Law *start;
} Problem;

static CoefficientKind kind_of(const Curve *curve, Coefficient c)
{
    return curve->model->coefficients[c].kind;
}

static Law law_at(const Problem *problem, const gsl_vector *x)
{
    Law law = *problem->start;
    for (size_t k = 0; k < problem->unknowns->count; k++) {
        const Coefficient c = problem->unknowns->items[k];
        const double value = gsl_vector_get(x, k);
        law.value[c] = kind_of(problem->curve, c) == COEFFICIENT_SCALE ? exp(value) : value;
    }
    return law;
}

static int residuals(const gsl_vector *x, void *context, gsl_vector *out)
{
    const Problem *problem = context;
    const Law law = law_at(problem, x);
    for (size_t i = 0; i < problem->curve->count; i++)
        gsl_vector_set(out, i, curve_residual(problem->curve, &law, i));
    return GSL_SUCCESS;
}

static int jacobian(const gsl_vector *x, void *context, gsl_matrix *out)
{
    const Problem *problem = context;
    const Curve *curve = problem->curve;
    const Law law = law_at(problem, x);
    for (size_t i = 0; i < curve->count; i++) {
        const CurvePoint *point = &curve->points[i];
        const Law slope = curve->model->gradient(&law, point->J);
        const double chain =
            point->weight /
            (curve->logarithmic ? fmax(curve->model->value(&law, point->J), LEAST_MU) : 1);
        for (size_t k = 0; k < problem->unknowns->count; k++)
            gsl_matrix_set(out, i, k, chain * slope.value[problem->unknowns->items[k]]);
    }
    return GSL_SUCCESS;
}

static void find_variances(const gsl_matrix *slopes, const Unknowns *unknowns, Solution *solution)
{
    double storage[MOST_COEFFICIENTS * MOST_COEFFICIENTS];
    gsl_matrix_view covariance = gsl_matrix_view_array(storage, unknowns->count, unknowns->count);
    bool dependent = gsl_multifit_nlinear_covar(slopes, RANK_TOLERANCE, &covariance.matrix) != 0;
    /* GSL drops a dependent unknown and gives it no variance, which flatters the others too. */
    for (size_t k = 0; k < unknowns->count; k++)
        dependent = dependent || !(gsl_matrix_get(&covariance.matrix, k, k) > 0);
    for (size_t k = 0; k < unknowns->count; k++)
        solution->variance[unknowns->items[k]] =
            dependent ? INFINITY : gsl_matrix_get(&covariance.matrix, k, k);
}

static void descend(Problem *problem, Solution *solution)
{
    const Unknowns *unknowns = problem->unknowns;
    double start[MOST_COEFFICIENTS];
    for (size_t k = 0; k < unknowns->count; k++) {
        const double value = problem->start->value[unknowns->items[k]];
        start[k] =
            kind_of(problem->curve, unknowns->items[k]) == COEFFICIENT_SCALE ? log(value) : value;
    }
    const gsl_vector_view x = gsl_vector_view_array(start, unknowns->count);
    gsl_multifit_nlinear_fdf functions = {
        .f = residuals,
        .df = jacobian,
        .n = problem->curve->count,
        .p = unknowns->count,
        .params = problem,
    };
    const gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *work =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, functions.n, functions.p);
    if (!work)
        return;
    gsl_multifit_nlinear_init(&x.vector, &functions, work);
    /* Steps only go downhill, so the last is the best however the search ends. */
    int reason = 0;
    gsl_multifit_nlinear_driver(MAX_ITERATIONS, STEP_TOLERANCE, GRADIENT_TOLERANCE, 0, NULL, NULL,
                                &reason, work);
    solution->law = law_at(problem, gsl_multifit_nlinear_position(work));
    find_variances(gsl_multifit_nlinear_jac(work), unknowns, solution);
    gsl_multifit_nlinear_free(work);
}

/* Sets a friction that came out negative to 0, and takes it from the unknowns. False if none. */
static bool hold_negative_friction(const Curve *curve, Unknowns *unknowns, Law *law)
{
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        if (kind_of(curve, c) == COEFFICIENT_FRICTION && law->value[c] < 0) {
            law->value[c] = 0;
            unknowns->items[k] = unknowns->items[--unknowns->count];
            return true;
        }
    }
    return false;
}

Solution curve_solve(const Curve *curve, const Unknowns *unknowns, const Law *start)
{
    Solution solution = {.law = *start};
    for (size_t k = 0; k < unknowns->count; k++)
        solution.variance[unknowns->items[k]] = INFINITY;
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    Unknowns left = *unknowns;
    if (left.count > 0)
        descend(&(Problem){curve, &left, start}, &solution);
    /* The variances stay those without the bound, which would flatter the others. */
    while (hold_negative_friction(curve, &left, &solution.law) && left.count > 0) {
        Solution bounded = solution;
        descend(&(Problem){curve, &left, &solution.law}, &bounded);
        solution.law = bounded.law;
    }
    gsl_set_error_handler(handler);
    solution.squares = sum_of_squares(curve, &solution.law);
    if (isnan(solution.squares))
        solution.squares = INFINITY;
    return solution;
}
