/* --until-error. Rank 0 reads the run's own file back and reduces it as profile will, so the two
 * agree, and a checkpoint needs to hold nothing for it. */
#include "analysis/reduce.h"
#include "analysis/stopping.h"
#include "job.h"
#include "setup/class_option.h"

typedef struct {
    Trajectory *run;
    Reduction choices;
} Subject;

/* Those of the case's [profile] section that bear on the verdict. */
static bool choose_reduction(const Job *job, Reduction *choices, Error *error)
{
    const Settings profile = {.tool = &PROFILE, .entries = job->settings->entries};
    const RunParameters *parameters = &job->spec.parameters;
    const double t_ref = parameters_t_ref(parameters) * parameters->si.time;
    *choices =
        (Reduction){.from = settings_time(&profile, "from", t_ref),
                    .to = settings_time(&profile, "to", t_ref),
                    .cut = NAN,
                    .top_layer = settings_length(&profile, "top-layer", parameters->diameter),
                    .blocks = (size_t)settings_number(&profile, "blocks")};
    return settings_check_units(&profile, error) &&
           class_option_read(&profile, parameters->diameter, &choices->classes, error);
}

static bool assess(void *context, size_t sample_count, Standing *standing, Error *error)
{
    const Subject *subject = context;
    SampleSource source = trajectory_source(subject->run);
    source.sample_count = sample_count;
    SimulationSample last;
    if (!trajectory_read(subject->run, sample_count - 1, &last, error))
        return false;
    *standing = (Standing){NAN, "short of the case's window"};
    if (subject->choices.from > (double)last.step / parameters_t_ref(source.parameters))
        return true;
    Profiles profiles;
    const bool ok = reduce(source, &subject->choices, &profiles, error);
    if (ok)
        *standing = standing_of(&profiles);
    profiles_free(&profiles);
    return ok;
}

static bool decide(const Job *job, Trajectory *run, bool *ends, Standing *standing, Error *error)
{
    Subject subject = {.run = run};
    return choose_reduction(job, &subject.choices, error) &&
           stopping_decide(assess, &subject, run->sample_count, job->spec.until_error, ends,
                           standing, error);
}

/* The end that the rule has given to the run in the output, or else the limit. */
static int64_t known_end(const Job *job)
{
    StoreFile *file = store_peek(job->output, KIND_RUN);
    Trajectory run = {0};
    Standing standing;
    Error ignored;
    size_t last = 0;
    bool ends = false;
    const bool known = file && trajectory_open(&run, file, &ignored) &&
                       parameters_match(&run.parameters, &job->spec.parameters, &ignored) &&
                       run.end_step < job->spec.end_step &&
                       trajectory_find(&run, (double)run.end_step, &last, &ignored) &&
                       last + 1 == run.sample_count &&
                       decide(job, &run, &ends, &standing, &ignored);
    const int64_t end = known && ends ? run.end_step : job->spec.end_step;
    run_close(&run);
    return end;
}

bool job_choose_goal(Job *job, Error *error)
{
    JobSpec *spec = &job->spec;
    const Packing packing = job_packing(job);
    const double goal = settings_number(job->settings, "until-error");
    if (isnan(goal))
        return true;
    spec->until_error = goal;
    if (experiment_kind(&spec->parameters.setup.experiment)->by_phase ||
        !packing_has_free_grains(&packing) || isnan(parameters_t_ref(&spec->parameters)))
        return FAIL_USAGE(error, "--until-error needs free grains under a steady drive: give "
                                 "--until-error none");
    Reduction choices;
    if (!choose_reduction(job, &choices, error))
        return false;
    if (choices.blocks < 2 || choices.from > choices.to)
        return FAIL_USAGE(error,
                          "--until-error: the case's window and blocks give profile no errors");
    if (!spec->done && (settings_switch(job->settings, "resume") || !job_starts_at_zero(job)))
        spec->end_step = known_end(job);
    return true;
}

static const char *result_of(const Job *job)
{
    return experiment_kind(&job->spec.parameters.setup.experiment)->is_rheometer
               ? "mu and J have errors of at most"
               : "the grain flux has an error of";
}

static void warn_of_limit(const Job *job, Trajectory *run)
{
    Subject subject = {.run = run};
    Standing standing;
    Error ignored;
    if (choose_reduction(job, &subject.choices, &ignored) &&
        assess(&subject, run->sample_count, &standing, &ignored))
        message_warn("the run has reached its limit before --until-error %g: %s %.2g, and it is %s",
                     job->spec.until_error, result_of(job), standing.error,
                     standing.hitch                           ? standing.hitch
                     : standing.error < job->spec.until_error ? "not yet confirmed"
                                                              : "steady");
}

/* Rank 0. */
static bool look(Job *job, int64_t step, bool *ends, Error *error)
{
    const bool sampled = step % (int64_t)job->spec.parameters.setup.sample_every == 0;
    const bool looks = sampled && stopping_looks_at(job->run.sample_count);
    if (!looks && step < job->spec.end_step)
        return true;
    Trajectory view;
    Standing standing;
    const bool ok = run_read_back(&job->run, &view, error) &&
                    (!looks || decide(job, &view, ends, &standing, error));
    if (ok && !*ends && step == job->spec.end_step)
        warn_of_limit(job, &view);
    run_close(&view);
    if (!ok || !*ends)
        return ok;
    message_note("steady at step %lld, and %s %.2g", (long long)step, result_of(job),
                 standing.error);
    trajectory_rewind(&job->run, job->run.sample_count, step);
    return store_check(job->run.file, error);
}

bool job_check_goal(Job *job, Error *error)
{
    JobSpec *spec = &job->spec;
    const int64_t step = simulation_step(job->simulation);
    if (spec->until_error == 0 ||
        (step % (int64_t)spec->parameters.setup.sample_every != 0 && step < spec->end_step))
        return true;
    bool ends = false;
    if (!comm_agree(&job->comm, job->comm.rank > 0 || look(job, step, &ends, error), error))
        return false;
    comm_broadcast(&job->comm, &ends, sizeof ends);
    if (ends)
        spec->end_step = step;
    return true;
}
