/* What a job will take of disk and time: the plan of --dry-run, and the checks before a real run.
 */
#include "base/number.h"
#include "base/print.h"
#include "coupling/cost.h"
#include "coupling/network.h"
#include "job.h"
#include "store/checkpoint.h"
#include "store/field_file.h"

#include <libgen.h>
#include <sys/resource.h>
#include <sys/stat.h>

/* What a core of the model's cluster moves to and from memory, in bytes per second. */
#define CORE_TRAFFIC 12e9

#define LEAST_EFFICIENCY (2.0 / 3)

/* The one being written, the last, and the one before. */
enum { MOST_CHECKPOINTS = 3 };

typedef struct {
    double run, field, checkpoint; /* the bytes of one file */
    double fields, checkpoints;    /* the most that are there at once */
} DiskUse;

/* The multiples of `every` among the steps that the job writes. */
static double times_due(const Job *job, double every)
{
    const double first = job_starts_at_zero(job) ? 0 : (double)job->state.step + 1;
    return every > 0 ? fmax(0, floor((double)job->spec.end_step / every) - ceil(first / every) + 1)
                     : 0;
}

/* Those that the job is sure to write, unless it is stopped: by steps, and at its end. */
static double checkpoints_due(const Job *job)
{
    const JobSpec *spec = &job->spec;
    const int64_t every = spec->checkpoint_every;
    return times_due(job, (double)every) - (every > 0 && job_starts_at_zero(job)) +
           (every == 0 || spec->end_step % every != 0);
}

static DiskUse disk_use(const Job *job)
{
    const JobSpec *spec = &job->spec;
    const SimulationSetup *setup = &spec->parameters.setup;
    const size_t grains = job->state.grain_count;
    return (DiskUse){.run = trajectory_fixed_bytes(grains) +
                            times_due(job, setup->sample_every) *
                                trajectory_sample_bytes(grains, (size_t)setup->model.lz),
                     .field = field_file_bytes(setup, grains),
                     .checkpoint = checkpoint_bytes(setup, grains),
                     .fields = times_due(job, (double)spec->fields_every),
                     .checkpoints = !spec->keeps_checkpoints ? 0
                                    : spec->checkpoint_every > 0
                                        ? fmin(checkpoints_due(job), MOST_CHECKPOINTS)
                                        : MOST_CHECKPOINTS};
}

static double cells_of(const Job *job)
{
    const Box box = simulation_whole_box(&job->spec.parameters.setup);
    return (double)box_cells(&box);
}

static double seconds_computing(const SimulationPlan *plan)
{
    return plan->traffic_per_step / (CORE_TRAFFIC * plan->ranks);
}

static NetworkCost sending(const Job *job, const SimulationPlan *plan)
{
    return network_cost(&job->spec.parameters.setup, job->state.grains, job->state.grain_count,
                        plan, seconds_computing(plan));
}

static double efficiency(const Job *job, const SimulationPlan *plan)
{
    return seconds_computing(plan) / (seconds_computing(plan) + sending(job, plan).waiting);
}

void job_remark_on_ranks(const Job *job)
{
    const SimulationSetup *setup = &job->spec.parameters.setup;
    const SimulationPlan *plan = &job->spec.plan;
    SimulationPlan fewer = *plan;
    Error ignored;
    while (efficiency(job, &fewer) < LEAST_EFFICIENCY)
        if (!simulation_plan(setup, job->state.grains, job->state.grain_count, fewer.ranks / 2,
                             &fewer, &ignored))
            return;
    if (fewer.ranks < plan->ranks)
        (job->spec.done ? message_warn : message_note)(
            "%d ranks have only %.0f cells each, for an efficiency of about %.0f %% on a cluster; "
            "%d would reach %.0f %%",
            plan->ranks, cells_of(job) / plan->ranks, 100 * efficiency(job, plan), fewer.ranks,
            100 * efficiency(job, &fewer));
}

/* With this machine's cores, and the model's network. */
static double seconds_to_end(const Job *job)
{
    const JobSpec *spec = &job->spec;
    const SimulationSetup *setup = &spec->parameters.setup;
    const int64_t steps = spec->end_step - (job_starts_at_zero(job) ? 0 : job->state.step);
    if (steps <= 0)
        return 0;
    const Grain *grains = job->state.grains;
    const size_t count = job->state.grain_count;
    const double computing =
        cost_of_step_here(setup, grains, count, spec->plan.ranks) / spec->plan.ranks;
    return (double)steps *
           (computing + network_cost(setup, grains, count, &spec->plan, computing).waiting);
}

static void print_files(FILE *out, const char *name, double count, double bytes)
{
    fprintf(out, "%-20s %s (%.0f of %s)\n", name, number_bytes(count * bytes).text, count,
            number_bytes(bytes).text);
}

bool job_print_plan(FILE *out, void *context, Error *error)
{
    (void)error;
    const Job *job = context;
    const JobSpec *spec = &job->spec;
    const SimulationPlan *plan = &spec->plan;
    const DiskUse use = disk_use(job);
    const double share = efficiency(job, plan), seconds = seconds_to_end(job);
    summary_number(out, "grains", (double)job->state.grain_count);
    parameters_print(out, &spec->parameters);
    summary_number(out, "cells", cells_of(job));
    summary_number(out, "links", round(plan->links));
    summary_number(out, "steps", (double)spec->end_step);
    fprintf(out, "%-20s %d (%d x %d x %d)\n", "ranks", plan->ranks, plan->grid[0], plan->grid[1],
            plan->grid[2]);
    summary_text(out, "memory", number_bytes(plan->bytes).text);
    summary_text(out, "memory_per_rank", number_bytes(plan->bytes_per_rank).text);
    summary_text(out, "run_file", number_bytes(use.run).text);
    summary_text(out, "checkpoint_file", number_bytes(use.checkpoint).text);
    summary_number(out, "cell_updates", cells_of(job) * (double)spec->end_step);
    fprintf(out, "%-20s %s, on cores like this one\n", "time", number_duration(seconds).text);
    fprintf(out, "%-20s %.0f %%\n", "efficiency", 100 * share);
    print_files(out, "checkpoints", use.checkpoints, use.checkpoint);
    print_files(out, "field_files", use.fields, use.field);
    summary_text(
        out, "disk",
        number_bytes(use.run + use.fields * use.field + use.checkpoints * use.checkpoint).text);
    const NetworkCost sent = sending(job, plan);
    fprintf(out, "%-20s %.0f in a step, with %.0f bytes\n", "messages", sent.messages, sent.bytes);
    fprintf(out, "%-20s %.0f microseconds in a step\n", "waiting", 1e6 * sent.waiting);
    fprintf(out, "%-20s %.3g\n", "core_hours", seconds * plan->ranks / 3600);
    return true;
}

static double size_of(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? (double)status.st_size : 0;
}

static dev_t disk_of(const char *path)
{
    char *real = path_resolved(path);
    struct stat status;
    const dev_t disk = stat(dirname(real), &status) == 0 ? status.st_dev : 0;
    free(real);
    return disk;
}

static bool has_begun(const Job *job)
{
    return (settings_switch(job->settings, "resume") || !job_starts_at_zero(job)) &&
           is_of_run(job->checkpoint, &job->spec.parameters);
}

/* Leaves what is still to come of a run that has begun. */
static void deduct_written(const Job *job, DiskUse *use)
{
    char *previous = checkpoint_previous(job->checkpoint);
    use->checkpoints = fmax(1, use->checkpoints - 1 - (size_of(previous) > 0));
    free(previous);
    if (!job_starts_at_zero(job))
        return;
    FieldSteps fields = field_steps(job->output);
    use->fields = fmax(0, use->fields - (double)fields.count);
    use->run = fmax(0, use->run - size_of(job->output));
    free(fields.items);
}

static bool check_size_limit(const Job *job, const DiskUse *use, Error *error)
{
    struct rlimit limit;
    const double largest = use->checkpoints > 0 ? use->checkpoint
                           : use->fields > 0    ? use->field
                                                : 0;
    return getrlimit(RLIMIT_FSIZE, &limit) != 0 || largest <= (double)limit.rlim_cur ||
           FAIL(error, "%s: a %s needs %s, and ulimit -f allows %s", job->output,
                use->checkpoints > 0 ? "checkpoint" : "field file", number_bytes(largest).text,
                number_bytes((double)limit.rlim_cur).text);
}

/* A job that cannot write its first outputs, or the checkpoints that it is sure to hold, is
 * refused. For the rest it only warns: the run may be stopped, or files moved, before its end. */
bool job_check_disk(const Job *job, Error *error)
{
    DiskUse use = disk_use(job);
    if (has_begun(job))
        deduct_written(job, &use);
    else if (!check_size_limit(job, &use, error))
        return false;
    const double first =
        (use.fields > 0 ? use.field : 0) + trajectory_sample_bytes(job->state.grain_count, 0);
    const double held = use.checkpoints * use.checkpoint;
    const double sure = fmin(use.checkpoints, checkpoints_due(job));
    if (!output_probe(job->output, first, error) ||
        (held > 0 && !output_probe(job->checkpoint, 0, error)))
        return false;
    if (held > 0 && !output_probe(job->checkpoint, sure * use.checkpoint, error))
        return sure > 1 && FAIL_IN(error, "no room for %.0f more checkpoints at once", sure);
    const bool one_disk = held > 0 && !path_is_stream(job->output) &&
                          disk_of(job->output) == disk_of(job->checkpoint);
    Error shortage;
    if (held > 0 && !output_probe(job->checkpoint, held, &shortage))
        message_warn("%s: a long run holds %d checkpoints at once, and will stop when the disk is "
                     "full",
                     shortage.message, MOST_CHECKPOINTS);
    else if (!output_probe(job->output, use.run + use.fields * use.field + (one_disk ? held : 0),
                           &shortage))
        message_warn("%s: sample less often, or the run will stop when the disk is full",
                     shortage.message);
    return true;
}
