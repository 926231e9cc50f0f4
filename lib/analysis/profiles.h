/* What profile finds: the paper's section 3.3, the fluctuations of J, and the sorting of the top
 * layer. VARIABLES says what each member is, and its units. */
#ifndef SHEARBED_ANALYSIS_PROFILES_H
#define SHEARBED_ANALYSIS_PROFILES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { AXIS_NONE, AXIS_Z, AXIS_TIME, AXIS_BLOCK, AXIS_SIZE, AXIS_COUNT } Axis;

typedef struct {
    size_t length[AXIS_COUNT];
    bool si;

    double diameter, cell, t_ref, wall_speed, viscosity, weight, smoothing;
    double from, to, samples, steady, cut, phi_m_from, phi_m_to, top_layer;
    double bed_height, bed_height_error, tau, tau_error, shields, phi_m, phi_m_error;
    double grain_flux, grain_flux_error, total_weight;

    double *z, *phi, *u, *shear_rate, *p, *mu, *J;
    double *phi_error, *u_error, *shear_rate_error, *p_error, *mu_error, *J_error, *noisy;
    double *J_rms, *u_grain, *u_grain_error, *flux, *flux_error, *d_mean, *d_mean_error;

    double *time, *step, *height_t, *flux_t, *tau_t, *lid_stress, *floor_stress, *mean_density;
    double *largest_overlap, *top_diameter, *J_t;

    double *block, *block_tau, *block_phi, *block_u;

    double *size, *bed_sizes, *top_sizes;
} Profiles;

/* Powers of length, time and density, and the unit in the lattice and in SI. */
typedef struct {
    int length, time, density;
    const char *lattice, *si;
} Unit;

typedef struct {
    const char *name;
    size_t offset;
    Axis axes[2]; /* a number has none; the first variable of an axis is its coordinate */
    const Unit *unit;
    const char *description;
} Variable;

extern const Variable VARIABLES[]; /* ends with an entry without a name */

size_t variable_count(const Profiles *profiles, const Variable *variable);
double *variable_values(const Profiles *profiles, const Variable *variable);

/* Makes the arrays for the lengths, and sets all values to NaN. */
void profiles_allocate(Profiles *profiles);
void profiles_free(Profiles *profiles);

/* From lattice units, of which one is so many m, s and kg/m³. */
void profiles_to_si(Profiles *profiles, double length, double time, double density);

/* What follows at each plane from phi, u and tau. */
typedef struct {
    double *shear_rate; /* with its sign */
    double *p, *mu, *J;
} Rheometry;

Rheometry rheometry_create(size_t planes);
void rheometry_free(Rheometry *rheometry);

/* Uses the profiles' cell, viscosity and weight. */
void rheometry_derive(Rheometry *rheometry, const Profiles *profiles, const double *phi,
                      const double *u, double tau);

/* The mean in which block b counts weights[b] times. Returns its tau. */
double profiles_mix_blocks(const Profiles *profiles, const unsigned *weights, double *phi,
                           double *u);

/* The mean of phi over the profiles' window for phi_m. */
double profiles_phi_m(const Profiles *profiles, const double *phi);

#endif
