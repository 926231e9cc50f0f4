/* profile: averages a run into profiles over depth. */
#include "analysis/reduce.h"
#include "analysis/steadiness.h"
#include "options/settings.h"
#include "setup/warnings.h"
#include "store/profiles_file.h"
#include "store/trajectory.h"

/* With --gravity, no Shields number was asked for. */
static void warn_of_shields(const Settings *settings, const Trajectory *run, const Profiles *p)
{
    const Option *gravity = option_find(&COUETTE, "gravity");
    const CaseEntry *weight = case_find(&settings->entries, &COUETTE, gravity);
    const FlowNumbers numbers = parameters_numbers(&run->parameters);
    const double asked = p->period > 0 ? numbers.peak_shields : numbers.shields;
    if (!(weight && weight->option == gravity) && is_far_from(p->shields, asked))
        message_warn("the run reached a Shields number of %.3g, where %.3g was asked for: the gap "
                     "above the bed is not the one that set the parameters",
                     p->shields, asked);
}

static void report_transport(const Profiles *p)
{
    if (p->period > 0)
        message_note("the forcing oscillates, so there is no mu or J: the means by phase are in "
                     "the tables cycle and phase");
    if (p->seepage_top > 0)
        message_note("fluid seeps through the bed, so below %.3g d the shear rate is the grains'",
                     p->seepage_top / p->diameter);
    if (p->moving != 1 || p->period > 0)
        return;
    message_note("the grain flux is %.3g +- %.2g in viscous units, in a layer %.2f +- %.2f d deep",
                 p->flux_viscous, p->flux_viscous_error, p->mobile_depth, p->mobile_depth_error);
    if (p->bed_height - p->mobile_depth * p->diameter < 2 * p->diameter)
        message_warn("the grains flow down to the floor, so a deeper bed would carry more");
}

static void report(const Settings *settings, const Trajectory *run, const Profiles *p)
{
    if (p->bed_height > 0)
        message_note("h_b = %.2f d; phi_m = %.4f between %.3g d and %.3g d; the cut is at %.3g d",
                     p->bed_height / p->diameter, p->phi_m, p->phi_m_from / p->diameter,
                     p->phi_m_to / p->diameter, p->cut / p->diameter);
    if (run->planes == 0)
        return;
    message_note(
        "averaged %.0f samples from %.4g to %.4g t_ref; tau gives a %sShields number of %.3f",
        p->samples, p->from, p->to, p->period > 0 ? "peak " : "", p->shields);
    const double last = p->step[p->length[AXIS_TIME] - 1];
    if (last + run->parameters.sample_every <= (double)run->end_step)
        message_warn("the run is unfinished: it has reached step %.0f of %lld", last,
                     (long long)run->end_step);
    warn_of_shields(settings, run, p);
    char *failures = steadiness_explain(p->failed_tests);
    const bool rests = p->moving == 0 && packing_has_free_grains(&run->packing);
    if (rests)
        message_warn("the bed does not move at a Shields number of %.3g, so it has no friction law",
                     p->shields);
    if (p->steady != 1)
        message_warn("the run is not steady: %s. The error bars miss that%s", failures,
                     rests ? "" : ": run it longer");
    free(failures);
    report_transport(p);
    if (p->creep_length > 0)
        message_note(
            "the grains creep from %.3g d to %.3g d; their speed falls by e in %.2f +- %.2f d",
            p->creep_from / p->diameter, p->creep_to / p->diameter, p->creep_length / p->diameter,
            p->creep_length_error / p->diameter);
}

static bool average(Settings *settings, Trajectory *run, Profiles *profiles, Error *error)
{
    const double d = packing_mean_diameter(&run->packing);
    const Reduction choices = {settings_number(settings, "from"),
                               settings_number(settings, "to"),
                               settings_length(settings, "cut", d),
                               settings_length(settings, "top-layer", d),
                               (size_t)settings_number(settings, "blocks"),
                               settings_given(settings, "rate")
                                   ? RATE_FLUID + (RateSource)settings_choice(settings, "rate")
                                   : RATE_DEFAULT,
                               (StressSource)settings_choice(settings, "stress")};
    const Scales si = run->parameters.si;
    if (choices.from > choices.to)
        return FAIL_USAGE(error, "--from %g is after --to %g", choices.from, choices.to);
    if (settings_switch(settings, "si") && si.length == 0)
        return FAIL_USAGE(error,
                          "--si needs a run of a laboratory case: see --si-diameter in couette(1)");
    if (!reduce(trajectory_source(run), &choices, profiles, error))
        return false;
    report(settings, run, profiles);
    if (settings_switch(settings, "si"))
        profiles_to_si(profiles, si.length, si.time, si.density);
    return true;
}

static bool work(Settings *settings, Error *error)
{
    StoreFile *input = store_open(settings_input(settings), KIND_BED | KIND_RUN, error),
              *output = NULL;
    Trajectory run = {0};
    Profiles profiles = {0};
    if (input && settings_inherit(settings, &input->provenance, error) &&
        trajectory_open(&run, input, error) && average(settings, &run, &profiles, error))
        output = store_create_output(settings, KIND_PROFILES, error);
    if (output)
        profiles_write(output, &profiles);
    profiles_free(&profiles);
    trajectory_free(&run);
    store_close(input);
    return output && store_finish(output, error);
}

int main(int argc, char **argv)
{
    return tool_main(&PROFILE, argc, argv, work, NULL);
}
