#include "rheology/replication.h"

#include "analysis/series.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* The seed of a bed with layers is only that of the lowest. */
static bool share_packing(const Findings *a, const Findings *b)
{
    return a->packing == b->packing ||
           (!(a->layers > 0) && a->seed == b->seed && findings_same_recipe(a, b));
}

Groups group_by_packing(const BedFit *runs, size_t count)
{
    Groups groups = {runs, count, 0, 0, memory_new(count, sizeof(size_t))};
    for (size_t r = 0; r < count; r++) {
        const Findings *own = &runs[r].findings;
        size_t twin = isnan(own->packing) && isnan(own->seed) ? r : 0;
        while (twin < r && !share_packing(&runs[twin].findings, own))
            twin++;
        groups.group[r] = twin < r ? groups.group[twin] : groups.packings++;
    }
    groups.count = groups.packings > 1 ? groups.packings : count;
    for (size_t r = 0; r < count && groups.packings == 1; r++)
        groups.group[r] = r;
    return groups;
}

Average average_groups(const Groups *groups, const Reading *readings)
{
    struct {
        double sum, variance, members;
    } *of = memory_new(groups->count, sizeof *of);
    for (size_t r = 0; r < groups->run_count; r++) {
        if (isnan(readings[r].value))
            continue;
        of[groups->group[r]].sum += readings[r].value;
        of[groups->group[r]].variance +=
            isfinite(readings[r].error) ? pow(readings[r].error, 2) : 0;
        of[groups->group[r]].members++;
    }
    double *means = memory_new(groups->count, sizeof *means), variances = 0;
    size_t n = 0;
    for (size_t g = 0; g < groups->count; g++)
        if (of[g].members > 0) {
            means[n++] = of[g].sum / of[g].members;
            variances += of[g].variance / (of[g].members * of[g].members);
        }
    free(of);
    const Average average = {n, n > 0 ? gsl_stats_mean(means, 1, n) : NAN,
                             series_error(means, 1, n), n > 1 ? sqrt(variances) / (double)n : NAN};
    free(means);
    return average;
}

double average_error(const Average *average)
{
    return fmax(average->scatter_error, average->own_error);
}

double average_margin(const Average *average, double confidence)
{
    return fmax(series_student(confidence, (double)average->count - 1) * average->scatter_error,
                gsl_cdf_ugaussian_Pinv((1 + confidence) / 2) * average->own_error);
}
