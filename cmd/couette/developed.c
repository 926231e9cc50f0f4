/* --bed-height developed. A sheared bed rises, and the fluid slips over its top, so its measured
 * height misses the stress. This finds the flat bed that would feel what the parent run has felt.
 */
#include "analysis/reduce.h"
#include "experiment/bed.h"
#include "job.h"
#include "store/run_names.h"

#include <strings.h>

/* Heights are rounded to parts of a cell, so that they can be typed, and all machines agree. */
#define PARTS_OF_A_CELL 100.0

enum { FEW_SAMPLES = 10 };

bool job_wants_developed(const Job *job)
{
    return strcasecmp(settings_text(job->settings, "bed-height"), "developed") == 0;
}

/* The run that the input is a checkpoint of: beside it, or where it was when that was written. */
static StoreFile *find_parent(const Job *job)
{
    StoreFile *checkpoint = job->input, *found = NULL;
    char *paths[] = {run_of_companion(checkpoint->name),
                     data_exists(checkpoint, RUN_OF_CHECKPOINT)
                         ? data_get_text(checkpoint, RUN_OF_CHECKPOINT)
                         : NULL};
    for (size_t i = 0; i < LENGTH(paths); i++) {
        if (!found && is_of_run(paths[i], &job->input_parameters))
            found = store_peek(paths[i], KIND_RUN);
        free(paths[i]);
    }
    return found;
}

/* The gap h of a flat bed under this stress: τ = η U/h + G lever(h). Of two, that nearer `real`. */
static double gap_for_stress(const SimulationSetup *setup, double tau, double real)
{
    const Boundary lid = setup->experiment.walls[WALL_LID];
    const double drag = setup->model.viscosity * lid.speed;
    const double push = setup->experiment.drive.gradient * bed_lever(lid.surface, 1);
    const double half = (tau + copysign(sqrt(tau * tau - 4 * push * drag), tau)) / 2;
    const double by_lid = drag / half, by_gradient = half / push;
    return by_lid > 0 && !(fabs(by_gradient - real) < fabs(by_lid - real)) ? by_lid : by_gradient;
}

/* Samples after the checkpoint do not count, so that it gives one height however the run goes on.
 */
static bool measure(const Job *job, StoreFile *file, double *height, Error *error)
{
    const SimulationSetup *setup = &job->input_parameters.setup;
    const int64_t last_step = job->state.step - job->state.step % (int64_t)setup->sample_every;
    /* A few samples cannot tell their own transient. */
    const double from = (double)last_step < FEW_SAMPLES * setup->sample_every
                            ? (double)last_step / 2 / parameters_t_ref(&job->input_parameters)
                            : NAN;
    const Reduction usual = {.from = from, .to = NAN, .cut = NAN, .top_layer = NAN, .blocks = 1};
    Trajectory run;
    Profiles profiles = {0};
    size_t last = 0;
    bool ok = trajectory_open(&run, file, error) &&
              trajectory_find(&run, (double)last_step, &last, error) &&
              (last > 0 || FAIL(error, "%s: has only one sample up to the checkpoint", file->name));
    SampleSource source = trajectory_source(&run);
    source.sample_count = last + 1;
    ok = ok && reduce(source, &usual, &profiles, error);
    if (ok) {
        const double lz = setup->model.lz;
        const double gap = gap_for_stress(setup, profiles.tau, lz - profiles.bed_height);
        *height = round(PARTS_OF_A_CELL * (lz - gap)) / PARTS_OF_A_CELL;
        ok = (*height >= 0 && *height < lz) ||
             FAIL(error, "no flat bed in this box gives the stress of %s", file->name);
    }
    if (ok)
        message_note("the stress from %.4g to %.4g t_ref of %s is that of a flat bed %g cells high",
                     profiles.from, profiles.to, file->name, *height);
    profiles_free(&profiles);
    trajectory_free(&run);
    return ok;
}

bool job_develop_height(Job *job, double branch_checksum, Error *error)
{
    const ExperimentKind *kind = experiment_kind(&job->input_parameters.setup.experiment);
    if (kind->apparatus != &BED || kind->by_phase)
        return FAIL_USAGE(error, "--bed-height developed needs a bed under a steady drive");
    StoreFile *parent = find_parent(job);
    RunParameters begun;
    double height = NAN;
    bool ok = true;
    if (parent)
        ok = measure(job, parent, &height, error) || FAIL_IN(error, "--bed-height developed");
    else if (settings_switch(job->settings, "resume") && parameters_at(job->output, &begun) &&
             begun.bed_checksum == branch_checksum)
        height = begun.setup.experiment.bed_height;
    else
        ok = FAIL(error,
                  "--bed-height developed needs the run that %s is of: keep it as NAME beside "
                  "NAME.checkpoint, or give a height",
                  job->input->name);
    store_close(parent);
    if (ok)
        settings_derive(job->settings, "bed-height", height);
    return ok;
}
