/* Rank 0 turns options and input into the job's specification, and finds what would go wrong before
 * any work. */
#include "base/number.h"
#include "base/print.h"
#include "grains/dem.h"
#include "job.h"
#include "packing/planes.h"
#include "setup/physics.h"
#include "store/checkpoint.h"
#include "store/checksum.h"
#include "store/field_file.h"

enum { USUAL_SUBSTEPS = 10, MOST_SUBSTEPS = 100000, STEPS_WITHOUT_T_REF = 1000 };
#define MOST_STEPS 1e15

/* For the estimate of the cost: what one core moves to and from memory, in bytes per second. */
#define CORE_TRAFFIC 12e9

static Packing input_packing(const Job *job)
{
    const GrainModel *model = &job->spec.parameters.setup.model;
    return (Packing){model->lx, model->ly, job->state.grains, job->state.grain_count};
}

/* `origin` tells the branches of different runs apart, and is 0 for a bed. */
static double bed_checksum(const Packing *packing, uint64_t origin)
{
    uint64_t sum =
        origin + checksum_values((const double[]){packing->lx, packing->ly}, 2, sizeof(double), 0);
    for (size_t i = 0; i < packing->count; i++) {
        const Grain *grain = &packing->grains[i];
        const double values[] = {grain->position.x, grain->position.y, grain->position.z,
                                 grain->diameter};
        sum += checksum_values(values, 4, sizeof *values, 2 + 4 * i);
    }
    return (double)(sum >> 16);
}

static void fix_lowest_grains(Packing *packing, double below)
{
    for (size_t i = 0; i < packing->count; i++)
        packing->grains[i].fixed = packing->grains[i].position.z < below;
}

static bool fit_under_lid(const RunParameters *parameters, const Packing *packing, Error *error)
{
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        if (grain->position.z + grain->diameter / 2 > parameters->setup.model.lz)
            return FAIL(error, "the lid at %g cuts grain %d: raise --lz to at least %.0f",
                        parameters->setup.model.lz, grain->id, ceil(packing_top(packing)));
    }
    return true;
}

static bool take_bed(Job *job, Error *error)
{
    RunParameters *parameters = &job->spec.parameters;
    Trajectory bed;
    SimulationSample sample;
    const bool ok = trajectory_open(&bed, job->input, error) &&
                    trajectory_read(&bed, 0, &sample, error) &&
                    (packing_check(&bed.packing, error) || FAIL_IN(error, "%s", job->input->name));
    Packing packing = bed.packing;
    bed.packing = (Packing){0};
    trajectory_free(&bed);
    job->state = (SimulationState){.grains = packing.grains, .grain_count = packing.count};
    if (!ok)
        return false;
    const BedMeasures measures = {packing.lx, packing.ly, packing_mean_diameter(&packing),
                                  planes_survey(&packing).height};
    if (!physics_derive(job->settings, measures, NAN, parameters, error))
        return false;
    parameters->bed_checksum = bed_checksum(&packing, 0);
    fix_lowest_grains(&packing, parameters->fix_below);
    return fit_under_lid(parameters, &packing, error);
}

/* A branch may measure the bed again, which has risen or sunk since its parent began. */
static bool take_checkpoint(Job *job, Error *error)
{
    RunParameters *stored = &job->input_parameters;
    if (!checkpoint_read_state(job->input, stored, &job->state, error))
        return false;
    RunParameters *parameters = &job->spec.parameters;
    const GrainModel *model = &stored->setup.model;
    const Packing packing = {model->lx, model->ly, job->state.grains, job->state.grain_count};
    const bool measure = job->spec.branches && settings_typed(job->settings, "bed-height");
    const BedMeasures measures = {model->lx, model->ly, stored->diameter,
                                  measure ? planes_survey(&packing).height
                                          : stored->setup.bed_height};
    if (!physics_derive(job->settings, measures, NAN, parameters, error))
        return false;
    parameters->bed_checksum = stored->bed_checksum;
    parameters->setup.earlier_steps = stored->setup.earlier_steps;
    return true;
}

/* Those of a run or checkpoint that is there and can be read. */
static bool peek_parameters(const char *path, RunParameters *parameters)
{
    Error ignored;
    StoreFile *file = path && !path_is_stream(path)
                          ? store_open(path, KIND_RUN | KIND_CHECKPOINT, &ignored)
                          : NULL;
    if (file)
        *parameters = parameters_read(file);
    const bool ok = file && store_check(file, &ignored);
    store_close(file);
    return ok;
}

/* A run that goes on keeps its substeps, by whatever rule they were chosen when it began. */
static bool keep_substeps(Job *job, const RunParameters *stored)
{
    RunParameters wanted = job->spec.parameters;
    Error ignored;
    wanted.setup.substeps = stored->setup.substeps;
    if (!isnan(settings_number(job->settings, "substeps")) ||
        !parameters_match(stored, &wanted, &ignored))
        return false;
    job->spec.parameters = wanted;
    return true;
}

static void keep_substeps_of_output(Job *job)
{
    RunParameters stored;
    if (!(peek_parameters(job->checkpoint, &stored) && keep_substeps(job, &stored)) &&
        peek_parameters(job->output, &stored))
        keep_substeps(job, &stored);
}

static bool start_branch(Job *job, Error *error)
{
    RunParameters *parameters = &job->spec.parameters;
    const RunParameters *parent = &job->input_parameters;
    const GrainModel *old = &parent->setup.model, *new = &parameters->setup.model;
    if (new->lz != old->lz)
        return FAIL_USAGE(error,
                          "a branch cannot move the lid from %g to %g: give --lz %g, or make a new "
                          "bed with bedgen --from",
                          old->lz, new->lz, old->lz);
    Packing packing = input_packing(job);
    if (parameters->fix_below != parent->fix_below)
        fix_lowest_grains(&packing, parameters->fix_below);
    parameters->setup.earlier_steps += (double)job->state.step;
    parameters->bed_checksum = bed_checksum(&packing, parameters_checksum(parent, STORE_FORMAT));
    const bool lids_move = old->wall_speed > 0 && new->wall_speed > 0;
    job->spec.branching = (Branching){parent->setup, lids_move ? new->wall_speed / old->wall_speed
                                                               : parameters->pace / parent->pace};
    branch_state(&job->spec.branching, &parameters->setup, &job->state);
    return true;
}

static bool check_parent_is_spared(const Job *job, Error *error)
{
    const char *const written[] = {job->output, job->checkpoint};
    for (size_t i = 0; i < LENGTH(written); i++) {
        RunParameters replaced;
        Error difference;
        if (peek_parameters(written[i], &replaced) &&
            parameters_match(&replaced, &job->input_parameters, &difference))
            return FAIL_USAGE(error,
                              "%s belongs to the run that this branches from: choose another name",
                              written[i]);
    }
    return true;
}

static bool choose_numerics(Job *job, Error *error)
{
    RunParameters *parameters = &job->spec.parameters;
    SimulationSetup *setup = &parameters->setup;
    if (!physics_set_pace(parameters, settings_number(job->settings, "pace"), error))
        return false;
    const double given = settings_number(job->settings, "substeps");
    const double needed = substeps_for_collisions(&setup->model);
    if (isnan(given) && needed > MOST_SUBSTEPS)
        return FAIL(error, "collisions would need %g substeps: raise --collision-time", needed);
    setup->substeps = (int)(isnan(given) ? fmax(needed, USUAL_SUBSTEPS) : given);
    setup->drift_limit = settings_number(job->settings, "drift-limit");
    setup->precision = (Precision)settings_choice(job->settings, "precision");

    const double t_ref = parameters_t_ref(parameters);
    const double every = settings_number(job->settings, "sample-every");
    parameters->sample_every = !isnan(every)  ? every
                               : isnan(t_ref) ? STEPS_WITHOUT_T_REF
                                              : fmin(fmax(1, round(t_ref)), MOST_STEPS);
    return true;
}

static bool choose_end(Job *job, Error *error)
{
    const RunParameters *parameters = &job->spec.parameters;
    const double t_ref = parameters_t_ref(parameters),
                 time = settings_number(job->settings, "time");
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
    return (floor((double)job->spec.end_step / parameters->sample_every) + 1) *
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
    if (!store_check_unclaimed(job->output, error) ||
        !output_probe(job->output, field_bytes + trajectory_sample_bytes(job->state.grain_count, 0),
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

static bool take_input(Job *job, Error *error)
{
    job->input = store_open(settings_input(job->settings), KIND_BED | KIND_CHECKPOINT, error);
    if (!job->input || !settings_inherit(job->settings, &job->input->provenance, error))
        return false;
    job->provenance = settings_provenance(job->settings);
    job->spec.branches = settings_switch(job->settings, "branch");
    if (job->input->kind == KIND_BED && job->spec.branches)
        return FAIL_USAGE(error, "%s: is a bed, and --branch needs a checkpoint", job->input->name);
    if (job->input->kind == KIND_BED)
        return take_bed(job, error) && choose_numerics(job, error);
    if (!take_checkpoint(job, error) || !choose_numerics(job, error))
        return false;
    if (job->spec.branches)
        return start_branch(job, error);
    keep_substeps(job, &job->input_parameters);
    return checkpoint_matches(job->input->name, &job->input_parameters, &job->spec.parameters,
                              error);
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
    if (spec->end_step > 0 && (double)spec->end_step < parameters->sample_every)
        message_warn("the run ends before its second sample, at step %.0f: lower --sample-every",
                     parameters->sample_every);
    if (spec->plan.ranks < ranks)
        message_warn("only %d of %d ranks can be put to work on this box", spec->plan.ranks, ranks);
    const Packing packing = input_packing(job);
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
    if (!take_input(job, error) || !(spec->done || choose_files(job, error)))
        return false;
    if (spec->branches && !check_parent_is_spared(job, error))
        return false;
    if (settings_switch(settings, "resume"))
        keep_substeps_of_output(job);
    if (!simulation_plan(&spec->parameters.setup, job->state.grains, job->state.grain_count, ranks,
                         &spec->plan, error))
        return false;
    /* Ranks may be on several nodes, which job_start() sees to; one alone must fit here. */
    if (!spec->done && spec->plan.bytes_per_rank > memory_limit())
        return FAIL(error,
                    "this box needs %s of memory for each rank, and the machine has %s: "
                    "use more nodes, single precision or a smaller box",
                    number_bytes(spec->plan.bytes_per_rank).text,
                    number_bytes(memory_limit()).text);
    if (!choose_end(job, error) || !(spec->done || check_disk(job, error)))
        return false;
    remark(job, ranks);
    return !spec->done || output_text("-", print_plan, job, error);
}
