/* From the options to a distribution of sizes. */
#include "bed_input.h"
#include "formats/sieve.h"

#include <math.h>

enum { MOST_ROUNDS = 2000 };
#define NOTABLE_MASS 0.01

static SizeLimits limits_at(const Settings *settings, double mean_diameter, double default_lower)
{
    const double lower = settings_length(settings, "min-diameter", mean_diameter);
    const double upper = settings_length(settings, "max-diameter", mean_diameter);
    return (SizeLimits){isnan(lower) ? default_lower : lower, isnan(upper) ? INFINITY : upper};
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
        const SizeLimits limits = limits_at(settings, mean, masses ? 0 : given / 2);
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
static bool sizes_at_mean(const Settings *settings, const SizeClasses *masses, Sizes *sizes,
                          Error *error)
{
    const double mean = settings_number(settings, "mean");
    const SizeLimits limits = limits_at(settings, mean, 0);
    if (!(limits.lower <= mean && mean <= limits.upper))
        return FAIL_USAGE(error, "--mean %g is not between --min-diameter and --max-diameter",
                          mean);
    if (!scaled_sizes(masses, 1, (SizeLimits){0, INFINITY}, sizes, error))
        return false;
    double scale = mean / cbrt(sizes_mean_volume(sizes) / sphere_volume(1));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!scaled_sizes(masses, scale, limits, sizes, error))
            return false;
        if (fabs(sizes_mean(sizes) - mean) <= 1e-12 * mean)
            return true;
        scale *= mean / sizes_mean(sizes);
    }
    return fail_to_converge(error);
}

bool size_distribution(const Settings *settings, Sizes *sizes, Error *error)
{
    const char *sieve = settings_text(settings, "sieve"),
               *mixture = settings_text(settings, "mixture");
    const double scale = settings_number(settings, "scale");
    if (!sieve && !mixture)
        return isnan(scale)
                   ? sizes_at_scale(settings, NULL, 1, sizes, error)
                   : FAIL_USAGE(error, "--scale is for --from, --sieve and --mixture; give --mean");
    if (settings_typed(settings, "variance"))
        return FAIL_USAGE(error, "--variance and --%s contradict each other: give only one",
                          sieve ? "sieve" : "mixture");
    SizeClasses masses;
    if (!(sieve ? sieve_load(settings, &masses, error) : mixture_parse(mixture, &masses, error)))
        return false;
    const bool to_mean = sieve ? isnan(scale) : settings_typed(settings, "mean");
    if (!(to_mean ? sizes_at_mean(settings, &masses, sizes, error)
                  : sizes_at_scale(settings, &masses, isnan(scale) ? 1 : scale, sizes, error)))
        return false;
    if (sizes->excluded_mass > NOTABLE_MASS)
        message_warn("the limits on the diameter leave out %.1f %% of the mass",
                     100 * sizes->excluded_mass);
    return true;
}
