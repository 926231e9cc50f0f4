#include "onto.h"

#include "base/number.h"
#include "bed_input.h"
#include "packing/densities.h"
#include "store/checksum.h"

#define MM 1e-3

/* The first five choose a distribution. */
static const char *const OF_SIZES[] = {"mean",  "scale",    "mixture",      "sieve-curve",
                                       "sieve", "variance", "min-diameter", "max-diameter"};
enum { SIZE_SOURCES = 5 };

static const CaseEntry *of_old_pour(const Onto *onto, const char *name)
{
    const Option *option = option_find(&BEDGEN, name);
    const CaseEntry *entry = case_find(&onto->origin.pour, &BEDGEN, option);
    return entry && entry->option == option ? entry : NULL;
}

static void take_over(Settings *settings, const Onto *onto, const char *name)
{
    const CaseEntry *entry = of_old_pour(onto, name);
    if (entry && !settings_given(settings, name))
        settings_derive_text(settings, name, entry->text);
}

static bool keep_side(const Settings *settings, const char *name, double side, double d,
                      Error *error)
{
    return !settings_typed(settings, name) || round(settings_length(settings, name, d)) == side ||
           FAIL_USAGE(error, "--onto keeps the box, whose %s is %g cells: leave out --%s", name,
                      side, name);
}

bool onto_read(Settings *settings, Onto *onto, Error *error)
{
    const char *path = settings_text(settings, "onto");
    if (settings_given(settings, "from"))
        return FAIL_USAGE(error, "--onto and --from contradict each other: give only one");
    StoreFile *file = store_open(path, KINDS_WITH_GRAINS, error);
    const bool ok =
        file && bed_read_sample(file, settings_number(settings, "step"), &onto->bed, error) &&
        (packing_check(&onto->bed, error) || FAIL_IN(error, "%s", file->name)) &&
        (onto->bed.count > 0 || FAIL(error, "%s: holds no grains to pour onto", file->name));
    if (ok)
        onto->origin = origin_of_grains(&onto->bed);
    const bool inherits = ok && origin_inherit(settings, file, 1, &onto->origin, error) &&
                          case_parse(file->provenance.case_text, &onto->old_case, error);
    store_close(file);
    if (!inherits)
        return false;
    take_over(settings, onto, "seed");
    const double d = packing_mean_diameter(&onto->bed);
    return keep_side(settings, "lx", onto->bed.lx, d, error) &&
           keep_side(settings, "ly", onto->bed.ly, d, error);
}

/* Numbers by their values, so that equal layers have equal words. */
static void describe(const Settings *settings, const char *name, char **text)
{
    const Option *option = option_find(&BEDGEN, name);
    if (!settings_given(settings, name))
        return;
    const OptionValue value = case_find(&settings->entries, &BEDGEN, option)->value;
    const bool is_number = !isnan(value.number) && option->type != OPTION_CHOICE;
    memory_append_text(text, "%s=%s%s ", name,
                       is_number ? number_exact(value.number).text : settings_text(settings, name),
                       value.in_diameters ? "d"
                       : value.in_si      ? "m"
                                          : "");
}

static void limit_in_cells(Settings *settings, const char *name, double d)
{
    const double cells = settings_length(settings, name, d);
    if (!isnan(cells))
        settings_derive(settings, name, cells);
}

static bool choose_sizes(Settings *settings, Onto *onto, Sizes *sizes, Error *error)
{
    bool chosen = false;
    for (size_t i = 0; i < SIZE_SOURCES; i++)
        chosen |= settings_given(settings, OF_SIZES[i]);
    if (!chosen && !onto->origin.poured)
        return FAIL_USAGE(
            error, "the bed was imported, so give the new grains' --mean, --mixture or --sieve");
    for (size_t i = 0; !chosen && i < LENGTH(OF_SIZES); i++)
        take_over(settings, onto, OF_SIZES[i]);

    const double d = packing_mean_diameter(&onto->bed),
                 metres = settings_number(settings, "si-diameter");
    const bool knows_mm = settings_have_sieve(settings) && metres > 0;
    if (knows_mm && (settings_typed(settings, "mean") || settings_typed(settings, "scale")))
        return FAIL_USAGE(error,
                          "the bed's cells are %.4g mm, which sets the size of the sieve's "
                          "grains: leave out --mean and --scale",
                          metres / MM / d);
    static const char *const OF_LAYER[] = {"count",        "height",      "grading", "damp-below",
                                           "mean",         "scale",       "mixture", "variance",
                                           "min-diameter", "max-diameter"};
    onto->layer = memory_text("%s", "");
    for (size_t i = 0; i < LENGTH(OF_LAYER); i++)
        describe(settings, OF_LAYER[i], &onto->layer);
    if (knows_mm)
        settings_derive(settings, "scale", d * MM / metres);
    if (!settings_check_units(settings, error))
        return false;
    limit_in_cells(settings, "min-diameter", d);
    limit_in_cells(settings, "max-diameter", d);
    if (!size_distribution(settings, sizes, error))
        return false;
    describe(settings, "sieve-curve", &onto->layer);
    return true;
}

/* A density that is given now is that of the new grains, and the case goes back to the old one. */
static void choose_density(Settings *settings, Onto *onto, Recipe *recipe)
{
    const double old = case_density_ratio(&onto->old_case, &COUETTE);
    const Option *option = option_find(&BEDGEN, "density-ratio");
    const CaseEntry *given = case_find(&settings->entries, &BEDGEN, option);
    const double new = given && given->layer > LAYER_INHERITED
                           ? case_density_ratio(&settings->entries, &BEDGEN)
                           : old;
    if (given && new != old) {
        memory_append_text(&onto->layer, "density-ratio=%s ", number_exact(new).text);
        const CaseEntry *had = case_find(&onto->old_case, &COUETTE, option);
        settings_forget(settings, given->option->name);
        if (had)
            settings_derive_text(settings, had->option->name, had->text);
    }
    if (new != old || packing_densities(&onto->bed).mean > 0 ||
        sizes_densities(&recipe->sizes).mean > 0) {
        packing_fill_densities(&onto->bed, old);
        recipe->density = new;
    }
}

bool onto_complete_recipe(Settings *settings, Onto *onto, Recipe *recipe, Error *error)
{
    if (!choose_sizes(settings, onto, &recipe->sizes, error))
        return false;
    choose_density(settings, onto, recipe);
    recipe->onto = &onto->bed;
    return true;
}

void onto_hand_on(Onto *onto, Settings *settings)
{
    const double seed = settings_number(settings, "seed");
    const CaseEntry *below = of_old_pour(onto, "layers");
    char *layers = memory_text("%s%s%s" LAYER_SEED "%.0f", below ? below->text : "",
                               below ? " + " : "", onto->layer, seed);
    onto->origin.packing = (double)(checksum_values((const double[]){onto->origin.packing, seed}, 2,
                                                    sizeof(double), 0) >>
                                    16);
    origin_hand_on(&onto->origin, &onto->bed, settings);
    settings_derive_text(settings, "layers", layers);
    free(layers);
}

void onto_free(Onto *onto)
{
    packing_free(&onto->bed);
    case_free(&onto->origin.pour);
    case_free(&onto->old_case);
    free(onto->layer);
}
