#include "inputs.h"

#include "measurements/law_file.h"
#include "measurements/measurements.h"
#include "measurements/profile_table.h"
#include "report/caveats.h"
#include "rheology/comparison.h"
#include "rheology/predict.h"
#include "rheology/profile_points.h"
#include "rheology/transport.h"
#include "rheology/verdicts.h"
#include "store/dataset.h"
#include "store/fit_file.h"
#include "store/parameters_file.h"
#include "store/profiles_file.h"
#include "table/source.h"
#include "text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* The point in shields-0.3.h5 starts no extension. */
char *bed_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path_is_standard(path) ? "stdin" : path;
    const char *dot = strchr(base + (*base != '\0'), '.');
    while (dot && isdigit((unsigned char)dot[-1]) && isdigit((unsigned char)dot[1]))
        dot = strchr(dot + 1, '.');
    return memory_text("%.*s", (int)(dot ? (size_t)(dot - base) : strlen(base)), base);
}

/* The name of its file, or the whole path if another bed has that name. */
static char *new_bed_name(const FitSet *fits, const char *path)
{
    char *name = bed_name(path);
    for (size_t b = 0; b < fits->beds.count; b++)
        if (strcmp(fits->beds.items[b].name, name) == 0) {
            free(name);
            return memory_text("%s", path);
        }
    return name;
}

static BedFit *add_bed(FitSet *fits, const char *path)
{
    char *name = new_bed_name(fits, path);
    BedFit *bed = LIST_APPEND(fits->beds);
    *bed = bed_unknown(name);
    return bed;
}

/* Takes over the points. The depths of one run share their errors, and count alike in the paper. */
static BedFit *add_fit(const Settings *settings, FitSet *fits, const char *path,
                       Measurements *measured, const Blocks *blocks, Findings findings,
                       FitSettings fit)
{
    const int weights = settings_choice(settings, "weights");
    fit.weighted = weights == WEIGHTS_AUTO ? findings.packings != 1 : weights == WEIGHTS_ERRORS;
    BedFit *bed = add_bed(fits, path);
    bed->findings = findings;
    const Doubts doubts = fit_and_judge(measured, blocks, &fit, bed);
    if (bed->findings.weighted == 1)
        warn_of_missing_errors(bed);
    else if (weights == WEIGHTS_ERRORS && bed->findings.moving != 0)
        message_warn("%s: has no errors of mu or phi, so its points count alike", bed->name);
    caveats_warn(bed);
    warn_of_law(bed, doubts);
    transport_add_bed(fits, bed);
    return bed;
}

static Conditions read_conditions(StoreFile *file)
{
    if (!data_exists(file, "parameters"))
        return conditions_of_case(file->provenance.case_text);
    const RunParameters parameters = parameters_read(file);
    return conditions_of_run(&parameters);
}

bool fit_profiles(const Settings *settings, const FitSettings *fit, const char *path,
                  StoreFile *file, const Profiles *profiles, FitSet *fits, Error *error)
{
    const Conditions conditions = read_conditions(file);
    if (!store_check(file, error))
        return false;
    if (profiles_kind(profiles)->is_rheometer) {
        const RheometerPoint point = profile_points_core(profiles);
        BedFit *bed = add_bed(fits, path);
        bed->findings.run_failed = file->run_failure != NULL;
        bed->conditions = conditions;
        return add_rheometer_points(settings, path, &point, 1, bed, error);
    }
    if (!profiles_kind(profiles)->has_friction_law)
        return FAIL(error,
                    "%s: its run oscillates, and a mean over a period is no rheology: see bedcat "
                    "--table phase",
                    input_name(path));
    const ProfilePoints selection = {profiles, fit->drop_noisy};
    Measurements measured = profile_points_measure(&selection);
    if (measured.points.count == 0 && profiles->moving != 0)
        return FAIL(error,
                    "%s: has no depth with a positive J and mu: it must come from a bed under "
                    "weight that couette sheared",
                    input_name(path));
    warn_of_profiles(path, profiles);
    const Blocks blocks = profile_points_blocks(&selection);
    Findings findings = profile_findings(profiles);
    case_recipe(file->provenance.case_text, &findings.recipe, &findings.seed);
    findings.packing = case_packing(file->provenance.case_text);
    findings.layers = case_layers(file->provenance.case_text);
    findings.run_failed = file->run_failure != NULL;
    add_fit(settings, fits, path, &measured, &blocks, findings, *fit)->conditions = conditions;
    return true;
}

/* Its coefficients stand as they are, so they must have been fitted as the others are. */
static bool take_fits(const Settings *settings, const char *path, FitSet *stored, FitSet *fits,
                      Error *error)
{
    if (stored->J_min != fits->J_min || stored->J_max != fits->J_max ||
        stored->J_creep_min != fits->J_creep_min || stored->confidence != fits->confidence ||
        stored->linear != fits->linear)
        return FAIL_USAGE(
            error,
            "%s: was fitted with --j-creep-min %g --j-min %g --j-max %g --confidence %g%s; "
            "give the same, or its profiles in its place",
            input_name(path), stored->J_creep_min, stored->J_min, stored->J_max, stored->confidence,
            stored->linear ? " --linear" : "");
    static const char *const FOR_FITTING[] = {"phi-m",      "fix",     "free",
                                              "drop-noisy", "weights", "keep-distrusted"};
    const bool is_refitted =
        settings_switch(settings, "pool") && bed_is_rheometer(stored->beds.items);
    for (size_t i = 0; !is_refitted && i < LENGTH(FOR_FITTING); i++)
        if (settings_typed(settings, FOR_FITTING[i]))
            message_warn("%s: is a finished fit, so --%s does not apply to it", input_name(path),
                         FOR_FITTING[i]);
    for (size_t b = 0; b < stored->beds.count; b++) {
        BedFit bed = stored->beds.items[b];
        if (stored->beds.count == 1 && !path_is_standard(path)) {
            free(bed.name);
            bed.name = new_bed_name(fits, path);
        }
        if (bed.caveat)
            message_warn("%s: %s", bed.name, bed.caveat);
        warn_of_law(&bed, (Doubts){0});
        *LIST_APPEND(fits->beds) = bed;
    }
    stored->beds.count = 0;
    for (size_t r = 0; r < stored->runs.count; r++)
        transport_add_run(fits, stored->runs.items[r]);
    return true;
}

static bool add_file(Settings *settings, const char *path, StoreFile *file, FitSet *fits,
                     Error *error)
{
    FitSettings fit;
    if (!settings_inherit(settings, &file->provenance, error) ||
        !choose_fit(settings, &fit, fits, error))
        return false;
    FitSet stored = {0};
    Profiles profiles = {0};
    const bool ok =
        file->kind == KIND_FIT
            ? fit_set_read(file, &stored, error) && take_fits(settings, path, &stored, fits, error)
            : profiles_read(file, &profiles, error) &&
                  fit_profiles(settings, &fit, path, file, &profiles, fits, error);
    fit_set_free(&stored);
    profiles_free(&profiles);
    return ok;
}

static bool fit_table(const Settings *settings, const char *path, const Table *table, FitSet *fits,
                      Error *error)
{
    FitSettings fit;
    if (!choose_fit(settings, &fit, fits, error))
        return false;
    const double failed = profile_table_run_failed(table);
    if (failed == 1)
        message_warn("%s: comes from a run that failed", input_name(path));
    if (!settings_given(settings, "columns") && measurements_are_rheometer(table)) {
        RheometerPoints points = {0};
        BedFit *bed = add_bed(fits, path);
        bed->findings.run_failed = failed;
        const bool ok =
            (measurements_read_rheometer(table, &points, error) ||
             FAIL_IN(error, "%s", input_name(path))) &&
            add_rheometer_points(settings, path, points.items, points.count, bed, error);
        free(points.items);
        return ok;
    }
    if (measurements_are_fits(table))
        return measurements_read_fits(table, fits, error) || FAIL_IN(error, "%s", input_name(path));
    const MeasurementChoices choices = {settings_text(settings, "columns"),
                                        settings_number(settings, "viscosity")};
    Measurements measured = {0};
    Findings findings;
    bool ok = measurements_read(table, &choices, &measured, error) &&
              profile_table_read(table, &measured.phi_m, &findings, error);
    bool has_phi = !isnan(measured.phi_m);
    for (size_t i = 0; i < measured.points.count; i++)
        has_phi |= !isnan(measured.points.items[i].phi);
    if (ok && !has_phi && isnan(fit.fixed.value[PHI_M]) && isnan(fit.fixed.value[A_MU]) &&
        !fit.freed[A_MU])
        ok = FAIL_USAGE(error, "has no phi, so the law needs --phi-m");
    if (ok)
        add_fit(settings, fits, path, &measured, NULL, findings, fit);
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
        StoreFile *file = store_adopt(descriptor, path, KIND_PROFILES | KIND_FIT, error);
        const bool ok = file && add_file(settings, path, file, fits, error);
        store_close(file);
        return ok;
    }
    char *text = text_read(descriptor, error);
    close(descriptor);
    Table table = {0};
    const TableSource source = table_source(settings, text, input_name(path));
    const bool ok = ((text && measurements_parse(&source, &table, error)) ||
                     FAIL_IN(error, "%s", input_name(path))) &&
                    fit_table(settings, path, &table, fits, error);
    table_free(&table);
    free(text);
    return ok;
}

static bool fit_files(Settings *settings, FitSet *fits, Error *error)
{
    for (size_t i = 0; i == 0 || i < settings->operands.count; i++)
        if (!add_input(settings, i == 0 ? settings_input(settings) : settings->operands.items[i],
                       fits, error))
            return false;
    const size_t repeated_runs = transport_order_runs(fits);
    if (!(settings_switch(settings, "pool") ? pool_beds : fit_rheometers)(settings, fits, error))
        return false;
    fit_set_find_repeats(fits);
    warn_of_repetitions(fits, repeated_runs);
    return true;
}

static bool fit_inputs(Settings *settings, FitSet *fits, Error *error)
{
    if (settings_typed(settings, "log-deviation") || settings_typed(settings, "variance") ||
        settings_typed(settings, "sieve"))
        return FAIL_USAGE(error, "a size distribution is for --predict");
    const char *law = settings_text(settings, "law");
    if (!published_add_shipped(&fits->laws, error) ||
        (law && !published_find(&fits->laws, law) && !law_file_add(&fits->laws, law, error)))
        return false;
    if (!(settings_given(settings, "window") ? fit_windows : fit_files)(settings, fits, error))
        return false;
    const PublishedLaw *last = &fits->laws.items[fits->laws.count - 1];
    if (last->is_bounded)
        message_warn("%s: holds only for J from %.2g to %.2g, but is scored over the whole flow "
                     "range, which --j-min and --j-max set",
                     last->name, last->J_range.low, last->J_range.high);
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        for (size_t k = 0; k < fits->laws.count && bed->flow_count > 0 && !bed_is_rheometer(bed);
             k++)
            predict_warn_if_outside(&fits->laws.items[k], bed->estimates[PHI_M].value, bed->name);
    return true;
}

static bool add_continuum(const Settings *settings, FitSet *fits, Error *error)
{
    const double shields = settings_number(settings, "shields");
    for (BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++) {
        transport_of_continuum(fits, bed,
                               isnan(shields) ? bed->findings.continuum_shields : shields);
        char *extrapolation = extrapolation_sentence(bed);
        if (!isnan(shields) && *extrapolation)
            message_warn("%s: %s", bed->name, extrapolation);
        free(extrapolation);
        if (isnan(shields) || !isnan(bed->findings.continuum_flux))
            continue;
        const char *needs = "--shields needs a law with phi(J), and a mu(J) that rises without end";
        if (fits->beds.count == 1)
            return FAIL(error, "%s: %s; --fix can give what is missing, such as K_n", bed->name,
                        needs);
        message_warn("%s: %s", bed->name, needs);
    }
    return true;
}

bool fit_set_make(Settings *settings, FitSet *fits, Error *error)
{
    *fits = (FitSet){0};
    FitSettings checked_early;
    if (!choose_fit(settings, &checked_early, fits, error) ||
        !choose_places(settings, fits, error) || !check_windows(settings, error) ||
        !(settings_switch(settings, "predict") ? add_prediction(settings, fits, error)
                                               : fit_inputs(settings, fits, error)))
        return false;
    fit_set_compare(fits);
    warn_of_places(fits);
    return add_continuum(settings, fits, error);
}
