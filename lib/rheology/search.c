#include "rheology/search.h"

#include <stdlib.h>

static void take_steps(const Curve *curve, const Unknowns *others, Law start, Search *search)
{
    const CoefficientTraits *traits = &search->coefficients[search->stepped];
    const Range range = traits->search;
    const bool is_scale = traits->kind == COEFFICIENT_SCALE;
    const long last = lround(traits->steps * (is_scale ? log10(range.high / range.low) : 1));
    for (long i = 0; i == 0 || i <= last; i++) {
        const double part = (double)i / traits->steps;
        start.value[search->stepped] =
            is_scale ? range.low * pow(10, part) : range.low + (range.high - range.low) * part;
        *LIST_APPEND(search->steps) = curve_solve(curve, others, &start);
    }
}

/* Refines each step that is better than its neighbours: two valleys may be nearly as deep. */
static void refine_steps(const Curve *curve, const Unknowns *unknowns, Search *search)
{
    const Solution *steps = search->steps.items;
    const size_t last = search->steps.count - 1;
    const Coefficient stepped = search->stepped;
    search->best = steps[0];
    for (size_t i = 0; i <= last; i++) {
        if ((i > 0 && steps[i - 1].squares <= steps[i].squares) ||
            (i < last && steps[i + 1].squares < steps[i].squares))
            continue;
        Solution refined = curve_solve(curve, unknowns, &steps[i].law);
        if (!range_holds(search->coefficients[stepped].search, refined.law.value[stepped])) {
            refined = steps[i];
            refined.variance[stepped] = INFINITY;
        }
        if (refined.squares <= search->best.squares)
            search->best = refined;
    }
}

Search search_best(const Curve *curve, const Unknowns *unknowns, Law held)
{
    Search search = {.coefficients = curve->model->coefficients};
    Law start = held;
    Unknowns others = {0};
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        start.value[c] = search.coefficients[c].start;
        if (search.coefficients[c].steps > 0)
            search.stepped = c;
        else
            others.items[others.count++] = c;
    }
    if (others.count == unknowns->count) {
        search.best = curve_solve(curve, unknowns, &start);
    } else {
        take_steps(curve, &others, start, &search);
        refine_steps(curve, unknowns, &search);
    }
    return search;
}

void search_free(Search *search)
{
    free(search->steps.items);
}

Range search_admit(const Search *search, Coefficient unknown, double limit)
{
    Range range = {NAN, NAN};
    for (size_t i = 0; i < search->steps.count; i++) {
        const Solution *step = &search->steps.items[i];
        if (step->squares >= limit)
            continue;
        const bool at_end = i == 0 || i + 1 == search->steps.count;
        const double width = unknown != search->stepped
                                 ? sqrt(step->variance[unknown] * (limit - step->squares))
                             : at_end ? INFINITY
                                      : 0;
        range_widen(&range, interval_around(&search->coefficients[unknown],
                                            step->law.value[unknown], width));
    }
    return range;
}
