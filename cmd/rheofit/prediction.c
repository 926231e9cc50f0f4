/* A law with no data, from phi_m or from the sizes. */
#include "inputs.h"
#include "measurements/law_file.h"
#include "rheology/predict.h"
#include "sieve/sieve.h"

/* The standard deviation of ln d; NaN if the options give no distribution. */
static bool find_log_deviation(const Settings *settings, double *s, Error *error)
{
    const double upper = settings_number(settings, "max-diameter");
    const SizeLimits limits = {settings_number(settings, "min-diameter"),
                               isnan(upper) ? INFINITY : upper};
    const char *sieve = settings_text(settings, "sieve");
    Sizes sizes;
    SizeClasses masses;
    *s = settings_number(settings, "log-deviation");
    if (!sieve && !settings_given(settings, "variance"))
        return true;
    if (!(sieve ? sieve_load(settings, &masses, error) &&
                      sizes_from_masses(&masses, limits, &sizes, error)
                : sizes_log_normal(settings_number(settings, "mean"),
                                   settings_number(settings, "variance"), limits, &sizes, error)))
        return false;
    *s = sizes_log_deviation(&sizes);
    return true;
}

static bool take_sizes(PublishedLaw *law, double s, Error *error)
{
    if (isnan(s))
        return FAIL_USAGE(error,
                          "%s follows from the sizes, not from phi_m: give --sieve, --variance or "
                          "--log-deviation",
                          law->name);
    message_note("ln d has a standard deviation of %.4g", s);
    published_take_sizes(law, s);
    if (s > law->widest) {
        char *earlier = law->caveat;
        law->caveat = memory_text("It was made for an s up to %g, so for %.3g it is extrapolated "
                                  "and its error unknown.%s%s",
                                  law->widest, s, earlier ? " " : "", earlier ? earlier : "");
        free(earlier);
    }
    return true;
}

bool add_prediction(const Settings *settings, FitSet *fits, Error *error)
{
    FitSettings fit;
    double s;
    const char *law = settings_text(settings, "law");
    if (settings_switch(settings, "pool"))
        return FAIL_USAGE(error, "--predict and --pool contradict each other: give only one");
    if (settings->operands.count > 0)
        return FAIL_USAGE(error, "--predict takes no input, but '%s' was given",
                          settings_input(settings));
    if (!choose_fit(settings, &fit, fits, error) || !find_log_deviation(settings, &s, error) ||
        !law_file_add_any(&fits->laws, law ? law : PUBLISHED_CORRELATION, error))
        return false;
    const bool from_sizes = published_needs_sizes(fits->laws.items);
    const bool from_farr = !from_sizes && !isnan(s);
    if (from_sizes && !take_sizes(fits->laws.items, s, error))
        return false;
    if (from_farr) {
        fit.fixed.value[PHI_M] = sizes_close_packing(s);
        message_note(
            "ln d has a standard deviation of %.4g, for which Farr's formula gives phi_m = %.4f", s,
            fit.fixed.value[PHI_M]);
    }
    BedFit *bed = LIST_APPEND(fits->beds);
    *bed = bed_unknown(memory_text("prediction"));
    bed->findings.runs = 0;
    if (!predict_bed(&fits->laws.items[0], &fit.fixed, bed, error))
        return false;
    if (from_farr)
        bed->estimates[PHI_M].origin = ORIGIN_PREDICTED;
    return true;
}
