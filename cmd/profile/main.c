/* profile: averages a run into profiles over depth. */
#include "analysis/distrust.h"
#include "analysis/reduce.h"
#include "analysis/steadiness.h"
#include "options/settings.h"
#include "setup/class_option.h"
#include "setup/laboratory.h"
#include "setup/warnings.h"
#include "store/parameters_file.h"
#include "store/profiles_file.h"
#include "store/trajectory.h"

/* With --gravity, no Shields number was asked for. */
static void warn_of_shields(const Settings *settings, const Trajectory *run, const Profiles *p)
{
    const Option *gravity = option_find(&COUETTE, "gravity");
    const CaseEntry *weight = case_find(&settings->entries, &COUETTE, gravity);
    const FlowNumbers numbers = parameters_numbers(&run->parameters);
    const double asked = profiles_kind(p)->by_phase ? numbers.peak_shields : fabs(numbers.shields);
    const bool by_slope = asked == 0 && p->slope != 0;
    if (!(weight && weight->option == gravity) && !by_slope && is_far_from(p->shields, asked))
        message_warn("the run reached a Shields number of %.3g, where %.3g was asked for: the gap "
                     "above the bed is not the one that set the parameters",
                     p->shields, asked);
}

static void report_transport(const Profiles *p)
{
    const ExperimentKind *kind = profiles_kind(p);
    if (kind->by_phase)
        message_note("the forcing oscillates, so there is no mu or J: the means by phase are in "
                     "the tables cycle and phase");
    if (kind->by_phase && p->length[AXIS_PHASE] < FEWEST_PHASES)
        message_warn("a period has only %zu samples, so the peak of the stress may be missed",
                     p->length[AXIS_PHASE]);
    if (p->direction < 0)
        message_note("the flow is towards -x: mu, J and the other pure numbers are taken along it");
    const double turn = p->bed_height + p->tau / p->pressure_gradient;
    if (kind->has_friction_law && p->pressure_gradient < 0 && p->direction > 0 && turn > p->cut)
        message_warn("the gradient reverses the stress below %.3g d: those planes have no friction "
                     "law, and mobile_depth leaves them out",
                     turn / p->diameter);
    if (kind->has_friction_law && p->direction * p->slope < 0)
        message_warn("the flow is uphill, so the grains' weight reverses the stress at depth: "
                     "planes with a negative mu have no friction law");
    if (p->density_deviation > 0)
        message_note("the grains differ in density: p is from their own, and the Shields number "
                     "and the viscous units from their mean");
    if (p->seepage_top > 0)
        message_note("fluid seeps through the bed, so below %.3g d the shear rate is the grains'",
                     p->seepage_top / p->diameter);
    if (p->moving != 1 || !kind->has_friction_law || !(p->weight > 0))
        return;
    message_note("the grain flux is %.3g +- %.2g in viscous units, in a layer %.2f +- %.2f d deep",
                 p->flux_viscous, p->flux_viscous_error, p->mobile_depth, p->mobile_depth_error);
    const double lowest_flow = p->bed_height - p->mobile_depth * p->diameter;
    if (lowest_flow < 2 * p->diameter)
        message_warn("the grains flow down to the floor, so a deeper bed would carry more");
    else if (lowest_flow < p->fixed_top + p->diameter / 2)
        message_warn("the flow reaches down to the fixed grains, so a deeper bed would carry more");
}

/* The paper's method takes the bed to lie between a thin fixed floor and clear fluid. */
static void report_walls(const Profiles *p)
{
    if (p->cut < p->fixed_top)
        message_warn("--cut lies among the fixed grains, which reach up to %.3g d: they cannot "
                     "creep, yet their planes will be fitted",
                     p->fixed_top / p->diameter);
    else if (p->fixed_top > p->phi_m_from && p->cut == p->fixed_top)
        message_note("the cut is raised to the top of the fixed grains; phi_m counts them too");
    if (isnan(p->lid_load))
        return;
    const ExperimentKind *kind = profiles_kind(p);
    message_warn("grains reach the lid, so %sp_total counts from the mean pore pressure",
                 kind->gauge == GAUGE_SURFACE ? "" : "tau is from the drag on the lid, and ");
    if (p->stress_source == STRESS_INFERRED && kind->has_friction_law)
        message_warn("the inferred p, mu and J lack the grains' load on the lid, lid_load: "
                     "give --stress measured");
}

static void warn_if_unfinished(const Trajectory *run, const Profiles *p)
{
    const double last = p->step[p->length[AXIS_TIME] - 1];
    if (!run->file->run_failure &&
        last + run->parameters.setup.sample_every <= (double)run->end_step)
        message_warn("the run is unfinished: it has reached step %.0f of %lld", last,
                     (long long)run->end_step);
}

static void report_point(const Trajectory *run, const Profiles *p)
{
    message_note("averaged %.0f samples from %.4g to %.4g t_ref: a strain of %.3g, after %.2g of "
                 "start-up",
                 p->samples, p->from, p->to, p->core_strain, p->core_start_up);
    if (!isnan(p->core_J))
        message_note("J = %.3g +- %.2g, mu = %.3f +- %.2g, eta_n = %.4g +- %.2g", p->core_J,
                     p->core_J_error, p->core_mu, p->core_mu_error, p->core_eta_n,
                     p->core_eta_n_error);
    message_note("phi = %.4f +- %.2g, eta_s = %.4g +- %.2g, at a Stokes number of %.2g",
                 p->core_phi, p->core_phi_error, p->core_eta_s, p->core_eta_s_error,
                 p->core_stokes);
    warn_if_unfinished(run, p);
    if (p->failed_tests == STEADINESS_NOISY && !distrust_has(p->core_distrust, DISTRUST_SHORT))
        message_warn("the run is not known to be steady: it is too noisy to rule out a large "
                     "drift, so run it longer");
    for (Distrust reason = 0; reason < DISTRUST_COUNT; reason++) {
        if (!distrust_has(p->core_distrust, reason))
            continue;
        char *advice = distrust_advise(p, reason);
        message_warn("%s%s", reason == DISTRUST_MISSED ? "" : "do not trust this point: ", advice);
        free(advice);
    }
}

static void report_bed(const Settings *settings, const Trajectory *run, const Profiles *p)
{
    if (p->bed_height > 0)
        message_note("h_b = %.2f d; phi_m = %.4f between %.3g d and %.3g d; the cut is at %.3g d",
                     p->bed_height / p->diameter, p->phi_m, p->phi_m_from / p->diameter,
                     p->phi_m_to / p->diameter, p->cut / p->diameter);
    if (run->planes == 0)
        return;
    message_note(
        "averaged %.0f samples from %.4g to %.4g t_ref; tau gives a %sShields number of %.3f",
        p->samples, p->from, p->to, profiles_kind(p)->by_phase ? "peak " : "", p->shields);
    warn_if_unfinished(run, p);
    report_walls(p);
    warn_of_shields(settings, run, p);
    char *failures = steadiness_explain(p->failed_tests);
    const bool rests = p->moving == 0 && packing_has_free_grains(&run->packing);
    if (rests && p->slope != 0)
        message_warn(
            "the bed does not move on this slope, or not yet: a dense one is slow to start");
    else if (rests)
        message_warn("the bed does not move at a Shields number of %.3g, so it has no friction law",
                     p->shields);
    if (p->steady != 1)
        message_warn("the run is %s: %s. The error bars miss that%s",
                     steadiness_verdict(p->failed_tests), failures,
                     rests || run->file->run_failure ? "" : ": run it longer");
    free(failures);
    report_transport(p);
    if (p->creep_length > 0)
        message_note(
            "the grains creep from %.3g d to %.3g d; their speed falls by e in %.2f +- %.2f d",
            p->creep_from / p->diameter, p->creep_to / p->diameter, p->creep_length / p->diameter,
            p->creep_length_error / p->diameter);
}

/* Under --si a plain number may be meant in metres. A part of a cell that, as metres, lies inside
 * the box is taken so; anything else is cells, as without --si. */
static double height_option(const Settings *settings, const char *name, const Trajectory *run)
{
    const double d = packing_mean_diameter(&run->packing),
                 cells = settings_length(settings, name, d);
    const double as_metres = cells / run->parameters.si.length;
    const bool is_plain =
        cells > 0 && cells == settings_number(settings, name) && settings_typed(settings, name);
    if (!settings_switch(settings, "si") || !is_plain)
        return cells;
    const bool in_metres = cells < 1 && (run->planes == 0 || as_metres < (double)run->planes);
    message_warn("--%s %g has no unit, and is taken in %s: write mm or d to be sure", name, cells,
                 in_metres ? "metres" : "cells");
    return in_metres ? as_metres : cells;
}

static bool aims_at_phi(const Settings *settings)
{
    const Option *phi = option_find(&COUETTE, "phi");
    const CaseEntry *aim = case_find(&settings->entries, &COUETTE, phi);
    return aim && aim->option == phi;
}

static bool suits_rheometer(const Settings *settings, const Reduction *choices, Error *error)
{
    const bool other_stress =
        settings_typed(settings, "stress") && choices->stress != STRESS_MEASURED;
    const char *for_beds = !isnan(choices->cut)           ? "cut"
                           : !isnan(choices->top_layer)   ? "top-layer"
                           : choices->rate == RATE_GRAINS ? "rate"
                           : other_stress                 ? "stress"
                                                          : NULL;
    return !for_beds || FAIL_USAGE(error,
                                   "--%s %s is for a bed: a rheometer's point comes from the "
                                   "measured stresses in its core",
                                   for_beds, settings_text(settings, for_beds));
}

static bool average(Settings *settings, Trajectory *run, Profiles *profiles, Error *error)
{
    Scales *si = &run->parameters.si;
    if (!settings_check_units(settings, error) ||
        (settings_switch(settings, "si") &&
         !laboratory_recall_scales(run->file->provenance.case_text,
                                   packing_mean_diameter(&run->packing), si, error)))
        return false;
    const double t_ref = parameters_t_ref(&run->parameters) * si->time;
    const RateSource rate = RATE_FLUID + (RateSource)settings_choice(settings, "rate");
    Reduction choices = {.from = settings_time(settings, "from", t_ref),
                         .to = settings_time(settings, "to", t_ref),
                         .cut = height_option(settings, "cut", run),
                         .top_layer = height_option(settings, "top-layer", run),
                         .blocks = (size_t)settings_number(settings, "blocks"),
                         .rate = settings_given(settings, "rate") ? rate : RATE_DEFAULT,
                         .stress = (StressSource)settings_choice(settings, "stress"),
                         .aims_at_phi = aims_at_phi(settings)};
    if (choices.from > choices.to)
        return FAIL_USAGE(error, "--from %s is after --to %s", settings_text(settings, "from"),
                          settings_text(settings, "to"));
    const bool is_rheometer = experiment_kind(&run->parameters.setup.experiment)->is_rheometer;
    if ((is_rheometer && !suits_rheometer(settings, &choices, error)) ||
        !class_option_read(settings, packing_mean_diameter(&run->packing), &choices.classes,
                           error) ||
        !reduce(trajectory_source(run), &choices, profiles, error))
        return false;
    class_option_report(&choices.classes, profiles->length[AXIS_CLASS]);
    for (size_t c = 0; c < profiles->length[AXIS_CLASS]; c++)
        if (isnan(profiles->class_density[c])) /* a bed has no parameters */
            profiles->class_density[c] = case_density_ratio(&settings->entries, &COUETTE);
    if (is_rheometer) {
        case_sand(run->file->provenance.case_text, &profiles->core_sand, &profiles->core_seed);
        report_point(run, profiles);
    } else {
        report_bed(settings, run, profiles);
    }
    return !settings_switch(settings, "si") || profiles_to_si(profiles);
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
    if (output && run.planes > 0)
        parameters_write(output, &run.parameters);
    profiles_free(&profiles);
    trajectory_free(&run);
    store_close(input);
    return output && store_finish(output, error);
}

int main(int argc, char **argv)
{
    return tool_main(&PROFILE, argc, argv, work, NULL);
}
