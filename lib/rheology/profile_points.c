#include "rheology/profile_points.h"

#include <math.h>
#include <stdlib.h>

static void append_points(const Depths *depths, const double *J, const double *mu,
                          const double *phi, Points *points)
{
    const Profiles *profiles = depths->profiles;
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++) {
        const bool noisy = profiles->noisy[k] == 1;
        if (profiles->z[k] >= profiles->cut && J[k] > 0 && isfinite(J[k]) && mu[k] > 0 &&
            isfinite(mu[k]) && !(noisy && depths->drop_noisy))
            *LIST_APPEND(*points) = (Point){J[k], mu[k], phi[k], profiles->z[k], noisy};
    }
}

Measurements depths_measure(const Depths *depths)
{
    const Profiles *profiles = depths->profiles;
    Measurements measured = {.phi_m = profiles->phi_m};
    append_points(depths, profiles->J, profiles->mu, profiles->phi, &measured.points);
    return measured;
}

static void average(const void *source, const unsigned *weights, Measurements *mean)
{
    const Depths *depths = source;
    const size_t planes = depths->profiles->length[AXIS_Z];
    double *phi = memory_new(2 * planes, sizeof *phi), *u = phi + planes;
    Rheometry derived = rheometry_create(planes);
    const double tau = profiles_mix_blocks(depths->profiles, weights, phi, u);
    rheometry_derive(&derived, depths->profiles, phi, u, tau);
    append_points(depths, derived.J, derived.mu, phi, &mean->points);
    mean->phi_m = profiles_phi_m(depths->profiles, phi);
    rheometry_free(&derived);
    free(phi);
}

Blocks depths_blocks(const Depths *depths)
{
    return (Blocks){depths->profiles->length[AXIS_BLOCK], average, depths};
}
