#include "base/number.h"
#include "base/print.h"
#include "report/record.h"
#include "report/report.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *out;
    Record row;
    bool has_header;
} Tsv;

/* Scripts count columns, so a column stands after all that are older. */
static void put_line(const Tsv *tsv, bool names)
{
    const Field *fields = tsv->row.items;
    size_t written = 0;
    for (int since = 0; written < tsv->row.count; since++)
        for (const Field *field = fields; field < fields + tsv->row.count; field++) {
            if (field->since != since)
                continue;
            if (names)
                fputs(field->name, tsv->out);
            else if (field->text)
                print_cell(tsv->out, field->text);
            else
                fputs(number_exact(field->number).text, tsv->out);
            fputc(++written < tsv->row.count ? '\t' : '\n', tsv->out);
        }
}

static void end_row(Tsv *tsv)
{
    if (!tsv->has_header)
        put_line(tsv, true);
    tsv->has_header = true;
    put_line(tsv, false);
    record_free(&tsv->row);
}

/* A table that may have no row begins with a blank one, for its names. */
static void end_blank_row(Tsv *tsv)
{
    put_line(tsv, true);
    tsv->has_header = true;
    record_free(&tsv->row);
}

static void print_fits(Tsv *tsv, const FitSet *fits)
{
    for (size_t b = 0; b < fits->beds.count; b++) {
        record_bed(&tsv->row, &fits->beds.items[b]);
        end_row(tsv);
    }
}

static void print_windows(Tsv *tsv, const FitSet *fits)
{
    record_window(&tsv->row, fits->beds.items);
    end_blank_row(tsv);
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        if (!isnan(bed->findings.window_from)) {
            record_window(&tsv->row, bed);
            end_row(tsv);
        }
}

static void print_coefficients(Tsv *tsv, const FitSet *fits)
{
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
            record_text(&tsv->row, "bed", bed->name);
            record_text(&tsv->row, "coefficient", COEFFICIENTS[c].name);
            record_estimate(&tsv->row, bed, c);
            end_row(tsv);
        }
}

static void print_score_row(Tsv *tsv, const BedFit *bed, const char *law, const Scores *scores)
{
    record_text(&tsv->row, "bed", bed->name);
    record_text(&tsv->row, "law", law);
    record_scores(&tsv->row, scores);
    record_counts(&tsv->row, bed);
    end_row(tsv);
}

static void print_scores(Tsv *tsv, const FitSet *fits)
{
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++) {
        print_score_row(tsv, bed, "fit", &bed->own);
        for (size_t i = 0; i < fits->laws.count; i++)
            print_score_row(tsv, bed, fits->laws.items[i].name, &bed->published[i]);
        if (fit_set_has_correlation(fits))
            print_score_row(tsv, bed, OWN_CORRELATION, &bed->correlation);
    }
}

static void print_trends(Tsv *tsv, const FitSet *fits)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        record_text(&tsv->row, "coefficient", COEFFICIENTS[c].name);
        record_trend(&tsv->row, &fits->trends[c]);
        end_row(tsv);
    }
}

static void print_points(Tsv *tsv, const FitSet *fits)
{
    record_text(&tsv->row, "bed", "");
    record_point(&tsv->row, &(Point){0}, fits->beds.items);
    end_blank_row(tsv);
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        for (size_t i = 0; i < bed->points.count; i++) {
            record_text(&tsv->row, "bed", bed->name);
            record_point(&tsv->row, &bed->points.items[i], bed);
            end_row(tsv);
        }
}

static void add_curve_row(Tsv *tsv, const FitSet *fits, const BedFit *bed, double J)
{
    record_curve(&tsv->row, fits, bed, J);
    if (fits->beds.count > 1)
        record_text(&tsv->row, "bed", bed->name);
    bool any_band = false;
    for (size_t b = 0; b < fits->beds.count; b++)
        any_band |= bed_is_rheometer(&fits->beds.items[b]);
    if (any_band)
        record_band(&tsv->row, bed, J);
}

static void print_curve(Tsv *tsv, const FitSet *fits)
{
    add_curve_row(tsv, fits, fits->beds.items, NAN);
    end_blank_row(tsv);
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++) {
        const CurveRows rows = curve_rows(fits, bed, CURVE_ROWS_PER_DECADE);
        for (size_t i = 0; i < rows.count; i++) {
            add_curve_row(tsv, fits, bed, rows.items[i]);
            end_row(tsv);
        }
        free(rows.items);
    }
}

static void print_laws(Tsv *tsv, const FitSet *fits)
{
    for (size_t i = 0; i < fits->laws.count; i++) {
        const Law law = published_at(&fits->laws.items[i], NAN);
        record_text(&tsv->row, "law", fits->laws.items[i].name);
        record_law(&tsv->row, &law);
        record_text(&tsv->row, "citation", fits->laws.items[i].citation);
        end_row(tsv);
    }
}

static void print_transport(Tsv *tsv, const FitSet *fits)
{
    record_run(&tsv->row, &(TransportRun){0});
    end_blank_row(tsv);
    for (size_t r = 0; r < fits->runs.count; r++) {
        record_run(&tsv->row, &fits->runs.items[r]);
        end_row(tsv);
    }
}

static void print_transport_terms(Tsv *tsv, const FitSet *fits)
{
    const TransportLaw law = transport_fit(fits);
    for (Coefficient c = 0; c < TRANSPORT_COUNT; c++) {
        record_text(&tsv->row, "coefficient", TRANSPORT_COEFFICIENTS[c].name);
        record_transport(&tsv->row, &law, c);
        end_row(tsv);
    }
}

bool report_table(FILE *out, const FitSet *fits, const char *name, Error *error)
{
    static const struct {
        const char *name;
        void (*print)(Tsv *tsv, const FitSet *fits);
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
        {"windows", print_windows},
    };
    for (size_t i = 0; i < LENGTH(tables); i++) {
        if (strcmp(name, tables[i].name) == 0) {
            tables[i].print(&(Tsv){.out = out}, fits);
            return true;
        }
    }
    return FAIL_USAGE(error, "a fit has no table '%s', only " REPORT_TABLES, name);
}
