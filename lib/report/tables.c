#include "base/number.h"
#include "base/print.h"
#include "report/report.h"
#include "rheology/transport.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CURVE_ROWS_PER_DECADE = 10 };

/* Where a curve ends if the range of J does not. */
static const Range WIDEST_CURVE = {1e-12, 1e6};

CurveRows report_curve(const FitSet *fits, const BedFit *bed, int rows_per_decade)
{
    const Law law = bed_law(bed);
    const bool creeps = !isnan(law.value[MU_0]) && !isnan(law.value[J_C]);
    const double low = fmax(creeps ? fits->J_creep_min : fits->J_min, WIDEST_CURVE.low);
    const double high = fmin(fits->J_max, WIDEST_CURVE.high);
    const double slack = 1e-9;
    const long last = lround(floor(rows_per_decade * log10(high) + slack));
    CurveRows rows = {0};
    for (long i = lround(ceil(rows_per_decade * log10(low) - slack)); i <= last; i++) {
        const double J = pow(10, (double)i / rows_per_decade);
        const double mu = law_best_mu(&law, J);
        *LIST_APPEND(rows) = (CurveRow){J, mu, law_phi(&law, J), mu / J, 1 / J};
    }
    return rows;
}

char *report_caveats(const BedFit *bed, Coefficient c)
{
    const Findings *findings = &bed->findings;
    const Origin origin = bed->estimates[c].origin;
    const bool found = origin == ORIGIN_FITTED || origin == ORIGIN_MEASURED;
    const struct {
        bool applies;
        const char *word;
    } caveats[] = {{(c == MU_0 || c == J_C) && findings->creep_resolved == 0, "noise"},
                   {c == MU_0 && findings->mu_0_is_bound == 1, "upper-bound"},
                   {findings->steady == 0, "unsteady"},
                   {findings->packings == 1, "one-packing"},
                   {!isnan(bed->estimates[c].misfit.excess), "misfit"}};
    char *text = memory_text("%s", "");
    for (size_t i = 0; found && i < LENGTH(caveats); i++)
        if (caveats[i].applies)
            memory_append_text(&text, "%s%s", *text ? "+" : "", caveats[i].word);
    return text;
}

static void put_numbers(FILE *out, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(out, "\t%s", number_exact(numbers[i]).text);
}

#define PUT_NUMBERS(out, ...)                                                                      \
    put_numbers(out, (const double[]){__VA_ARGS__}, LENGTH(((const double[]){__VA_ARGS__})))

static void put_names(FILE *out, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(out, "\t%s", names[i]);
}

static void print_fits(FILE *out, const FitSet *fits)
{
    fputs("bed", out);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        put_names(out, &COEFFICIENTS[c].name, 1);
    for (size_t s = 0; s < SCORE_COUNT; s++)
        put_names(out, &SCORES[s].name, 1);
    fputs("\tflow_points\tcreep_points\tblocks", out);
    fputs("\trms_flow\trms_creep", out);
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        put_names(out, &finding->name, finding->kind != FINDING_HIDDEN);
    fputc('\n', out);
    for (size_t b = 0; b < fits->beds.count; b++) {
        const BedFit *bed = &fits->beds.items[b];
        const Law law = bed_law(bed);
        print_cell(out, bed->name);
        put_numbers(out, law.value, COEFFICIENT_COUNT);
        put_numbers(out, bed->own.r2, SCORE_COUNT);
        fprintf(out, "\t%zu\t%zu\t%zu", bed->flow_count, bed->creep_count, bed->block_count);
        PUT_NUMBERS(out, bed->own.rms_flow, bed->own.rms_creep);
        for (const Finding *finding = FINDINGS; finding->name; finding++)
            put_numbers(out, finding_in(&bed->findings, finding), finding->kind != FINDING_HIDDEN);
        fputc('\n', out);
    }
}

static void print_coefficients(FILE *out, const FitSet *fits)
{
    fputs("bed\tcoefficient\tvalue\terror\tlow\thigh\torigin\tcaveat"
          "\tjoint\tmisfit_J_low\tmisfit_J_high\tmisfit_excess\twithout_misfit\n",
          out);
    for (size_t b = 0; b < fits->beds.count; b++) {
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            const Estimate *e = &fits->beds.items[b].estimates[c];
            print_cell(out, fits->beds.items[b].name);
            fprintf(out, "\t%s", COEFFICIENTS[c].name);
            PUT_NUMBERS(out, e->value, e->error, e->interval.low, e->interval.high);
            char *caveats = report_caveats(&fits->beds.items[b], c);
            fprintf(out, "\t%s\t%s", origin_names[e->origin], *caveats ? caveats : "none");
            PUT_NUMBERS(out, e->joint, e->misfit.J.low, e->misfit.J.high, e->misfit.excess,
                        e->misfit.without);
            fputc('\n', out);
            free(caveats);
        }
    }
}

static void print_score_row(FILE *out, const BedFit *bed, const char *law, const Scores *scores)
{
    print_cell(out, bed->name);
    fputc('\t', out);
    print_cell(out, law);
    put_numbers(out, scores->r2, SCORE_COUNT);
    fprintf(out, "\t%zu\t%zu", bed->flow_count, bed->creep_count);
    PUT_NUMBERS(out, scores->rms_flow, scores->rms_creep);
    fputc('\n', out);
}

static void print_scores(FILE *out, const FitSet *fits)
{
    fputs("bed\tlaw", out);
    for (size_t s = 0; s < SCORE_COUNT; s++)
        put_names(out, &SCORES[s].name, 1);
    fputs("\tflow_points\tcreep_points", out);
    fputs("\trms_flow\trms_creep", out);
    fputc('\n', out);
    for (size_t b = 0; b < fits->beds.count; b++) {
        const BedFit *bed = &fits->beds.items[b];
        print_score_row(out, bed, "fit", &bed->own);
        for (size_t i = 0; i < fits->laws.count; i++)
            print_score_row(out, bed, fits->laws.items[i].name, &bed->published[i]);
        if (fit_set_has_correlation(fits))
            print_score_row(out, bed, OWN_CORRELATION, &bed->correlation);
    }
}

static void print_trends(FILE *out, const FitSet *fits)
{
    fputs("coefficient\tbeds\tmean\tdeviation\tslope\tintercept\tr2"
          "\tmean_low\tmean_high\tslope_low\tslope_high\tintercept_low\tintercept_high\n",
          out);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Trend *t = &fits->trends[c];
        fprintf(out, "%s\t%zu", COEFFICIENTS[c].name, t->count);
        PUT_NUMBERS(out, t->mean, t->deviation, t->slope, t->intercept, t->r2, t->mean_interval.low,
                    t->mean_interval.high, t->slope_interval.low, t->slope_interval.high,
                    t->intercept_interval.low, t->intercept_interval.high);
        fputc('\n', out);
    }
}

static void print_points(FILE *out, const FitSet *fits)
{
    fputs("bed\tz\tJ\tmu\tphi\tnoisy\tmu_fit\tphi_fit\tJ_error\tmu_error\treversed\tphi_error\n",
          out);
    for (size_t b = 0; b < fits->beds.count; b++) {
        const BedFit *bed = &fits->beds.items[b];
        for (size_t i = 0; i < bed->points.count; i++) {
            const Point *p = &bed->points.items[i];
            print_cell(out, bed->name);
            PUT_NUMBERS(out, p->z, p->J, p->mu, p->phi, p->noisy, law_best_mu(&bed->curve, p->J),
                        law_phi(&bed->curve, p->J), p->J_error, p->mu_error, p->reversed,
                        p->phi_error);
            fputc('\n', out);
        }
    }
}

static void print_curve(FILE *out, const FitSet *fits)
{
    fputs("J\tmu\tphi\teta_s\teta_n", out);
    fputs(fits->beds.count > 1 ? "\tbed\n" : "\n", out);
    for (size_t b = 0; b < fits->beds.count; b++) {
        const CurveRows rows = report_curve(fits, &fits->beds.items[b], CURVE_ROWS_PER_DECADE);
        for (size_t i = 0; i < rows.count; i++) {
            const CurveRow *row = &rows.items[i];
            fputs(number_exact(row->J).text, out);
            PUT_NUMBERS(out, row->mu, row->phi, row->shear_viscosity, row->normal_viscosity);
            if (fits->beds.count > 1) {
                fputc('\t', out);
                print_cell(out, fits->beds.items[b].name);
            }
            fputc('\n', out);
        }
        free(rows.items);
    }
}

static void print_laws(FILE *out, const FitSet *fits)
{
    fputs("law", out);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        put_names(out, &COEFFICIENTS[c].name, 1);
    fputs("\tcitation\n", out);
    for (size_t i = 0; i < fits->laws.count; i++) {
        const Law law = published_at(&fits->laws.items[i], NAN);
        print_cell(out, fits->laws.items[i].name);
        put_numbers(out, law.value, COEFFICIENT_COUNT);
        fputc('\t', out);
        print_cell(out, fits->laws.items[i].citation);
        fputc('\n', out);
    }
}

static void print_transport(FILE *out, const FitSet *fits)
{
    fputs("shields\tflux_viscous\tflux_viscous_error\tmobile_depth\tmobile_depth_error\tmoving\n",
          out);
    for (size_t r = 0; r < fits->runs.count; r++) {
        const TransportRun *run = &fits->runs.items[r];
        fputs(number_exact(run->shields).text, out);
        PUT_NUMBERS(out, run->flux, run->flux_error, run->depth, run->depth_error, run->moving);
        fputc('\n', out);
    }
}

static void print_transport_terms(FILE *out, const FitSet *fits)
{
    const TransportLaw law = transport_fit(fits);
    fputs("coefficient\tvalue\tlow\thigh\n", out);
    for (TransportTerm term = 0; term < TRANSPORT_COUNT; term++) {
        fputs(transport_names[term], out);
        PUT_NUMBERS(out, law.value[term], law.interval[term].low, law.interval[term].high);
        fputc('\n', out);
    }
}

bool report_table(FILE *out, const FitSet *fits, const char *name, Error *error)
{
    static const struct {
        const char *name;
        void (*print)(FILE *out, const FitSet *fits);
    } tables[] = {
        {"fits", print_fits},
        {"coefficients", print_coefficients},
        {"scores", print_scores},
        {"trends", print_trends},
        {"points", print_points},
        {"curve", print_curve},
        {"laws", print_laws},
        {"transport", print_transport},
        {"transport-law", print_transport_terms},
    };
    for (size_t i = 0; i < LENGTH(tables); i++) {
        if (strcmp(name, tables[i].name) == 0) {
            tables[i].print(out, fits);
            return true;
        }
    }
    return FAIL_USAGE(error, "a fit has no table '%s', only " REPORT_TABLES, name);
}
