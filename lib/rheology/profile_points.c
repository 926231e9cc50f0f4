#include "rheology/profile_points.h"

#include <math.h>
#include <stdlib.h>

static void append_points(const ProfilePoints *selection, const double *J, const double *mu,
                          const double *phi, Points *points)
{
    const Profiles *profiles = selection->profiles;
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++) {
        const bool noisy = profiles->noisy[k] == 1;
        if (profiles->z[k] >= profiles->cut && J[k] > 0 && isfinite(J[k]) && mu[k] > 0 &&
            isfinite(mu[k]) && !(noisy && selection->drop_noisy))
            *LIST_APPEND(*points) = (Point){J[k], mu[k], phi[k], profiles->z[k], noisy};
    }
}

Measurements profile_points_measure(const ProfilePoints *selection)
{
    const Profiles *profiles = selection->profiles;
    Measurements measured = {.phi_m = profiles->phi_m};
    append_points(selection, profiles->J, profiles->mu, profiles->phi, &measured.points);
    return measured;
}

static void average(const void *source, const unsigned *weights, Measurements *mean)
{
    const ProfilePoints *selection = source;
    const size_t planes = selection->profiles->length[AXIS_Z];
    double *phi = memory_new(2 * planes, sizeof *phi), *u = phi + planes;
    Rheometry derived = rheometry_create(planes);
    const double tau = profiles_mix_blocks(selection->profiles, weights, phi, u);
    rheometry_derive(&derived, selection->profiles, phi, u, tau);
    append_points(selection, derived.J, derived.mu, phi, &mean->points);
    mean->phi_m = profiles_phi_m(selection->profiles, phi);
    rheometry_free(&derived);
    free(phi);
}

Blocks profile_points_blocks(const ProfilePoints *selection)
{
    return (Blocks){selection->profiles->length[AXIS_BLOCK], average, selection};
}
