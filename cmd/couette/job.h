/* One invocation of couette: what it is to do, and what it holds while doing so. */
#ifndef SHEARBED_COUETTE_JOB_H
#define SHEARBED_COUETTE_JOB_H

#include "base/claim.h"
#include "coupling/simulation.h"
#include "options/settings.h"
#include "setup/physics.h"
#include "setup/warnings.h"
#include "store/run_mark.h"
#include "store/trajectory_writer.h"

enum { USUAL_SUBSTEPS = 10 };
#define MOST_STEPS 1e15

enum { CLAIM_RUN, CLAIM_CHECKPOINT, CLAIM_PREVIOUS, CLAIM_FIELDS, CLAIM_COUNT };

/* What all ranks know. */
typedef struct {
    RunParameters parameters;
    SimulationPlan plan;
    bool branches;
    Branching branching;
    int64_t end_step;
    double until_error;                     /* 0 if the run does not end sooner for that */
    int64_t checkpoint_every, fields_every; /* steps; 0 if not by steps */
    bool keeps_checkpoints;                 /* as it goes and at its end, not only when stopped */
    bool timing;
    bool done; /* there is nothing to compute */
} JobSpec;

typedef struct {
    JobSpec spec;
    Communicator comm;
    Simulation *simulation;

    /* Rank 0 alone. */
    Settings *settings;
    Provenance provenance;
    double started;                 /* clock_seconds() */
    StoreFile *input;               /* NULL in a forecast */
    SimulationState state;          /* the input's */
    RunParameters input_parameters; /* if that is a checkpoint */
    const char *output;
    char *checkpoint;     /* NULL if there is no place for one */
    bool checkpoint_good; /* worth keeping as the previous */
    Claim claims[CLAIM_COUNT];
    Trajectory run;
    WarningsGiven warnings;
} Job;

/* Rank 0. False if the input is a checkpoint whose run goes on. */
static inline bool job_starts_at_zero(const Job *job)
{
    return !job->input || job->input->kind == KIND_BED || job->spec.branches;
}

/* Rank 0: parts of job_prepare(), from input.c. */

/* Reads the input and derives the parameters. */
bool job_take_input(Job *job, Error *error);
Packing job_packing(const Job *job);

/* Refuses a branch that would replace the run or a checkpoint of its parent. */
bool job_spare_parent(const Job *job, Error *error);

/* Takes the number of substeps from the run that is to be resumed. */
void job_keep_choices(Job *job);

/* From forecast.c: whether this is a dry run without a bed, and what stands in for that. Of the
 * measures it sets the height and the cell. */
bool job_forecasts(const Job *job);
bool job_forecast(Job *job, Packing *packing, BedMeasures *measures, Error *error);

/* From developed.c. The second puts the height in place of the word. If the parent run is gone, a
 * branch of that checksum resumes with the height that it has. */
bool job_wants_developed(const Job *job);
bool job_develop_height(Job *job, double branch_checksum, Error *error);

/* From until_error.c. The first is for rank 0, and knows a run that has ended so. The second is
 * collective, after a step's outputs. Both may bring end_step forward. */
bool job_choose_goal(Job *job, Error *error);
bool job_check_goal(Job *job, Error *error);

/* From files.c: names the job's files and claims them, unless they are another run's. */
bool job_choose_files(Job *job, Error *error);
bool job_claim_files(Job *job, Error *error);

/* For a run that goes on: fails if its checkpoints would replace those of another. */
bool job_owns_checkpoints(const Job *job, Error *error);

/* True if a sound run, checkpoint or field file is there, whose parameters it then gives. */
bool parameters_at(const char *path, RunParameters *parameters);

/* True if that file was made with these parameters, and so holds their run's very bits. */
bool is_of_run(const char *path, const RunParameters *parameters);
bool field_is_of(const char *run_path, int64_t step, const RunParameters *parameters);

/* From costs.c: the plan of --dry-run, and whether disks and ranks suit it. */
bool job_print_plan(FILE *out, void *context, Error *error);
bool job_check_disk(const Job *job, Error *error);
void job_remark_on_ranks(const Job *job);

/* Rank 0: reads the input, derives the specification and checks all that can be checked. */
bool job_prepare(Job *job, int ranks, Error *error);

/* Rank 0: parts of job_start(), from set_aside.c. None deletes anything. */

/* Renames the files of an earlier run that are in the way of a new one. */
bool job_set_aside(const Job *job, bool with_checkpoints, Error *error);

/* Renames the field files of another run that lie among those of a run that goes on. */
bool job_set_fields_aside(const Job *job, Error *error);

/* Copies a run that is about to lose samples. */
bool job_copy_aside(const Job *job, Error *error);

/* Collective: makes the simulation and opens the run, afresh or from a checkpoint. */
bool job_start(Job *job, Error *error);

/* Collective: runs to the end, or fails with STATUS_RESUMABLE when it is stopped. */
bool job_run(Job *job, Error *error);

/* Notes these signals for job_run() instead of dying of them. */
void job_catch_signal(int number);

/* All but the simulation, which goes with its communicator. */
void job_free(Job *job);

#endif
