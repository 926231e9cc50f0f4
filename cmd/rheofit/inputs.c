#include "inputs.h"

#include "base/number.h"
#include "formats/measurements.h"
#include "formats/sieve.h"
#include "rheology/predict.h"
#include "rheology/profile_points.h"
#include "store/profiles_file.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* A bed under 10 d deep, or averaged over under 100 t_ref, shows no more than that the tools work.
 */
#define SHALLOW_BED 10.0
#define SHORT_WINDOW 100.0

static bool name_coefficient(const char *option, char *item, FitSettings *fit, Error *error)
{
    const char *name = text_trim(strsep(&item, "="));
    Coefficient c;
    if (!coefficient_find(name, &c))
        return FAIL_USAGE(error, "--%s: there is no coefficient '%s'", option, name);
    if (strcmp(option, "free") == 0) {
        fit->freed[c] = true;
        return (!item && (c == A_MU || c == B_MU) && isnan(fit->fixed.value[c])) ||
               FAIL_USAGE(error, "--free takes a_mu and b_mu, unless they are fixed");
    }
    double *value = &fit->fixed.value[c];
    if (!item || !number_parse(text_trim(item), value))
        return FAIL_USAGE(error, "--fix: %s needs '=' and a number", name);
    return (*value >= 0 && (*value > 0 || !(c == PHI_M || coefficient_is_scale(c))) &&
            (c != PHI_M || *value <= 1)) ||
           FAIL_USAGE(error, "--fix: %s cannot be %g", name, *value);
}

static bool name_coefficients(const Settings *settings, const char *option, FitSettings *fit,
                              Error *error)
{
    if (!settings_given(settings, option))
        return true;
    char *copy = memory_text("%s", settings_text(settings, option)), *rest = copy;
    bool ok = true;
    for (char *item; ok && (item = strsep(&rest, ","));)
        ok = name_coefficient(option, item, fit, error);
    free(copy);
    return ok;
}

static bool choose_fit(const Settings *settings, FitSettings *fit, FitSet *fits, Error *error)
{
    *fit = fit_default_settings();
    fits->J_min = settings_number(settings, "j-min");
    fits->J_max = settings_number(settings, "j-max");
    fits->J_creep_min = fmin(settings_number(settings, "j-creep-min"), fits->J_min);
    fit->flow_range = (Range){fits->J_min, fits->J_max};
    fit->full_range = (Range){fits->J_creep_min, fits->J_max};
    fit->linear = fits->linear = settings_switch(settings, "linear");
    fit->confidence = fits->confidence = settings_number(settings, "confidence");
    fit->resamples = (size_t)settings_number(settings, "resamples");
    fit->seed = (unsigned long)settings_number(settings, "seed") + 1; /* GSL replaces a seed of 0 */
    fit->fixed.value[PHI_M] = settings_number(settings, "phi-m");
    if (fits->J_min >= fits->J_max)
        return FAIL_USAGE(error, "--j-min %g is not below --j-max %g", fits->J_min, fits->J_max);
    if (fit->resamples > 0 && fit->resamples < 40)
        return FAIL_USAGE(error, "--resamples: an interval needs at least 40");
    return name_coefficients(settings, "fix", fit, error) &&
           name_coefficients(settings, "free", fit, error);
}

/* A file's name without folder and extensions. The point in shields-0.3.h5 starts no extension. */
static char *bed_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path_is_standard(path) ? "stdin" : path;
    const char *dot = strchr(base + (*base != '\0'), '.');
    while (dot && isdigit((unsigned char)dot[-1]) && isdigit((unsigned char)dot[1]))
        dot = strchr(dot + 1, '.');
    return memory_text("%.*s", (int)(dot ? (size_t)(dot - base) : strlen(base)), base);
}

/* Takes over the points. */
static void add_fit(FitSet *fits, const char *path, const Measurements *measured,
                    const Blocks *blocks, const FitSettings *fit)
{
    BedFit *bed = LIST_APPEND(fits->beds);
    *bed = (BedFit){.name = bed_name(path), .points = measured->points};
    for (const BedFit *other = fits->beds.items; other < bed; other++)
        if (strcmp(other->name, bed->name) == 0) {
            free(bed->name);
            bed->name = memory_text("%s", path);
        }
    Doubts doubts = fit_bed(measured, blocks, fit, bed);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const char *reason = doubts.reason[c];
        char *names = memory_text("%s", "");
        for (Coefficient same = c; reason && same < COEFFICIENT_COUNT; same++)
            if (doubts.reason[same] == reason) {
                memory_append_text(&names, "%s%s", *names ? ", " : "", coefficient_names[same]);
                doubts.reason[same] = NULL;
            }
        if (reason)
            message_warn("%s: %s not determined: %s", bed->name, names, reason);
        free(names);
    }
}

static bool fit_profiles(const Settings *settings, const char *path, const Profiles *profiles,
                         FitSet *fits, Error *error)
{
    FitSettings fit;
    if (!choose_fit(settings, &fit, fits, error))
        return false;
    const ProfilePoints selection = {profiles, settings_switch(settings, "drop-noisy")};
    const Measurements measured = profile_points_measure(&selection);
    if (measured.points.count == 0)
        return FAIL(error,
                    "%s: has no depth with a positive J and mu: it must come from a bed under "
                    "weight that couette sheared",
                    input_name(path));
    if (profiles->steady != 1)
        message_warn("%s: the run is not steady, so the intervals are too narrow",
                     input_name(path));
    if (profiles->bed_height < SHALLOW_BED * profiles->diameter ||
        profiles->to - profiles->from < SHORT_WINDOW)
        message_warn("%s: a bed %.1f d deep, averaged over %.0f t_ref, is too small or too short "
                     "for science",
                     input_name(path), profiles->bed_height / profiles->diameter,
                     profiles->to - profiles->from);
    const Blocks blocks = profile_points_blocks(&selection);
    add_fit(fits, path, &measured, &blocks, &fit);
    return true;
}

static bool fit_table(const Settings *settings, const char *path, const Table *table, FitSet *fits,
                      Error *error)
{
    FitSettings fit;
    if (!choose_fit(settings, &fit, fits, error))
        return false;
    if (measurements_are_fits(table))
        return measurements_read_fits(table, fits, error) || FAIL_IN(error, "%s", input_name(path));
    const MeasurementChoices choices = {settings_text(settings, "columns"),
                                        settings_number(settings, "viscosity")};
    Measurements measured = {.phi_m = NAN};
    bool ok = measurements_read(table, &choices, &measured.points, error), has_phi = false;
    size_t kept = 0;
    for (size_t i = 0; i < measured.points.count; i++) {
        has_phi |= !isnan(measured.points.items[i].phi);
        if (!measured.points.items[i].noisy || !settings_switch(settings, "drop-noisy"))
            measured.points.items[kept++] = measured.points.items[i];
    }
    measured.points.count = kept;
    if (ok && !has_phi && isnan(fit.fixed.value[PHI_M]) && isnan(fit.fixed.value[A_MU]) &&
        !fit.freed[A_MU])
        ok = FAIL_USAGE(error, "has no phi, so the law needs --phi-m");
    if (ok)
        add_fit(fits, path, &measured, NULL, &fit);
    else
        free(measured.points.items);
    return ok || FAIL_IN(error, "%s", input_name(path));
}

static bool add_input(Settings *settings, const char *path, FitSet *fits, Error *error)
{
    const int descriptor = input_open(path, error);
    if (descriptor < 0)
        return false;
    if (input_is_hdf5(descriptor)) {
        StoreFile *file = store_adopt(descriptor, path, KIND_PROFILES, error);
        Profiles profiles = {0};
        const bool ok = file && settings_inherit(settings, &file->provenance, error) &&
                        profiles_read(file, &profiles, error) &&
                        fit_profiles(settings, path, &profiles, fits, error);
        profiles_free(&profiles);
        store_close(file);
        return ok;
    }
    char *text = text_read(descriptor, error);
    close(descriptor);
    Table table = {0};
    const bool ok = ((text && measurements_parse(text, &table, error)) ||
                     FAIL_IN(error, "%s", input_name(path))) &&
                    fit_table(settings, path, &table, fits, error);
    table_free(&table);
    free(text);
    return ok;
}

/* The s of Farr's formula; NaN if the options give no distribution. */
static bool find_log_deviation(const Settings *settings, double *s, Error *error)
{
    const double upper = settings_number(settings, "max-diameter");
    const SizeLimits limits = {settings_number(settings, "min-diameter"),
                               isnan(upper) ? INFINITY : upper};
    const SieveChoices choices = {settings_text(settings, "sieve-column"), SIEVE_AUTO, 1};
    const char *sieve = settings_text(settings, "sieve");
    Sizes sizes;
    SizeClasses masses;
    *s = settings_number(settings, "log-deviation");
    if (!sieve && !settings_given(settings, "variance"))
        return true;
    if (!(sieve ? sieve_load(sieve, &choices, &masses, error) &&
                      sizes_from_masses(&masses, limits, &sizes, error)
                : sizes_log_normal(settings_number(settings, "mean"),
                                   settings_number(settings, "variance"), limits, &sizes, error)))
        return false;
    *s = sizes_log_deviation(&sizes);
    return true;
}

static bool predict(const Settings *settings, FitSet *fits, Error *error)
{
    FitSettings fit;
    double s;
    const char *law = settings_text(settings, "law");
    if (settings->operands.count > 0)
        return FAIL_USAGE(error, "--predict takes no input, but '%s' was given",
                          settings_input(settings));
    if (!choose_fit(settings, &fit, fits, error) || !find_log_deviation(settings, &s, error) ||
        !published_add(&fits->laws, law ? law : PUBLISHED_CORRELATION, error))
        return false;
    if (!isnan(s)) {
        fit.fixed.value[PHI_M] = sizes_close_packing(s);
        message_note(
            "ln d has a standard deviation of %.4g, for which Farr's formula gives phi_m = %.4f", s,
            fit.fixed.value[PHI_M]);
    }
    BedFit *bed = LIST_APPEND(fits->beds);
    *bed = (BedFit){.name = memory_text("prediction")};
    if (!predict_bed(&fits->laws.items[0], &fit.fixed, bed, error))
        return false;
    if (!isnan(s))
        bed->estimates[PHI_M].origin = ORIGIN_PREDICTED;
    return true;
}

static bool fit_inputs(Settings *settings, FitSet *fits, Error *error)
{
    if (settings_typed(settings, "log-deviation") || settings_typed(settings, "variance") ||
        settings_typed(settings, "sieve"))
        return FAIL_USAGE(error, "a size distribution is for --predict");
    for (size_t i = 0; i == 0 || i < settings->operands.count; i++)
        if (!add_input(settings, i == 0 ? settings_input(settings) : settings->operands.items[i],
                       fits, error))
            return false;
    const char *law = settings_text(settings, "law");
    if (!published_add_shipped(&fits->laws, error) ||
        (law && !published_find(&fits->laws, law) && !published_add(&fits->laws, law, error)))
        return false;
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        for (size_t k = 0; k < fits->laws.count && bed->points.count > 0; k++)
            predict_warn_if_outside(&fits->laws.items[k], bed->estimates[PHI_M].value, bed->name);
    return true;
}

bool fit_set_make(Settings *settings, FitSet *fits, Error *error)
{
    *fits = (FitSet){0};
    FitSettings checked_early;
    if (!choose_fit(settings, &checked_early, fits, error) ||
        !(settings_switch(settings, "predict") ? predict(settings, fits, error)
                                               : fit_inputs(settings, fits, error)))
        return false;
    fit_set_compare(fits);
    return true;
}
