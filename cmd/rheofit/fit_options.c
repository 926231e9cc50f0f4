/* From the options to the settings of a fit. */
#include "base/number.h"
#include "inputs.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool name_coefficient(const char *option, char *item, FitSettings *fit, Error *error)
{
    const char *name = text_trim(strsep(&item, "="));
    Coefficient c;
    if (!coefficient_find(name, &c))
        return FAIL_USAGE(error, "--%s: there is no coefficient '%s'", option, name);
    if (strcmp(option, "free") == 0) {
        fit->freed[c] = true;
        return (!item && COEFFICIENTS[c].dilute && isnan(fit->fixed.value[c])) ||
               FAIL_USAGE(error, "--free takes a_mu and b_mu, unless they are fixed");
    }
    double *value = &fit->fixed.value[c];
    if (!item || !number_parse(text_trim(item), value))
        return FAIL_USAGE(error, "--fix: %s needs '=' and a number", name);
    const bool may_vanish =
        COEFFICIENTS[c].kind != COEFFICIENT_FRACTION && !coefficient_is_scale(c);
    return (coefficient_allows(c, *value) && (*value > 0 || (*value == 0 && may_vanish))) ||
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

bool choose_fit(const Settings *settings, FitSettings *fit, FitSet *fits, Error *error)
{
    *fit = fit_default_settings();
    fits->J_min = settings_number(settings, "j-min");
    fits->J_max = settings_number(settings, "j-max");
    fits->J_creep_min = fmin(settings_number(settings, "j-creep-min"), fits->J_min);
    fit->flow_range = fit_set_flow_range(fits);
    fit->full_range = fit_set_full_range(fits);
    fit->linear = fits->linear = settings_switch(settings, "linear");
    fit->drop_noisy = settings_switch(settings, "drop-noisy");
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

bool choose_places(const Settings *settings, FitSet *fits, Error *error)
{
    if (!settings_given(settings, "at"))
        return true;
    char *copy = memory_text("%s", settings_text(settings, "at")), *rest = copy;
    bool ok = true;
    for (char *item; ok && (item = strsep(&rest, ","));) {
        double *J = LIST_APPEND(fits->at);
        ok = (number_parse(text_trim(item), J) && *J > 0 && isfinite(*J)) ||
             FAIL_USAGE(error, "--at: '%s' is no positive J, as in 1e-3,0.01", item);
    }
    free(copy);
    return ok;
}
