/* Rank 0 reads the bed or the checkpoint, and derives the run's parameters from it. */
#include "experiment/kinds.h"
#include "grains/dem.h"
#include "job.h"
#include "packing/planes.h"
#include "setup/bed_flow.h"
#include "setup/cell.h"
#include "setup/inheritance.h"
#include "setup/laboratory.h"
#include "setup/physics.h"
#include "store/checkpoint.h"
#include "store/checksum.h"

enum { STEPS_WITHOUT_T_REF = 1000, FIRST_BRANCHING_FORMAT = 2 };

/* From this format on, a bed's own fixed grains stay fixed, and a branch converts what it inherits.
 */
enum { FIRST_FAITHFUL_FORMAT = 4 };

/* A run goes on by the rules that it began with. */
static bool resumes_older_run(const Job *job)
{
    StoreFile *file =
        settings_switch(job->settings, "resume") ? store_peek(job->output, KIND_RUN) : NULL;
    const bool older = file && file->format < FIRST_FAITHFUL_FORMAT;
    store_close(file);
    return older;
}

Packing job_packing(const Job *job)
{
    const GrainModel *model = &job->spec.parameters.setup.model;
    return (Packing){model->lx, model->ly, job->state.grains, job->state.grain_count};
}

/* `origin` tells the branches of different runs apart, and beds with different marks. */
static double bed_checksum(const Packing *packing, uint64_t origin)
{
    uint64_t sum =
        origin + checksum_values((const double[]){packing->lx, packing->ly}, 2, sizeof(double), 0);
    for (size_t i = 0; i < packing->count; i++) {
        const Grain *grain = &packing->grains[i];
        const double values[] = {grain->position.x, grain->position.y, grain->position.z,
                                 grain->diameter};
        sum += checksum_values(values, 4, sizeof *values, 2 + 4 * i);
        if (grain->density > 0)
            sum += checksum_values(&grain->density, 1, sizeof(double), 2 + 4 * packing->count + i);
    }
    return (double)(sum >> 16);
}

/* Tells the marks of two beds apart; 0 if they fix no grain that its height would not. */
static uint64_t note_marked_grains(const Packing *packing, const Experiment *experiment)
{
    uint64_t sum = 0;
    size_t count = 0;
    for (size_t i = 0; i < packing->count; i++)
        if (experiment_finds_marked(experiment, &packing->grains[i])) {
            sum += checksum_mix(i + 1);
            count++;
        }
    if (count > 0 && !experiment_kind(experiment)->is_rheometer)
        message_note("%zu grains above --fix-below stay fixed, as the bed marks them", count);
    return sum;
}

/* Its meaning is that of the manual, but it is easily overlooked. */
static void note_period_in_steps(const Job *job)
{
    const Settings *settings = job->settings;
    if (settings_number(settings, "period") > 0 &&
        settings_layer(settings, "pace") > settings_layer(settings, "period"))
        message_note("the period of %s steps lasts %.4g t_ref at this --pace",
                     settings_text(settings, "period"),
                     settings_number(settings, "period") / parameters_t_ref(&job->spec.parameters));
}

static bool read_bed(StoreFile *file, Packing *packing, BedMeasures *measures, Error *error)
{
    Trajectory bed;
    SimulationSample sample;
    const bool ok = trajectory_open(&bed, file, error) &&
                    trajectory_read(&bed, 0, &sample, error) &&
                    (packing_check(&bed.packing, error) || FAIL_IN(error, "%s", file->name));
    *packing = bed.packing;
    bed.packing = (Packing){0};
    trajectory_free(&bed);
    if (ok)
        *measures =
            (BedMeasures){.height = planes_survey(packing).height, .cell = cell_measure(packing)};
    return ok;
}

static bool take_bed(Job *job, Error *error)
{
    RunParameters *parameters = &job->spec.parameters;
    Packing packing = {0};
    BedMeasures measures = {0};
    const bool ok = job->input ? read_bed(job->input, &packing, &measures, error)
                               : job_forecast(job, &packing, &measures, error);
    job->state = (SimulationState){.grains = packing.grains, .grain_count = packing.count};
    if (!ok)
        return false;
    if (job_wants_developed(job))
        return FAIL_USAGE(error, "--bed-height developed is for a --branch, and not for a new bed");
    measures.lx = packing.lx;
    measures.ly = packing.ly;
    measures.diameter = packing_mean_diameter(&packing);
    measures.densities = packing_densities(&packing);
    if (!physics_derive(job->settings, measures, NAN, parameters, error))
        return false;
    const Experiment *experiment = &parameters->setup.experiment;
    if (resumes_older_run(job))
        for (size_t i = 0; i < packing.count; i++)
            packing.grains[i].group = GROUP_FREE;
    experiment_build_walls(experiment, packing.grains, packing.count);
    parameters->bed_checksum = bed_checksum(&packing, note_marked_grains(&packing, experiment));
    return bed_flow_check_lid(job->settings, parameters, &packing, error);
}

/* Not by the newest format, or a later version could not resume the branch. */
static double branch_checksum(const Job *job, const Packing *packing)
{
    const int format =
        job->input->format > FIRST_BRANCHING_FORMAT ? job->input->format : FIRST_BRANCHING_FORMAT;
    return bed_checksum(packing, parameters_checksum(&job->input_parameters, format));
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
    if (job->spec.branches && job_wants_developed(job) &&
        !job_develop_height(job, branch_checksum(job, &packing), error))
        return false;
    const bool converts = job->spec.branches && !resumes_older_run(job);
    const bool measure = job->spec.branches && settings_layer(job->settings, "bed-height") >=
                                                   (converts ? LAYER_FIRST_FILE : LAYER_TYPED);
    const Rheometer *walls = &stored->setup.experiment.rheometer;
    const CellMeasures cell = {walls->bottom, walls->top, model->lz, walls->grain_size,
                               cell_measure(&packing).fine};
    const BedMeasures measures = {model->lx,
                                  model->ly,
                                  stored->diameter,
                                  measure ? planes_survey(&packing).height
                                          : stored->setup.experiment.bed_height,
                                  packing_densities(&packing),
                                  cell};
    if (converts) {
        inherit_durations(job->settings, stored);
        inherit_lid(job->settings, stored, physics_bed_height(job->settings, measures));
    }
    if (!physics_derive(job->settings, measures, NAN, parameters, error))
        return false;
    parameters->bed_checksum = stored->bed_checksum;
    parameters->setup.earlier_steps = stored->setup.earlier_steps;
    parameters->setup.experiment.drive.start = stored->setup.experiment.drive.start;
    return true;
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
    if (!(parameters_at(job->checkpoint, &stored) && keep_choices(job, &stored)) &&
        parameters_at(job->output, &stored))
        keep_choices(job, &stored);
}

static bool start_branch(Job *job, Error *error)
{
    RunParameters *parameters = &job->spec.parameters;
    const RunParameters *parent = &job->input_parameters;
    Experiment *experiment = &parameters->setup.experiment;
    const Experiment *inherited = &parent->setup.experiment;
    if (!inheritance_check(job->settings, parent, parameters, error))
        return false;
    Packing packing = job_packing(job);
    if (experiment->fix_below != inherited->fix_below) {
        experiment_release_walls(inherited, packing.grains, packing.count);
        experiment_build_walls(experiment, packing.grains, packing.count);
    }
    parameters->setup.earlier_steps += (double)job->state.step;
    parameters->bed_checksum = branch_checksum(job, &packing);
    experiment->drive.start =
        round(drive_phase(&inherited->drive, (double)job->state.step) * experiment->drive.period);
    job->spec.branching = branching_from(&parent->setup, job->state.step, &parameters->setup,
                                         parameters->pace / parent->pace);
    branch_state(&job->spec.branching, &parameters->setup, &job->state);
    return true;
}

bool job_spare_parent(const Job *job, Error *error)
{
    const char *const written[] = {job->output, job->checkpoint};
    for (size_t i = 0; i < LENGTH(written); i++)
        if (is_of_run(written[i], &job->input_parameters))
            return FAIL_USAGE(error,
                              "%s belongs to the run that this branches from: choose another name",
                              written[i]);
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

static double usual_sampling(const RunParameters *parameters)
{
    const Experiment *experiment = &parameters->setup.experiment;
    if (experiment_kind(experiment)->by_phase)
        return steps_between_phases(experiment->drive.period);
    if (experiment_kind(experiment)->is_rheometer)
        return fmax(1, round(CELL_SAMPLING / flow_scales(&parameters->setup).shear_rate));
    const double t_ref = parameters_t_ref(parameters);
    return isnan(t_ref) ? STEPS_WITHOUT_T_REF : fmin(fmax(1, round(t_ref)), MOST_STEPS);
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
    setup->substeps = (int)(isnan(given) ? fmax(needed, USUAL_SUBSTEPS) : given);
    setup->drift_limit = settings_number(job->settings, "drift-limit");
    setup->precision = (Precision)settings_choice(job->settings, "precision");
    const double every = settings_number(job->settings, "sample-every");
    setup->sample_every = isnan(every) ? usual_sampling(parameters) : every;
    return true;
}

static bool take_input(Job *job, Error *error)
{
    if (!job->input || job->input->kind == KIND_BED) {
        if (!take_bed(job, error) || !choose_numerics(job, error))
            return false;
        experiment_start_grains(&job->spec.parameters.setup, job->state.grains,
                                job->state.grain_count);
        note_period_in_steps(job);
        return true;
    }
    if (!take_checkpoint(job, error) || !choose_numerics(job, error))
        return false;
    if (job->spec.branches)
        return start_branch(job, error);
    keep_choices(job, &job->input_parameters);
    return checkpoint_matches(job->input->name, &job->input_parameters, &job->spec.parameters,
                              error);
}

static bool open_input(Job *job, Error *error)
{
    job->input = store_open(settings_input(job->settings), KIND_BED | KIND_CHECKPOINT, error);
    if (!job->input || !settings_inherit(job->settings, &job->input->provenance, error) ||
        !cell_check_options(job->settings, error))
        return false;
    job->spec.branches = settings_switch(job->settings, "branch");
    return job->input->kind != KIND_BED || !job->spec.branches ||
           FAIL_USAGE(error, "%s: is a bed, and --branch needs a checkpoint", job->input->name);
}

bool job_take_input(Job *job, Error *error)
{
    if (!(job_forecasts(job) || open_input(job, error)) || !take_input(job, error))
        return false;
    laboratory_warn_of_unused(job->settings);
    job->provenance = settings_provenance(job->settings);
    return true;
}
