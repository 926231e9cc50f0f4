#include "setup/size_options.h"

#include "sieve/lists.h"
#include "sieve/sieve.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 2000 };
#define NOTABLE_MASS 0.01

#define MM 1e-3 /* a sieve curve's unit, in m */

static const char *const LIMITS[] = {"min-diameter", "max-diameter"};

/* A sieve curve knows its own millimetres, of `scale` cells. */
static SizeLimits limits_at(const Settings *settings, double mean_diameter, double scale,
                            double default_lower)
{
    double limits[2];
    for (int k = 0; k < 2; k++) {
        const double metres =
            settings_have_sieve(settings) ? settings_metres(settings, LIMITS[k]) : NAN;
        limits[k] = isnan(metres) ? settings_length(settings, LIMITS[k], mean_diameter)
                                  : metres / MM * scale;
    }
    return (SizeLimits){isnan(limits[0]) ? default_lower : limits[0],
                        isnan(limits[1]) ? INFINITY : limits[1]};
}

static bool scaled_sizes(const SizeClasses *masses, double scale, SizeLimits limits, Sizes *sizes,
                         Error *error)
{
    SizeClasses scaled = *masses;
    for (size_t c = 0; c < scaled.count; c++) {
        scaled.items[c].lower *= scale;
        scaled.items[c].upper *= scale;
    }
    return sizes_from_masses(&scaled, limits, sizes, error);
}

static bool fail_to_converge(Error *error)
{
    return FAIL_USAGE(error,
                      "no distribution has that mean within those limits: give the limits in "
                      "cells, and a sieve curve's --scale");
}

/* Limits in d depend on the mean that they leave. `masses` is NULL for a log-normal. */
static bool sizes_at_scale(const Settings *settings, const SizeClasses *masses, double scale,
                           Sizes *sizes, Error *error)
{
    const double given = settings_number(settings, "mean"),
                 variance = settings_number(settings, "variance");
    if (masses && !scaled_sizes(masses, scale, (SizeLimits){0, INFINITY}, sizes, error))
        return false;
    double mean = masses ? sizes_mean(sizes) : given;
    for (int round = 0; round < MOST_ROUNDS && mean < PACKING_LONGEST_SIDE; round++) {
        const SizeLimits limits = limits_at(settings, mean, scale, masses ? 0 : given / 2);
        if (!(masses ? scaled_sizes(masses, scale, limits, sizes, error)
                     : sizes_log_normal(given, variance, limits, sizes, error)))
            return false;
        const double before = mean;
        mean = sizes_mean(sizes);
        if (fabs(mean - before) <= 1e-13 * mean)
            return true;
    }
    return fail_to_converge(error);
}

/* The scale depends on the limits in cells, and which grains those leave on the scale. */
static bool sizes_at_mean(const Settings *settings, const SizeClasses *masses, double *scale,
                          Sizes *sizes, Error *error)
{
    const double mean = settings_number(settings, "mean");
    const SizeLimits limits = limits_at(settings, mean, NAN, 0); /* but for those in mm */
    if (!(limits.lower <= mean && mean <= limits.upper))
        return FAIL_USAGE(error, "--mean %g is not between --min-diameter and --max-diameter",
                          mean);
    if (!scaled_sizes(masses, 1, (SizeLimits){0, INFINITY}, sizes, error))
        return false;
    *scale = mean / cbrt(sizes_mean_volume(sizes) / sphere_volume(1));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!scaled_sizes(masses, *scale, limits_at(settings, mean, *scale, 0), sizes, error))
            return false;
        if (fabs(sizes_mean(sizes) - mean) <= 1e-12 * mean)
            return true;
        *scale *= mean / sizes_mean(sizes);
    }
    return fail_to_converge(error);
}

/* Passes on what the sieve curve says of the grains' real size. */
static void note_real_size(Settings *settings, double mean_diameter, double scale)
{
    const double metres = mean_diameter / scale * MM,
                 stated = settings_number(settings, "si-diameter");
    message_note("their mean diameter by number is %.4g mm, and a cell is %.4g mm", metres / MM,
                 1 / scale);
    if (isnan(stated) && settings_given(settings, "si-viscosity"))
        settings_derive(settings, "si-diameter", metres);
    else if (fabs(stated / metres - 1) > 0.05 && !settings_given(settings, "onto"))
        message_warn("--si-diameter %s is not the sieve curve's mean by number, %.4g mm, so all "
                     "grains are rescaled: leave it out to keep their sizes",
                     settings_text(settings, "si-diameter"), metres / MM);
}

bool pass_over(Settings *settings, const char *name, const char *source, Error *error)
{
    if (settings_typed(settings, name))
        return FAIL_USAGE(error, "--%s and --%s contradict each other: give only one", source,
                          name);
    if (settings_layer(settings, name) >= settings_layer(settings, source))
        message_warn("the case's %s has no effect beside its %s%s", name, source,
                     strcmp(name, "mean") == 0 ? ": set scale, or give --mean as an option" : "");
    settings_forget(settings, name);
    return true;
}

/* If one class has a density of its own, the others keep that of the case as theirs. */
static void complete_densities(const Settings *settings, SizeClasses *masses)
{
    bool any = false;
    for (size_t c = 0; c < masses->count; c++)
        any |= masses->items[c].density > 0;
    for (size_t c = 0; any && c < masses->count; c++)
        if (masses->items[c].density == 0)
            masses->items[c].density = case_density_ratio(&settings->entries, settings->tool);
}

static bool mixture_sizes(Settings *settings, Sizes *sizes, Error *error)
{
    SizeClasses masses;
    double scale = settings_number(settings, "scale");
    if (!pass_over(settings, "variance", "mixture", error) ||
        !mixture_parse(settings_text(settings, "mixture"), &masses, error))
        return false;
    complete_densities(settings, &masses);
    if (!settings_typed(settings, "mean"))
        return pass_over(settings, "mean", "mixture", error) &&
               sizes_at_scale(settings, &masses, isnan(scale) ? 1 : scale, sizes, error);
    if (!sizes_at_mean(settings, &masses, &scale, sizes, error))
        return false;
    settings_derive(settings, "scale", scale); /* a mean in a case would not scale it */
    return true;
}

static bool sieve_sizes(Settings *settings, Sizes *sizes, Error *error)
{
    SizeClasses masses;
    double scale = settings_number(settings, "scale");
    const char *curve = settings_text(settings, "sieve-curve");
    if (!pass_over(settings, "variance", curve ? "sieve-curve" : "sieve", error) ||
        !(curve ? curve_parse(curve, &masses, error) : sieve_load(settings, &masses, error)) ||
        !(isnan(scale) ? sizes_at_mean(settings, &masses, &scale, sizes, error)
                       : sizes_at_scale(settings, &masses, scale, sizes, error)))
        return false;
    note_real_size(settings, sizes_mean(sizes), scale);
    /* So that the case pours the same bed without the sieve's file. */
    char *text = curve_text(&masses);
    settings_derive_text(settings, "sieve-curve", text);
    free(text);
    return settings_check_units(settings, error);
}

double sieve_cell_in_mm(const Settings *settings, const Sizes *sizes)
{
    SizeClasses masses;
    Sizes again = *sizes;
    Error unused;
    double scale = settings_number(settings, "scale");
    const char *curve = settings_text(settings, "sieve-curve");
    const bool known = curve && curve_parse(curve, &masses, &unused) &&
                       (!isnan(scale) || sizes_at_mean(settings, &masses, &scale, &again, &unused));
    return known ? 1 / scale : NAN;
}

bool size_distribution(Settings *settings, Sizes *sizes, Error *error)
{
    const bool sieve = settings_have_sieve(settings);
    for (const Option *option = SIEVE_OPTIONS; option->name; option++)
        if (settings_typed(settings, option->name) && !settings_given(settings, "sieve"))
            message_warn("--%s has no effect without the file of a --sieve", option->name);
    if (!sieve && !settings_check_units(settings, error))
        return false;
    if (!sieve && !settings_given(settings, "mixture"))
        return settings_given(settings, "scale")
                   ? FAIL_USAGE(error, "--scale is for --from, --sieve and --mixture; give --mean")
                   : sizes_at_scale(settings, NULL, 1, sizes, error);
    if (!(sieve ? sieve_sizes : mixture_sizes)(settings, sizes, error))
        return false;
    if (sizes->excluded_mass > NOTABLE_MASS)
        message_warn("the limits on the diameter leave out %.1f %% of the mass",
                     100 * sizes->excluded_mass);
    return true;
}

bool box_side(const Settings *settings, const char *name, double mean_diameter, double *side,
              Error *error)
{
    const double length = settings_length(settings, name, mean_diameter);
    *side = round(length);
    if (!settings_check_units(settings, error))
        return false;
    return !(length != *side && length == settings_number(settings, name)) ||
           FAIL_USAGE(error, "--%s: %g is not a whole number of cells", name, length);
}

bool recipe_read(Settings *settings, Recipe *recipe, Packing *box, Error *error)
{
    if (!size_distribution(settings, &recipe->sizes, error))
        return false;
    const double d = sizes_mean(&recipe->sizes), count = settings_number(settings, "count");
    recipe->height = settings_length(settings, "height", d);
    recipe->count = isnan(count) ? 0 : (size_t)count;
    if (!box_side(settings, "lx", d, &box->lx, error) ||
        !box_side(settings, "ly", d, &box->ly, error))
        return false;
    if (isnan(box->lx) || isnan(box->ly) || (isnan(count) && isnan(recipe->height)))
        return FAIL_USAGE(error,
                          "give --lx, --ly and --height or --count, or a --case such as demo");
    return packing_check(box, error);
}
