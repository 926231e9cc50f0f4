#include "analysis/steadiness.h"
#include "base/number.h"
#include "base/print.h"
#include "report/report.h"
#include "rheology/transport.h"

#include <math.h>
#include <stdlib.h>

enum { CURVE_ROWS_PER_DECADE = 10 };

typedef struct {
    FILE *out;
    int depth;
    bool is_empty; /* the innermost object or array has no member yet */
} Json;

/* Control characters are escaped, and the stretches between them made valid UTF-8. */
static void put_string(Json *json, const char *text)
{
    fputc('"', json->out);
    while (*text) {
        size_t length = 0;
        while ((unsigned char)text[length] >= ' ')
            length++;
        char *raw = memory_text("%.*s", (int)length, text), *valid = printable_text(raw);
        for (const char *c = valid; *c; c++)
            fprintf(json->out, "%s%c", *c == '"' || *c == '\\' ? "\\" : "", *c);
        free(raw);
        free(valid);
        text += length;
        if (*text)
            fprintf(json->out, "\\u%04x", (unsigned)*text++);
    }
    fputc('"', json->out);
}

/* In an array the key is NULL. */
static void begin_member(Json *json, const char *key)
{
    if (json->depth > 0)
        fprintf(json->out, "%s\n%*s", json->is_empty ? "" : ",", 2 * json->depth, "");
    json->is_empty = false;
    if (key) {
        put_string(json, key);
        fputs(": ", json->out);
    }
}

static void open_bracket(Json *json, const char *key, char bracket)
{
    begin_member(json, key);
    fputc(bracket, json->out);
    json->depth++;
    json->is_empty = true;
}

static void close_bracket(Json *json, char bracket)
{
    json->depth--;
    fprintf(json->out, "\n%*s%c", 2 * json->depth, "", bracket);
    json->is_empty = false;
}

static void add_number(Json *json, const char *key, double value)
{
    begin_member(json, key);
    fputs(isfinite(value) ? number_exact(value).text : "null", json->out);
}

static void add_string(Json *json, const char *key, const char *text)
{
    begin_member(json, key);
    put_string(json, text);
}

static void add_scores(Json *json, const Scores *scores)
{
    for (size_t s = 0; s < SCORE_COUNT; s++)
        add_number(json, SCORES[s].name, scores->r2[s]);
    add_number(json, "rms_flow", scores->rms_flow);
    add_number(json, "rms_creep", scores->rms_creep);
}

static void add_findings(Json *json, const Findings *findings)
{
    for (const Finding *finding = FINDINGS; finding->name; finding++) {
        const double value = *finding_in(findings, finding);
        if (finding->kind == FINDING_VERDICT) {
            begin_member(json, finding->name);
            fputs(isnan(value) ? "null" : value != 0 ? "true" : "false", json->out);
        } else if (finding->kind == FINDING_NUMBER) {
            add_number(json, finding->name, value);
        }
    }
    char *names = steadiness_names(findings->failed_tests);
    add_string(json, "failed_test_names", names);
    free(names);
}

static void add_interval(Json *json, const char *low, const char *high, Range interval)
{
    add_number(json, low, interval.low);
    add_number(json, high, interval.high);
}

static void add_estimates(Json *json, const BedFit *bed)
{
    open_bracket(json, "coefficients", '{');
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Estimate *estimate = &bed->estimates[c];
        open_bracket(json, COEFFICIENTS[c].name, '{');
        add_number(json, "value", estimate->value);
        add_number(json, "error", estimate->error);
        add_interval(json, "low", "high", estimate->interval);
        add_string(json, "origin", origin_names[estimate->origin]);
        char *caveats = report_caveats(bed, c);
        add_string(json, "caveat", *caveats ? caveats : "none");
        free(caveats);
        add_number(json, "joint", estimate->joint);
        add_interval(json, "misfit_J_low", "misfit_J_high", estimate->misfit.J);
        add_number(json, "misfit_excess", estimate->misfit.excess);
        add_number(json, "without_misfit", estimate->misfit.without);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

static void add_comparison(Json *json, const FitSet *fits, const BedFit *bed)
{
    open_bracket(json, "laws", '{');
    for (size_t i = 0; i < fits->laws.count; i++) {
        open_bracket(json, fits->laws.items[i].name, '{');
        add_scores(json, &bed->published[i]);
        close_bracket(json, '}');
    }
    if (fit_set_has_correlation(fits)) {
        open_bracket(json, OWN_CORRELATION, '{');
        add_scores(json, &bed->correlation);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

static void add_curve(Json *json, const FitSet *fits, const BedFit *bed)
{
    const CurveRows rows = report_curve(fits, bed, CURVE_ROWS_PER_DECADE);
    open_bracket(json, "curve", '[');
    for (size_t i = 0; i < rows.count; i++) {
        open_bracket(json, NULL, '{');
        add_number(json, "J", rows.items[i].J);
        add_number(json, "mu", rows.items[i].mu);
        add_number(json, "phi", rows.items[i].phi);
        add_number(json, "eta_s", rows.items[i].shear_viscosity);
        add_number(json, "eta_n", rows.items[i].normal_viscosity);
        close_bracket(json, '}');
    }
    close_bracket(json, ']');
    free(rows.items);
}

static void add_bed(Json *json, const FitSet *fits, const BedFit *bed)
{
    add_string(json, "bed", bed->name);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        add_number(json, COEFFICIENTS[c].name, bed->estimates[c].value);
    add_scores(json, &bed->own);
    add_number(json, "flow_points", (double)bed->flow_count);
    add_number(json, "creep_points", (double)bed->creep_count);
    add_number(json, "blocks", (double)bed->block_count);
    add_findings(json, &bed->findings);
    add_estimates(json, bed);
    if (bed->caveat)
        add_string(json, "caveat", bed->caveat);
    if (bed_is_prediction(bed))
        add_curve(json, fits, bed);
    else
        add_comparison(json, fits, bed);
}

static void add_beds(Json *json, const FitSet *fits)
{
    open_bracket(json, "beds", '[');
    for (size_t b = 0; b < fits->beds.count; b++) {
        open_bracket(json, NULL, '{');
        add_bed(json, fits, &fits->beds.items[b]);
        close_bracket(json, '}');
    }
    close_bracket(json, ']');
}

static void add_trends(Json *json, const FitSet *fits)
{
    open_bracket(json, "trends", '{');
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Trend *trend = &fits->trends[c];
        open_bracket(json, COEFFICIENTS[c].name, '{');
        add_number(json, "beds", (double)trend->count);
        add_number(json, "mean", trend->mean);
        add_number(json, "deviation", trend->deviation);
        add_number(json, "slope", trend->slope);
        add_number(json, "intercept", trend->intercept);
        add_number(json, "r2", trend->r2);
        add_interval(json, "mean_low", "mean_high", trend->mean_interval);
        add_interval(json, "slope_low", "slope_high", trend->slope_interval);
        add_interval(json, "intercept_low", "intercept_high", trend->intercept_interval);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

static void add_transport(Json *json, const FitSet *fits)
{
    const TransportLaw law = transport_fit(fits);
    open_bracket(json, "transport", '{');
    add_number(json, "moving_runs", (double)law.moving_runs);
    add_number(json, "resting_shields", law.resting);
    for (TransportTerm term = 0; term < TRANSPORT_COUNT; term++) {
        open_bracket(json, transport_names[term], '{');
        add_number(json, "value", law.value[term]);
        add_interval(json, "low", "high", law.interval[term]);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

void report_json(FILE *out, const FitSet *fits)
{
    Json json = {.out = out};
    open_bracket(&json, NULL, '{');
    if (fits->beds.count == 1) {
        add_bed(&json, fits, &fits->beds.items[0]);
    } else {
        add_beds(&json, fits);
        add_trends(&json, fits);
    }
    if (transport_is_swept(fits))
        add_transport(&json, fits);
    add_number(&json, "J_creep_min", fits->J_creep_min);
    add_number(&json, "J_min", fits->J_min);
    add_number(&json, "J_max", fits->J_max);
    add_number(&json, "confidence", fits->confidence);
    add_string(&json, "fitted", fits->linear ? "mu" : "ln mu");
    close_bracket(&json, '}');
    fputc('\n', out);
}
