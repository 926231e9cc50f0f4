#include "rheology/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELL_WIDTH = 11, LEAST_NAME_WIDTH = 10 };

static void put_cell(FILE *out, double value, int digits)
{
    if (isnan(value))
        fprintf(out, " %*s", CELL_WIDTH - 1, "-");
    else
        fprintf(out, " %*.*g", CELL_WIDTH - 1, digits, value);
}

static int wider(int width, const char *name)
{
    const int length = (int)strlen(name);
    return length > width ? length : width;
}

static void print_estimates(FILE *out, const FitSet *fits, const BedFit *bed)
{
    fprintf(out, "  %-6s %10s %10s   %g %% interval\n", "", "value", "error",
            100 * fits->confidence);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Estimate *estimate = &bed->estimates[c];
        fprintf(out, "  %-6s", coefficient_names[c]);
        put_cell(out, estimate->value, 4);
        put_cell(out, estimate->error, 2);
        if (isnan(estimate->interval.low))
            fprintf(out, "   %s\n", origin_names[estimate->origin]);
        else
            fprintf(out, "   %.4g to %.4g\n", estimate->interval.low, estimate->interval.high);
    }
    if (bed->block_count > 0)
        fprintf(out, "  Errors are from a bootstrap over %zu blocks of time.\n", bed->block_count);
    else
        fputs("  Errors are from the residuals, and take the points as independent.\n", out);
}

static void print_score_row(FILE *out, int width, const char *name, const Scores *scores,
                            Score count)
{
    fprintf(out, "  %-*s", width, name);
    for (Score s = 0; s < count; s++) {
        if (isnan(scores->r2[s]))
            put_cell(out, NAN, 0);
        else
            fprintf(out, " %*.4f", CELL_WIDTH - 1, scores->r2[s]);
    }
    fputc('\n', out);
}

static void print_scores(FILE *out, const FitSet *fits, const BedFit *bed)
{
    int width = LEAST_NAME_WIDTH;
    for (size_t i = 0; i < fits->laws.count; i++)
        width = wider(width, fits->laws.items[i].name);
    /* Without creeping points the full range is the flow range. */
    const bool creeps = bed->creep_count > 0;
    const Score count = creeps ? SCORE_COUNT : SCORE_MU_FULL;
    const char *mu = fits->linear ? "mu" : "ln mu";
    if (creeps)
        fprintf(out, "\n  %-*s    %-21s %s", width, "", "--- flow range ---",
                "--------- full range --------");
    fprintf(out, "\n  %-*s %10s %10s", width, "R^2 about", mu, "phi/phi_m");
    if (creeps)
        fprintf(out, " %10s %10s %10s", mu, "with creep", "phi/phi_m");
    fputc('\n', out);
    print_score_row(out, width, "this fit", &bed->own, count);
    for (size_t i = 0; i < fits->laws.count; i++)
        print_score_row(out, width, fits->laws.items[i].name, &bed->published[i], count);
}

static void print_fit(FILE *out, const FitSet *fits, const BedFit *bed)
{
    fprintf(out, "%s\n  %zu points in the flow range, J = %g to %g", bed->name, bed->flow_count,
            fits->J_min, fits->J_max);
    if (bed->creep_count > 0)
        fprintf(out, "; %zu more in the full range, from %g", bed->creep_count, fits->J_creep_min);
    fputs("\n\n", out);
    print_estimates(out, fits, bed);
    print_scores(out, fits, bed);
}

static void print_prediction(FILE *out, const FitSet *fits, const BedFit *bed)
{
    fprintf(out, "Predicted by %s\n", bed->name);
    const PublishedLaw *law = published_find(&fits->laws, bed->name);
    if (law && *law->citation)
        fprintf(out, "  %s\n", law->citation);
    fputc('\n', out);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        fprintf(out, "  %-6s", coefficient_names[c]);
        put_cell(out, bed->estimates[c].value, 4);
        fputc('\n', out);
    }
    fprintf(out, "\n %10s %10s %10s %10s %10s\n", "J", "mu", "phi", "eta_s", "eta_n");
    const CurveRows rows = report_curve(fits, bed, 2);
    for (size_t i = 0; i < rows.count; i++) {
        const CurveRow *row = &rows.items[i];
        const double cells[] = {row->J, row->mu, row->phi, row->shear_viscosity,
                                row->normal_viscosity};
        for (size_t k = 0; k < LENGTH(cells); k++)
            put_cell(out, cells[k], 4);
        fputc('\n', out);
    }
    free(rows.items);
    fputs("\n  eta_s and eta_n are the shear and normal viscosities over the fluid's.\n", out);
}

static void print_beds(FILE *out, const FitSet *fits)
{
    int width = LEAST_NAME_WIDTH;
    for (size_t b = 0; b < fits->beds.count; b++)
        width = wider(width, fits->beds.items[b].name);
    fprintf(out, "%-*s", width, "bed");
    for (Coefficient c = 0; c <= J_C; c++)
        fprintf(out, "%*s", CELL_WIDTH, coefficient_names[c]);
    for (size_t b = 0; b < fits->beds.count; b++) {
        fprintf(out, "\n%-*s", width, fits->beds.items[b].name);
        for (Coefficient c = 0; c <= J_C; c++)
            put_cell(out, fits->beds.items[b].estimates[c].value, 4);
    }
    fputc('\n', out);
}

static void print_trends(FILE *out, const FitSet *fits)
{
    fputs("\nAcross the beds, with the population's standard deviation after +-\n", out);
    for (Coefficient c = MU_1; c <= J_C; c++) {
        const Trend *trend = &fits->trends[c];
        fprintf(out, "  %-4s ", coefficient_names[c]);
        if (!isnan(trend->slope))
            fprintf(out, "= %.*f phi_m %c %.*f", c == K_N ? 3 : 4, trend->slope,
                    trend->intercept < 0 ? '-' : '+', c == K_N ? 3 : 4, fabs(trend->intercept));
        else if (!isnan(trend->mean))
            fprintf(out, "= %.4g +- %.3g", trend->mean, trend->deviation);
        else
            fputs("is undetermined", out);
        fprintf(out, "   (%zu of %zu beds", trend->count, fits->beds.count);
        if (!isnan(trend->r2))
            fprintf(out, ", R^2 %.3f", trend->r2);
        fputs(")\n", out);
    }
}

void report_text(FILE *out, const FitSet *fits)
{
    if (fits->beds.count == 1 && bed_is_prediction(&fits->beds.items[0])) {
        print_prediction(out, fits, &fits->beds.items[0]);
        return;
    }
    const char *gap = "";
    for (size_t b = 0; b < fits->beds.count; b++) {
        if (fits->beds.items[b].points.count == 0)
            continue;
        fputs(gap, out);
        print_fit(out, fits, &fits->beds.items[b]);
        gap = "\n";
    }
    if (fits->beds.count > 1 || !*gap) {
        fputs(gap, out);
        print_beds(out, fits);
    }
    if (fits->beds.count > 1)
        print_trends(out, fits);
}
