/* What to say of a rheometer's points that make no law. */
#include "report/words.h"
#include "rheology/fit_stage.h"
#include "rheology/replication.h"
#include "rheology/rheometer_law.h"

#include <stdlib.h>

char *rheometer_lack(const FitSet *fits, const BedFit *bed)
{
    if (!isnan(law_mu(&bed->curve, 1)))
        return memory_text("%s", "");
    const size_t levels = rheometer_levels(&bed->points, fit_set_flow_range(fits));
    if (levels == 0)
        return memory_text("all points are left out, so there is no law");
    if (isnan(bed->curve.value[A_MU]) && isnan(bed->points.items[0].phi))
        return memory_text("the points have no phi, so the law needs --phi-m");
    const size_t unknowns = rheometer_mu_unknowns(bed);
    return memory_text("%zu point%s at %zu value%s of J make%s no law of mu: it needs %zu at %zu "
                       "or more, or fewer with --fix. Run other --viscous-number, and give all "
                       "to rheofit --pool",
                       bed->flow_count, bed->flow_count > 1 ? "s" : "", levels,
                       levels > 1 ? "s" : "", bed->flow_count > 1 ? "" : "s",
                       unknowns + SPARE_POINTS, unknowns);
}

/* Each point counts alike, and the larger of the two errors counts. */
static void print_mean(FILE *out, const FitSet *fits, const BedFit *bed, const Observable *of)
{
    Reading *readings = memory_new(bed->points.count, sizeof *readings);
    Groups groups = {.group = memory_new(bed->points.count, sizeof(size_t))};
    for (const Point *p = bed->points.items; p < bed->points.items + bed->points.count; p++)
        if (point_is_fitted(p, fit_set_flow_range(fits))) {
            readings[groups.count] =
                (Reading){point_member(p, of->value), point_member(p, of->error)};
            groups.group[groups.count] = groups.count;
            groups.run_count = ++groups.count;
        }
    const Average average = average_groups(&groups, readings);
    const double margin = average_margin(&average, fits->confidence);
    fprintf(out, "  %-6s %10.4g %10.2g   %.4g to %.4g\n", of->name, average.mean,
            average_error(&average), average.mean - margin, average.mean + margin);
    free(groups.group);
    free(readings);
}

void print_rheometer_lack(FILE *out, const FitSet *fits, const BedFit *bed)
{
    if (bed->flow_count > 1 && rheometer_levels(&bed->points, fit_set_flow_range(fits)) == 1) {
        fprintf(out, "  %-6s %10s %10s   %g %% interval\n", "", "mean", "error",
                100 * fits->confidence);
        print_mean(out, fits, bed, MODELS[MODEL_FLOW].observable);
        print_mean(out, fits, bed, MODELS[MODEL_DILATANCY].observable);
        fputc('\n', out);
    }
    char *lack = rheometer_lack(fits, bed);
    print_paragraph(out, "Here %s.", lack);
    free(lack);
}
