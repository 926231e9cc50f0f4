/* Rank 0 turns options and input into the job's specification, and finds what would go wrong before
 * any work. */
#include "base/number.h"
#include "base/print.h"
#include "grains/dem.h"
#include "job.h"
#include "store/checkpoint.h"
#include "store/field_file.h"

/* For the estimate of the cost: what one core moves to and from memory, in bytes per second. */
#define CORE_TRAFFIC 12e9

static bool choose_end(Job *job, Error *error)
{
    const RunParameters *parameters = &job->spec.parameters;
    const double t_ref = parameters_t_ref(parameters),
                 time = settings_time(job->settings, "time", t_ref * parameters->si.time);
    if (!isnan(time) && isnan(t_ref))
        return FAIL_USAGE(error, "without grains or a moving lid there is no t_ref: give --steps");
    const double steps =
        isnan(time) ? settings_number(job->settings, "steps") : round(time * t_ref);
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

static bool choose_files(Job *job, Error *error)
{
    const Settings *settings = job->settings;
    const char *named = settings_text(settings, "checkpoint");
    const bool streamed = path_is_stream(job->output), resume = settings_switch(settings, "resume");
    job->spec.checkpoint_every = steps_or_zero(settings, "checkpoint-every");
    job->spec.fields_every = steps_or_zero(settings, "fields-every");
    job->checkpoint = named      ? memory_text("%s", named)
                      : streamed ? NULL
                                 : memory_text("%s.checkpoint", job->output);
    job->spec.keeps_checkpoints =
        job->checkpoint &&
        (named || resume || job->spec.checkpoint_every > 0 || settings_given(settings, "max-wall"));
    if (streamed && (resume || job->spec.fields_every > 0))
        return FAIL_USAGE(error, "--%s needs the run in a file: give -o FILE",
                          resume ? "resume" : "fields-every");
    if (!job->checkpoint &&
        (settings_given(settings, "max-wall") || settings_typed(settings, "checkpoint-every")))
        return FAIL_USAGE(error,
                          "there is no place for a checkpoint: give -o FILE or --checkpoint");
    if (!job->checkpoint)
        return true;
    if (path_is_stream(job->checkpoint))
        return FAIL_USAGE(error, "--checkpoint: %s is not a file", job->checkpoint);
    char *previous = checkpoint_previous(job->checkpoint);
    const char *input = settings_input(settings);
    const bool clash = path_is_same(job->output, previous) ||
                       (job_starts_at_zero(job) &&
                        (path_is_same(job->checkpoint, input) || path_is_same(previous, input)));
    free(previous);
    return !clash || FAIL_USAGE(error, "%s: the checkpoint would replace the input or the output",
                                job->checkpoint);
}

static double run_bytes(const Job *job)
{
    const RunParameters *parameters = &job->spec.parameters;
    return (floor((double)job->spec.end_step / parameters->setup.sample_every) + 1) *
           trajectory_sample_bytes(job->state.grain_count, (size_t)parameters->setup.model.lz);
}

static bool print_plan(FILE *out, void *context, Error *error)
{
    (void)error;
    const Job *job = context;
    const JobSpec *spec = &job->spec;
    const SimulationPlan *plan = &spec->plan;
    const Box box = simulation_whole_box(&spec->parameters.setup);
    summary_number(out, "grains", (double)job->state.grain_count);
    parameters_print(out, &spec->parameters);
    summary_number(out, "cells", (double)box_cells(&box));
    summary_number(out, "links", round(plan->links));
    summary_number(out, "steps", (double)spec->end_step);
    fprintf(out, "%-20s %d (%d x %d x %d)\n", "ranks", plan->ranks, plan->grid[0], plan->grid[1],
            plan->grid[2]);
    summary_text(out, "memory", number_bytes(plan->bytes).text);
    summary_text(out, "memory_per_rank", number_bytes(plan->bytes_per_rank).text);
    summary_text(out, "run_file", number_bytes(run_bytes(job)).text);
    summary_text(
        out, "checkpoint_file",
        number_bytes(checkpoint_bytes(&spec->parameters.setup, job->state.grain_count)).text);
    summary_number(out, "cell_updates", (double)box_cells(&box) * (double)spec->end_step);
    fprintf(out, "%-20s %s, if each rank moves %s/s\n", "time",
            number_duration(plan->traffic_per_step * (double)spec->end_step /
                            (CORE_TRAFFIC * plan->ranks))
                .text,
            number_bytes(CORE_TRAFFIC).text);
    return true;
}

/* The run may be stopped long before its end, and may have begun already, so it only warns. */
static bool check_disk(const Job *job, Error *error)
{
    const SimulationSetup *setup = &job->spec.parameters.setup;
    const Box box = simulation_whole_box(setup);
    const double field_bytes =
        job->spec.fields_every > 0 ? FIELD_BYTES_PER_CELL * (double)box_cells(&box) : 0;
    if (!output_probe(job->output, field_bytes + trajectory_sample_bytes(job->state.grain_count, 0),
                      error) ||
        (job->spec.keeps_checkpoints &&
         !output_probe(job->checkpoint, checkpoint_bytes(setup, job->state.grain_count), error)))
        return false;
    const double fields =
        floor((double)job->spec.end_step / fmax(1, (double)job->spec.fields_every));
    Error shortage;
    if (!output_probe(job->output, run_bytes(job) + fields * field_bytes, &shortage))
        message_warn("%s: sample less often, or the run will stop when the disk is full",
                     shortage.message);
    return true;
}

static bool claim_files(Job *job, Error *error)
{
    return claim_take(&job->output_claim, job->output, error) &&
           (!job->spec.keeps_checkpoints ||
            claim_take(&job->checkpoint_claim, job->checkpoint, error));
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
    const Packing packing = job_packing(job);
    const bool all_in_lattice_units =
        settings_given(job->settings, "gravity") && settings_given(job->settings, "viscosity");
    if (job_starts_at_zero(job) && !all_in_lattice_units)
        warn_of_height(parameters, &packing);
    warn_of_parameters(parameters, &packing, &job->warnings);
}

bool job_prepare(Job *job, int ranks, Error *error)
{
    const Settings *settings = job->settings;
    JobSpec *spec = &job->spec;
    job->output = settings_output(settings);
    spec->timing = settings_switch(settings, "timing");
    spec->done = settings_switch(settings, "dry-run");
    if (settings_given(settings, "ranks") && !spec->done)
        return FAIL_USAGE(error,
                          "--ranks is for --dry-run; to run on several ranks, use mpirun -n");
    if (settings_given(settings, "ranks"))
        ranks = (int)settings_number(settings, "ranks");
    if (!job_take_input(job, error) || !(spec->done || choose_files(job, error)))
        return false;
    if (spec->branches && !job_spare_parent(job, error))
        return false;
    if (settings_switch(settings, "resume"))
        job_keep_choices(job);
    if (!simulation_plan(&spec->parameters.setup, job->state.grains, job->state.grain_count, ranks,
                         &spec->plan, error))
        return false;
    /* Ranks may be on several nodes, which job_start() sees to; one alone must fit here. */
    if (!spec->done && spec->plan.bytes_per_rank > memory_limit())
        return FAIL(error,
                    "this box needs %s of memory for each rank, and the job has %s: "
                    "ask for more, or use more nodes, single precision or a smaller box",
                    number_bytes(spec->plan.bytes_per_rank).text,
                    number_bytes(memory_limit()).text);
    if (!choose_end(job, error) ||
        !(spec->done || (check_disk(job, error) && claim_files(job, error))))
        return false;
    remark(job, ranks);
    return !spec->done || output_text("-", print_plan, job, error);
}
