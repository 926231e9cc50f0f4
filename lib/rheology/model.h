/* What the fitter knows of a model. The models themselves are in law.c and transport.c. */
#ifndef SHEARBED_RHEOLOGY_MODEL_H
#define SHEARBED_RHEOLOGY_MODEL_H

#include "rheology/points.h"

/* A place in a table of coefficients, and in a Law. */
typedef unsigned Coefficient;

enum { MOST_COEFFICIENTS = 16 };

/* A coefficient that is not known is NaN, and so is every function that needs it. */
typedef struct {
    double value[MOST_COEFFICIENTS];
} Law;

typedef struct {
    Coefficient items[MOST_COEFFICIENTS];
    size_t count;
} Unknowns;

/* It sets the bounds. */
typedef enum {
    COEFFICIENT_FREE,     /* of either sign, and of order 1 */
    COEFFICIENT_FRACTION, /* between 0 and 1 */
    COEFFICIENT_FRICTION, /* not negative: a fit that would make it so holds it at 0 */
    COEFFICIENT_SCALE,    /* positive; fitted and averaged as its logarithm */
} CoefficientKind;

typedef struct {
    Range range;
    int steps; /* for a scale, in each decade */
} Grid;

/* How a coefficient goes with phi_m, from bed to bed. */
typedef enum { TREND_UNREPORTED, TREND_MEAN, TREND_LINE } TrendShape;

typedef struct {
    const char *name;
    int since; /* the first format that has it */
    CoefficientKind kind;
    double start; /* of a fit, unless it has a grid */
    Grid grid;    /* one coefficient of a model may have steps to be tried */
    TrendShape trend;
    double (*dilute)(const Law *law); /* if there is one, it is held at this unless it is freed */
    const char *headings;             /* in a table of fits, as table_find() takes them */
} CoefficientTraits;

typedef struct {
    const CoefficientTraits *coefficients; /* the table that its Law goes by */
    Unknowns own;                          /* those that it fits; it holds the others */
    double (*value)(const Law *law, double J);
    Law (*gradient)(const Law *law, double J); /* for a scale, by its logarithm */

    const Observable *observable;
    bool fits_creep; /* its points are those of the full range, and not of the flow range */
    bool is_pinned;  /* at J = 0, so that it can fail only at high J */

    /* Where it steps from one coefficient to another, at the J of a third. */
    bool has_step;
    struct {
        Coefficient lower, at, upper;
    } step;
} Model;

static inline bool model_owns(const Model *model, Coefficient c)
{
    for (size_t k = 0; k < model->own.count; k++)
        if (model->own.items[k] == c)
            return true;
    return false;
}

/* value -+ width, or for a scale value x exp(-+ width) */
static inline Range interval_around(const CoefficientTraits *traits, double value, double width)
{
    if (traits->kind == COEFFICIENT_SCALE)
        return (Range){value * exp(-width), value * exp(width)};
    return (Range){value - width, value + width};
}

#endif
