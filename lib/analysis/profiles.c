#include "analysis/profiles.h"

#include "base/memory.h"
#include "packing/planes.h"

#include <stdlib.h>

static const Unit ONE = {0, 0, 0, "1", "1"}, T_REF = {0, 0, 0, "t_ref", "t_ref"};
static const Unit DISTANCE = {1, 0, 0, "cell", "m"}, TIME = {0, 1, 0, "step", "s"};
static const Unit SPEED = {1, -1, 0, "cell step-1", "m s-1"}, RATE = {0, -1, 0, "step-1", "s-1"};
static const Unit FLUX = {2, -1, 0, "cell2 step-1", "m2 s-1"};
static const Unit STRESS = {2, -2, 1, "mass cell-1 step-2", "Pa"};
static const Unit VISCOSITY = {2, -1, 1, "mass cell-1 step-1", "Pa s"};
static const Unit WEIGHT = {1, -2, 1, "mass cell-2 step-2", "N m-3"};

#define NUMBER(member)                                                                             \
#member, offsetof(Profiles, member),                                                           \
    {                                                                                              \
        AXIS_NONE                                                                                  \
    }
#define ARRAY(member, ...)                                                                         \
#member, offsetof(Profiles, member),                                                           \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }

/* clang-format off */
const Variable VARIABLES[] = {
    {NUMBER(diameter), &DISTANCE, "mean diameter d"},
    {NUMBER(cell), &DISTANCE, "thickness of a plane"},
    {NUMBER(t_ref), &TIME, "d over the speed of the lid"},
    {NUMBER(wall_speed), &SPEED, "speed of the lid"},
    {NUMBER(viscosity), &VISCOSITY, "dynamic viscosity"},
    {NUMBER(weight), &WEIGHT, "submerged weight of a volume of grains"},
    {NUMBER(smoothing), &DISTANCE, "width of the moving average"},
    {NUMBER(from), &T_REF, "first sample averaged"},
    {NUMBER(to), &T_REF, "last sample averaged"},
    {NUMBER(samples), &ONE, "samples averaged"},
    {NUMBER(steady), &ONE, "1 if no drift was found in the window"},
    {NUMBER(cut), &DISTANCE, "planes below are not for fitting"},
    {NUMBER(phi_m_from), &DISTANCE, "lower end of the window for phi_m"},
    {NUMBER(phi_m_to), &DISTANCE, "upper end of the window for phi_m"},
    {NUMBER(top_layer), &DISTANCE, "grains with higher centres are the top layer"},
    {NUMBER(bed_height), &DISTANCE, "mean height of the bed"},
    {NUMBER(bed_height_error), &DISTANCE, "standard error of bed_height"},
    {NUMBER(tau), &STRESS, "shear stress in the clear fluid"},
    {NUMBER(tau_error), &STRESS, "standard error of tau"},
    {NUMBER(shields), &ONE, "Shields number of tau"},
    {NUMBER(phi_m), &ONE, "packing fraction in the bulk"},
    {NUMBER(phi_m_error), &ONE, "standard error of phi_m"},
    {NUMBER(grain_flux), &FLUX, "volume of grains carried, per width"},
    {NUMBER(grain_flux_error), &FLUX, "standard error of grain_flux"},
    {NUMBER(total_weight), &STRESS, "submerged weight of the bed, per area"},

    {ARRAY(z, AXIS_Z), &DISTANCE, "height"},
    {ARRAY(phi, AXIS_Z), &ONE, "volume fraction of grains"},
    {ARRAY(u, AXIS_Z), &SPEED, "intrinsic velocity of the fluid"},
    {ARRAY(shear_rate, AXIS_Z), &RATE, "magnitude of du/dz"},
    {ARRAY(p, AXIS_Z), &STRESS, "granular pressure"},
    {ARRAY(mu, AXIS_Z), &ONE, "friction coefficient"},
    {ARRAY(J, AXIS_Z), &ONE, "viscous number"},
    {ARRAY(phi_error, AXIS_Z), &ONE, "standard error of phi"},
    {ARRAY(u_error, AXIS_Z), &SPEED, "standard error of u"},
    {ARRAY(shear_rate_error, AXIS_Z), &RATE, "standard error of shear_rate"},
    {ARRAY(p_error, AXIS_Z), &STRESS, "standard error of p"},
    {ARRAY(mu_error, AXIS_Z), &ONE, "standard error of mu"},
    {ARRAY(J_error, AXIS_Z), &ONE, "standard error of J"},
    {ARRAY(noisy, AXIS_Z), &ONE, "1 if the 95 % interval of du/dz holds 0"},
    {ARRAY(J_rms, AXIS_Z), &ONE, "root mean square of J_t - J"},
    {ARRAY(u_grain, AXIS_Z), &SPEED, "velocity of the grains, by volume"},
    {ARRAY(u_grain_error, AXIS_Z), &SPEED, "standard error of u_grain"},
    {ARRAY(flux, AXIS_Z), &SPEED, "phi times u_grain"},
    {ARRAY(flux_error, AXIS_Z), &SPEED, "standard error of flux"},
    {ARRAY(d_mean, AXIS_Z), &DISTANCE, "mean diameter, by number"},
    {ARRAY(d_mean_error, AXIS_Z), &DISTANCE, "standard error of d_mean"},

    {ARRAY(time, AXIS_TIME), &T_REF, "time"},
    {ARRAY(step, AXIS_TIME), &ONE, "step"},
    {ARRAY(height_t, AXIS_TIME), &DISTANCE, "height of the bed"},
    {ARRAY(flux_t, AXIS_TIME), &FLUX, "volume of grains carried, per width"},
    {ARRAY(tau_t, AXIS_TIME), &STRESS, "shear stress in the clear fluid"},
    {ARRAY(lid_stress, AXIS_TIME), &STRESS, "drag on the lid, per area"},
    {ARRAY(floor_stress, AXIS_TIME), &STRESS, "drag on the floor and the fixed grains, per area"},
    {ARRAY(mean_density, AXIS_TIME), &ONE, "relative drift of the fluid's density"},
    {ARRAY(largest_overlap, AXIS_TIME), &ONE, "largest overlap over the smaller diameter"},
    {ARRAY(top_diameter, AXIS_TIME), &DISTANCE, "mean diameter in the top layer"},
    {ARRAY(J_t, AXIS_TIME, AXIS_Z), &ONE, "viscous number of each sample"},

    {ARRAY(block, AXIS_BLOCK), &T_REF, "middle of a block of time"},
    {ARRAY(block_tau, AXIS_BLOCK), &STRESS, "tau of each block"},
    {ARRAY(block_phi, AXIS_BLOCK, AXIS_Z), &ONE, "phi of each block"},
    {ARRAY(block_u, AXIS_BLOCK, AXIS_Z), &SPEED, "u of each block"},

    {ARRAY(size, AXIS_SIZE), &DISTANCE, "middle of a class of diameters, d/5 wide"},
    {ARRAY(bed_sizes, AXIS_SIZE), &ONE, "grains of each class in the bed"},
    {ARRAY(top_sizes, AXIS_TIME, AXIS_SIZE), &ONE, "grains of each class in the top layer"},
    {0},
};
/* clang-format on */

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

void profiles_allocate(Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        const size_t count = variable_count(profiles, variable);
        if (variable->axes[0])
            *(double **)((char *)profiles + variable->offset) = memory_new(count, sizeof(double));
        double *values = variable_values(profiles, variable);
        for (size_t i = 0; i < count; i++)
            values[i] = NAN;
    }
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
