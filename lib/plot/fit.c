#include "base/input.h"
#include "base/number.h"
#include "base/print.h"
#include "measurements/law_file.h"
#include "measurements/measurements.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "report/caveats.h"
#include "store/fit_file.h"
#include "table/source.h"
#include "text/text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { CURVE_POINTS = 120 };

static bool shows_rheometers(const FitSet *fits)
{
    for (size_t b = 0; b < fits->beds.count; b++)
        if (!bed_is_rheometer(&fits->beds.items[b]))
            return false;
    return true;
}

/* Beds are compared in phi/phi_m, as in the paper. But rheometers measure phi itself, and a table
 * may have no phi_m. */
static bool shows_plain_phi(const FitSet *fits)
{
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        if (isnan(bed->estimates[PHI_M].value) && bed->points.count > 0 &&
            !isnan(bed->points.items[0].phi))
            return true;
    return shows_rheometers(fits);
}

static double phi_unit(const FitSet *fits, const BedFit *bed)
{
    return shows_plain_phi(fits) ? 1 : bed->estimates[PHI_M].value;
}

static double shown_phi(const FitSet *fits, const Law *law, double J)
{
    return (shows_plain_phi(fits) ? law_phi : law_relative_phi)(law, J);
}

static bool is_open(const Point *point)
{
    return point->noisy || point->reversed || point->left_out;
}

/* The columns of panel.gp. */
static void put_points(FILE *out, const Points *points, double phi_m)
{
    for (const Point *p = points->items; p < points->items + points->count; p++)
        PRINT_ROW(out, p->J, p->mu, p->phi / phi_m, is_open(p), p->J_error, p->mu_error,
                  p->phi_error / phi_m);
    gnuplot_end(out);
}

static double place_on(Range range, int k)
{
    return fmin(range.low * pow(range.high / range.low, (double)k / CURVE_POINTS), range.high);
}

/* The bed is NULL for a published law. */
static void put_curve(FILE *out, const FitSet *fits, const BedFit *bed, const Law *law, Range range)
{
    for (int k = 0; k <= CURVE_POINTS; k++) {
        const double J = place_on(range, k);
        PRINT_ROW(out, J, bed ? bed_mu(fits, bed, J) : law_best_mu(law, J), shown_phi(fits, law, J),
                  law_mu(law, J));
    }
    gnuplot_end(out);
}

/* Ends that are NaN do not narrow it. */
static Range narrowed(Range range, Range bounds)
{
    return (Range){fmax(range.low, bounds.low), fmin(range.high, bounds.high)};
}

static void put_band(FILE *out, const FitSet *fits, const BedFit *bed, Range range)
{
    const double unit = phi_unit(fits, bed);
    for (int k = 0; k <= CURVE_POINTS; k += 4) {
        const double J = place_on(range, k);
        const Range mu = bed_estimate_at(bed, &MODELS[MODEL_FLOW], J).interval;
        const Range phi = bed_estimate_at(bed, &MODELS[MODEL_DILATANCY], J).interval;
        PRINT_ROW(out, J, mu.low, phi.low / unit, mu.high, phi.high / unit);
    }
    gnuplot_end(out);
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

/* With what a reader of the figure alone must know. The caller frees it. */
static char *legend_of(const BedFit *bed)
{
    const Findings *findings = &bed->findings;
    const Law law = bed_law(bed);
    char *legend = memory_text("%s", strcmp(bed->name, "stdin") == 0 ? "this bed" : bed->name);
    if (findings->runs > 1)
        memory_append_text(&legend, ", %.0f runs", findings->runs);
    const char *label = caveat_first(bed, WHOLE_BED, AS_LABEL);
    if (label)
        memory_append_text(&legend, ", %s", label);
    if (!bed->bands[MODEL_FLOW] && findings->runs != NO_FIT_WAS_TRIED && findings->moving != 0 &&
        isnan(law_mu(&law, 1)) && bed->points.count > 0 && !isnan(bed->points.items[0].mu))
        memory_append_text(&legend, bed_has_mean_curve(bed) ? ", mean curve" : ", no fit of mu");
    return legend;
}

/* Only what is determined is drawn as a fit. */
static void put_beds(FILE *out, const FitSet *fits, Range range)
{
    const BedFit *beds = fits->beds.items;
    fprintf(out, "beds = %zu\narray bed_legend[beds]\narray has_points[beds]\n", fits->beds.count);
    for (size_t b = 0; b < fits->beds.count; b++) {
        char *legend = legend_of(&beds[b]);
        gnuplot_item_text(out, "bed_legend", b, legend);
        free(legend);
        fprintf(out, "has_points[%zu] = %d\n", b + 1, beds[b].points.count > 0);
        gnuplot_begin_item(out, "points", b);
        put_points(out, &beds[b].points, phi_unit(fits, &beds[b]));
    }
    bool any_band = false;
    bool any_flow = false, any_dilatancy = false, any_creep = false, creep_is_noise = false;
    for (size_t b = 0; b < fits->beds.count; b++) {
        const Law law = bed_is_rheometer(&beds[b]) ? beds[b].curve : bed_law(&beds[b]);
        const Range own = narrowed(range, (Range){beds[b].findings.J_low, beds[b].findings.J_high});
        const bool creeps = !isnan(law_mu_with_creep(&law, 1));
        any_flow |= !isnan(law_mu(&law, 1));
        any_dilatancy |= !isnan(law.value[K_N]);
        any_creep |= creeps;
        creep_is_noise |= creeps && beds[b].findings.creep_resolved == 0;
        gnuplot_begin_item(out, "fit", b);
        put_curve(out, fits, &beds[b], &law, own);
        gnuplot_begin_item(out, "band", b);
        put_band(out, fits, &beds[b], own);
        any_band |= beds[b].bands[MODEL_FLOW] != NULL;
    }
    fprintf(out, "any_band = %d\nconfidence = %g\n", any_band, fits->confidence);
    fprintf(out, "any_flow = %d\nany_dilatancy = %d\nany_creep = %d\ncreep_is_noise = %d\n",
            any_flow, any_dilatancy, any_creep, creep_is_noise);
}

static bool has_noise(const Points *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (is_open(&points->items[i]))
            return true;
    return false;
}

/* LOW:HIGH, where an end that is left out keeps its value. */
static bool take_range(const Settings *settings, const char *option, Range *range, Error *error)
{
    if (!settings_given(settings, option))
        return true;
    const char *text = settings_text(settings, option), *rest = text;
    const bool ok = (*text == ':' || number_scan(text, &range->low, &rest)) && *rest == ':' &&
                    (!rest[1] || number_parse(rest + 1, &range->high));
    return (ok && range->low > 0 && range->low < range->high) ||
           FAIL_USAGE(error, "--%s: '%s' is not a range such as 1e-6:10, with 0 < LOW < HIGH",
                      option, text);
}

static void put_range(FILE *out, const char *low, const char *high, Range range)
{
    gnuplot_number(out, low, range.low);
    gnuplot_number(out, high, range.high);
}

/* From J = 1 on, mu is little more than J, and would squeeze the friction into a corner. */
#define HIGHEST_J_FOR_MU 1.0

static void widen_to_mu(Range *mu, const Points *points, Range J)
{
    for (const Point *p = points->items; p < points->items + points->count; p++)
        if (range_holds(J, p->J))
            *mu = (Range){fmin(mu->low, p->mu), fmax(mu->high, p->mu)};
}

static void widen_to_phi(Range *phi, const Points *points, Range J)
{
    for (const Point *p = points->items; p < points->items + points->count; p++)
        if (range_holds(J, p->J))
            range_widen(phi, (Range){p->phi, p->phi});
}

/* Gives the range of J that the curves must span. */
static bool put_axes(FILE *out, const Settings *settings, const FitSet *fits,
                     const Points *measured, Range *for_phi, Error *error)
{
    Range for_mu = *for_phi = shown_range(fits, measured);
    if (for_mu.low < HIGHEST_J_FOR_MU / 100)
        for_mu.high = fmin(for_mu.high, HIGHEST_J_FOR_MU);
    if (!take_range(settings, "j-range", &for_mu, error) ||
        !take_range(settings, "j-range", for_phi, error))
        return false;
    Range mu = {INFINITY, 0};
    bool noise = has_noise(measured);
    widen_to_mu(&mu, measured, for_mu);
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++) {
        widen_to_mu(&mu, &bed->points, for_mu);
        noise |= has_noise(&bed->points);
    }
    mu = mu.low <= mu.high ? (Range){mu.low / 1.3, mu.high * 1.3}
                           : (Range){0.05, 2 * (2 + for_mu.high)};
    if (!take_range(settings, "mu-range", &mu, error))
        return false;
    put_range(out, "J_low", "J_high", *for_phi);
    gnuplot_number(out, "J_high_for_mu", for_mu.high);
    put_range(out, "mu_low", "mu_high", mu);
    fprintf(out, "any_noise = %d\nrheometers = %d\nplain_phi = %d\n", noise, shows_rheometers(fits),
            shows_plain_phi(fits));
    Range phi = {NAN, NAN};
    widen_to_phi(&phi, measured, *for_phi);
    for (size_t b = 0; b < fits->beds.count; b++)
        widen_to_phi(&phi, &fits->beds.items[b].points, *for_phi);
    put_range(out, "phi_low", "phi_high", phi);
    return true;
}

/* The law of a file joins the `known`. */
static const PublishedLaw *find_law(const FitSet *fits, PublishedLaws *known, const char *name,
                                    Error *error)
{
    const bool is_file = strpbrk(name, "./") && access(name, F_OK) == 0;
    if (is_file)
        return law_file_add(known, name, error) ? &known->items[known->count - 1] : NULL;
    const PublishedLaw *law = published_find(&fits->laws, name);
    law = law ? law : published_find(known, name);
    if (!law)
        error_format(error, STATUS_USAGE, "--laws: there is no law '%s'; see bedcat --table laws",
                     name);
    return law;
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
        const PublishedLaw *law = find_law(fits, &shipped, text_trim(name), error);
        ok = law != NULL;
        const Law at = law ? published_at(law, phi_m) : law_unknown();
        if (law && !law_fault(&at) && !(published_is_correlation(law) && isnan(phi_m)))
            *LIST_APPEND(shown) = *law;
    }
    fprintf(out,
            "laws = %zu\narray law_name[laws + 1]\narray law_has_mu[laws + 1]\narray "
            "law_has_phi[laws + 1]\n",
            shown.count);
    for (size_t k = 0; k < shown.count; k++) {
        const Law at = published_at(&shown.items[k], phi_m);
        gnuplot_item_text(out, "law_name", k, shown.items[k].label);
        fprintf(out, "law_has_mu[%zu] = %d\n", k + 1, !isnan(law_best_mu(&at, range.high)));
        fprintf(out, "law_has_phi[%zu] = %d\n", k + 1, !isnan(shown_phi(fits, &at, range.high)));
        gnuplot_begin_item(out, "law", k);
        put_curve(out, fits, NULL, &at,
                  shown.items[k].is_bounded ? narrowed(range, shown.items[k].J_range) : range);
    }
    if (shown.count == 0) /* gnuplot looks for the first block even in a loop over none */
        fputs("law_has_mu[1] = 0\nlaw_has_phi[1] = 0\nlaw_name[1] = \"\"\n$law_1 << END\nEND\n",
              out);
    published_free(&shipped);
    free(shown.items);
    free(copy);
    return ok;
}

static const Coefficient SHOWN[] = {MU_1, MU_2, K_N, J_F, MU_0, J_C};

static void put_coefficients(FILE *out, const BedFit *bed)
{
    for (size_t k = 0; k < LENGTH(SHOWN); k++) {
        const Estimate *e = &bed->estimates[SHOWN[k]];
        PRINT_ROW(out, bed->estimates[PHI_M].value, e->value, fmin(e->interval.low, e->value),
                  fmax(e->interval.high, e->value), (double)k + 1);
    }
}

static void put_trends(FILE *out, const FitSet *fits)
{
    const PublishedLaw *paper = published_find(&fits->laws, PUBLISHED_CORRELATION);
    gnuplot_begin(out, "coefficients");
    Range phi_m = {NAN, NAN};
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++) {
        put_coefficients(out, bed);
        phi_m = (Range){fmin(phi_m.low, bed->estimates[PHI_M].value),
                        fmax(phi_m.high, bed->estimates[PHI_M].value)};
    }
    gnuplot_end(out);
    put_range(out, "phi_m_low", "phi_m_high", phi_m);
    for (size_t b = 0; b < fits->beds.count; b++) {
        gnuplot_begin_item(out, "coefficients", b);
        put_coefficients(out, &fits->beds.items[b]);
        gnuplot_end(out);
    }
    fputs("array own_0[6]\narray own_1[6]\narray paper_0[6]\narray paper_1[6]\n", out);
    for (size_t k = 0; k < LENGTH(SHOWN); k++) {
        const Trend *trend = &fits->trends[SHOWN[k]];
        const bool line = !isnan(trend->slope);
        const double level = fits->only_seeds_differ ? NAN : trend->mean;
        const double values[] = {line ? trend->intercept : level, line ? trend->slope : 0,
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

static bool load_points(const Settings *settings, const char *path, Measurements *points,
                        Error *error)
{
    if (!path)
        return true;
    char *text = text_load(path, error);
    const TableSource source = table_source(settings, text, input_name(path));
    const char *columns = settings_text(settings, "columns");
    Table table = {0};
    const bool ok = text && measurements_parse(&source, &table, error) &&
                    measurements_read(&table, &(MeasurementChoices){columns, NAN}, points, error);
    table_free(&table);
    free(text);
    return ok || FAIL_IN(error, "%s", path);
}

/* The user's phi is shown over the first bed's phi_m. */
bool plot_fit_set(FILE *out, const FitSet *fits, const char *laws, const Settings *settings,
                  Error *error)
{
    const char *path = settings_text(settings, "points"),
               *label = settings_text(settings, "points-label");
    Measurements measured = {0};
    Range range;
    bool ok = load_points(settings, path, &measured, error) &&
              put_axes(out, settings, fits, &measured.points, &range, error);
    if (ok) {
        gnuplot_text(out, "measured_name",
                     label                ? label
                     : !path              ? ""
                     : strrchr(path, '/') ? strrchr(path, '/') + 1
                                          : path);
        gnuplot_begin(out, "measured");
        put_points(out, &measured.points, phi_unit(fits, fits->beds.items));
        put_beds(out, fits, range);
        put_trends(out, fits);
        ok = put_laws(out, fits, laws, range, error);
    }
    free(measured.points.items);
    return ok;
}

bool plot_fit(FILE *out, StoreFile *file, const Settings *settings, Error *error)
{
    FitSet fits;
    const bool ok = fit_set_read(file, &fits, error) &&
                    plot_fit_set(out, &fits, settings_text(settings, "laws"), settings, error);
    fit_set_free(&fits);
    return ok;
}
