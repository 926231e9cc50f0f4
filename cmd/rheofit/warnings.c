/* What a user must hear of, even if only a table or a file was asked for. */
#include "analysis/rheometry.h"
#include "base/input.h"
#include "inputs.h"
#include "report/caveats.h"
#include "rheology/comparison.h"
#include "rheology/transport.h"

#include <gsl/gsl_sort.h>
#include <math.h>

/* A bed under 10 d deep, or averaged over under 100 t_ref, shows no more than that the tools work.
 */
#define LEAST_FLUID_SHARE 0.02 /* of the stress on the floor */
#define SHALLOW_BED 10.0
#define SHORT_WINDOW 100.0

#define FLOOR_LAYER 2.0 /* in d */

void warn_of_profiles(const char *path, const Profiles *p)
{
    if (p->moving == 0)
        return;
    /* The floor's own layer of fixed grains counts as bed. */
    const double held = p->fixed_top > FLOOR_LAYER * p->diameter ? p->fixed_top : 0;
    const double depth = (p->bed_height - held) / p->diameter;
    if (depth < SHALLOW_BED || p->to - p->from < SHORT_WINDOW)
        message_warn("%s: a bed %.1f d deep, averaged over %.0f t_ref, is too small or too short "
                     "for science",
                     input_name(path), depth, p->to - p->from);
    const double downhill = p->total_weight * sin(p->slope * M_PI / 180);
    if (fabs(p->tau) < LEAST_FLUID_SHARE * fabs(downhill))
        message_warn("%s: the slope alone drives the bed, so mu is about the same at all depths: "
                     "that is one point of a law, and too little to fit one",
                     input_name(path));
    if (p->cut < p->fixed_top)
        message_warn("%s: planes among fixed grains are fitted, though those cannot creep: give "
                     "profile a --cut of %.3g d or more",
                     input_name(path), p->fixed_top / p->diameter);
    if (isfinite(p->lid_load) && p->stress_source == STRESS_INFERRED)
        message_warn(
            "%s: grains reach the lid, whose load the inferred pressure lacks: use profile "
            "--stress measured",
            input_name(path));
}

void warn_of_missing_errors(const BedFit *bed)
{
    size_t mu = 0, phi = 0, mu_errors = 0, phi_errors = 0;
    for (const Point *p = bed->points.items; p < bed->points.items + bed->points.count; p++) {
        mu += !isnan(p->mu);
        phi += !isnan(p->phi);
        mu_errors += !isnan(p->mu) && p->mu_error > 0;
        phi_errors += !isnan(p->phi) && p->phi_error > 0;
    }
    if ((mu_errors > 0 && mu_errors < mu) || (phi_errors > 0 && phi_errors < phi))
        message_warn("%s: some points have no error, or one of 0: they are weighted as the worst "
                     "of the others",
                     bed->name);
}

void warn_of_law(const BedFit *bed, Doubts doubts)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const char *reason = doubts.reason[c];
        char *names = memory_text("%s", "");
        for (Coefficient same = c; reason && same < COEFFICIENT_COUNT; same++)
            if (doubts.reason[same] == reason) {
                memory_append_text(&names, "%s%s", *names ? ", " : "", COEFFICIENTS[same].name);
                doubts.reason[same] = NULL;
            }
        if (reason)
            message_warn("%s: %s not determined: %s", bed->name, names, reason);
        free(names);
    }
    for (const Model *model = MODELS; model < MODELS + MODEL_COUNT; model++) {
        char *sentence = misfit_sentence(bed, model);
        if (*sentence)
            message_warn("%s: %s", bed->name, sentence);
        free(sentence);
    }
}

static void warn_of_seeds(const FitSet *fits)
{
    const BedFit *beds = fits->beds.items;
    double *recipes = memory_new(fits->beds.count, sizeof *recipes);
    size_t *order = memory_new(fits->beds.count, sizeof *order);
    for (size_t b = 0; b < fits->beds.count; b++)
        recipes[b] = beds[b].first_alike == b ? fmax(beds[b].findings.recipe, -1) : -1;
    gsl_sort_index(order, recipes, 1, fits->beds.count);
    for (size_t i = 1; i < fits->beds.count; i++) {
        const size_t a = order[i - 1], b = order[i];
        const BedFit *first = &beds[a < b ? a : b], *second = &beds[a < b ? b : a];
        if (recipes[a] >= 0 && second->findings.runs == 1 &&
            bed_repeats_experiment(first, second)) {
            message_warn("%s and %s are the same bed but for the seed or the run: --pool makes "
                         "one fit of such repetitions",
                         first->name, second->name);
            break;
        }
    }
    free(recipes);
    free(order);
}

static void warn_of_mixed_sweep(const FitSet *fits)
{
    const BedFit *beds = fits->beds.items;
    bool found = false;
    for (size_t b = 1; b < fits->beds.count && !found; b++) {
        char *differences = conditions_differences(&beds[0].conditions, &beds[b].conditions);
        found = *differences != '\0';
        if (found)
            message_warn("%s and %s differ in more than their Shields number, but go into one law "
                         "of transport: in %s",
                         beds[0].name, beds[b].name, differences);
        free(differences);
    }
}

void warn_of_repetitions(const FitSet *fits, size_t repeated_runs)
{
    const BedFit *beds = fits->beds.items;
    size_t repeated_beds = 0;
    for (size_t b = 0; b < fits->beds.count; b++) {
        if (beds[b].first_alike == b)
            continue;
        message_warn("%s and %s are the same run, given twice: it counts once",
                     beds[beds[b].first_alike].name, beds[b].name);
        repeated_beds++;
    }
    if (repeated_runs > 0 && repeated_beds == 0)
        message_warn("the same run was given twice, and counts once in the transport");
    if (transport_is_swept(fits))
        warn_of_mixed_sweep(fits);
    else
        warn_of_seeds(fits);
}

void warn_of_places(const FitSet *fits)
{
    for (const BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++) {
        Curve fitted =
            curve_select(&bed->points, &MODELS[MODEL_FLOW], fit_set_full_range(fits), false);
        const bool is_bounded = !isnan(bed->findings.J_low);
        const Range range =
            is_bounded ? (Range){bed->findings.J_low, bed->findings.J_high} : fitted.J_reached;
        curve_free(&fitted);
        for (const double *J = fits->at.items; J < fits->at.items + fits->at.count; J++)
            if (*J < range.low || *J > range.high)
                message_warn(
                    "%s: J = %g lies outside the range of its points, %.2g to %.2g, where %s",
                    bed->name, *J, range.low, range.high,
                    is_bounded ? "it has no law" : "its law is extrapolated");
    }
}
