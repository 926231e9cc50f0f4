#include "analysis/distrust.h"
#include "base/print.h"
#include "report/caveats.h"
#include "report/record.h"
#include "report/report.h"
#include "report/words.h"
#include "rheology/rheometer_law.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELL_WIDTH = 11, SCORE_WIDTH = 8, LEAST_NAME_WIDTH = 10 };

static void put_cell(FILE *out, double value, int digits)
{
    if (isnan(value))
        fprintf(out, " %*s", CELL_WIDTH - 1, "-");
    else
        fprintf(out, " %*.*g", CELL_WIDTH - 1, digits, value);
}

static void put_name(FILE *out, int width, const char *name)
{
    char *printable = printable_text(name);
    fprintf(out, "%-*s", width, printable);
    free(printable);
}

static int wider(int width, const char *name)
{
    const int length = (int)strlen(name);
    return length > width ? length : width;
}

static void end_line(FILE *out, const char *gap, const char *remark)
{
    fprintf(out, "%s%s\n", remark ? gap : "", remark ? remark : "");
}

static void print_estimates(FILE *out, const FitSet *fits, const BedFit *bed)
{
    fprintf(out, "  %-6s %10s %10s   %g %% interval\n", "", "value", "error",
            100 * fits->confidence);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Estimate *estimate = &bed->estimates[c];
        if (bed_is_rheometer(bed) && model_owns(&MODELS[MODEL_CREEP], c))
            continue;
        fprintf(out, "  %-6s", COEFFICIENTS[c].name);
        put_cell(out, estimate->value, 4);
        put_cell(out, estimate->error, 2);
        const bool has_interval = !isnan(estimate->interval.low);
        if (has_interval)
            fprintf(out, "   %.4g to %.4g", estimate->interval.low, estimate->interval.high);
        end_line(out, "   ",
                 has_interval ? caveat_first(bed, c, AS_REMARK) : origin_names[estimate->origin]);
    }
    fputc('\n', out);
    print_findings(out, bed);
}

/* Beyond these, a score says only that the law is useless. */
#define WORST_R2 (-9.0)
#define WORST_RMS 9.0

static void put_score(FILE *out, double score, int decimals)
{
    if (isnan(score))
        fprintf(out, " %*s", SCORE_WIDTH - 1, "-");
    else if (score < WORST_R2 || score > WORST_RMS)
        fprintf(out, " %*s", SCORE_WIDTH - 1, score < 0 ? "< -9" : "> 9");
    else
        fprintf(out, " %*.*f", SCORE_WIDTH - 1, decimals, score);
}

/* Without creeping points the full range is the flow range. */
static void print_score_row(FILE *out, int width, const char *name, const Scores *scores,
                            bool creeps)
{
    fputs("  ", out);
    put_name(out, width, name);
    put_score(out, scores->rms_flow, 3);
    if (creeps)
        put_score(out, scores->rms_creep, 3);
    fputs("  ", out);
    for (size_t s = 0; s < (creeps ? SCORE_COUNT : SCORE_MU_FULL); s++)
        put_score(out, scores->r2[s], 4);
    fputc('\n', out);
}

static void print_scores(FILE *out, const FitSet *fits, const BedFit *bed)
{
    int width = wider(LEAST_NAME_WIDTH, "these beds' trends");
    for (size_t i = 0; i < fits->laws.count; i++)
        width = wider(width, fits->laws.items[i].name);
    const bool creeps = bed->creep_count > 0;
    const char *mu = fits->linear ? "mu" : "ln mu";
    fputc('\n', out);
    print_paragraph(
        out,
        "The rms error of ln mu tells laws apart: 0.1 is about 10 %% in mu. The paper's R^2 is "
        "near 1 for almost any law, since mu spans decades.");
    fprintf(out, "\n  %-*s%*s  %16s%s\n  %-*s    flow", width, "", creeps ? 16 : 8,
            creeps ? "rms of ln mu" : "rms", "R^2 in flow",
            creeps ? "   R^2 in the full range" : "", width, "law");
    fprintf(out, "%s  %8s     phi", creeps ? "   creep" : "", mu);
    if (creeps)
        fprintf(out, "%8s  +creep     phi", mu);
    fputc('\n', out);
    print_score_row(out, width, "this fit", &bed->own, creeps);
    if (fit_set_has_correlation(fits))
        print_score_row(out, width, "these beds' trends", &bed->correlation, creeps);
    for (size_t i = 0; i < fits->laws.count; i++)
        print_score_row(out, width, fits->laws.items[i].name, &bed->published[i], creeps);
}

static void print_curve(FILE *out, const FitSet *fits, const BedFit *bed)
{
    Record record = {0};
    record_curve(&record, fits, bed, NAN);
    fputc('\n', out);
    for (size_t k = 0; k < record.count; k++)
        fprintf(out, "%*s", CELL_WIDTH, record.items[k].name);
    fputc('\n', out);
    record_free(&record);
    const CurveRows rows = curve_rows(fits, bed, 2);
    for (size_t i = 0; i < rows.count; i++) {
        record_curve(&record, fits, bed, rows.items[i]);
        for (size_t k = 0; k < record.count; k++)
            put_cell(out, record.items[k].number, 4);
        fputc('\n', out);
        record_free(&record);
    }
    free(rows.items);
}

static void print_band(FILE *out, const FitSet *fits, const BedFit *bed)
{
    const Model *const models[] = {&MODELS[MODEL_FLOW], &MODELS[MODEL_DILATANCY]};
    fprintf(out, "%*s", CELL_WIDTH, "J");
    for (size_t m = 0; m < LENGTH(models); m++)
        fprintf(out, "%*s%8g %% interval", CELL_WIDTH, models[m]->observable->name,
                100 * fits->confidence);
    fputc('\n', out);
    const CurveRows rows = curve_rows(fits, bed, 2);
    for (const double *J = rows.items; J < rows.items + rows.count; J++) {
        const bool inside = range_holds((Range){bed->findings.J_low, bed->findings.J_high}, *J);
        put_cell(out, *J, 3);
        for (size_t m = 0; inside && m < LENGTH(models); m++) {
            const Estimate at = bed_estimate_at(bed, models[m], *J);
            fprintf(out, "%*.4f   %.4f to %.4f", CELL_WIDTH, at.value, at.interval.low,
                    at.interval.high);
        }
        end_line(out, "     ", inside ? NULL : "outside the range of the points");
    }
    fputc('\n', out);
    free(rows.items);
}

static void print_points(FILE *out, const FitSet *fits, const Points *points)
{
    static const char *const NAMES[] = {"J", "error", "mu", "error", "phi", "error", "seed"};
    for (size_t k = 0; k < LENGTH(NAMES); k++)
        fprintf(out, "%*s", CELL_WIDTH, NAMES[k]);
    fputc('\n', out);
    for (const Point *p = points->items; p < points->items + points->count; p++) {
        const double values[] = {p->J, p->J_error, p->mu, p->mu_error, p->phi, p->phi_error};
        for (size_t k = 0; k < LENGTH(values); k++)
            put_cell(out, values[k], k % 2 ? 2 : 4);
        put_cell(out, p->seed, 10);
        fputc('\n', out);
        char *reasons = distrust_explain(p->distrust);
        const bool fitted = point_is_fitted(p, fit_set_flow_range(fits));
        if (rheometer_distrusts(p) || !fitted)
            print_paragraph(out, "    ^ %s: %s", fitted ? "fitted, though distrusted" : "left out",
                            fitted || p->left_out ? reasons : "outside --j-min and --j-max");
        free(reasons);
    }
    fputc('\n', out);
}

static void print_rheometer(FILE *out, const FitSet *fits, const BedFit *bed)
{
    fprintf(out, "  %zu point%s of a rheometer\n\n", bed->points.count,
            bed->points.count > 1 ? "s" : "");
    print_points(out, fits, &bed->points);
    if (!bed->bands[MODEL_FLOW]) {
        print_rheometer_lack(out, fits, bed);
        return;
    }
    print_band(out, fits, bed);
    print_estimates(out, fits, bed);
    print_scores(out, fits, bed);
}

static void print_fit(FILE *out, const FitSet *fits, const BedFit *bed)
{
    put_name(out, 0, bed->name);
    fputc('\n', out);
    if (bed->findings.run_failed == 1)
        print_paragraph(out, "%s failed, so its last samples may be wrong.",
                        bed->findings.runs > 1 ? "At least one run" : "The run");
    if (bed_is_rheometer(bed)) {
        print_rheometer(out, fits, bed);
        return;
    }
    if (bed->findings.moving == 0) {
        print_paragraph(out,
                        "The bed does not move, though single grains may roll over it, so it has "
                        "no friction law. "
                        "Its Shields number is %.2g, and its phi_m is %.4g.",
                        bed->findings.shields_high, bed->estimates[PHI_M].value);
        return;
    }
    fprintf(out, "  %zu point%s in the flow range, J = %g to %g", bed->flow_count,
            bed->flow_count == 1 ? "" : "s", fits->J_min, fits->J_max);
    if (bed->creep_count > 0)
        fprintf(out, "; %zu more in the full range, from %g", bed->creep_count, fits->J_creep_min);
    if (bed->findings.noisy_points > 0)
        fprintf(out, "\n  %.0f of them %s noisy", bed->findings.noisy_points,
                bed->findings.noisy_points == 1 ? "is" : "are");
    fputs("\n\n", out);
    print_estimates(out, fits, bed);
    if (fits->at.count > 0)
        print_curve(out, fits, bed);
    print_scores(out, fits, bed);
}

static void print_prediction(FILE *out, const FitSet *fits, const BedFit *bed)
{
    const PublishedLaw *law = fit_set_predicting_law(fits);
    fputs("Predicted by ", out);
    put_name(out, 0, law ? law->label : "a published law");
    if (law && *law->citation) {
        fputs("\n  ", out);
        put_name(out, 0, law->citation);
    }
    fputc('\n', out);
    if (bed->caveat)
        print_paragraph(out, "%s", bed->caveat);
    fputc('\n', out);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        fprintf(out, "  %-6s", COEFFICIENTS[c].name);
        put_cell(out, bed->estimates[c].value, 4);
        fputc('\n', out);
    }
    print_curve(out, fits, bed);
    fputs("\n  eta_s and eta_n are the shear and normal viscosities over the fluid's.\n", out);
    print_bed_transport(out, bed);
}

static void print_beds(FILE *out, const FitSet *fits)
{
    int width = LEAST_NAME_WIDTH;
    for (size_t b = 0; b < fits->beds.count; b++)
        width = wider(width, fits->beds.items[b].name);
    fprintf(out, "%-*s", width, "bed");
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (!COEFFICIENTS[c].dilute)
            fprintf(out, "%*s", CELL_WIDTH, COEFFICIENTS[c].name);
    fputc('\n', out);
    for (size_t b = 0; b < fits->beds.count; b++) {
        const BedFit *bed = &fits->beds.items[b];
        put_name(out, width, bed->name);
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
            if (!COEFFICIENTS[c].dilute)
                put_cell(out, bed->estimates[c].value, 4);
        end_line(out, "  ",
                 bed->first_alike != b ? "given twice" : caveat_first(bed, WHOLE_BED, AS_LABEL));
    }
}

static void print_trend(FILE *out, const FitSet *fits, Coefficient c)
{
    const Trend *trend = &fits->trends[c];
    const bool line = !isnan(trend->slope);
    const int decimals = coefficient_is_scale(c) ? 3 : 4;
    fprintf(out, "  %-4s ", COEFFICIENTS[c].name);
    if (line)
        fprintf(out, "= %.*f phi_m %c %.*f", decimals, trend->slope,
                trend->intercept < 0 ? '-' : '+', decimals, fabs(trend->intercept));
    else if (!isnan(trend->mean))
        fprintf(out, "= %.4g +- %.3g", trend->mean, trend->deviation);
    else
        fputs("is undetermined", out);
    fprintf(out, "   (%zu of %zu beds", trend->count, fits->beds.count);
    if (!isnan(trend->r2))
        fprintf(out, ", R^2 %.3f", trend->r2);
    fputs(")\n", out);
    const Range interval = line ? trend->slope_interval : trend->mean_interval;
    if (!isnan(interval.low))
        fprintf(out, "         %s %.3g to %.3g%s\n", line ? "slope" : "mean", interval.low,
                interval.high, line && range_holds(interval, 0) ? ", so no trend is resolved" : "");
    else if (line)
        fputs("         two beds without intervals give none for the slope\n", out);
}

static void print_trends(FILE *out, const FitSet *fits)
{
    fputc('\n', out);
    if (fits->only_seeds_differ) {
        print_paragraph(
            out,
            "These are all the same bed, but for the seed or the run, so they show no trend with "
            "phi_m. rheofit --pool makes one fit of them.");
        return;
    }
    fprintf(out,
            "Across the beds, with the population's standard deviation after +-, and\n%g %% "
            "intervals\n",
            100 * fits->confidence);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (COEFFICIENTS[c].trend != TREND_UNREPORTED)
            print_trend(out, fits, c);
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
    if (transport_is_swept(fits))
        print_transport_law(out, fits);
}
