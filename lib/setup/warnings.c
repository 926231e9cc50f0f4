#include "setup/warnings.h"

#include "base/number.h"
#include "experiment/kinds.h"
#include "grains/dem.h"
#include "grains/laws.h"
#include "packing/planes.h"

#define FAST_LID 0.1           /* cells per step: a Mach number of 0.17 */
#define FASTEST_PACED_LID 0.24 /* the error is known up to here: see shearbed-performance(7) */
#define LOW_VISCOSITY 0.005    /* a relaxation time of 0.515 */
#define HIGH_VISCOSITY 2.0
#define SMALL_GRAIN 8.0 /* cells */
#define LARGE_OVERLAP 0.05
#define THIN_STOKES_LAYER 3.0 /* cells */
#define LARGE_STOKES 10.0
#define LARGE_CELL_STOKES 1.5 /* a rheometer is to give the viscous law itself */
#define LARGE_CELL_OVERLAP 0.02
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
    real.setup.experiment.bed_height = planes_survey(packing).height;
    const FlowNumbers has = parameters_numbers(&real), stated = parameters_numbers(parameters);
    /* The fluid slips over the top grains, so the flat bed that it feels lies up to a diameter
     * lower. */
    const double lower = real.setup.experiment.bed_height - parameters->setup.experiment.bed_height;
    if (lower > 0 && lower < parameters->diameter)
        return;
    if (real.setup.experiment.bed_height > 0 && is_far_from(has.shear_rate, stated.shear_rate))
        message_warn(
            "the bed is %.4g cells high, but the parameters are for %.4g. Its Shields number "
            "will be near %.2g, not %.2g, and its Reynolds number %.2g, not %.2g: give "
            "--bed-height measured",
            real.setup.experiment.bed_height, parameters->setup.experiment.bed_height, has.shields,
            stated.shields, has.reynolds, stated.reynolds);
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
    const double overlap =
        2 * (setup->experiment.bed_height / d) * sinking / contact_law(model).k_n / d;
    if (overlap > LARGE_OVERLAP && !given->overlap) {
        given->overlap = true;
        message_warn("the bed's weight will make grains overlap by about %.0f %% of a diameter: "
                     "shorten --collision-time",
                     100 * overlap);
    }
}

static void warn_of_speed(const RunParameters *parameters, const Packing *packing)
{
    const double speed =
        apparatus_of(&parameters->setup)
            ->peak_speed(&parameters->setup, grains_highest_fixed(packing->grains, packing->count));
    const double unpaced_speed = speed / parameters->pace, rounding = 1 + 1e-12;
    const bool by_lid = speed == parameters->setup.experiment.walls[WALL_LID].speed;
    if (unpaced_speed > FAST_LID * rounding && speed > FAST_LID && by_lid)
        message_warn(
            "the lid's Mach number is %.2f, so the fluid is compressible: lower --wall-speed "
            "to %g or less; --pace takes longer steps at a known cost",
            speed * sqrt(3), FAST_LID);
    else if (unpaced_speed > FAST_LID * rounding && speed > FAST_LID)
        message_warn("the flow's Mach number is %.2f, so the fluid is compressible: drive it at "
                     "most %.2g times as hard",
                     speed * sqrt(3), FAST_LID / unpaced_speed);
    else if (speed > FASTEST_PACED_LID * rounding)
        message_warn("the %s Mach number is %.2f, beyond where the error has been measured: "
                     "lower --pace to %.3g or less",
                     by_lid ? "lid's" : "flow's", speed * sqrt(3),
                     number_round_down(FASTEST_PACED_LID / unpaced_speed));
}

static void warn_of_oscillation(const RunParameters *parameters)
{
    const Drive *drive = &parameters->setup.experiment.drive;
    const FlowNumbers numbers = parameters_numbers(parameters);
    const double layer = drive_stokes_layer(drive, parameters->setup.model.viscosity);
    if (layer < THIN_STOKES_LAYER)
        message_warn("the Stokes layer is only %.2g cells thick, and needs %g: take a longer "
                     "period or a finer grid",
                     layer, THIN_STOKES_LAYER);
    if (isfinite(numbers.shields) && is_far_from(numbers.peak_shields, numbers.shields))
        message_warn("the flow has no time to develop in a period, so the Shields number at the "
                     "bed will peak near %.2g, not at the steady %.2g",
                     numbers.peak_shields, numbers.shields);
    if (drive->period < FEWEST_PHASES * parameters->setup.sample_every)
        message_warn("a period has fewer than %d samples, too few to average by phase: lower "
                     "--sample-every to %.0f or less",
                     FEWEST_PHASES, floor(drive->period / FEWEST_PHASES));
}

void warn_of_parameters(const RunParameters *parameters, const Packing *packing,
                        WarningsGiven *given)
{
    const GrainModel *model = &parameters->setup.model;
    const bool laboratory = parameters->si.length > 0;
    const bool rheometer = experiment_kind(&parameters->setup.experiment)->is_rheometer;
    warn_of_speed(parameters, packing);
    if (experiment_kind(&parameters->setup.experiment)->by_phase)
        warn_of_oscillation(parameters);
    if (model->viscosity < LOW_VISCOSITY)
        message_warn(
            "a viscosity of %.2g is near the limit of stability: raise it to %g or more, by %s",
            model->viscosity, LOW_VISCOSITY,
            laboratory  ? "a higher --wall-speed or more cells in a grain"
            : rheometer ? "a higher --wall-speed or a lower --stokes"
                        : "--viscosity, a lower --reynolds or larger grains");
    if (model->viscosity > HIGH_VISCOSITY)
        message_warn("at a viscosity of %.2g the lattice relaxes too slowly to be accurate: lower "
                     "%s",
                     model->viscosity,
                     laboratory ? "--pace or --wall-speed, or check that --si-viscosity is in Pa s"
                                : "--pace, --wall-speed or --viscosity");
    const double stokes = parameters_numbers(parameters).stokes;
    if (rheometer && stokes > LARGE_CELL_STOKES)
        message_warn("the Stokes number is %.3g, so inertia adds to mu: keep --stokes at 1 or less",
                     stokes);
    if (!rheometer && stokes > LARGE_STOKES)
        message_warn("the Stokes number is %.3g, above %g, so inertia matters and mu(J) does not "
                     "hold: %s",
                     stokes, LARGE_STOKES,
                     laboratory
                         ? "it needs a higher --si-viscosity, smaller grains or a weaker flow"
                         : "lower --reynolds or --density-ratio");
    warn_of_resolution(packing);
    if (packing_has_free_grains(packing))
        warn_of_contacts(parameters, given);
}

/* How fast a slope drives the bed is not known beforehand. */
static void warn_of_avalanche(const RunParameters *parameters, const SimulationSample *sample,
                              WarningsGiven *given)
{
    const SimulationSetup *setup = &parameters->setup;
    if (setup->experiment.drive.slope == 0 || given->speed)
        return;
    double speed = 0;
    for (size_t k = 0; k < (size_t)setup->model.lz; k++)
        speed = fmax(speed, fabs(sample->fluid_velocity[k]));
    given->speed = speed > fmax(FASTEST_PACED_LID, setup->experiment.walls[WALL_LID].speed);
    if (given->speed)
        message_warn("at step %lld the slope has driven the flow to a Mach number of %.2f, so the "
                     "fluid is compressible: lower --pace",
                     (long long)sample->step, speed * sqrt(3));
}

void warn_of_sample(const RunParameters *parameters, const SimulationSample *sample,
                    WarningsGiven *given)
{
    const Boundary *lid = &parameters->setup.experiment.walls[WALL_LID];
    const bool rheometer = experiment_kind(&parameters->setup.experiment)->is_rheometer;
    const bool drained = rheometer && parameters->setup.drift_limit > 0;
    warn_of_avalanche(parameters, sample, given);
    if (sample->largest_overlap > (rheometer ? LARGE_CELL_OVERLAP : LARGE_OVERLAP) &&
        !given->overlap) {
        given->overlap = true;
        message_warn("at step %lld grains overlap by %.*f %% of a diameter: %s",
                     (long long)sample->step, rheometer, 100 * sample->largest_overlap,
                     rheometer ? "lower --softness" : "shorten --collision-time");
    }
    if (lid->surface == SURFACE_FREE && sample->lid_force.x != 0 && !given->top) {
        given->top = true;
        message_warn("at step %lld grains reach the free top, which holds them back as a wall "
                     "would: raise it",
                     (long long)sample->step);
    }
    const double load =
        fabs(sample->mean_density) * density_load(&parameters->setup, parameters->diameter);
    if (!drained && sample->grain_count > 1 && load > LARGE_DENSITY_FORCE && !given->density) {
        given->density = true;
        message_warn(
            "at step %lld the fluid's density has drifted by %.2g, which loads each contact "
            "with %.0f %% of a grain's weight: set --drift-limit to 0.005",
            (long long)sample->step, sample->mean_density, 100 * load);
    }
}
