#include "plot/traits.h"

#include "rheology/transport.h"
#include "store/fit_file.h"
#include "store/profiles_file.h"
#include "store/trajectory.h"

static Traits flow_traits(double t_ref, double weight, const ExperimentKind *kind)
{
    return HAS_FLUID | (t_ref > 0 ? HAS_T_REF : 0) | (weight > 0 ? HAS_WEIGHT : 0) |
           (kind->by_phase ? HAS_PHASES : 0) | (kind->has_friction_law ? HAS_RHEOLOGY : 0);
}

static Traits layout_of(const Experiment *experiment)
{
    return experiment_kind(experiment)->is_rheometer ? HAS_CORE : HAS_SURFACE;
}

static bool find_in_fit(StoreFile *file, Traits *traits, Error *error)
{
    FitSet fits;
    const bool ok = fit_set_read(file, &fits, error);
    *traits = ok && transport_is_swept(&fits) ? HAS_SWEEP : 0;
    fit_set_free(&fits);
    return ok;
}

static bool find_in_profiles(StoreFile *file, Traits *traits, Error *error)
{
    Profiles p;
    const bool ok = profiles_read(file, &p, error);
    *traits = HAS_WINDOW | layout_of(&p.experiment) | (p.diameter > 0 ? HAS_GRAINS : 0) |
              (ok && profiles_have_classes(&p) ? HAS_CLASSES : 0);
    if (ok && !isnan(p.viscosity))
        *traits |= flow_traits(p.t_ref, p.weight, profiles_kind(&p)) |
                   (isnan(p.tau_total[0]) ? 0 : HAS_STRESSES);
    profiles_free(&p);
    return ok;
}

/* Without averaging it, which takes long for a large run. */
static bool find_in_trajectory(StoreFile *file, Traits *traits, Error *error)
{
    Trajectory run;
    SimulationSample last = {0};
    const bool ok = trajectory_open(&run, file, error) &&
                    (run.planes == 0 || trajectory_read(&run, run.sample_count - 1, &last, error));
    const GrainModel *model = &run.parameters.setup.model;
    const Experiment *experiment = &run.parameters.setup.experiment;
    *traits = HAS_CLASSES | layout_of(experiment) | (run.packing.count > 0 ? HAS_GRAINS : 0) |
              ((double)last.step >= experiment->drive.period ? HAS_WINDOW : 0);
    if (ok && run.planes > 0)
        *traits |=
            flow_traits(parameters_t_ref(&run.parameters),
                        (model->density_ratio - 1) * model->gravity, experiment_kind(experiment)) |
            (last.step > 0 && !isnan(last.shear_fluid[0]) ? HAS_STRESSES : 0);
    trajectory_free(&run);
    return ok;
}

bool traits_find(StoreFile *file, Traits *traits, Error *error)
{
    return file->kind == KIND_FIT        ? find_in_fit(file, traits, error)
           : file->kind == KIND_PROFILES ? find_in_profiles(file, traits, error)
                                         : find_in_trajectory(file, traits, error);
}

const char *traits_explain_lack(Traits missing)
{
    if (missing &
        (HAS_FLUID | HAS_RHEOLOGY | HAS_PHASES | HAS_STRESSES | HAS_SWEEP | HAS_SURFACE | HAS_CORE))
        return NULL;
    return missing & HAS_GRAINS    ? "holds no grains to draw"
           : missing & HAS_T_REF   ? "nothing drives its fluid, so there is no t_ref to draw by"
           : missing & HAS_CLASSES ? "is from before version 1.4, and has no classes"
           : missing & HAS_WINDOW  ? "is shorter than a period of its forcing, so it has no means"
                                   : "its grains do not weigh on the bed, so there is no J to draw";
}
