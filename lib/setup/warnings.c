#include "setup/warnings.h"

#include "grains/dem.h"
#include "grains/laws.h"
#include "packing/planes.h"

#define FAST_LID 0.1           /* cells per step: a Mach number of 0.17 */
#define FASTEST_PACED_LID 0.24 /* the error is known up to here: see shearbed-performance(7) */
#define LOW_VISCOSITY 0.005    /* a relaxation time of 0.515 */
#define HIGH_VISCOSITY 2.0
#define SMALL_GRAIN 8.0 /* cells */
#define LARGE_OVERLAP 0.05
#define LARGE_STOKES 10.0
#define LARGE_DENSITY_FORCE 0.5 /* of a grain's weight */

static void warn_of_resolution(const Packing *packing)
{
    size_t small = 0;
    double smallest = INFINITY;
    for (size_t i = 0; i < packing->count; i++) {
        small += packing->grains[i].diameter < SMALL_GRAIN;
        smallest = fmin(smallest, packing->grains[i].diameter);
    }
    if (small > 0)
        message_warn("%zu of %zu grains are under %g cells wide (the smallest %.3g), where drag is "
                     "poorly resolved: raise bedgen's --mean, --min-diameter or --scale",
                     small, packing->count, SMALL_GRAIN, smallest);
}

void warn_of_height(const RunParameters *parameters, const Packing *packing)
{
    RunParameters real = *parameters;
    real.setup.bed_height = planes_survey(packing).height;
    const FlowNumbers has = parameters_numbers(&real), stated = parameters_numbers(parameters);
    if (real.setup.bed_height > 0 && is_far_from(has.shear_rate, stated.shear_rate))
        message_warn(
            "the bed is %.4g cells high, but the parameters are for %.4g. Its Shields number "
            "will be near %.2g, not %.2g, and its Reynolds number %.2g, not %.2g: give "
            "--bed-height measured",
            real.setup.bed_height, parameters->setup.bed_height, has.shields, stated.shields,
            has.reynolds, stated.reynolds);
}

void warn_of_overlaps(const Packing *packing, WarningsGiven *given)
{
    const Closeness closeness = packing_closeness(packing, 0);
    given->overlap = closeness.largest_overlap > LARGE_OVERLAP;
    if (given->overlap)
        message_warn("grains %d and %d overlap by %.0f %% of a diameter: check the sizes and the "
                     "box, or let bedgen settle the bed with a shorter --collision-time",
                     closeness.first, closeness.second, 100 * closeness.largest_overlap);
}

static void warn_of_contacts(const RunParameters *parameters, WarningsGiven *given)
{
    const SimulationSetup *setup = &parameters->setup;
    const GrainModel *model = &setup->model;
    const double for_contacts = substeps_for_collisions(model);
    if (setup->substeps < for_contacts)
        message_warn("%d substeps are too few to resolve a collision: raise --substeps to %.0f, or "
                     "--collision-time",
                     setup->substeps, for_contacts);

    /* The lowest of a column of equal grains carries them all, on a spring of half its mass. */
    const double d = parameters->diameter,
                 sinking = fabs(1 - 1 / model->density_ratio) * model->gravity;
    const double overlap = 2 * (setup->bed_height / d) * sinking / contact_law(model).k_n / d;
    if (overlap > LARGE_OVERLAP && !given->overlap) {
        given->overlap = true;
        message_warn("the bed's weight will make grains overlap by about %.0f %% of a diameter: "
                     "shorten --collision-time",
                     100 * overlap);
    }
}

void warn_of_parameters(const RunParameters *parameters, const Packing *packing,
                        WarningsGiven *given)
{
    const GrainModel *model = &parameters->setup.model;
    const double unpaced_speed = model->wall_speed / parameters->pace, rounding = 1 + 1e-12;
    if (unpaced_speed > FAST_LID * rounding && model->wall_speed > FAST_LID)
        message_warn(
            "the lid's Mach number is %.2f, so the fluid is compressible: lower --wall-speed "
            "to %g or less; --pace takes longer steps at a known cost",
            model->wall_speed * sqrt(3), FAST_LID);
    else if (model->wall_speed > FASTEST_PACED_LID * rounding)
        message_warn("the lid's Mach number is %.2f, beyond where the error has been measured: "
                     "lower --pace to %.3g or less",
                     model->wall_speed * sqrt(3), FASTEST_PACED_LID / unpaced_speed);
    if (model->viscosity < LOW_VISCOSITY)
        message_warn(
            "a viscosity of %.2g is near the limit of stability: raise it to %g or more, by "
            "--viscosity, a lower --reynolds or larger grains",
            model->viscosity, LOW_VISCOSITY);
    if (model->viscosity > HIGH_VISCOSITY)
        message_warn("at a viscosity of %.2g the lattice relaxes too slowly to be accurate: lower "
                     "--pace, --wall-speed or --viscosity",
                     model->viscosity);
    const double stokes = parameters_numbers(parameters).stokes;
    if (stokes > LARGE_STOKES)
        message_warn("the Stokes number is %.3g, above %g, so inertia matters and mu(J) does not "
                     "hold: lower --reynolds or --density-ratio",
                     stokes, LARGE_STOKES);
    warn_of_resolution(packing);
    warn_of_overlaps(packing, given);
    if (packing_has_free_grains(packing))
        warn_of_contacts(parameters, given);
}

void warn_of_sample(const RunParameters *parameters, const SimulationSample *sample,
                    WarningsGiven *given)
{
    const GrainModel *model = &parameters->setup.model;
    if (sample->largest_overlap > LARGE_OVERLAP && !given->overlap) {
        given->overlap = true;
        message_warn(
            "at step %lld grains overlap by %.0f %% of a diameter: shorten --collision-time",
            (long long)sample->step, 100 * sample->largest_overlap);
    }
    const double load = fabs(sample->mean_density) * density_load(model, parameters->diameter);
    if (sample->grain_count > 1 && load > LARGE_DENSITY_FORCE && !given->density) {
        given->density = true;
        message_warn(
            "at step %lld the fluid's density has drifted by %.2g, which loads each contact "
            "with %.0f %% of a grain's weight: set --drift-limit to 0.005",
            (long long)sample->step, sample->mean_density, 100 * load);
    }
}
