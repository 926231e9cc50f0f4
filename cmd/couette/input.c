/* Rank 0 reads the bed or the checkpoint, and derives the run's parameters from it. */
#include "coupling/forcing.h"
#include "grains/dem.h"
#include "job.h"
#include "packing/planes.h"
#include "setup/physics.h"
#include "store/checkpoint.h"
#include "store/checksum.h"

enum { MOST_SUBSTEPS = 100000, STEPS_WITHOUT_T_REF = 1000, FIRST_BRANCHING_FORMAT = 2 };

Packing job_packing(const Job *job)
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

static bool fit_under_lid(const Settings *settings, const RunParameters *parameters,
                          const Packing *packing, Error *error)
{
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        if (grain->position.z + grain->diameter / 2 > parameters->setup.model.lz)
            return FAIL(error, "the lid at %g cuts grain %d: raise --%s %s at least %.0f cells",
                        parameters->setup.model.lz, grain->id, physics_lid_option(settings),
                        settings_given(settings, "lz") ? "to" : "so that it is at",
                        ceil(packing_top(packing)));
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
    return fit_under_lid(job->settings, parameters, &packing, error);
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
    parameters->setup.forcing.start = stored->setup.forcing.start;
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

/* A run that goes on keeps what was chosen for it when it began, by whatever rule or default. */
static bool keep_choices(Job *job, const RunParameters *stored)
{
    RunParameters wanted = job->spec.parameters;
    Error ignored;
    if (isnan(settings_number(job->settings, "substeps")))
        wanted.setup.substeps = stored->setup.substeps;
    if (!settings_given(job->settings, "narrow-gaps"))
        wanted.setup.narrow_gaps = stored->setup.narrow_gaps;
    if (!parameters_match(stored, &wanted, &ignored))
        return false;
    job->spec.parameters = wanted;
    return true;
}

void job_keep_choices(Job *job)
{
    RunParameters stored;
    if (!(peek_parameters(job->checkpoint, &stored) && keep_choices(job, &stored)) &&
        peek_parameters(job->output, &stored))
        keep_choices(job, &stored);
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
    Packing packing = job_packing(job);
    if (parameters->fix_below != parent->fix_below)
        fix_lowest_grains(&packing, parameters->fix_below);
    parameters->setup.earlier_steps += (double)job->state.step;
    /* Not by the newest format, or a later version could not resume this branch. */
    const int format =
        job->input->format > FIRST_BRANCHING_FORMAT ? job->input->format : FIRST_BRANCHING_FORMAT;
    parameters->bed_checksum = bed_checksum(&packing, parameters_checksum(parent, format));
    const Forcing *forcing = &parent->setup.forcing;
    const double now = (double)job->state.step;
    parameters->setup.forcing.start =
        round(forcing_phase(forcing, now) * parameters->setup.forcing.period);
    const double had = clear_flow_speed_scale(&parent->setup),
                 has = clear_flow_speed_scale(&parameters->setup);
    const bool lid_rules = old->wall_speed > 0 && new->wall_speed > 0;
    job->spec.branching =
        (Branching){parent->setup, forcing->gradient * forcing_factor(forcing, now),
                    lid_rules            ? new->wall_speed / old->wall_speed
                    : had > 0 && has > 0 ? has / had
                                         : parameters->pace / parent->pace};
    branch_state(&job->spec.branching, &parameters->setup, &job->state);
    return true;
}

bool job_spare_parent(const Job *job, Error *error)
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

/* The divisor of the period that is nearest to a 24th of it, so that samples repeat their phases.
 */
static double steps_between_phases(double period)
{
    enum { LEAST_PHASES = 12, USUAL_PHASES = 24, MOST_PHASES = 48 };
    int best = 0;
    for (int phases = LEAST_PHASES; phases <= MOST_PHASES; phases++)
        if (fmod(period, phases) == 0 &&
            (!best || abs(phases - USUAL_PHASES) < abs(best - USUAL_PHASES)))
            best = phases;
    return fmax(1, round(period / (best ? best : USUAL_PHASES)));
}

static bool choose_numerics(Job *job, Error *error)
{
    RunParameters *parameters = &job->spec.parameters;
    SimulationSetup *setup = &parameters->setup;
    if (!physics_set_pace(job->settings,
                          grains_highest_fixed(job->state.grains, job->state.grain_count),
                          parameters, error))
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
    parameters->setup.sample_every = !isnan(every) ? every
                                     : setup->forcing.period > 0
                                         ? steps_between_phases(setup->forcing.period)
                                     : isnan(t_ref) ? STEPS_WITHOUT_T_REF
                                                    : fmin(fmax(1, round(t_ref)), MOST_STEPS);
    return true;
}

bool job_take_input(Job *job, Error *error)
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
    keep_choices(job, &job->input_parameters);
    return checkpoint_matches(job->input->name, &job->input_parameters, &job->spec.parameters,
                              error);
}
