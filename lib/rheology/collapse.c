#include "rheology/collapse.h"

#include "analysis/series.h"
#include "rheology/least_squares.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>

/* In ln mu. Curves that are this close count as one. With a single run at each level, the seed
 * could be the cause up to the second. */
#define CLOSE 0.05
#define WITHIN_SEEDS 0.15

enum { STEPS_IN_J = 20 };

typedef struct {
    const BedFit *runs;
    size_t *order; /* of the runs, by Shields number */
    size_t count;
} Ladder;

/* The end of the level that starts at `first`. */
static size_t level_end(const Ladder *ladder, size_t first)
{
    size_t end = first + 1;
    while (end < ladder->count &&
           ladder->runs[ladder->order[end]].findings.shields_low <
               SHIELDS_LEVEL_RATIO * ladder->runs[ladder->order[end - 1]].findings.shields_low)
        end++;
    return end;
}

/* The levels' curves at one J. */
typedef struct {
    double spread; /* of their means of ln mu */
    double margin; /* by which the highest and the lowest could differ by chance; NaN if unknown */
} Comparison;

static Comparison compare_at(const Ladder *ladder, double J, double confidence)
{
    double low = INFINITY, high = -INFINITY, low_runs = 1, high_runs = 1, squares = 0, freedom = 0;
    for (size_t first = 0, end = 0; first < ladder->count; first = end) {
        end = level_end(ladder, first);
        const double runs = (double)(end - first);
        double mean = 0;
        for (size_t i = first; i < end; i++)
            mean += log(law_mu(&ladder->runs[ladder->order[i]].curve, J)) / runs;
        for (size_t i = first; i < end; i++)
            squares += pow(log(law_mu(&ladder->runs[ladder->order[i]].curve, J)) - mean, 2);
        freedom += runs - 1;
        low_runs = mean < low ? runs : low_runs;
        high_runs = mean > high ? runs : high_runs;
        low = fmin(low, mean);
        high = fmax(high, mean);
    }
    const double student = series_student(confidence, freedom);
    return (Comparison){high - low,
                        student * sqrt(squares / freedom * (1 / low_runs + 1 / high_runs))};
}

/* The part of the flow range that all runs reach; NaN unless all have a curve. */
static Range shared_range(const BedFit *runs, size_t count, const FitSet *fits)
{
    const Range flow = fit_set_flow_range(fits);
    Range shared = flow;
    for (size_t r = 0; r < count; r++) {
        Curve curve = curve_select(&runs[r].points, &MODELS[MODEL_FLOW], flow, false);
        shared =
            (Range){fmax(shared.low, curve.J_reached.low), fmin(shared.high, curve.J_reached.high)};
        const bool has_curve = curve.count > 0 && law_mu(&runs[r].curve, 1) > 0;
        curve_free(&curve);
        if (!has_curve || !(runs[r].findings.shields_low > 0))
            return (Range){NAN, NAN};
    }
    return shared;
}

void collapse_judge(const BedFit *runs, size_t count, const FitSet *fits, Findings *findings)
{
    findings->collapse = findings->collapse_spread = NAN;
    const Range range = shared_range(runs, count, fits);
    if (!(range.low < range.high))
        return;
    const Ladder ladder = {runs, memory_new(count, sizeof(size_t)), count};
    double *shields = memory_new(count, sizeof *shields);
    for (size_t r = 0; r < count; r++)
        shields[r] = runs[r].findings.shields_low;
    gsl_sort_index(ladder.order, shields, 1, count);
    free(shields);

    bool apart = false, doubtful = false;
    for (int k = 0; k <= STEPS_IN_J && level_end(&ladder, 0) < count; k++) {
        const double J = range.low * pow(range.high / range.low, (double)k / STEPS_IN_J);
        const Comparison at = compare_at(&ladder, J, fits->confidence);
        findings->collapse_spread = fmax(findings->collapse_spread, at.spread);
        apart |= at.spread > (isnan(at.margin) ? WITHIN_SEEDS : CLOSE + at.margin);
        doubtful |= at.spread > (isnan(at.margin) ? CLOSE : WITHIN_SEEDS);
        findings->collapse = apart ? 0 : doubtful ? NAN : 1;
    }
    free(ladder.order);
}
