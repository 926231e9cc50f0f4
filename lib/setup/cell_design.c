/* A rheometer's box from the sizes of its grains, and what it would cost. */
#include "base/memory.h"
#include "base/number.h"
#include "experiment/kinds.h"
#include "grains/dem.h"
#include "packing/pilot.h"
#include "setup/cell.h"
#include "setup/physics.h"
#include "setup/size_options.h"

#include <stdlib.h>

/* Each side is so many mean diameters by volume, or so many coarse ones if that is more. */
typedef struct {
    double sizes, coarse;
} Side;

static const Side LENGTH_OF_CELL = {7.2, 4}, WIDTH = {5, 3}, HEIGHT = {12, 7}, WALL = {1.8, 1.4};

/* The coarse diameter has this share of the mass under it. */
#define COARSE_SHARE 0.95

/* The sweep takes whole vectors of cells along x. */
#define ROW_MULTIPLE 8

/* For the first guess, φ = φ_m/(1 + K (√J + J)), with φ_m this much under close packing. */
#define UNDER_CLOSE_PACKING 0.04
#define DILATANCY 0.62
#define HIGHEST_GUESS 1e3

/* Of a core, for a cell's step and a grain's substep. */
#define SECONDS_PER_CELL 20e-9
#define SECONDS_PER_GRAIN 0.15e-6
#define BYTES_PER_CELL 110.0

static double side_for(Side side, double size, double coarse)
{
    return fmax(side.sizes * size, side.coarse * coarse);
}

static bool choose_side(const Settings *settings, const char *name, double mean, double usual,
                        double *side, Error *error)
{
    const bool ok = box_side(settings, name, mean, side, error);
    if (isnan(*side))
        *side = round(usual);
    return ok;
}

static bool guess_state(const Settings *settings, const Sizes *sizes, CellDesign *design,
                        Error *error)
{
    const double close = sizes_close_packing(sizes_log_deviation(sizes));
    const double phi_m = close - UNDER_CLOSE_PACKING, phi = settings_number(settings, "phi");
    if (phi > close)
        return FAIL_USAGE(
            error,
            "--phi %g cannot be packed: these grains touch at random at %.3f, and jam "
            "in shear near %.2f",
            phi, close, phi_m);
    const double root = sqrt(0.25 + fmax(phi_m / phi - 1, 0.01) / DILATANCY) - 0.5;
    design->viscous_number =
        isnan(phi) ? settings_number(settings, "viscous-number") : fmin(root * root, HIGHEST_GUESS);
    const double J = design->viscous_number;
    design->shape.phi = isnan(phi) ? phi_m / (1 + DILATANCY * (sqrt(J) + J)) : phi;
    return settings_number(settings, "preshear") > 0 || design->shape.phi <= PILOT_DENSEST_GAS ||
           FAIL_USAGE(error, "--preshear 0 leaves hard spheres at random, only up to --phi %g",
                      PILOT_DENSEST_GAS);
}

bool cell_design(const Settings *settings, const Sizes *sizes, CellDesign *design, Error *error)
{
    *design = (CellDesign){0};
    if (sizes_densities(sizes).mean > 0)
        return FAIL_USAGE(error, "--mixture: a rheometer's grains are as dense as the fluid, so "
                                 "give their shares by volume, without densities");
    const SizeClasses masses = sizes_masses(sizes);
    const double mean = sizes_mean(sizes), size = sizes_mean_by_volume(sizes);
    const double coarse = sizes_mass_quantile(&masses, COARSE_SHARE);
    const double rows = ceil(side_for(LENGTH_OF_CELL, size, coarse) / ROW_MULTIPLE - 0.1);
    CellShape *shape = &design->shape;
    shape->wall = side_for(WALL, size, coarse);
    if (!settings_check_units(settings, error) || !guess_state(settings, sizes, design, error) ||
        !choose_side(settings, "lx", mean, rows * ROW_MULTIPLE, &shape->lx, error) ||
        !choose_side(settings, "ly", mean, side_for(WIDTH, size, coarse), &shape->ly, error) ||
        !choose_side(settings, "height", mean, side_for(HEIGHT, size, coarse), &shape->height,
                     error))
        return false;
    if (shape->height < 3 * size)
        return FAIL_USAGE(error,
                          "--height: a rheometer needs at least %.0f cells between its walls",
                          ceil(3 * size));
    /* Half of each wall's innermost layer counts in the gap's φ. */
    const double filled = shape->phi * shape->height + 1.2 * shape->wall - 0.6 * size;
    design->grains = filled * shape->lx * shape->ly / sizes_mean_volume(sizes);
    design->measures = (CellMeasures){
        .bottom = shape->wall,
        .top = shape->wall + shape->height,
        .lz = ceil(2 * shape->wall + shape->height + cell_clearance(shape->height, shape->phi)),
        .size = size,
        .fine = sizes_sample(sizes, 1, 100)};
    const BedMeasures box = {.lx = shape->lx, .ly = shape->ly, .diameter = mean};
    return physics_of_grains(settings, box, &design->parameters, error) &&
           cell_flow_derive(settings, design->measures, design->viscous_number, &design->parameters,
                            error);
}

typedef struct {
    double core_hours, bytes;
} Cost;

static Cost cost_of(const CellDesign *design)
{
    const SimulationSetup *setup = &design->parameters.setup;
    const double cells = setup->model.lx * setup->model.ly * setup->model.lz;
    const double step = cells * SECONDS_PER_CELL +
                        design->grains * substeps_for_collisions(&setup->model) * SECONDS_PER_GRAIN;
    const double strain = strtod(option_find(&COUETTE, "strain")->fallback, NULL);
    return (Cost){step * strain / flow_scales(setup).shear_rate / 3600, cells * BYTES_PER_CELL};
}

/* A sieve curve keeps its mean diameter in cells, so without its fines it gets a coarser grid. */
static double hours_without(const Settings *settings, const Sizes *sizes, SizeLimits limits)
{
    SizeClasses masses = sizes_masses(sizes);
    Sizes rest;
    CellDesign design;
    Error unused;
    if (!sizes_from_masses(&masses, limits, &rest, &unused))
        return INFINITY;
    if (settings_have_sieve(settings) && !settings_given(settings, "scale")) {
        const double scale = sizes_mean(sizes) / sizes_mean(&rest);
        for (SizeClass *grade = rest.classes.items; grade < rest.classes.items + rest.classes.count;
             grade++) {
            grade->lower *= scale;
            grade->upper *= scale;
        }
    }
    return cell_design(settings, &rest, &design, &unused) ? cost_of(&design).core_hours : INFINITY;
}

/* In the sieve curve's mm, if there is one: `mm` is then the width of a cell. */
static void add_limit(char **advice, const char *option, double cells, double mm)
{
    memory_append_text(advice, "--%s %.3g%s ", option, isnan(mm) ? cells : cells * mm,
                       isnan(mm) ? "" : "mm");
}

/* The cut that leaves out the least mass, of the fines and the coarse grains together. */
static char *cheapest_cut(const Settings *settings, const Sizes *sizes, double mm, double budget)
{
    enum { MOST_PERCENT = 90 };
    const SizeClasses masses = sizes_masses(sizes);
    for (int percent = 1; percent <= MOST_PERCENT; percent++) {
        SizeLimits best = {0};
        double least = budget;
        for (int fines = 0; fines <= percent; fines++) {
            const double coarse = percent - fines;
            const SizeLimits limits = {fines > 0 ? sizes_mass_quantile(&masses, fines / 100.0) : 0,
                                       coarse > 0 ? sizes_mass_quantile(&masses, 1 - coarse / 100)
                                                  : INFINITY};
            const double hours = hours_without(settings, sizes, limits);
            best = hours < least ? limits : best;
            least = fmin(least, hours);
        }
        if (least == budget)
            continue;
        char *advice = memory_text("%s", "");
        if (best.lower > 0)
            add_limit(&advice, "min-diameter", best.lower, mm);
        if (isfinite(best.upper))
            add_limit(&advice, "max-diameter", best.upper, mm);
        memory_append_text(&advice, "leaves out about %d %% of the mass, and costs %.2g", percent,
                           least);
        return advice;
    }
    return memory_text("%s", "no cut of the sizes helps, but a coarser grid or a higher J may");
}

bool cell_check_cost(const Settings *settings, const Sizes *sizes, double mm, Error *error)
{
    CellDesign design;
    if (!cell_design(settings, sizes, &design, error))
        return false;
    const Cost cost = cost_of(&design);
    const double budget = settings_number(settings, "max-cost");
    if (cost.core_hours <= budget) {
        message_note("packing about %.0f grains, whose run will take some %.2g core-hours",
                     design.grains, cost.core_hours);
        return true;
    }
    /* The advice should still hold once its numbers are rounded. */
    char *advice = cheapest_cut(settings, sizes, mm, 0.8 * budget);
    error_format(error, STATUS_FAILURE,
                 "this point would take about %.2g core-hours and %s, for %.2g grains, and "
                 "--max-cost is %g: %s",
                 cost.core_hours, number_bytes(cost.bytes).text, design.grains, budget, advice);
    free(advice);
    return false;
}
