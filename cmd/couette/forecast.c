/* A dry run without a bed. In place of the grains that bedgen would pack, it draws as many and
 * spreads them evenly, overlaps and all: the plan needs only their sizes and heights. */
#include "base/memory_limit.h"
#include "job.h"
#include "packing/pour.h"
#include "setup/cell.h"
#include "setup/size_options.h"

bool job_forecasts(const Job *job)
{
    const Settings *settings = job->settings;
    return settings_switch(settings, "dry-run") && settings->operands.count == 0 &&
           !settings_switch(settings, "branch") &&
           (settings_given(settings, "case") || cell_is_asked(settings)) && !input_is_offered();
}

static bool spread(const Sizes *sizes, double count, double height, Packing *packing, Error *error)
{
    if (!(count <= PACKING_MOST_GRAINS && count * (double)sizeof(Grain) < memory_limit() / 2))
        return FAIL(error, "the case has %.3g grains, too many to plan for", count);
    packing->count = (size_t)count;
    packing->grains = memory_new(packing->count + 1, sizeof(Grain));
    cloud_draw(sizes, packing->grains, packing->count);
    for (Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const double n = grain->id, d = grain->diameter;
        grain->position = (Vec3){packing->lx * fmod(n * M_SQRT2, 1), packing->ly * fmod(n * M_E, 1),
                                 fmax(d / 2, (height - d / 2) * fmod(n * (1 + sqrt(5)) / 2, 1))};
    }
    return packing_check(packing, error);
}

static bool forecast_bed(Settings *bedgen, Packing *packing, BedMeasures *measures, Error *error)
{
    Recipe recipe = {0};
    if (!recipe_read(bedgen, &recipe, packing, error))
        return false;
    const bool empty = settings_number(bedgen, "count") == 0;
    measures->height = empty ? 0 : pour_expected_height(&recipe, packing->lx, packing->ly);
    const double count = fmax(1, round(pour_expected_count(&recipe, packing->lx, packing->ly)));
    return spread(&recipe.sizes, empty ? 0 : count, measures->height, packing, error);
}

static bool forecast_cell(Settings *bedgen, Packing *packing, BedMeasures *measures, Error *error)
{
    Sizes sizes;
    CellDesign design;
    if (!size_distribution(bedgen, &sizes, error) || !cell_design(bedgen, &sizes, &design, error))
        return false;
    settings_derive(bedgen, "packed-j", design.viscous_number);
    settings_derive(bedgen, "packed-phi", design.shape.phi);
    const CellMeasures cell = measures->cell = design.measures;
    *packing = (Packing){.lx = design.shape.lx, .ly = design.shape.ly};
    if (!spread(&sizes, round(design.grains), cell.top + design.shape.wall, packing, error))
        return false;
    for (Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++)
        grain->group = grain->position.z < cell.bottom ? GROUP_LOWER_WALL
                       : grain->position.z > cell.top  ? GROUP_UPPER_WALL
                                                       : GROUP_FREE;
    return true;
}

bool job_forecast(Job *job, Packing *packing, BedMeasures *measures, Error *error)
{
    Settings *settings = job->settings;
    settings->tool = &BEDGEN;
    const bool ok =
        ((!settings_given(settings, "from") && !settings_given(settings, "onto") &&
          !settings_given(settings, "layers")) ||
         FAIL_USAGE(error, "the case builds on another packing: give the dry run its bed")) &&
        cell_check_options(settings, error) &&
        ((cell_is_asked(settings) ? forecast_cell : forecast_bed)(settings, packing, measures,
                                                                  error) ||
         FAIL_IN(error, "bedgen could not make this case"));
    settings->tool = &COUETTE;
    if (ok)
        message_note("planning for the grains that bedgen is expected to make");
    return ok;
}
