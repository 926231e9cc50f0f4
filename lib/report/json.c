#include "analysis/steadiness.h"
#include "base/number.h"
#include "base/print.h"
#include "report/record.h"
#include "report/report.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    FILE *out;
    int depth;
    bool is_empty; /* the innermost object or array has no member yet */
    Record fields; /* members that are still to be written */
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

static void put_fields(Json *json)
{
    for (size_t i = 0; i < json->fields.count; i++) {
        const Field *field = &json->fields.items[i];
        begin_member(json, field->name);
        if (field->text)
            put_string(json, field->text);
        else if (field->is_verdict && !isnan(field->number))
            fputs(field->number != 0 ? "true" : "false", json->out);
        else
            fputs(isfinite(field->number) ? number_exact(field->number).text : "null", json->out);
    }
    record_free(&json->fields);
}

/* Gives the record for the fields within. */
static Record *open_bracket(Json *json, const char *key, char bracket)
{
    put_fields(json);
    begin_member(json, key);
    fputc(bracket, json->out);
    json->depth++;
    json->is_empty = true;
    return &json->fields;
}

static void close_bracket(Json *json, char bracket)
{
    put_fields(json);
    json->depth--;
    fprintf(json->out, "\n%*s%c", 2 * json->depth, "", bracket);
    json->is_empty = false;
}

static void add_comparison(Json *json, const FitSet *fits, const BedFit *bed)
{
    open_bracket(json, "laws", '{');
    for (size_t i = 0; i < fits->laws.count; i++) {
        record_scores(open_bracket(json, fits->laws.items[i].name, '{'), &bed->published[i]);
        close_bracket(json, '}');
    }
    if (fit_set_has_correlation(fits)) {
        record_scores(open_bracket(json, OWN_CORRELATION, '{'), &bed->correlation);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

static void add_curve(Json *json, const FitSet *fits, const BedFit *bed)
{
    const CurveRows rows = curve_rows(fits, bed, CURVE_ROWS_PER_DECADE);
    open_bracket(json, "curve", '[');
    for (size_t i = 0; i < rows.count; i++) {
        record_curve(open_bracket(json, NULL, '{'), fits, bed, rows.items[i]);
        if (bed_is_rheometer(bed))
            record_band(&json->fields, bed, rows.items[i]);
        close_bracket(json, '}');
    }
    close_bracket(json, ']');
    free(rows.items);
}

static void add_bed(Json *json, const FitSet *fits, const BedFit *bed)
{
    record_bed(&json->fields, bed);
    char *names = steadiness_names(bed->findings.failed_tests);
    record_text(&json->fields, "failed_test_names", names);
    free(names);
    open_bracket(json, "coefficients", '{');
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        record_estimate(open_bracket(json, COEFFICIENTS[c].name, '{'), bed, c);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
    if (bed->caveat)
        record_text(&json->fields, "caveat", bed->caveat);
    if (bed_is_prediction(bed) || bed_is_rheometer(bed) || fits->at.count > 0)
        add_curve(json, fits, bed);
    if (!bed_is_prediction(bed))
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
    open_bracket(json, "trends", '{');
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        record_trend(open_bracket(json, COEFFICIENTS[c].name, '{'), &fits->trends[c]);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

static void add_transport(Json *json, const FitSet *fits)
{
    const TransportLaw law = transport_fit(fits);
    Record *fields = open_bracket(json, "transport", '{');
    record_number(fields, "moving_runs", (double)law.moving_runs);
    record_number(fields, "resting_shields", law.resting);
    for (Coefficient c = 0; c < TRANSPORT_COUNT; c++) {
        record_transport(open_bracket(json, TRANSPORT_COEFFICIENTS[c].name, '{'), &law, c);
        close_bracket(json, '}');
    }
    close_bracket(json, '}');
}

void report_json(FILE *out, const FitSet *fits)
{
    Json json = {.out = out};
    Record *fields = open_bracket(&json, NULL, '{');
    if (fits->beds.count == 1)
        add_bed(&json, fits, &fits->beds.items[0]);
    else
        add_beds(&json, fits);
    if (transport_is_swept(fits))
        add_transport(&json, fits);
    record_number(fields, "J_creep_min", fits->J_creep_min);
    record_number(fields, "J_min", fits->J_min);
    record_number(fields, "J_max", fits->J_max);
    record_number(fields, "confidence", fits->confidence);
    record_text(fields, "fitted", fits->linear ? "mu" : "ln mu");
    close_bracket(&json, '}');
    fputc('\n', out);
}
