#include "rheology/comparison.h"

#include "rheology/rheometer_law.h"
#include "rheology/trends.h"

#include <gsl/gsl_sort.h>
#include <stdlib.h>

/* In d. The usual cut goes with the largest grains, which vary from seed to seed. */
#define SAME_CUT 1.0

static bool is_held_otherwise(const Estimate *a, const Estimate *b)
{
    return a->origin == ORIGIN_FIXED &&
           (b->origin == ORIGIN_FITTED || b->origin == ORIGIN_MEASURED);
}

char *bed_differences(const BedFit *a, const BedFit *b)
{
    char *text = conditions_differences(&a->conditions, &b->conditions);
    const Findings *one = &a->findings, *other = &b->findings;
    const bool other_layers = fabs(one->layers - other->layers) > 0;
    const struct {
        bool differs;
        const char *what;
    } choices[] = {
        {other_layers, "the layers poured onto them"},
        {!other_layers && !isnan(one->recipe + other->recipe) && !findings_same_recipe(one, other),
         "their grains or how they were poured"},
        {!*text && (fabs(one->relative_gradient) > 0) != (fabs(other->relative_gradient) > 0) &&
             !isnan(one->relative_gradient + other->relative_gradient),
         "their drive"},
        {!*text && fabs(one->slope - other->slope) > 0, "their slope"},
        {fabs(one->from_grains - other->from_grains) > 0, "profile's --rate"},
        {fabs(one->stress_source - other->stress_source) > 0, "profile's --stress"},
        {fabs(one->cut - other->cut) > SAME_CUT, "profile's --cut"},
        {fabs(one->weighted - other->weighted) > 0, "the weights of their points"},
    };
    for (size_t i = 0; i < LENGTH(choices); i++)
        if (choices[i].differs)
            memory_append_text(&text, "%s%s", *text ? ", " : "", choices[i].what);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Estimate *x = &a->estimates[c], *y = &b->estimates[c];
        const bool follows_phi_m = c == A_MU;
        if (is_held_otherwise(x, y) || is_held_otherwise(y, x) ||
            (x->origin == ORIGIN_FIXED && y->origin == ORIGIN_FIXED && x->value != y->value &&
             !follows_phi_m))
            memory_append_text(&text, "%show %s was held", *text ? ", " : "", COEFFICIENTS[c].name);
    }
    return text;
}

bool bed_repeats_experiment(const BedFit *a, const BedFit *b)
{
    if (!findings_same_recipe(&a->findings, &b->findings))
        return false;
    char *differences = bed_differences(a, b);
    const bool same = !*differences;
    free(differences);
    return same;
}

static double or_zero(double value)
{
    return isfinite(value) ? value : 0;
}

/* A number that the same run's points give in any order and after any rounding of their last bits,
 * and others only by a rare chance. A bed without points has its name and its coefficients. */
static double fingerprint(const BedFit *bed)
{
    double sum = or_zero(bed->findings.shields);
    for (size_t i = 0; i < bed->points.count; i++) {
        const Point *p = &bed->points.items[i];
        sum += sin(log(p->J) + 100 * or_zero(log(p->mu)) + 300 * or_zero(p->phi));
    }
    if (bed->points.count > 0)
        return sum + (double)bed->points.count;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        sum += sin(100 * (c + 1) * or_zero(log(bed->curve.value[c])));
    for (const char *letter = bed->name; *letter; letter++)
        sum += sin(100 * sum + *letter);
    return sum;
}

void fit_set_find_repeats(FitSet *fits)
{
    const size_t count = fits->beds.count;
    double *prints = memory_new(count, sizeof *prints);
    size_t *order = memory_new(count, sizeof *order);
    for (size_t b = 0; b < count; b++)
        prints[b] = fingerprint(&fits->beds.items[b]);
    gsl_sort_index(order, prints, 1, count);
    for (size_t start = 0, end = 0; start < count; start = end) {
        size_t first = order[start];
        for (; end < count && prints[order[end]] - prints[order[start]] < 1e-11; end++)
            first = order[end] < first ? order[end] : first;
        for (size_t i = start; i < end; i++)
            fits->beds.items[order[i]].first_alike = first;
    }
    free(prints);
    free(order);
}

static Scores score_law(const FitSet *fits, const BedFit *bed, Law law)
{
    if (bed->findings.moving == 0)
        law = law_unknown();
    /* Laws are compared in phi/phi_m, each with its own phi_m. */
    law.value[PHI_M] = bed->estimates[PHI_M].value;
    return scores_find(&bed->points, &law, fit_set_flow_range(fits), fit_set_full_range(fits),
                       fits->linear);
}

static void score_bed(const FitSet *fits, BedFit *bed)
{
    if (bed_is_rheometer(bed))
        rheometer_find_bands(fit_set_flow_range(fits), fits->confidence, bed);
    bed->own = score_law(fits, bed, bed->curve);
    const Law correlated = trends_law(fits->trends, bed->estimates[PHI_M].value);
    bed->correlation = score_law(fits, bed, law_fault(&correlated) ? law_unknown() : correlated);
    bed->published = memory_resize(bed->published, fits->laws.count, sizeof *bed->published);
    for (size_t i = 0; i < fits->laws.count; i++) {
        const Law law = published_at(&fits->laws.items[i], bed->estimates[PHI_M].value);
        bed->published[i] = score_law(fits, bed, law_fault(&law) ? law_unknown() : law);
    }
}

void fit_set_compare(FitSet *fits)
{
    const BedFit *beds = fits->beds.items;
    fit_set_find_repeats(fits);
    fits->only_seeds_differ = fits->beds.count > 1;
    for (size_t b = 1; b < fits->beds.count; b++)
        fits->only_seeds_differ &= bed_repeats_experiment(&beds[0], &beds[b]);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        fits->trends[c] = trend_find(fits, c);
    for (size_t b = 0; b < fits->beds.count; b++)
        score_bed(fits, &fits->beds.items[b]);
}
