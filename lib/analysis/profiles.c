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
#define AXES_NUMBER {AXIS_NONE}
#define AXES_BY_Z {AXIS_Z}
#define AXES_BY_TIME {AXIS_TIME}
#define AXES_BY_BLOCK {AXIS_BLOCK}
#define AXES_BY_SIZE {AXIS_SIZE}
#define AXES_BY_TIME_Z {AXIS_TIME, AXIS_Z}
#define AXES_BY_BLOCK_Z {AXIS_BLOCK, AXIS_Z}
#define AXES_BY_TIME_SIZE {AXIS_TIME, AXIS_SIZE}
#define DESCRIBE(shape, name, unit, since, description) \
    {#name, offsetof(Profiles, name), AXES_##shape, &(unit), description, since},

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

void profiles_mark_cut(Profiles *profiles)
{
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++)
        profiles->above_cut[k] = profiles->z[k] >= profiles->cut;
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

double profiles_mix_blocks(const Profiles *profiles, const unsigned *weights, double *phi,
                           double *u)
{
    const size_t planes = profiles->length[AXIS_Z], blocks = profiles->length[AXIS_BLOCK];
    double total = 0, tau = 0;
    for (size_t b = 0; b < blocks; b++)
        total += weights[b];
    for (size_t k = 0; k < planes; k++)
        phi[k] = u[k] = 0;
    for (size_t b = 0; b < blocks; b++) {
        const double share = weights[b] / total;
        tau += share * profiles->block_tau[b];
        for (size_t k = 0; k < planes; k++) {
            phi[k] += share * profiles->block_phi[b * planes + k];
            u[k] += share * profiles->block_u[b * planes + k];
        }
    }
    return tau;
}

double profiles_phi_m(const Profiles *profiles, const double *phi)
{
    return planes_mean(phi, profiles->length[AXIS_Z], profiles->phi_m_from / profiles->cell,
                       profiles->phi_m_to / profiles->cell);
}
