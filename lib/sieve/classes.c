/* From sizes with amounts to classes with two ends. */
#include "sieve/internal.h"

#include <math.h>

/* 0.063 and 0.0625 are one sieve. */
#define SAME_SIZE 0.02

/* The sizes that bound classes, in ascending order. */
typedef struct {
    double items[2 * SIZES_MOST_CLASSES];
    size_t count;
} Edges;

static bool find_edges(const Stack *stack, Edges *edges, Error *error)
{
    edges->count = 0;
    for (const Sieve *sieve = stack->items; sieve < stack->items + stack->count; sieve++) {
        const double ends[] = {sieve->size, sieve->relation == LABEL_BETWEEN ? sieve->upper : 0};
        for (size_t k = 0; k < LENGTH(ends); k++)
            if (ends[k] > (edges->count ? edges->items[edges->count - 1] : 0))
                edges->items[edges->count++] = ends[k];
    }
    return edges->count >= 2 || FAIL(error, "needs at least two sieves");
}

/* The next edge below or above a size, or beyond the last one a guess. */
static double edge_below(const Edges *edges, double size)
{
    double edge = edges->items[0] * edges->items[0] / edges->items[1];
    for (size_t i = 0; i < edges->count && edges->items[i] < size; i++)
        edge = edges->items[i];
    return edge;
}

static double edge_above(const Edges *edges, double size)
{
    const double *last = &edges->items[edges->count - 1];
    double edge = *last * *last / last[-1];
    for (size_t i = edges->count; i-- > 0 && edges->items[i] > size;)
        edge = edges->items[i];
    return edge;
}

bool stack_is_even(const Stack *stack)
{
    Edges edges;
    Error too_few;
    if (!find_edges(stack, &edges, &too_few))
        return true;
    const double *at = edges.items;
    const double step = log(at[edges.count - 1] / at[0]) / (double)(edges.count - 1);
    bool even = true;
    /* Sizes are rounded, so each is held against its place, and not against its neighbour. */
    for (size_t i = 0; i < edges.count; i++)
        even &= fabs(log(at[i] / at[0]) - (double)i * step) < fmax(0.1 * step, 2.5 * SAME_SIZE);
    return even;
}

static void add_class(Grading *grading, const Edges *edges, SizeClass grade)
{
    if (!(grade.share > 0))
        return;
    grading->classes.items[grading->classes.count++] = grade;
    grading->open_fine += grade.upper <= edges->items[0] ? grade.share : 0;
    grading->open_coarse += grade.lower >= edges->items[edges->count - 1] ? grade.share : 0;
}

static SizeClass class_of(const Sieve *sieve, const Edges *edges, ClassEdge edge)
{
    const double size = sieve->size > 0 ? sieve->size : edges->items[0];
    const double below = edge_below(edges, size), above = edge_above(edges, size);
    if (sieve->relation == LABEL_BETWEEN)
        return (SizeClass){size, sieve->upper, .share = sieve->amount};
    if (sieve->size == 0 || sieve->relation == LABEL_BELOW ||
        (sieve->relation == LABEL_AT && edge == CLASS_EDGE_UPPER))
        return (SizeClass){below, size, .share = sieve->amount};
    if (sieve->relation == LABEL_AT && edge == CLASS_MIDDLE)
        return (SizeClass){sqrt(below * size), sqrt(size * above), .share = sieve->amount};
    return (SizeClass){size, above, .share = sieve->amount};
}

static bool fail_on_gap(const Sieve *sieve, Error *error)
{
    return FAIL(
        error, "line %zu: the size %g mm has no value: write 0, or leave it out with --table-lines",
        sieve->line, sieve->size);
}

bool grading_of_shares(const Stack *stack, SieveValues values, ClassEdge edge, Grading *grading,
                       Error *error)
{
    Edges edges;
    *grading = (Grading){0};
    if (!find_edges(stack, &edges, error))
        return false;
    const Sieve *last = &stack->items[stack->count - 1], *before = NULL;
    for (const Sieve *sieve = stack->items; sieve <= last; sieve++) {
        /* A list of n classes has n + 1 edges. */
        if (isnan(sieve->amount) && sieve == (edge == CLASS_EDGE_UPPER ? stack->items : last))
            continue;
        if (isnan(sieve->amount) && sieve == stack->items)
            return FAIL(
                error,
                "line %zu: the finest size has no value: write 0, or give --sieve-edge upper",
                sieve->line);
        if (isnan(sieve->amount))
            return fail_on_gap(sieve, error);
        SizeClass grade = class_of(sieve, &edges, edge);
        grade.share *= values == SIEVE_DENSITY       ? grade.upper - grade.lower
                       : values == SIEVE_LOG_DENSITY ? log(grade.upper / grade.lower)
                                                     : 1;
        const double reached =
            before ? grading->classes.items[grading->classes.count - 1].upper : 0;
        if (grade.share > 0 && before && grade.lower < (1 - SAME_SIZE) * reached)
            return FAIL(error, "the classes of lines %zu and %zu overlap; see --sieve-edge",
                        before->line, sieve->line);
        add_class(grading, &edges, grade);
        before = grade.share > 0 ? sieve : before;
    }
    return true;
}

bool grading_of_curve(const Stack *stack, SieveValues values, double whole, Grading *grading,
                      Error *error)
{
    const bool passing = values == SIEVE_PASSING;
    Edges edges;
    *grading = (Grading){0};
    if (!find_edges(stack, &edges, error))
        return false;
    double lower = edge_below(&edges, 0), before = passing ? 0 : whole;
    const Sieve *last = &stack->items[stack->count - 1];
    for (const Sieve *sieve = stack->items; sieve <= last; sieve++) {
        /* The pan, and the class above the top sieve, only close the curve. */
        const bool closes =
            sieve->size == 0 ||
            (sieve->relation == LABEL_BELOW && sieve < last && sieve[1].size == sieve->size &&
             !passing) ||
            (sieve->relation == LABEL_ABOVE && sieve > stack->items && sieve->size <= lower);
        if (closes || (isnan(sieve->amount) && (sieve == stack->items || sieve == last)))
            continue;
        if (isnan(sieve->amount))
            return fail_on_gap(sieve, error);
        const double upper =
            passing && sieve->relation == LABEL_BETWEEN ? sieve->upper : sieve->size;
        if (upper < lower)
            return FAIL(error, "line %zu: the class lies within another", sieve->line);
        if (sieve == stack->items && sieve->relation == LABEL_BETWEEN && passing)
            lower = sieve->size;
        add_class(grading, &edges,
                  (SizeClass){lower, upper,
                              .share = passing ? sieve->amount - before : before - sieve->amount});
        lower = upper;
        before = sieve->amount;
    }
    add_class(
        grading, &edges,
        (SizeClass){lower, edge_above(&edges, lower), .share = passing ? whole - before : before});
    return grading->classes.count > 0 || FAIL(error, "holds no mass");
}
