#include "base/print.h"
#include "formats/measurements.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "store/fit_file.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

enum { CURVE_POINTS = 120 };

static void put_indexed_text(FILE *out, const char *array, size_t index, const char *text)
{
    char *name = memory_text("%s[%zu]", array, index + 1);
    gnuplot_text(out, name, text);
    free(name);
}

/* The last column says which bed or law a row belongs to. */
static void put_points(FILE *out, const Points *points, double phi_m, size_t index)
{
    for (const Point *p = points->items; p < points->items + points->count; p++)
        PRINT_ROW(out, p->J, p->mu, p->phi / phi_m, p->noisy, (double)index + 1);
}

static void put_curve(FILE *out, const Law *law, Range range, size_t index)
{
    for (int k = 0; k <= CURVE_POINTS; k++) {
        const double J = range.low * pow(range.high / range.low, (double)k / CURVE_POINTS);
        const double with_creep = law_mu_with_creep(law, J);
        PRINT_ROW(out, J, isnan(with_creep) ? law_mu(law, J) : with_creep, law_relative_phi(law, J),
                  0, (double)index + 1);
    }
}

static void widen(Range *range, const Points *points)
{
    for (size_t i = 0; i < points->count; i++)
        *range =
            (Range){fmin(range->low, points->items[i].J), fmax(range->high, points->items[i].J)};
}

/* Whole decades around the points, within the fitted range. */
static Range shown_range(const FitSet *fits, const Points *measured)
{
    Range range = {INFINITY, 0};
    for (size_t b = 0; b < fits->beds.count; b++)
        widen(&range, &fits->beds.items[b].points);
    range = (Range){fmax(range.low, fits->J_creep_min), fmin(range.high, fits->J_max)};
    if (!(range.low < range.high))
        range = (Range){1e-9, 1e2};
    widen(&range, measured);
    return (Range){pow(10, floor(log10(range.low))), pow(10, ceil(log10(range.high)))};
}

static void put_beds(FILE *out, const FitSet *fits, Range range)
{
    const BedFit *beds = fits->beds.items;
    fprintf(out, "beds = %zu\narray bed_name[beds]\n", fits->beds.count);
    for (size_t b = 0; b < fits->beds.count; b++)
        put_indexed_text(out, "bed_name", b,
                         strcmp(beds[b].name, "stdin") == 0 ? "this bed" : beds[b].name);
    gnuplot_begin(out, "points");
    for (size_t b = 0; b < fits->beds.count; b++)
        put_points(out, &beds[b].points, beds[b].estimates[PHI_M].value, b);
    gnuplot_end(out);
    gnuplot_begin(out, "fits");
    for (size_t b = 0; b < fits->beds.count; b++) {
        Law law = beds[b].curve;
        if (isnan(beds[b].estimates[MU_0].value))
            law.value[MU_0] = NAN;
        put_curve(out, &law, range, b);
    }
    gnuplot_end(out);
}

/* A correlation is drawn for one bed only: its curve would differ from bed to bed. */
static bool put_laws(FILE *out, const FitSet *fits, const char *list, Range range, Error *error)
{
    char *copy = memory_text("%s", list), *rest = strcmp(list, "none") == 0 ? NULL : copy;
    LIST(PublishedLaw) shown = {0};
    const double phi_m = fits->beds.count == 1 ? fits->beds.items[0].estimates[PHI_M].value : NAN;
    PublishedLaws shipped = {0};
    bool ok = published_add_shipped(&shipped, error);
    for (char *name; ok && (name = strsep(&rest, ","));) {
        const PublishedLaw *law = published_find(&fits->laws, text_trim(name));
        law = law ? law : published_find(&shipped, text_trim(name));
        ok =
            law || FAIL_USAGE(error, "--laws: there is no law '%s'; see bedcat --table laws", name);
        const Law at = law ? published_at(law, phi_m) : law_unknown();
        if (law && !law_fault(&at) && !(published_is_correlation(law) && isnan(phi_m)))
            *LIST_APPEND(shown) = *law;
    }
    fprintf(out, "laws = %zu\narray law_name[laws + 1]\n", shown.count);
    for (size_t k = 0; k < shown.count; k++)
        put_indexed_text(out, "law_name", k, shown.items[k].label);
    gnuplot_begin(out, "laws");
    for (size_t k = 0; k < shown.count; k++) {
        const Law at = published_at(&shown.items[k], phi_m);
        put_curve(out, &at, range, k);
    }
    gnuplot_end(out);
    published_free(&shipped);
    free(shown.items);
    free(copy);
    return ok;
}

static void put_trends(FILE *out, const FitSet *fits)
{
    static const Coefficient SHOWN[] = {MU_1, MU_2, K_N, J_F, MU_0, J_C};
    const PublishedLaw *paper = published_find(&fits->laws, PUBLISHED_CORRELATION);
    gnuplot_begin(out, "coefficients");
    for (size_t k = 0; k < LENGTH(SHOWN); k++)
        for (size_t b = 0; b < fits->beds.count; b++) {
            const Estimate *all = fits->beds.items[b].estimates, *e = &all[SHOWN[k]];
            PRINT_ROW(out, all[PHI_M].value, e->value, fmin(e->interval.low, e->value),
                      fmax(e->interval.high, e->value), (double)k + 1);
        }
    gnuplot_end(out);
    fputs("array own_0[6]\narray own_1[6]\narray paper_0[6]\narray paper_1[6]\n", out);
    for (size_t k = 0; k < LENGTH(SHOWN); k++) {
        const Trend *trend = &fits->trends[SHOWN[k]];
        const bool line = !isnan(trend->slope);
        const double values[] = {line ? trend->intercept : trend->mean, line ? trend->slope : 0,
                                 paper ? paper->intercept.value[SHOWN[k]] : NAN,
                                 paper ? paper->slope.value[SHOWN[k]] : NAN};
        for (size_t i = 0; i < LENGTH(values); i++) {
            char *name = memory_text("%s_%zu[%zu]", i < 2 ? "own" : "paper", i % 2, k + 1);
            gnuplot_number(out, name, values[i]);
            free(name);
        }
    }
    gnuplot_number(out, "paper_low", paper ? paper->phi_m_range.low : NAN);
    gnuplot_number(out, "paper_high", paper ? paper->phi_m_range.high : NAN);
}

static bool load_points(const char *path, Points *points, Error *error)
{
    if (!path)
        return true;
    char *text = text_load(path, error);
    Table table = {0};
    const bool ok = text && measurements_parse(text, &table, error) &&
                    measurements_read(&table, &(MeasurementChoices){NULL, NAN}, points, error);
    table_free(&table);
    free(text);
    return ok || FAIL_IN(error, "%s", path);
}

/* The user's phi is shown over the first bed's phi_m. */
bool plot_fit(FILE *out, StoreFile *file, const Settings *settings, Error *error)
{
    const char *path = settings_text(settings, "points"),
               *label = settings_text(settings, "points-label");
    FitSet fits;
    Points measured = {0};
    bool ok = fit_set_read(file, &fits, error) && load_points(path, &measured, error);
    if (ok) {
        const Range range = shown_range(&fits, &measured);
        gnuplot_number(out, "J_low", range.low);
        gnuplot_number(out, "J_high", range.high);
        gnuplot_text(out, "measured_name",
                     label                ? label
                     : !path              ? ""
                     : strrchr(path, '/') ? strrchr(path, '/') + 1
                                          : path);
        gnuplot_begin(out, "measured");
        put_points(out, &measured, fits.beds.items[0].estimates[PHI_M].value, 0);
        gnuplot_end(out);
        put_beds(out, &fits, range);
        put_trends(out, &fits);
        ok = put_laws(out, &fits, settings_text(settings, "laws"), range, error);
    }
    free(measured.items);
    fit_set_free(&fits);
    return ok;
}
