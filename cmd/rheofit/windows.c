/* A bed's law in successive windows of time, straight from its run. */
#include "analysis/reduce.h"
#include "inputs.h"
#include "rheology/profile_points.h"
#include "store/trajectory.h"

#include <math.h>

/* They stand for those of profile. */
static const char *const FOR_WINDOWS[] = {"from", "to", "cut", "top-layer", "rate", "stress"};

bool check_windows(const Settings *settings, Error *error)
{
    if (!settings_given(settings, "window")) {
        for (size_t i = 0; i < LENGTH(FOR_WINDOWS); i++)
            if (settings_typed(settings, FOR_WINDOWS[i]))
                return FAIL_USAGE(error, "--%s is for --window; otherwise give it to profile",
                                  FOR_WINDOWS[i]);
        return true;
    }
    return (settings->operands.count <= 1 && !settings_switch(settings, "pool") &&
            !settings_switch(settings, "predict")) ||
           FAIL_USAGE(error, "--window takes one run, and neither --pool nor --predict");
}

/* What rheofit is not told is as the run's case has it for profile. */
static Settings source_of(const Settings *settings, const char *name)
{
    Settings source = *settings;
    if (!option_find(&RHEOFIT, name) || !settings_given(settings, name))
        source.tool = &PROFILE;
    return source;
}

static Reduction choose_reduction(const Settings *settings, double d)
{
    const Settings cut = source_of(settings, "cut"), top = source_of(settings, "top-layer"),
                   blocks = source_of(settings, "blocks"), rate = source_of(settings, "rate"),
                   stress = source_of(settings, "stress");
    return (Reduction){.from = NAN,
                       .to = NAN,
                       .cut = settings_length(&cut, "cut", d),
                       .top_layer = settings_length(&top, "top-layer", d),
                       .blocks = (size_t)settings_number(&blocks, "blocks"),
                       .rate = settings_given(&rate, "rate")
                                   ? RATE_FLUID + (RateSource)settings_choice(&rate, "rate")
                                   : RATE_DEFAULT,
                       .stress = (StressSource)settings_choice(&stress, "stress")};
}

typedef struct {
    double start, length; /* in t_ref */
    size_t count;
} Windows;

/* The last sample may lie up to one interval before the run's end. */
static bool plan_windows(const Settings *settings, const Trajectory *run, const Profiles *whole,
                         Windows *windows, Error *error)
{
    const double t_ref = parameters_t_ref(&run->parameters),
                 seconds = t_ref * run->parameters.si.time;
    const double interval = run->parameters.setup.sample_every / t_ref;
    const double last = whole->time[whole->length[AXIS_TIME] - 1];
    const double to = settings_time(settings, "to", seconds),
                 length = settings_time(settings, "window", seconds);
    if (isnan(t_ref))
        return FAIL(error, "nothing shears its grains, so it has no t_ref");
    windows->start = settings_time(settings, "from", seconds);
    windows->length = isnan(length) ? fmin(to, last) - windows->start : length;
    const double span = fmin(to, last + 0.99 * interval) - windows->start;
    if (!(span > 0) || windows->length > span * (1 + 1e-9))
        return FAIL_USAGE(
            error, "no whole window lies between --from and --to: the run ends at %g t_ref", last);
    if (windows->length < 2 * interval)
        return FAIL_USAGE(error,
                          "a window of %g t_ref is too short for samples that are %.3g apart",
                          windows->length, interval);
    windows->count = isnan(length) ? 1 : (size_t)(span / length + 1e-9);
    return true;
}

static bool fit_window(const Settings *settings, const FitSettings *fit, const char *run_name,
                       Trajectory *run, const Reduction *choices, FitSet *fits, Error *error)
{
    Profiles profiles = {0};
    char *name = memory_text("%s:%g-%g", run_name, choices->from, choices->to);
    const bool ok = reduce(trajectory_source(run), choices, &profiles, error) &&
                    fit_profiles(settings, fit, name, run->file, &profiles, fits, error);
    if (ok)
        profile_window_findings(&profiles, (Range){choices->from, choices->to},
                                &fits->beds.items[fits->beds.count - 1].findings);
    free(name);
    profiles_free(&profiles);
    return ok;
}

static bool fit_run(const Settings *settings, Trajectory *run, FitSet *fits, Error *error)
{
    if (experiment_kind(&run->parameters.setup.experiment)->is_rheometer)
        return FAIL(error,
                    "%s: a rheometer's run gives one point and no law: see profile --from and --to",
                    run->file->name);
    FitSettings fit;
    Profiles whole = {0};
    Windows windows = {0};
    Reduction choices = choose_reduction(settings, packing_mean_diameter(&run->packing));
    bool ok = choose_fit(settings, &fit, fits, error) &&
              reduce(trajectory_source(run), &choices, &whole, error) &&
              (plan_windows(settings, run, &whole, &windows, error) ||
               FAIL_IN(error, "%s", run->file->name));
    profiles_free(&whole);
    char *name = bed_name(settings_input(settings));
    for (size_t k = 0; ok && k < windows.count; k++) {
        choices.from = windows.start + (double)k * windows.length;
        choices.to = choices.from + windows.length;
        ok = fit_window(settings, &fit, name, run, &choices, fits, error);
    }
    free(name);
    fits->runs.count = 0; /* the windows are no runs of a law of transport */
    return ok;
}

bool fit_windows(Settings *settings, FitSet *fits, Error *error)
{
    StoreFile *file = store_open(settings_input(settings), KIND_RUN, error);
    Trajectory run = {0};
    const bool ok = file && settings_inherit(settings, &file->provenance, error) &&
                    settings_check_units(settings, error) && trajectory_open(&run, file, error) &&
                    fit_run(settings, &run, fits, error);
    trajectory_free(&run);
    store_close(file);
    return ok;
}
