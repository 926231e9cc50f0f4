#include "analysis/profiles.h"

#include "analysis/rheometry.h"
#include "base/memory.h"
#include "packing/planes.h"

#include <stdlib.h>
#include <string.h>

#define UNIT_T_REF "t_ref"
#define UNIT_DIAMETERS "d"
#define UNIT_DEGREES "degree"
#define UNIT_METRES "m"
#define UNIT_SECONDS "s"
#define UNIT_KG_PER_M3 "kg m-3"

/* clang-format off */
#define AXES_NUMBER {AXIS_NONE}, false
#define AXES_IN_EVERY_ROW {AXIS_NONE}, true
#define AXES_BY_Z {AXIS_Z}, false
#define AXES_BY_TIME {AXIS_TIME}, false
#define AXES_BY_BLOCK {AXIS_BLOCK}, false
#define AXES_BY_SIZE {AXIS_SIZE}, false
#define AXES_BY_TIME_Z {AXIS_TIME, AXIS_Z}, false
#define AXES_BY_BLOCK_Z {AXIS_BLOCK, AXIS_Z}, false
#define AXES_BY_TIME_SIZE {AXIS_TIME, AXIS_SIZE}, false
#define AXES_BY_PHASE {AXIS_PHASE}, false
#define AXES_BY_PHASE_Z {AXIS_PHASE, AXIS_Z}, false
#define DESCRIBE(shape, name, unit, since, description) \
    {#name, offsetof(Profiles, name), AXES_##shape, since, UNIT_##unit, description},

const Variable VARIABLES[] = {PROFILE_QUANTITIES(DESCRIBE) {0}};
/* clang-format on */

const Variable *variable_error(const Variable *variable)
{
    const size_t length = strlen(variable->name);
    for (const Variable *other = VARIABLES; other->name; other++)
        if (strncmp(other->name, variable->name, length) == 0 &&
            strcmp(other->name + length, "_error") == 0)
            return other;
    return NULL;
}

size_t variable_count(const Profiles *profiles, const Variable *variable)
{
    size_t count = 1;
    for (int k = 0; k < 2 && variable->axes[k]; k++)
        count *= profiles->length[variable->axes[k]];
    return count;
}

double *variable_values(const Profiles *profiles, const Variable *variable)
{
    void *member = (char *)profiles + variable->offset;
    return variable->axes[0] ? *(double **)member : member;
}

void variable_allocate(Profiles *profiles, const Variable *variable)
{
    const size_t count = variable_count(profiles, variable);
    if (variable->axes[0])
        *(double **)((char *)profiles + variable->offset) = memory_new(count, sizeof(double));
    double *values = variable_values(profiles, variable);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
}

void profiles_allocate(Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        variable_allocate(profiles, variable);
}

/* In γ̇ d², the flux of one layer that went with the clear fluid. Single grains roll over a bed at
 * rest, so it moves only if it carries the first under its top diameter, or the second in all.
 * Small beds reach that at a Shields number of about 0.15, and have several times as much at 0.5.
 */
#define LEAST_DEEP_FLUX 5e-4
#define LEAST_FLUX 1e-2

void profiles_complete(Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    double *u = memory_new(planes, sizeof *u);
    rheometry_sheared_velocity(p, p->u, p->u_drift, u);
    double deep_flux = 0;
    for (size_t k = 0; k < planes; k++) {
        deep_flux +=
            p->z[k] < p->bed_height - p->diameter ? p->direction * p->flux[k] * p->cell : 0;
        const double rise = p->direction * (u[k + 1 < planes ? k + 1 : k] - u[k > 0 ? k - 1 : k]);
        p->above_cut[k] = p->z[k] >= p->cut;
        p->reversed[k] = isnan(p->noisy[k]) ? NAN : (double)(p->noisy[k] == 0 && rise < 0);
    }
    free(u);
    double flux = p->direction * p->grain_flux;
    for (size_t k = 0; profiles_kind(p)->by_phase && k < p->length[AXIS_PHASE]; k++)
        flux = fmax(flux, fabs(p->cycle_flux[k]));
    /* A gradient that opposes the lid can push the bed against the stress on its surface. */
    if (p->pressure_gradient < 0 && p->direction > 0)
        flux = fabs(flux), deep_flux = fabs(deep_flux);
    const double layer_flux = p->direction * p->tau / p->viscosity * p->diameter * p->diameter;
    const bool moves = deep_flux >= LEAST_DEEP_FLUX * layer_flux || flux >= LEAST_FLUX * layer_flux;
    p->moving = layer_flux > 0 ? (double)moves : NAN;
    if (p->moving == 0 && !isnan(p->mobile_depth))
        p->mobile_depth = p->mobile_depth_error = 0;
}

/* Of the way from one plane to the next, the share in which J is in the flow range. */
static double flowing_share(double J, double next_J)
{
    const double low = fmin(J, next_J), high = fmax(J, next_J);
    if (low >= CREEP_J || !(high >= CREEP_J))
        return low >= CREEP_J;
    return low > 0 ? log(high / CREEP_J) / log(high / low) : 0.5;
}

/* All depths that flow, even under a layer that moves as a block, and the top, which has no
 * J_grain. */
static double mobile_depth(const Profiles *p)
{
    size_t top = p->length[AXIS_Z];
    while (top > 0 && !isfinite(p->J_grain[top - 1]))
        top--;
    if (top == 0)
        return NAN;
    double depth = p->bed_height - p->z[top - 1];
    for (size_t k = 1; k < top; k++)
        depth += p->cell * flowing_share(p->J_grain[k - 1], p->J_grain[k]);
    return depth / p->diameter;
}

void profiles_find_transport(Profiles *p)
{
    p->flux_viscous =
        p->direction * p->grain_flux * p->viscosity / (p->weight * pow(p->diameter, 3));
    p->mobile_depth = mobile_depth(p);
    p->relative_gradient = p->direction * p->pressure_gradient / p->weight;
}

void profiles_free(Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (variable->axes[0])
            free(variable_values(profiles, variable));
    *profiles = (Profiles){0};
}

bool profiles_to_si(Profiles *profiles)
{
    const Scales scales = {profiles->si_length, profiles->si_time, profiles->si_density};
    if (profiles->si || !(scales.length > 0))
        return profiles->si;
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        const double factor = scales_to_si(scales, variable->unit, 1);
        double *values = variable_values(profiles, variable);
        for (size_t i = 0; i < variable_count(profiles, variable); i++)
            values[i] *= values[i] != 0 ? factor : 1;
    }
    return profiles->si = true;
}

double profiles_phi_m(const Profiles *profiles, const double *phi)
{
    return planes_mean(phi, profiles->length[AXIS_Z], profiles->phi_m_from / profiles->cell,
                       profiles->phi_m_to / profiles->cell);
}
