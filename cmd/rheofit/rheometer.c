/* Which points of a rheometer make one law, and what the user must hear of them. */
#include "analysis/distrust.h"
#include "base/input.h"
#include "inputs.h"
#include "report/words.h"

#include <math.h>
#include <stdlib.h>

/* Points of one seed that are closer in J may be two parts of one run. */
#define ONE_RUN_J 1.2

/* NULL if they are the same, or unknown. A table may have rounded the friction. */
static const char *what_differs(double sand, double friction, double other_sand,
                                double other_friction)
{
    return fabs(friction - other_friction) > 1e-5 * friction ? "friction"
           : fabs(sand - other_sand) > 0 ? "grains (their sizes, or their contacts)"
                                         : NULL;
}

static void add_point(const Settings *settings, const char *path, const RheometerPoint *given,
                      BedFit *bed)
{
    char *name = given->line ? memory_text("%s, line %zu", input_name(path), given->line)
                             : memory_text("%s", input_name(path));
    Point point = given->point;
    point.left_out = rheometer_distrusts(&point) && !settings_switch(settings, "keep-distrusted");
    char *reasons = distrust_explain(point.distrust);
    const bool usable = point.J > 0 && point.mu > 0 && isfinite(point.J + point.mu);
    if (usable)
        *LIST_APPEND(bed->points) = point;
    if (!usable)
        message_warn("%s: has no positive J and mu, and is left out", name);
    else if (rheometer_distrusts(&point))
        message_warn("%s: the point at J = %.3g is distrusted (%s), %s", name, point.J, reasons,
                     point.left_out ? "and left out; --keep-distrusted fits it" : "but fitted");
    else if (point.distrust > 0)
        message_note("%s: missed its J, and is fitted at the %.3g that it reached", name, point.J);
    free(reasons);
    free(name);
}

static void warn_of_points(const FitSet *fits, const BedFit *bed, size_t repeated)
{
    const Points *points = &bed->points;
    if (repeated > 0)
        message_warn("%s: %zu point%s given twice, and count%s once", bed->name, repeated,
                     repeated > 1 ? "s were" : " was", repeated > 1 ? "" : "s");
    const Point *end = points->items + points->count;
    for (const Point *p = points->items; p < end; p++) {
        if (!range_holds(fit_set_flow_range(fits), p->J))
            message_warn("%s: the point at J = %.3g lies outside --j-min and --j-max, and is left "
                         "out",
                         bed->name, p->J);
        for (const Point *q = p + 1; !p->left_out && q < end && q->J < ONE_RUN_J * p->J; q++)
            if (q->seed == p->seed && !q->left_out)
                message_warn("%s: the points at J = %.3g and %.3g have the same seed: if they are "
                             "of one run, give only one",
                             bed->name, p->J, q->J);
    }
}

static bool fit_law(const Settings *settings, FitSet *fits, BedFit *bed, Error *error)
{
    FitSettings fit;
    if (!choose_fit(settings, &fit, fits, error))
        return false;
    if (bed->points.count == 0)
        return FAIL(error, "%s: there is no point to fit", bed->name);
    fit.weighted = settings_choice(settings, "weights") != WEIGHTS_EQUAL;
    warn_of_points(fits, bed, rheometer_order_points(&bed->points));
    const Doubts doubts = rheometer_fit(&fit, bed);
    char *lack = rheometer_lack(fits, bed);
    if (*lack)
        message_warn("%s: %s", bed->name, lack);
    else
        warn_of_law(bed, doubts);
    if (bed->findings.weighted == 1)
        warn_of_missing_errors(bed);
    free(lack);
    return true;
}

bool add_rheometer_points(const Settings *settings, const char *path, const RheometerPoint *points,
                          size_t count, BedFit *bed, Error *error)
{
    for (size_t i = 1; i < count; i++) {
        const char *what =
            what_differs(points[0].sand, points[0].friction, points[i].sand, points[i].friction);
        if (what)
            return FAIL(error, "%s: lines %zu and %zu differ in their %s, and make no one law",
                        input_name(path), points[0].line, points[i].line, what);
    }
    for (size_t i = 0; i < count; i++)
        add_point(settings, path, &points[i], bed);
    bed->findings.rheometer = true;
    bed->findings.recipe = points[0].sand;
    if (!bed->conditions.known)
        bed->conditions = conditions_of_friction(points[0].friction);
    return true;
}

/* A finished fit has counted them. */
static bool awaits_fit(const BedFit *bed)
{
    return bed->findings.rheometer == 1 && isnan(bed->findings.distrusted_points);
}

bool fit_rheometers(const Settings *settings, FitSet *fits, Error *error)
{
    const BedFit *single = NULL;
    BedFit *const end = fits->beds.items + fits->beds.count;
    for (const BedFit *bed = fits->beds.items; bed < end; bed++) {
        if (!awaits_fit(bed) || bed->points.count != 1)
            continue;
        if (single)
            return FAIL_USAGE(error,
                              "%s and %s are single points of a rheometer: give --pool, "
                              "which makes one law of them",
                              single->name, bed->name);
        single = bed;
    }
    for (BedFit *bed = fits->beds.items; bed < end; bed++)
        if (awaits_fit(bed) && !fit_law(settings, fits, bed, error))
            return false;
    return true;
}

static bool check_one_sand(const BedFit *beds, size_t count, Error *error)
{
    for (const BedFit *a = beds; a < beds + count; a++)
        for (const BedFit *b = beds; b < beds + count; b++) {
            if (a->findings.rheometer == 1 && b->findings.rheometer != 1)
                return FAIL_USAGE(error,
                                  "%s is of a rheometer and %s is not, so they cannot be pooled",
                                  a->name, b->name);
            if (a->findings.rheometer != 1)
                continue;
            if (!awaits_fit(a) && a->points.count == 0)
                return FAIL_USAGE(error, "%s has only coefficients: --pool needs its points",
                                  a->name);
            const char *what =
                what_differs(a->findings.recipe, conditions_friction(&a->conditions),
                             b->findings.recipe, conditions_friction(&b->conditions));
            if (what)
                return FAIL_USAGE(error, "%s and %s differ in their %s, and make no one law",
                                  a->name, b->name, what);
        }
    return true;
}

bool pool_points(const Settings *settings, FitSet *fits, char *name, Error *error)
{
    BedFit *beds = fits->beds.items, pooled = bed_unknown(name);
    if (!check_one_sand(beds, fits->beds.count, error)) {
        bed_free(&pooled);
        return false;
    }
    pooled.findings.rheometer = true;
    for (BedFit *bed = beds; bed < beds + fits->beds.count; bed++) {
        for (size_t i = 0; i < bed->points.count; i++)
            if (awaits_fit(bed))
                *LIST_APPEND(pooled.points) = bed->points.items[i];
            else
                add_point(settings, bed->name, &(RheometerPoint){.point = bed->points.items[i]},
                          &pooled);
        pooled.findings.recipe = fmax(pooled.findings.recipe, bed->findings.recipe);
        pooled.findings.run_failed = fmax(pooled.findings.run_failed, bed->findings.run_failed);
        pooled.conditions = pooled.conditions.known ? pooled.conditions : bed->conditions;
        conditions_keep_common(&pooled.conditions, &bed->conditions);
        bed_free(bed);
    }
    beds[0] = pooled;
    fits->beds.count = 1;
    return fit_law(settings, fits, &beds[0], error);
}
