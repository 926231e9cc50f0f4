#include "run_ahead.h"

#include "coupling/simulation.h"
#include "packing/planes.h"
#include "setup/bed_flow.h"
#include "setup/laboratory.h"

/* The same entries, of which couette sees its own section. */
static Settings as_couette(const Settings *settings)
{
    return (Settings){.tool = &COUETTE, .entries = settings->entries};
}

static void warn_of_refusal(const Error *refusal)
{
    message_warn("couette will refuse this case unless its own options change it: %s",
                 refusal->message);
}

static bool places_lid(const Settings *settings)
{
    return case_find(&settings->entries, settings->tool, option_find(settings->tool, "lz")) != NULL;
}

bool run_ahead_check(const Settings *settings, BedMeasures bed, double largest_diameter,
                     Error *error)
{
    const Settings couette = as_couette(settings);
    RunParameters run = {0};
    Error refusal;
    const bool runs = physics_derive(&couette, bed, PAPER_GAP * bed.diameter, &run, &refusal) &&
                      physics_set_pace(&couette, fmin(run.setup.experiment.fix_below, bed.height),
                                       &run, &refusal);
    const double lowest_lid = fmax(2, ceil(fmax(bed.height, largest_diameter)));
    const SimulationSetup setup = {
        .model = {.lx = bed.lx,
                  .ly = bed.ly,
                  .lz = places_lid(&couette) ? fmax(run.setup.model.lz, lowest_lid) : lowest_lid}};
    const Grain largest = {.diameter = largest_diameter, .position.z = largest_diameter / 2};
    SimulationPlan plan;
    if (!simulation_plan(&setup, &largest, largest_diameter > 0, 1, &plan, error))
        return FAIL_IN(error, "couette could not run this bed");
    laboratory_warn_of_unused(&couette);
    /* Without grains, it is for couette's options to say what flows. */
    if (!runs && bed.diameter > 0)
        warn_of_refusal(&refusal);
    return true;
}

/* A lid that is placed by a gap may yet rise with the grain. */
bool run_ahead_check_room(const Settings *settings, const Packing *bed, double diameter,
                          Error *error)
{
    const Settings couette = as_couette(settings);
    const double lz = round(settings_length(&couette, "lz", packing_mean_diameter(bed)));
    /* No hollow in the surface is deeper than its largest grain. */
    const double top = planes_survey(bed).height - packing_largest_diameter(bed) + diameter;
    return !(top > lz) ||
           FAIL(error,
                "a grain of %.3g cells does not fit between the bed and the lid at %g: raise "
                "--lz to about %.0f",
                diameter, lz, ceil(packing_top(bed) + diameter));
}

bool run_ahead_check_lid(const Settings *settings, const Packing *packing, bool refuses,
                         Error *error)
{
    const Settings couette = as_couette(settings);
    if (!places_lid(&couette))
        return true;
    const BedMeasures bed = {packing->lx, packing->ly, packing_mean_diameter(packing),
                             planes_survey(packing).height,
                             .densities = packing_densities(packing)};
    RunParameters run = {0};
    Error refusal;
    /* The lid is placed first, and whatever else fails has been said. */
    physics_derive(&couette, bed, NAN, &run, &refusal);
    if (run.setup.model.lz == 0 ||
        bed_flow_check_lid(&couette, &run, packing, refuses ? error : &refusal))
        return true;
    if (!refuses)
        warn_of_refusal(&refusal);
    return !refuses;
}
