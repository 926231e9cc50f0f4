#include "rheology/search.h"

#include <stdlib.h>

static void take_steps(const Curve *curve, const Unknowns *others, Law start, Search *search)
{
    const Range range = search->grid.range;
    const bool is_scale = search->coefficients[search->stepped].kind == COEFFICIENT_SCALE;
    const long last = lround(search->grid.steps * (is_scale ? log10(range.high / range.low) : 1));
    for (long i = 0; i == 0 || i <= last; i++) {
        const double part = (double)i / search->grid.steps;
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
        if (!range_holds(search->grid.range, refined.law.value[stepped])) {
            refined = steps[i];
            refined.variance[stepped] = INFINITY;
        }
        if (refined.squares <= search->best.squares)
            search->best = refined;
    }
}

Search search_best(const Curve *curve, const Unknowns *unknowns, Law held, Coefficient stepped,
                   Grid grid)
{
    Search search = {curve->model->coefficients, stepped, .grid = grid};
    Law start = held;
    Unknowns others = {0};
    for (size_t k = 0; k < unknowns->count; k++) {
        const Coefficient c = unknowns->items[k];
        start.value[c] = search.coefficients[c].start;
        if (c != stepped)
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
        const double width = unknown == search->stepped
                                 ? 0
                                 : sqrt(step->variance[unknown] * (limit - step->squares));
        range_widen(&range, interval_around(&search->coefficients[unknown],
                                            step->law.value[unknown], width));
    }
    return range;
}

bool search_admits_end(const Search *search, double limit)
{
    const Solution *steps = search->steps.items;
    const size_t count = search->steps.count;
    return count > 0 && (steps[0].squares < limit || steps[count - 1].squares < limit);
}
