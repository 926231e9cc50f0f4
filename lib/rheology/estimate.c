#include "rheology/estimate.h"

const char *const origin_names[ORIGIN_COUNT] = {
    [ORIGIN_UNDETERMINED] = "undetermined",
    [ORIGIN_FITTED] = "fitted",
    [ORIGIN_FIXED] = "fixed",
    [ORIGIN_MEASURED] = "measured",
    [ORIGIN_PREDICTED] = "predicted",
};

Estimate estimate_without_error(double value, Origin origin)
{
    const Range none = {NAN, NAN};
    return (Estimate){value,           NAN, none, isnan(value) ? ORIGIN_UNDETERMINED : origin, NAN,
                      {none, NAN, NAN}};
}

void estimate_set_interval(Estimate *estimate, Range interval)
{
    estimate->interval = interval;
    range_widen(&estimate->interval, (Range){estimate->value, estimate->value});
}

double estimate_bias(const Estimate *estimate, bool is_scale)
{
    const double value = estimate->value, joint = estimate->joint;
    return isnan(joint) ? 0 : fabs(is_scale ? value * log(joint / value) : joint - value);
}
