#include "rheology/profile_points.h"

#include "analysis/rheometry.h"
#include "rheology/verdicts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void append_points(const ProfilePoints *selection, const double *J, const double *mu,
                          const double *phi, Points *points)
{
    const Profiles *profiles = selection->profiles;
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++) {
        if (profiles->z[k] >= profiles->cut && J[k] > 0 && isfinite(J[k]) && mu[k] > 0 &&
            isfinite(mu[k]))
            *LIST_APPEND(*points) = (Point){J[k],
                                            mu[k],
                                            phi[k],
                                            profiles->z[k],
                                            .noisy = profiles->noisy[k] == 1,
                                            .reversed = profiles->reversed[k] == 1,
                                            .J_error = profiles->J_error[k],
                                            .mu_error = profiles->mu_error[k],
                                            .phi_error = profiles->phi_error[k]};
    }
}

Measurements profile_points_measure(const ProfilePoints *selection)
{
    const Profiles *profiles = selection->profiles;
    Measurements measured = {.phi_m = profiles->phi_m,
                             .flags_noise = profiles->length[AXIS_BLOCK] > 1};
    append_points(selection, profiles->J, profiles->mu, profiles->phi, &measured.points);
    return measured;
}

RheometerPoint profile_points_core(const Profiles *p)
{
    const Point point = {p->core_J,
                         p->core_mu,
                         p->core_phi,
                         .z = NAN,
                         .J_error = p->core_J_error,
                         .mu_error = p->core_mu_error,
                         .phi_error = p->core_phi_error,
                         .correlation = p->core_correlation,
                         .seed = p->core_seed,
                         .distrust = p->core_distrust};
    return (RheometerPoint){point, p->core_sand, p->core_friction, 0};
}

static void average(const void *source, const unsigned *weights, Measurements *mean)
{
    const ProfilePoints *selection = source;
    const size_t planes = selection->profiles->length[AXIS_Z];
    double *phi = memory_new(planes, sizeof *phi);
    Rheometry derived = rheometry_create(planes);
    rheometry_mix_blocks(&derived, selection->profiles, weights, phi);
    append_points(selection, derived.J, derived.mu, phi, &mean->points);
    if (selection->drop_noisy)
        points_drop_noisy(&mean->points);
    mean->phi_m = profiles_phi_m(selection->profiles, phi);
    rheometry_free(&derived);
    free(phi);
}

Findings profile_findings(const Profiles *profiles)
{
    Findings findings = findings_unknown();
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        for (const Variable *variable = VARIABLES; variable->name; variable++)
            if (variable->axes[0] == AXIS_NONE && strcmp(variable->name, finding->name) == 0)
                *finding_in(&findings, finding) = *variable_values(profiles, variable);
    findings.packings = 1;
    findings.shields_low = findings.shields_high = findings.shields;
    findings.cut /= profiles->diameter;
    return findings;
}

void profile_window_findings(const Profiles *p, Range window, Findings *findings)
{
    enum { PARTS = 10 };
    double tau[PARTS] = {0}, samples[PARTS] = {0}, top = 0, all = 0;
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++) {
        if (p->time[t] < p->from || p->time[t] >= p->to)
            continue;
        const size_t part =
            (size_t)fmin(PARTS * (p->time[t] - p->from) / (p->to - p->from), PARTS - 1);
        tau[part] += p->tau_t[t];
        samples[part]++;
        top += p->top_diameter[t];
        all++;
    }
    Range shields = {NAN, NAN};
    for (size_t part = 0; part < PARTS; part++) {
        const double own = p->shields * tau[part] / samples[part] / p->tau;
        range_widen(&shields, (Range){own, own});
    }
    for (size_t k = 0; k < p->length[AXIS_Z] && p->z[k] < p->bed_height + p->cell / 2; k++)
        findings->window_surface_diameter = p->d_mean[k] / p->diameter;
    findings->window_from = window.low;
    findings->window_to = window.high;
    findings->window_d = p->diameter;
    findings->window_wall_speed = p->wall_speed;
    findings->window_depth = p->bed_height / p->diameter;
    findings->window_shields_low = shields.low;
    findings->window_shields_high = shields.high;
    findings->window_top_diameter = top / all / p->diameter;
    findings->window_top_layer = p->top_layer;
}

Blocks profile_points_blocks(const ProfilePoints *selection)
{
    return (Blocks){selection->profiles->length[AXIS_BLOCK], average, selection};
}
