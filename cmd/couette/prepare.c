/* Rank 0 turns options and input into the job's specification, and finds what would go wrong before
 * any work. */
#include "base/memory_limit.h"
#include "base/number.h"
#include "experiment/kinds.h"
#include "grains/dem.h"
#include "job.h"
#include "packing/densities.h"
#include "setup/light_grains.h"

static bool choose_end(Job *job, Error *error)
{
    const RunParameters *parameters = &job->spec.parameters;
    const double t_ref = parameters_t_ref(parameters),
                 time = settings_time(job->settings, "time", t_ref * parameters->si.time);
    if (!isnan(time) && isnan(t_ref))
        return FAIL_USAGE(error, "without grains or a moving lid there is no t_ref: give --steps");
    double steps = isnan(time) ? settings_number(job->settings, "steps") : round(time * t_ref);
    if (isnan(steps) && experiment_kind(&parameters->setup.experiment)->is_rheometer)
        steps = round(settings_number(job->settings, "strain") /
                      flow_scales(&parameters->setup).shear_rate);
    if (isnan(steps) && !settings_switch(job->settings, "dry-run"))
        return FAIL_USAGE(error, "the case sets no end: give --time or --steps");
    if (steps > MOST_STEPS)
        return FAIL_USAGE(error, "--time: %g steps are more than the limit of %g", steps,
                          MOST_STEPS);
    job->spec.end_step = isnan(steps) ? 0 : (int64_t)steps;
    return true;
}

static int64_t steps_or_zero(const Settings *settings, const char *name)
{
    return settings_given(settings, name) ? (int64_t)settings_number(settings, name) : 0;
}

static void choose_intervals(Job *job)
{
    const Settings *settings = job->settings;
    JobSpec *spec = &job->spec;
    spec->checkpoint_every = steps_or_zero(settings, "checkpoint-every");
    spec->fields_every = steps_or_zero(settings, "fields-every");
    spec->keeps_checkpoints = settings_given(settings, "checkpoint") ||
                              settings_switch(settings, "resume") || spec->checkpoint_every > 0 ||
                              settings_given(settings, "max-wall");
}

/* A run that has begun may go on, however near it is to the limit. */
static bool check_densities(const Job *job, Error *error)
{
    const Packing packing = job_packing(job);
    return !job_starts_at_zero(job) ||
           (settings_switch(job->settings, "resume") &&
            is_of_run(job->output, &job->spec.parameters)) ||
           light_grains_check(&job->spec.parameters.setup, &packing, error);
}

static void remark_on_densities(const Settings *settings, const Packing *packing)
{
    static const char *const OPTIONS[] = {"density-ratio", "si-grain-density"};
    const double mean = packing_densities(packing).mean;
    if (mean == 0)
        return;
    message_note("the grains have their own densities; the Shields number takes their mean ratio, "
                 "%.4g",
                 mean);
    for (size_t i = 0; i < LENGTH(OPTIONS); i++)
        if (settings_typed(settings, OPTIONS[i]))
            message_warn("--%s has no effect, since the grains have their own densities",
                         OPTIONS[i]);
}

static void remark(Job *job, int ranks)
{
    const JobSpec *spec = &job->spec;
    const RunParameters *parameters = &spec->parameters;
    if (isnan(settings_number(job->settings, "substeps")) &&
        parameters->setup.substeps > USUAL_SUBSTEPS &&
        parameters->setup.substeps == substeps_for_collisions(&parameters->setup.model))
        message_note("taking %d substeps, to resolve collisions of %.3g steps",
                     parameters->setup.substeps, parameters->setup.model.collision_time);
    if (spec->end_step > 0 && (double)spec->end_step < parameters->setup.sample_every)
        message_warn("the run ends before its second sample, at step %.0f: lower --sample-every",
                     parameters->setup.sample_every);
    if (spec->plan.ranks < ranks)
        message_warn("only %d of %d ranks can be put to work on this box", spec->plan.ranks, ranks);
    job_remark_on_ranks(job);
    const Packing packing = job_packing(job);
    remark_on_densities(job->settings, &packing);
    const bool all_in_lattice_units =
        settings_given(job->settings, "gravity") && settings_given(job->settings, "viscosity");
    if (job_starts_at_zero(job) && !all_in_lattice_units &&
        !experiment_kind(&parameters->setup.experiment)->is_rheometer)
        warn_of_height(parameters, &packing);
    if (job->input)
        warn_of_overlaps(&packing, &job->warnings);
    warn_of_parameters(parameters, &packing, &job->warnings);
}

bool job_prepare(Job *job, int ranks, Error *error)
{
    const Settings *settings = job->settings;
    JobSpec *spec = &job->spec;
    if (settings_switch(settings, "renew"))
        settings_derive_text(job->settings, "resume", "true");
    job->output = settings_output(settings);
    spec->timing = settings_switch(settings, "timing");
    spec->done = settings_switch(settings, "dry-run");
    if (settings_given(settings, "ranks") && !spec->done)
        return FAIL_USAGE(error,
                          "--ranks is for --dry-run; to run on several ranks, use mpirun -n");
    if (settings_given(settings, "ranks"))
        ranks = (int)settings_number(settings, "ranks");
    if (!job_take_input(job, error))
        return false;
    choose_intervals(job);
    if (!spec->done && !job_choose_files(job, error))
        return false;
    if (spec->branches && !job_spare_parent(job, error))
        return false;
    if (settings_switch(settings, "resume"))
        job_keep_choices(job);
    if (!check_densities(job, error) ||
        !simulation_plan(&spec->parameters.setup, job->state.grains, job->state.grain_count, ranks,
                         &spec->plan, error))
        return false;
    /* Ranks may be on several nodes, which job_start() sees to; one alone must fit here. */
    if (!spec->done && spec->plan.bytes_per_rank > memory_limit())
        return FAIL(error,
                    "this box needs %s of memory for each rank, and the job has %s: "
                    "ask for more, or use more nodes, single precision or a smaller box",
                    number_bytes(spec->plan.bytes_per_rank).text,
                    number_bytes(memory_limit()).text);
    if (!choose_end(job, error) || !job_choose_goal(job, error) ||
        !(spec->done || (job_claim_files(job, error) && job_check_disk(job, error))))
        return false;
    remark(job, ranks);
    return !spec->done || output_text("-", job_print_plan, job, error);
}
