/* Which samples are averaged. */
#include "analysis/point.h"
#include "analysis/records.h"
#include "analysis/series.h"
#include "base/memory.h"

static size_t end_of_transient(const Profiles *profiles, size_t count)
{
    const double *const watched[] = {profiles->height_t, profiles->flux_t, profiles->lid_stress};
    size_t end = 0;
    for (size_t k = 0; k < LENGTH(watched) && count > 1; k++) {
        const size_t own = series_transient(watched[k], count);
        end = own > end ? own : end;
    }
    return end;
}

/* MSER is not to be trusted with a cut in the second half, nor with an oscillation. */
static size_t start_of_window(const Records *records, const Profiles *profiles, size_t end)
{
    if (profiles_kind(profiles)->is_rheometer)
        return point_start_up(records->core, end);
    size_t first = end / 2;
    if (!profiles_kind(profiles)->by_phase) {
        const size_t transient = end_of_transient(profiles, end);
        return transient < first ? transient : first;
    }
    while (first > 0 && profiles->step[end - 1] - profiles->step[first] < profiles->period)
        first--;
    return first;
}

bool choose_window(const RunParameters *parameters, double from, double to, Records *records,
                   Profiles *profiles, Error *error)
{
    const size_t samples = profiles->length[AXIS_TIME];
    if (samples > 1 && isnan(profiles->t_ref) && !(isnan(from) && isnan(to)) &&
        !(from == 0 && isnan(to)))
        return FAIL_USAGE(error,
                          "without grains or a moving lid there is no t_ref for --from or --to");
    size_t first = 0, end = samples;
    /* Samples are a whole number of steps apart, so they miss round times by a little. */
    const double slack = 0.5 / profiles->t_ref;
    while (end > 0 && profiles->time[end - 1] > to + slack)
        end--;
    while (first < end && profiles->time[first] < from - (isnan(slack) ? 0 : slack))
        first++;
    if (first == end && samples > 1)
        return FAIL(error, "no sample lies between --from and --to: the run covers %g to %g t_ref",
                    profiles->time[0], profiles->time[samples - 1]);
    if (first == end)
        first = 0, end = 1;

    records->first = isnan(from) ? start_of_window(records, profiles, end) : first;
    /* A point is made of measured stresses, which step 0 lacks. */
    if (profiles_kind(profiles)->is_rheometer && profiles->step[records->first] == 0 && end > 1)
        records->first++;
    records->count = end - records->first;
    if (profiles_kind(profiles)->by_phase && !phases_sort(parameters, records, profiles, error))
        return false;
    profiles->from = profiles->time[records->first];
    profiles->to = profiles->time[end - 1];
    profiles->samples = (double)records->count;
    return true;
}
