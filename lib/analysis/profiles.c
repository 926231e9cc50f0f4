#include "analysis/profiles.h"

#include "base/memory.h"
#include "packing/planes.h"

#include <stdlib.h>
#include <string.h>

static const Unit ONE = {0, 0, 0, "1", "1"}, T_REF = {0, 0, 0, "t_ref", "t_ref"};
static const Unit DISTANCE = {1, 0, 0, "cell", "m"}, TIME = {0, 1, 0, "step", "s"};
static const Unit SPEED = {1, -1, 0, "cell step-1", "m s-1"}, RATE = {0, -1, 0, "step-1", "s-1"};
static const Unit FLUX = {2, -1, 0, "cell2 step-1", "m2 s-1"};
static const Unit STRESS = {2, -2, 1, "mass cell-1 step-2", "Pa"};
static const Unit VISCOSITY = {2, -1, 1, "mass cell-1 step-1", "Pa s"};
static const Unit WEIGHT = {1, -2, 1, "mass cell-2 step-2", "N m-3"};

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
#define DESCRIBE(shape, name, unit, since, description) \
    {#name, offsetof(Profiles, name), AXES_##shape, since, &(unit), description},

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
    const double *u = p->from_grains == 1 ? p->u_drift : p->u;
    double deep_flux = 0;
    for (size_t k = 0; k < planes; k++) {
        deep_flux += p->z[k] < p->bed_height - p->diameter ? p->flux[k] * p->cell : 0;
        const double rise = u[k + 1 < planes ? k + 1 : k] - u[k > 0 ? k - 1 : k];
        p->above_cut[k] = p->z[k] >= p->cut;
        p->reversed[k] = isnan(p->noisy[k]) ? NAN : (double)(p->noisy[k] == 0 && rise < 0);
    }
    const double layer_flux = p->tau / p->viscosity * p->diameter * p->diameter;
    const bool moves =
        deep_flux >= LEAST_DEEP_FLUX * layer_flux || p->grain_flux >= LEAST_FLUX * layer_flux;
    p->moving = layer_flux > 0 ? (double)moves : NAN;
}

void profiles_free(Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (variable->axes[0])
            free(variable_values(profiles, variable));
    *profiles = (Profiles){0};
}

void profiles_to_si(Profiles *profiles, double length, double time, double density)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        const Unit *unit = variable->unit;
        const double factor =
            pow(length, unit->length) * pow(time, unit->time) * pow(density, unit->density);
        double *values = variable_values(profiles, variable);
        for (size_t i = 0; i < variable_count(profiles, variable); i++)
            values[i] *= factor;
    }
    profiles->si = true;
}

Rheometry rheometry_create(size_t planes)
{
    double *values = memory_new(4 * planes, sizeof *values);
    return (Rheometry){values, values + planes, values + 2 * planes, values + 3 * planes};
}

void rheometry_free(Rheometry *rheometry)
{
    free(rheometry->shear_rate);
}

void rheometry_derive(Rheometry *rheometry, const Profiles *profiles, const double *phi,
                      const double *u, double tau)
{
    const size_t planes = profiles->length[AXIS_Z];
    double above = 0;
    for (size_t k = planes; k-- > 0;) {
        const size_t low = k > 0 ? k - 1 : k, high = k + 1 < planes ? k + 1 : k;
        const double rate = (u[high] - u[low]) / ((double)(high - low) * profiles->cell);
        const double p = profiles->weight * profiles->cell * (above + phi[k] / 2);
        above += phi[k];
        rheometry->shear_rate[k] = rate;
        rheometry->p[k] = p;
        rheometry->mu[k] = tau / p;
        rheometry->J[k] = profiles->viscosity * fabs(rate) / p;
    }
}

/* Of plane k in rows of `width`, one for each block. */
static double mix(const Profiles *profiles, const unsigned *weights, const double *rows,
                  size_t width, size_t k)
{
    const size_t blocks = profiles->length[AXIS_BLOCK];
    double total = 0, mean = 0;
    for (size_t b = 0; b < blocks; b++)
        total += weights[b];
    for (size_t b = 0; b < blocks; b++)
        mean += weights[b] / total * rows[b * width + k];
    return mean;
}

double profiles_mix_blocks(const Profiles *p, const unsigned *weights, double *phi, double *u)
{
    const size_t planes = p->length[AXIS_Z];
    for (size_t k = 0; k < planes; k++) {
        phi[k] = mix(p, weights, p->block_phi, planes, k);
        u[k] = p->from_grains == 1 ? mix(p, weights, p->block_drift_flux, planes, k) /
                                         mix(p, weights, p->block_drift_phi, planes, k)
                                   : mix(p, weights, p->block_u, planes, k);
    }
    if (p->from_grains == 1)
        profiles_hide_surface(p, u);
    return mix(p, weights, p->block_tau, 1, 0);
}

void profiles_hide_surface(const Profiles *profiles, double *u_drift)
{
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++)
        if (profiles->z[k] > profiles->bed_height - profiles->diameter)
            u_drift[k] = NAN;
}

double profiles_phi_m(const Profiles *profiles, const double *phi)
{
    return planes_mean(phi, profiles->length[AXIS_Z], profiles->phi_m_from / profiles->cell,
                       profiles->phi_m_to / profiles->cell);
}
