#include "rheometer.h"

#include "bed_input.h"
#include "experiment/kinds.h"
#include "packing/pilot.h"
#include "setup/cell.h"
#include "store/checksum.h"

enum { MOST_PILOTS = 8 };

#define HIGHEST_J 1e3

/* Each J gets its own walls and grains, so that the points of one seed are independent. */
static gsl_rng *random_for(const Settings *settings, const CellDesign *design)
{
    const double state[] = {settings_number(settings, "seed"), settings_given(settings, "phi")
                                                                   ? design->shape.phi
                                                                   : design->viscous_number};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, checksum_mix(checksum_values(state, 2, sizeof *state, 0)) >> 32);
    return random;
}

static bool run_pilot(const Settings *settings, CellDesign *design, Packing *packing,
                      PilotResult *result, Error *error)
{
    const SimulationSetup *setup = &design->parameters.setup;
    if (!cell_flow_derive(settings, design->measures, design->viscous_number, &design->parameters,
                          error))
        return false;
    const PilotShear shear = {.model = setup->model,
                              .shear_rate = flow_scales(setup).shear_rate,
                              .strain = settings_number(settings, "preshear"),
                              .viscous_number = design->viscous_number,
                              .phi = settings_number(settings, "phi"),
                              .ends_at_mean = setup->experiment.rheometer.load == 0};
    return pilot_shear(packing, &shear, result, error);
}

/* How stiff the grains must be depends on the J that the pilot is to find. */
static bool find_viscous_number(const Settings *settings, CellDesign *design, Packing *packing,
                                PilotResult *result, Error *error)
{
    for (int pilots = 0; pilots < MOST_PILOTS; pilots++) {
        if (!run_pilot(settings, design, packing, result, error))
            return false;
        const double guess = design->viscous_number;
        design->viscous_number = fmin(result->viscous_number, HIGHEST_J);
        if (design->viscous_number < CELL_LOWEST_J)
            return FAIL(error,
                        "these grains jam at --phi %g: their J falls under %g; lower it, or hold "
                        "the pressure with --viscous-number",
                        design->shape.phi, CELL_LOWEST_J);
        if (design->viscous_number > guess / 2)
            break;
    }
    return true;
}

static bool pack(const Settings *settings, const Sizes *sizes, CellDesign *design, Packing *packing,
                 PilotResult *result, Error *error)
{
    const bool sheared = settings_number(settings, "preshear") > 0;
    gsl_rng *random = random_for(settings, design);
    /* Under a load the pilot only closes the gap, so it starts looser than the guess. */
    const double loose =
        design->shape.phi * (settings_given(settings, "phi") || !sheared ? 1 : 0.9);
    const bool ok = cell_assemble(sizes, &design->shape, random, packing, error) &&
                    pilot_shake(packing, fmin(loose, PILOT_DENSEST_GAS), random, error);
    gsl_rng_free(random);
    *result = (PilotResult){design->viscous_number, design->shape.phi};
    return ok && (!sheared || (settings_given(settings, "phi") ? find_viscous_number : run_pilot)(
                                  settings, design, packing, result, error));
}

bool pack_rheometer(Settings *settings, Packing *packing, Error *error)
{
    Sizes sizes;
    CellDesign design;
    PilotResult result;
    settings_forget(settings, "origin");
    settings_forget(settings, "packed-j");
    settings_forget(settings, "packed-phi");
    if (!size_distribution(settings, &sizes, error) ||
        !cell_check_cost(settings, &sizes, sieve_cell_in_mm(settings, &sizes), error) ||
        !cell_design(settings, &sizes, &design, error) ||
        !pack(settings, &sizes, &design, packing, &result, error))
        return false;
    const bool holds_phi = settings_given(settings, "phi");
    settings_derive(settings, "packed-j", design.viscous_number);
    settings_derive(settings, "packed-phi", holds_phi ? design.shape.phi : result.phi);
    settings_derive(settings, "lx", packing->lx);
    settings_derive(settings, "ly", packing->ly);
    settings_derive(settings, "height", design.shape.height);
    const CellMeasures cell = cell_measure(packing);
    message_note(
        "%zu grains in %g x %g x %g cells; the walls are %.1f D apart, with D = %.3g cells",
        packing->count, packing->lx, packing->ly, cell.lz, (cell.top - cell.bottom) / cell.size,
        cell.size);
    message_note("packed to a phi of %.4f, for a J of about %.3g", result.phi,
                 design.viscous_number);
    return true;
}
