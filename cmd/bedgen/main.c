/* bedgen: pours a bed, or imports one. */
#include "bed_input.h"
#include "onto.h"
#include "packing/planes.h"
#include "packing/pour.h"
#include "rheometer.h"
#include "run_ahead.h"
#include "setup/cell.h"
#include "setup/warnings.h"
#include "store/trajectory_writer.h"

/* The weight and the contacts of the run to come. */
static bool derive_model(const Settings *settings, BedMeasures bed, GrainModel *model, Error *error)
{
    RunParameters parameters;
    if (!physics_derive(settings, bed, PAPER_GAP * bed.diameter, &parameters, error))
        return false;
    *model = parameters.setup.model;
    return true;
}

static bool settle_import(const Settings *settings, Packing *packing, Settling *settling,
                          Error *error)
{
    const bool as_it_is = settings_switch(settings, "no-settle");
    const BedMeasures bed = {packing->lx, packing->ly, packing_mean_diameter(packing),
                             as_it_is ? planes_survey(packing).height
                                      : pour_settled_height(packing),
                             .densities = packing_densities(packing)};
    const double largest = packing_largest_diameter(packing);
    if (as_it_is) {
        warn_of_overlaps(packing, &(WarningsGiven){0});
        return run_ahead_check(settings, bed, largest, error);
    }
    const Closeness closeness = packing_closeness(packing, 0);
    if (closeness.largest_overlap > 0.5)
        return FAIL(
            error,
            "grains %d and %d overlap by %.0f %% of a diameter: check --size-column, --lx and --ly",
            closeness.first, closeness.second, 100 * closeness.largest_overlap);
    warn_of_overlaps(packing, &(WarningsGiven){0});
    GrainModel model;
    return derive_model(settings, bed, &model, error) &&
           run_ahead_check(settings, bed, largest, error) &&
           settle(&model, settings_number(settings, "damp-below"), packing->grains, packing->count,
                  settling, error);
}

/* Once the case of that option's file is inherited. */
static bool took_bed(const Settings *settings, const char *option, Error *error)
{
    return !cell_is_asked(settings) ||
           FAIL_USAGE(error, "--%s takes a bed, and this file is of a rheometer", option);
}

static bool import(Settings *settings, Packing *packing, Settling *settling, Error *error)
{
    Origin origin = {0};
    const bool ok = import_packing(settings, packing, &origin, error) &&
                    took_bed(settings, "from", error) &&
                    settle_import(settings, packing, settling, error);
    if (ok)
        origin_hand_on(&origin, packing, settings);
    case_free(&origin.pour);
    return ok;
}

/* All but the sizes and the amount. */
static bool begin_recipe(Settings *settings, Recipe *recipe, Error *error)
{
    *recipe = (Recipe){.seed = (unsigned long)settings_number(settings, "seed"),
                       .damp_below = settings_number(settings, "damp-below"),
                       .grading = (Grading)settings_choice(settings, "grading")};
    static const char *const FOR_IMPORTS[] = {"tile", "columns", "vertical"};
    if (recipe->grading == GRADING_MIXED)
        settings_forget(settings, "grading");
    if (settings_given(settings, "layers"))
        message_warn("the case's layers are not poured again: add each with --onto");
    settings_forget(settings, "layers");
    settings_forget(settings, "origin");
    if (settings_given(settings, "step") && !settings_given(settings, "onto"))
        return FAIL_USAGE(error, "--step is for a packing given by --from or --onto");
    if (settings_switch(settings, "no-settle"))
        return FAIL_USAGE(error, "--no-settle is for a packing given by --from");
    for (size_t i = 0; i < LENGTH(FOR_IMPORTS); i++)
        if (settings_given(settings, FOR_IMPORTS[i]))
            return FAIL_USAGE(error, "--%s is for a packing given by --from", FOR_IMPORTS[i]);
    if (settings_typed(settings, "size-column"))
        message_warn("--size-column has no effect without --from");
    return true;
}

static bool add_layer(Settings *settings, Onto *onto, Packing *packing, Settling *settling,
                      Error *error)
{
    Recipe recipe;
    if (!begin_recipe(settings, &recipe, error) ||
        !onto_complete_recipe(settings, onto, &recipe, error))
        return false;
    const Packing *old = &onto->bed;
    const double d = packing_mean_diameter(old), count = settings_number(settings, "count");
    recipe.height = settings_length(settings, "height", d);
    recipe.count = isnan(count) ? 0 : (size_t)count;
    if (recipe.count == 0 && isnan(recipe.height))
        return FAIL_USAGE(error, "--onto needs the layer's --height, or a --count above 0");
    const BedMeasures bed = {old->lx, old->ly, d, pour_expected_height(&recipe, old->lx, old->ly),
                             .densities = packing_densities(old)};
    const double largest = pour_expected_largest(&recipe, bed.lx, bed.ly);
    GrainModel model;
    if (!run_ahead_check_room(settings, old, largest, error) ||
        !derive_model(settings, bed, &model, error) || !pour_check(&recipe, &model, error) ||
        !run_ahead_check(settings, bed, largest, error) ||
        !pour(&recipe, &model, packing, settling, error))
        return false;
    onto_hand_on(onto, settings);
    return true;
}

static bool pour_onto(Settings *settings, Packing *packing, Settling *settling, Error *error)
{
    Onto onto = {0};
    const bool ok = onto_read(settings, &onto, error) && took_bed(settings, "onto", error) &&
                    add_layer(settings, &onto, packing, settling, error);
    onto_free(&onto);
    return ok;
}

static bool generate(Settings *settings, Packing *packing, Settling *settling, Error *error)
{
    Recipe recipe;
    if (!begin_recipe(settings, &recipe, error) || !recipe_read(settings, &recipe, packing, error))
        return false;
    const double d = sizes_mean(&recipe.sizes);
    if (settings_number(settings, "count") == 0)
        return run_ahead_check(settings, (BedMeasures){.lx = packing->lx, .ly = packing->ly}, 0,
                               error);
    const BedMeasures bed = {packing->lx, packing->ly, d,
                             pour_expected_height(&recipe, packing->lx, packing->ly),
                             .densities = sizes_densities(&recipe.sizes)};
    GrainModel model;
    return derive_model(settings, bed, &model, error) && pour_check(&recipe, &model, error) &&
           run_ahead_check(settings, bed, pour_expected_largest(&recipe, bed.lx, bed.ly), error) &&
           pour(&recipe, &model, packing, settling, error);
}

static bool make_bed(Settings *settings, Packing *packing, Settling *settling, Error *error)
{
    const bool onto = settings_given(settings, "onto");
    const bool made = onto ? pour_onto(settings, packing, settling, error)
                      : settings_given(settings, "from")
                          ? import(settings, packing, settling, error)
                          : generate(settings, packing, settling, error);
    return made && run_ahead_check_lid(settings, packing,
                                       onto || settings_given(settings, "grading"), error);
}

static bool work(Settings *settings, Error *error)
{
    Packing packing = {0};
    Settling settling = {0};
    StoreFile *file = NULL;
    const bool rheometer = cell_is_asked(settings);
    if (cell_check_options(settings, error) &&
        (rheometer ? pack_rheometer(settings, &packing, error)
                   : make_bed(settings, &packing, &settling, error)))
        file = store_create_output(settings, KIND_BED, error);
    if (file) {
        if (!rheometer)
            survey_note(&packing);
        if (settling.steps > 0)
            message_note("at rest after %zu steps, the last %zu damped", settling.steps,
                         settling.damped_steps);
        trajectory_write_single(file, &packing, NULL, 0);
    }
    packing_free(&packing);
    return file && store_finish(file, error);
}

int main(int argc, char **argv)
{
    return tool_main(&BEDGEN, argc, argv, work, NULL);
}
