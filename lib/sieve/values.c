/* What the values of a sieve curve are, and whether they make sense. */
#include "sieve/internal.h"
#include "text/text.h"

#include <math.h>

/* Of 100 %: what the errors of weighing may add up to. */
#define MOST_OVERSHOOT 1.05

typedef struct {
    double sum, most;
    bool rises, falls;
} Shape;

static Shape shape_of(const Stack *stack)
{
    Shape shape = {.rises = true, .falls = true};
    double before = NAN;
    for (const Sieve *sieve = stack->items; sieve < stack->items + stack->count; sieve++) {
        if (isnan(sieve->amount))
            continue;
        shape.rises &= !(sieve->amount < before);
        shape.falls &= !(sieve->amount > before);
        shape.sum += before = sieve->amount;
        shape.most = fmax(shape.most, sieve->amount);
    }
    return shape;
}

static bool guess_values(const Sample *sample, Shape shape, SieveValues *values, Error *error)
{
    const bool monotonic = shape.rises || shape.falls;
    const bool cumulative = sieve_is_cumulative(sample->amount);
    if (cumulative || (monotonic && sieve_is_whole(shape.most) && !sieve_is_whole(shape.sum)))
        *values = shape.rises ? SIEVE_PASSING : SIEVE_COARSER;
    else if (monotonic && !(sieve_is_whole(shape.sum) && !sieve_is_whole(shape.most)))
        return FAIL(error, "its values could be masses on each sieve or a cumulative curve: give "
                           "--sieve-values retained, passing or coarser; " IF_GRAINS);
    else
        *values = SIEVE_RETAINED;
    if (!cumulative && (*values != SIEVE_RETAINED || !sieve_names_amounts(sample->amount)))
        table_warn(sample->table,
                   "nothing says what the values in %s are, and they are taken as %s; "
                   "--sieve-values settles it",
                   sample->amounts.text,
                   *values == SIEVE_RETAINED  ? "the mass on each sieve"
                   : *values == SIEVE_PASSING ? "the mass that passes"
                                              : "all the mass that is coarser");
    return true;
}

/* Where all classes are as wide in ln d, a density over ln d is as good as their shares. */
static bool check_density(const Sample *sample, const Stack *stack, Error *error)
{
    const SieveValues chosen = sample->choices->values, named = sieve_density_named(sample->amount);
    const char *where = sample->amounts.text;
    if (!named || sieve_values_named(sample->amount) > SIEVE_RETAINED ||
        sieve_is_cumulative(sample->amount))
        return true;
    if (chosen && chosen != named && named == SIEVE_DENSITY)
        table_warn(sample->table, "%s is a density by its unit, but --sieve-values overrules that",
                   where);
    if (chosen)
        return true;
    if (named == SIEVE_DENSITY)
        return FAIL(error,
                    "%s is a density by its unit: give --sieve-values density to multiply it by "
                    "the width of each class",
                    where);
    if (!stack_is_even(stack))
        return FAIL(error,
                    "%s may be a density, and the classes differ in width: give --sieve-values "
                    "density, log-density or retained",
                    where);
    if (!sieve_is_per_cent(sample->amount))
        table_warn(sample->table,
                   "%s is taken as the share of each class; if it is a density per mm, give "
                   "--sieve-values density",
                   where);
    return true;
}

static bool settle_values(const Sample *sample, Shape shape, SieveValues *values, Error *error)
{
    const bool chosen = *values != SIEVE_AUTO;
    const char *unit = sample->amount->unit;
    if (shape.most == 0)
        return FAIL(error, "holds no mass in %s", sample->amounts.text);
    if (*values == SIEVE_PERCENTILES && !shape.rises && !shape.falls)
        return FAIL(error, "the sizes in %s are not in the order of their percentiles",
                    sample->sizes.text);
    if (*values == SIEVE_PERCENTILES)
        *values = shape.rises ? SIEVE_PASSING : SIEVE_COARSER;
    if (!chosen)
        *values = sieve_values_named(sample->amount);
    Heading in_brackets = heading_parse(unit);
    const bool understood =
        !*unit || sieve_amount_rank(&in_brackets) > 0 || text_choice(MASS_UNITS "|-|1", unit) >= 0;
    heading_free(&in_brackets);
    if (!chosen && *values && !understood)
        table_warn(sample->table,
                   "'%s' in %s is not understood, and the values are taken as they are; "
                   "--sieve-values confirms them",
                   unit, sample->amounts.text);
    if (*values == SIEVE_AUTO && !guess_values(sample, shape, values, error))
        return false;
    if ((*values == SIEVE_PASSING && !shape.rises) || (*values == SIEVE_COARSER && !shape.falls))
        return FAIL(error,
                    "the cumulative curve in %s is not monotonic, or runs the wrong way; see "
                    "--sieve-values and --sieve-unit",
                    sample->amounts.text);
    return chosen || *values != SIEVE_RETAINED || !sieve_is_per_cent(sample->amount) ||
           !((shape.rises || shape.falls) && sieve_is_whole(shape.most) &&
             shape.sum > 1.1 * shape.most) ||
           FAIL(error, "%s looks like a cumulative curve, against its name: give --sieve-values",
                sample->amounts.text);
}

/* The sum can be checked if the table has a total, or is in per cent. */
static void check_sum(const Sample *sample, Shape shape, double total)
{
    const double stated = cell_value(sample->total);
    if (total > 0) {
        if (fabs(shape.sum - total) > 0.02 * total)
            table_warn(
                sample->table,
                "the values in %s add up to %g, and not to --sieve-total; the rest is left out",
                sample->amounts.text, shape.sum);
    } else if (!isnan(stated)) {
        if (fabs(shape.sum - stated) > 0.02 * stated)
            table_warn(sample->table,
                       "the values in %s add up to %g, but line %zu gives a total of %g",
                       sample->amounts.text, shape.sum, sample->table->total.line, stated);
    } else if (sieve_is_per_cent(sample->amount) && fabs(shape.sum - 100) > 2 &&
               fabs(shape.sum - 1) > 0.02) {
        table_warn(sample->table, "the values in %s add up to %g %%, and are scaled to 100 %%",
                   sample->amounts.text, shape.sum);
    }
}

/* The amount of the whole sample, of which a cumulative curve may show only a part. */
static double whole_of(const Sample *sample, const Stack *stack, Shape shape, SieveValues values)
{
    const Sieve *finest = stack->items;
    const bool has_pan = finest->size == 0 || (finest->relation == LABEL_BELOW &&
                                               stack->count > 1 && finest[1].size == finest->size);
    const double total = cell_value(sample->total);
    /* A spreadsheet may have summed the curve itself. */
    if (total > shape.most && total < 0.99 * shape.sum)
        return total;
    if (sieve_is_weighed(sample->amount) || sieve_is_whole(shape.most) ||
        (has_pan && values == SIEVE_COARSER))
        return shape.most;
    const double whole = fmax(shape.most, shape.most < 1 || stack->has_signs ? 1 : 100);
    if (whole == shape.most || !(sieve_is_per_cent(sample->amount) || stack->has_signs))
        table_warn(
            sample->table,
            "the curve in %s ends at %g, and is taken to be out of %g; --sieve-total settles it",
            sample->amounts.text, shape.most, whole);
    return whole;
}

/* No more than the whole sample can be finer, or coarser, than any size. */
static bool grade_curve(const Sample *sample, Stack *stack, SieveValues values, Grading *grading,
                        Error *error)
{
    const SieveChoices *choices = sample->choices;
    const Shape shape = shape_of(stack);
    const double hundred = stack->has_signs ? 1 : 100;
    const bool per_cent = stack->has_signs || sieve_is_per_cent(sample->amount);
    double whole = choices->total * hundred / 100;
    if (whole == 0 && per_cent && !sieve_is_weighed(sample->amount) &&
        shape.most > MOST_OVERSHOOT * hundred)
        return FAIL(error,
                    "the curve in %s reaches %g %%, which is more than 100 %%: correct it, or give "
                    "--sieve-total 100 to cut it off there",
                    sample->amounts.text, shape.most * 100 / hundred);
    if (whole == 0)
        whole = choices->values == SIEVE_PERCENTILES && shape.most > 1
                    ? fmax(100, shape.most)
                    : whole_of(sample, stack, shape, values);
    for (Sieve *sieve = stack->items; sieve < stack->items + stack->count; sieve++)
        if (sieve->amount > whole) {
            table_warn(sample->table,
                       "line %zu: the value is more than --sieve-total, and is cut off there",
                       sieve->line);
            sieve->amount = whole;
        }
    return grading_of_curve(stack, values, whole, grading, error);
}

/* A sieve holds what is coarser than itself, but a laser's table may list other edges. */
static ClassEdge settle_edge(const Sample *sample, const Stack *stack)
{
    const SieveChoices *choices = sample->choices;
    const ClassEdge named = sieve_edge_named(sample->size);
    const bool phi = sieve_unit_named(sample->size).scale == SCALE_PHI;
    if (choices->edge)
        return choices->edge;
    if (named && (!phi || named == CLASS_MIDDLE))
        return named;
    const Sieve *first = stack->items, *last = &stack->items[stack->count - 1];
    /* The upper end in phi is the lower in mm. */
    ClassEdge edge = named == CLASS_EDGE_LOWER ? CLASS_EDGE_UPPER : CLASS_EDGE_LOWER;
    if (!named && first[1].relation == LABEL_AT && last[-1].relation == LABEL_AT &&
        ((first->relation == LABEL_BELOW && first->size < 0.98 * first[1].size) ||
         (last->relation == LABEL_ABOVE && last->size == last[-1].size)))
        edge = CLASS_EDGE_UPPER;
    if (!named && sample->lists_edges && isnan(first->amount) && !isnan(last->amount))
        edge = CLASS_EDGE_UPPER;
    const bool from_laser =
        (choices->values > SIEVE_COARSER || heading_has(sample->amount, "vol*|diff*|freq*|q|p")) &&
        first->relation == LABEL_AT && first->size > 0 && !isnan(last->amount);
    if ((named || edge == CLASS_EDGE_UPPER || from_laser) && first[1].relation == LABEL_AT)
        table_warn(sample->table,
                   "each size in %s is taken as the %s end of its class; --sieve-edge settles it",
                   sample->sizes.text, edge == CLASS_EDGE_UPPER ? "coarse" : "fine");
    return edge;
}

bool sieve_is_curve(SieveValues values)
{
    return values == SIEVE_PASSING || values == SIEVE_COARSER;
}

bool stack_grade(const Sample *sample, Stack *stack, SieveChoices *settled, Grading *grading,
                 Error *error)
{
    const Shape shape = shape_of(stack);
    if (!check_density(sample, stack, error) ||
        !settle_values(sample, shape, &settled->values, error))
        return false;
    if (settled->values == SIEVE_RETAINED)
        check_sum(sample, shape, settled->total / (stack->has_signs ? 100 : 1));
    /* A curve that is cut short is flat too, so there the heading must speak. */
    if (!settled->tare && (settled->values == SIEVE_RETAINED || sieve_says_gross(sample->amount)) &&
        !tare_check_absent(sample, stack, error))
        return false;
    if (sieve_is_curve(settled->values))
        return grade_curve(sample, stack, settled->values, grading, error);
    settled->edge = settle_edge(sample, stack);
    return grading_of_shares(stack, settled->values, settled->edge, grading, error);
}
