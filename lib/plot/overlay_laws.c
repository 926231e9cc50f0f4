/* Fits, profiles and tables of points as one set of beds; and their laws against a parameter. */
#include "base/number.h"
#include "base/print.h"
#include "export/overview.h"
#include "measurements/measurements.h"
#include "measurements/profile_table.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "plot/overlays.h"
#include "report/caveats.h"
#include "rheology/comparison.h"
#include "rheology/profile_points.h"
#include "store/fit_file.h"

#include <string.h>

/* Takes over the points, and fits nothing to them. */
static void add_points(FitSet *fits, Measurements measured, Findings findings)
{
    BedFit *bed = LIST_APPEND(fits->beds);
    *bed = bed_unknown(NULL);
    bed->points = measured.points;
    bed->findings = findings;
    bed->findings.runs = NO_FIT_WAS_TRIED;
    bed->estimates[PHI_M] = estimate_without_error(measured.phi_m, ORIGIN_MEASURED);
}

static void add_rheometer(FitSet *fits, const RheometerPoint *points, size_t count,
                          Findings findings)
{
    Measurements measured = {.phi_m = NAN};
    for (const RheometerPoint *p = points; p < points + count; p++)
        if (p->point.J > 0 && p->point.mu > 0 && isfinite(p->point.J + p->point.mu)) {
            Point *point = LIST_APPEND(measured.points);
            *point = p->point;
            point->left_out = rheometer_distrusts(point);
        }
    findings.rheometer = 1;
    add_points(fits, measured, findings);
}

static bool read_table(const Subject *subject, const Settings *settings, FitSet *fits, Error *error)
{
    if (subject->offers & OFFERS_LAW)
        return measurements_read_fits(&subject->table, fits, error);
    if (!settings_given(settings, "columns") && measurements_are_rheometer(&subject->table)) {
        RheometerPoints points = {0};
        const bool ok = measurements_read_rheometer(&subject->table, &points, error);
        Findings findings = findings_unknown();
        findings.run_failed = profile_table_run_failed(&subject->table);
        add_rheometer(fits, points.items, ok ? points.count : 0, findings);
        free(points.items);
        return ok;
    }
    const MeasurementChoices choices = {
        subject->offers & OFFERS_FLOW ? NULL : settings_text(settings, "columns"), NAN};
    Measurements measured = {0};
    Findings findings = findings_unknown();
    const bool ok = measurements_read(&subject->table, &choices, &measured, error) &&
                    profile_table_read(&subject->table, &measured.phi_m, &findings, error);
    add_points(fits, measured, findings);
    return ok;
}

static bool read_subject(const Subject *subject, const Settings *settings, FitSet *fits,
                         Error *error)
{
    if (!subject->file)
        return read_table(subject, settings, fits, error) || FAIL_IN(error, "%s", subject->name);
    if (subject->file->kind == KIND_FIT)
        return fit_set_read(subject->file, fits, error);
    Profiles profiles;
    const bool ok = plot_read_profiles(subject->file, false, &profiles, error);
    if (ok) {
        const bool is_rheometer = profiles_kind(&profiles)->is_rheometer;
        Findings findings = is_rheometer ? findings_unknown() : profile_findings(&profiles);
        findings.run_failed = subject->file->run_failure != NULL;
        if (is_rheometer)
            add_rheometer(fits, (RheometerPoint[]){profile_points_core(&profiles)}, 1, findings);
        else
            add_points(fits, profile_points_measure(&(ProfilePoints){&profiles, false}), findings);
    }
    profiles_free(&profiles);
    return ok;
}

/* The ranges of the whole hold those of its parts. */
static void take_over(FitSet *all, FitSet *part, const Subject *subject)
{
    if (part->confidence > 0) {
        if (all->confidence > 0 && all->confidence != part->confidence)
            message_warn("%s: has intervals at %g %%, and the fits before it at %g %%",
                         subject->name, 100 * part->confidence, 100 * all->confidence);
        all->confidence = part->confidence;
        all->linear = part->linear;
        all->J_creep_min = fmin(all->J_creep_min, part->J_creep_min);
        all->J_min = fmin(all->J_min, part->J_min);
        all->J_max = fmax(all->J_max, part->J_max);
    }
    for (BedFit *bed = part->beds.items; bed < part->beds.items + part->beds.count; bed++) {
        char *own = bed->name;
        bed->name = part->beds.count > 1 ? memory_text("%s: %s", subject->label, own)
                                         : memory_text("%s", subject->label);
        free(own);
        *LIST_APPEND(all->beds) = *bed;
    }
    part->beds.count = 0;
    for (size_t k = 0; k < part->laws.count;)
        if (published_find(&all->laws, part->laws.items[k].name)) {
            k++;
        } else {
            *LIST_APPEND(all->laws) = part->laws.items[k];
            part->laws.items[k] = part->laws.items[--part->laws.count];
        }
}

/* Free the set whatever the result. */
static bool gather(const Subjects *subjects, const Settings *settings, FitSet *all, Error *error)
{
    *all = (FitSet){.J_creep_min = NAN, .J_min = NAN, .J_max = NAN};
    bool ok = true;
    for (const Subject *s = subjects->items; ok && s < subjects->items + subjects->count; s++) {
        FitSet part = {0};
        ok = read_subject(s, settings, &part, error);
        if (ok)
            take_over(all, &part, s);
        fit_set_free(&part);
    }
    if (all->confidence == 0) {
        const FitSettings usual = fit_default_settings();
        all->confidence = usual.confidence;
        all->J_creep_min = usual.full_range.low;
        all->J_min = usual.flow_range.low;
        all->J_max = usual.flow_range.high;
    }
    if (ok)
        fit_set_compare(all);
    return ok;
}

bool overlay_laws(FILE *out, const Subjects *subjects, const Settings *settings, Error *error)
{
    FitSet fits;
    const bool ok = gather(subjects, settings, &fits, error) &&
                    plot_fit_set(out, &fits, settings_text(settings, "laws"), settings, error);
    fit_set_free(&fits);
    return ok;
}

/* A bed, and where it stands on the axis of the parameter. */
typedef struct {
    BedFit bed;
    const char *text;
    double x;
    size_t order;
} Place;

static int by_parameter(const void *a, const void *b)
{
    const Place *p = a, *q = b;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x)
                        : (p->order > q->order) - (p->order < q->order);
}

/* As static_friction is, where it only follows friction. */
static bool is_same_column(const Overview *overview, const char *a, const char *b)
{
    for (const OverviewRow *row = overview->items; row < overview->items + overview->count; row++)
        if (strcmp(overview_text(row, a), overview_text(row, b)) != 0)
            return false;
    return true;
}

/* The parameters in which the beds' runs differ, as "friction, reynolds". The caller frees it. */
static char *other_differences(const FitSet *fits, const Overview *overview, const char *but)
{
    char *names = memory_text("%s", "");
    Names seen = {0};
    *LIST_APPEND(seen) = memory_text("%s", but);
    for (size_t b = 1; b < fits->beds.count; b++) {
        char *text = conditions_differences(&fits->beds.items[0].conditions,
                                            &fits->beds.items[b].conditions);
        char *rest = *text ? text : NULL;
        for (char *item; (item = strsep(&rest, ","));) {
            item = text_trim(item);
            item[strcspn(item, " ")] = '\0';
            bool is_new = true;
            for (size_t i = 0; i < seen.count; i++)
                is_new &= !is_same_column(overview, seen.items[i], item);
            if (is_new) {
                *LIST_APPEND(seen) = memory_text("%s", item);
                memory_append_text(&names, "%s%s", *names ? ", " : "", item);
            }
        }
        free(text);
    }
    names_free(&seen);
    return names;
}

/* Words, such as those of a precision, stand at 1, 2 and so on. */
static bool find_places(const Overview *overview, const FitSet *fits, const char *parameter,
                        Place *places, bool *are_words, Error *error)
{
    double words = 0;
    for (size_t b = 0; b < fits->beds.count; b++) {
        Place *place = &places[b];
        *place =
            (Place){fits->beds.items[b], overview_text(&overview->items[b], parameter), NAN, b};
        if (strcmp(place->text, "nan") == 0)
            return FAIL(error, "%s: does not tell its %s; bedcat --varying lists what differs",
                        place->bed.name, parameter);
        *are_words |= !number_parse(place->text, &place->x);
    }
    for (size_t b = 0; *are_words && b < fits->beds.count; b++) {
        size_t first = 0;
        while (strcmp(places[first].text, places[b].text) != 0)
            first++;
        places[b].x = first < b ? places[first].x : ++words;
    }
    qsort(places, fits->beds.count, sizeof *places, by_parameter);
    return true;
}

/* Every interval of a single packing has that caveat, and the legend tells of the runs. */
static bool is_doubtful(const BedFit *bed, Coefficient c)
{
    return caveat_first(bed, c, AS_REMARK) || caveat_first(bed, WHOLE_BED, AS_LABEL);
}

/* A panel for each coefficient that some bed has found. */
static void put_coefficients(FILE *out, const Place *places, size_t count)
{
    size_t panels = 0;
    bool any_doubt = false, any_missing = false;
    fprintf(out, "array coefficient[%d]\narray is_scale[%d]\n", COEFFICIENT_COUNT,
            COEFFICIENT_COUNT);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        bool found = false;
        for (size_t b = 0; b < count; b++) {
            const Origin origin = places[b].bed.estimates[c].origin;
            found |= origin != ORIGIN_UNDETERMINED && origin != ORIGIN_FIXED &&
                     (origin == ORIGIN_FITTED || !COEFFICIENTS[c].dilute);
        }
        if (!found)
            continue;
        gnuplot_item_text(out, "coefficient", panels, COEFFICIENTS[c].name);
        fprintf(out, "is_scale[%zu] = %d\n", panels + 1, coefficient_is_scale(c));
        gnuplot_begin_item(out, "study", panels++);
        for (size_t b = 0; b < count; b++) {
            const Estimate *e = &places[b].bed.estimates[c];
            const bool doubtful = is_doubtful(&places[b].bed, c);
            PRINT_ROW(out, places[b].x, e->value, fmax(fmin(e->interval.low, e->value), -1e300),
                      fmin(fmax(e->interval.high, e->value), 1e300), isnan(e->value) ? 2 : doubtful,
                      (double)b + 1);
            any_doubt |= doubtful && !isnan(e->value);
            any_missing |= isnan(e->value);
        }
        gnuplot_end(out);
    }
    fprintf(out, "panels = %zu\nany_doubt = %d\nany_missing = %d\n", panels, any_doubt,
            any_missing);
}

static void put_axis(FILE *out, const Place *places, size_t count, const char *parameter,
                     bool are_words)
{
    gnuplot_text(out, "parameter", parameter);
    gnuplot_number(out, "x_low", places[0].x);
    gnuplot_number(out, "x_high", places[count - 1].x);
    fprintf(out, "words = %.0f\narray word_at[words + 1]\n", are_words ? places[count - 1].x : 0);
    for (size_t b = 0; are_words && b < count; b++)
        gnuplot_item_text(out, "word_at", (size_t)places[b].x - 1, places[b].text);
}

/* In the order of the parameter, and named by it unless the user has named them. */
static void rearrange(FitSet *fits, const Place *places, const char *parameter, bool rename)
{
    for (size_t b = 0; b < fits->beds.count; b++) {
        BedFit *bed = &fits->beds.items[b];
        *bed = places[b].bed;
        if (rename) {
            free(bed->name);
            bed->name = memory_text("%s %s", parameter, places[b].text);
        }
    }
}

bool overlay_study(FILE *out, const Subjects *subjects, const Settings *settings, Error *error)
{
    FitSet fits;
    Overview overview = {0};
    OverviewColumns columns = {0};
    bool ok = gather(subjects, settings, &fits, error), are_words = false;
    const char *asked = settings_text(settings, "against");
    for (size_t b = 0; ok && b < fits.beds.count; b++) {
        OverviewRow *row = LIST_APPEND(overview);
        *row = (OverviewRow){0};
        overview_describe_fit(row, &fits.beds.items[b]);
    }
    char *others = ok ? other_differences(&fits, &overview, asked ? asked : "") : NULL;
    const char *parameter = asked ? asked : others;
    ok = ok && (asked || (*others && !strchr(others, ',')) ||
                FAIL_USAGE(error, "name the parameter with --against%s%s",
                           *others ? ": the runs differ in " : "", others));
    ok = ok &&
         (overview_choose(&overview, parameter, &columns, error) || FAIL_IN(error, "--against"));
    ok = ok && (columns.count == 1 || FAIL_USAGE(error, "--against takes one column"));
    Place *places = memory_new(fits.beds.count + 1, sizeof *places);
    ok = ok && find_places(&overview, &fits, columns.items[0], places, &are_words, error);
    if (ok) {
        if (asked && *others)
            message_warn("the runs also differ in %s", others);
        put_axis(out, places, fits.beds.count, columns.items[0], are_words);
        put_coefficients(out, places, fits.beds.count);
        gnuplot_number(out, "confidence", fits.confidence);
        rearrange(&fits, places, columns.items[0], !settings_given(settings, "labels"));
        ok = plot_fit_set(
            out, &fits, settings_given(settings, "laws") ? settings_text(settings, "laws") : "none",
            settings, error);
    }
    free(places);
    free(others);
    free(columns.items);
    overview_free(&overview);
    fit_set_free(&fits);
    return ok;
}
