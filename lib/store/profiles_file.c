#include "store/profiles_file.h"

#include "analysis/mobility.h"
#include "store/netcdf.h"
#include "store/parameters_file.h"

#include <math.h>
#include <string.h>

static const char *const AXIS_NAMES[AXIS_COUNT] = {NULL,   "z",     "time",         "block",
                                                   "size", "phase", "class_number", "span"};

static Shape shape_of(const Profiles *profiles, const Variable *variable)
{
    Shape shape = {0};
    for (; shape.axes < MOST_VARIABLE_AXES && variable->axes[shape.axes]; shape.axes++)
        shape.size[shape.axes] = profiles->length[variable->axes[shape.axes]];
    return shape;
}

void profiles_write(StoreFile *file, const Profiles *found)
{
    Profiles marked = *found, *profiles = &marked;
    marked.run_failed = file->run_failure != NULL;
    attribute_put_text(file, "/", "unit_system", profiles->si ? "SI" : "lattice");
    for (const Variable *v = VARIABLES; v->name; v++) {
        const NetcdfVariable netcdf = {
            v->name,
            {AXIS_NAMES[v->axes[0]], AXIS_NAMES[v->axes[1]], AXIS_NAMES[v->axes[2]]},
            profiles->si ? scales_si_unit(v->unit) : v->unit,
            v->description};
        netcdf_put(file, &netcdf, H5T_NATIVE_DOUBLE, shape_of(profiles, v),
                   variable_values(profiles, v));
    }
}

static bool all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

/* Many values may be undefined, but not these. */
static void check_values(StoreFile *file, const Profiles *p)
{
    const size_t planes = p->length[AXIS_Z], in_blocks = planes * p->length[AXIS_BLOCK];
    bool ok = p->cell > 0 && fabs(p->direction) == 1 && all_finite(p->z, planes) &&
              all_finite(p->phi, planes) && all_finite(p->block_phi, in_blocks);
    if (!profiles_kind(p)->is_rheometer)
        ok = ok && p->phi_m_from >= 0 && p->phi_m_to / p->cell <= (double)planes &&
             p->phi_m_from <= p->phi_m_to && isfinite(p->cut) &&
             (isnan(p->viscosity) || all_finite(p->p, planes));
    const bool has_law = profiles_kind(p)->has_friction_law;
    const bool may_lack_rates = p->from_grains == 1 || !has_law || p->seepage_top > 0;
    if (!isnan(p->viscosity))
        ok = ok && isfinite(p->tau) && all_finite(p->u, planes) &&
             (may_lack_rates || all_finite(p->shear_rate, planes)) &&
             all_finite(p->block_u, in_blocks);
    for (size_t k = 0; ok && has_law && p->stress_source == 0 && k < planes; k++)
        ok = !(p->p[k] > 0) || !(isnan(p->mu[k]) || (isnan(p->J[k]) && !may_lack_rates));
    if (!ok)
        store_fail(file, "its profiles hold values that are not finite");
}

/* Profiles before format 4 have no parameters, and are of a bed, whose drive tells its kind. */
static Experiment read_experiment(StoreFile *file, const Profiles *p)
{
    if (data_exists(file, "parameters"))
        return parameters_read(file).setup.experiment;
    return (Experiment){.drive = {.gradient = p->pressure_gradient, .period = p->period}};
}

bool profiles_read(StoreFile *file, Profiles *profiles, Error *error)
{
    *profiles = (Profiles){0};
    char *system = attribute_get_text(file, "/", "unit_system");
    profiles->si = strcmp(system, "SI") == 0;
    free(system);
    const Axis stored = file->format >= 5   ? AXIS_COUNT
                        : file->format >= 3 ? AXIS_CLASS
                                            : AXIS_PHASE;
    for (Axis axis = AXIS_Z; axis < AXIS_COUNT; axis++)
        if ((profiles->length[axis] = axis < stored ? data_length(file, AXIS_NAMES[axis], 0) : 1) ==
            0)
            store_fail(file, "'%s' is empty", AXIS_NAMES[axis]);
    for (const Variable *v = VARIABLES; v->name; v++) {
        void *member = (char *)profiles + v->offset;
        if (v->since > file->format && !file->failed)
            variable_allocate(profiles, v);
        else if (v->axes[0])
            *(double **)member = data_load(file, v->name, H5T_NATIVE_DOUBLE, shape_of(profiles, v));
        else
            data_get(file, v->name, H5T_NATIVE_DOUBLE, SCALAR, member);
    }
    if (file->format < 3)
        profiles->pressure_gradient = profiles->period = profiles->stress_source = 0;
    if (file->format < 4)
        profiles->direction = 1;
    profiles->run_failed = file->run_failure != NULL;
    profiles->experiment = read_experiment(file, profiles);
    if (!file->failed && file->format < 4 && profiles->pressure_gradient < 0 && profiles->tau < 0)
        message_warn("%s: its flow is towards -x, which profile misjudged before version 1.3: "
                     "average the run again",
                     file->name);
    if (!file->failed)
        check_values(file, profiles);
    if (!file->failed && file->format < 3)
        profiles_find_transport(profiles);
    if (!file->failed && file->format == 1) {
        profiles->from_grains = 0;
        profiles_complete(profiles);
    }
    return store_check(file, error);
}
