/* From a file to size classes, and a report of what was read. */
#include "base/input.h"
#include "sieve/internal.h"
#include "table/source.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>

/* More than this share in a class without an end gets a warning. */
#define NOTABLE_OPEN_SHARE 0.1

/* From clay to boulders, in mm. */
#define FINEST_MEDIAN 1e-4
#define COARSEST_MEDIAN 100.0

static void warn_of_open_ends(const Table *table, const Grading *grading)
{
    const SizeClasses *classes = &grading->classes;
    double sum = 0;
    for (size_t c = 0; c < classes->count; c++)
        sum += classes->items[c].share;
    const SizeClass *fine = classes->items, *coarse = &classes->items[classes->count - 1];
    if (grading->open_fine > NOTABLE_OPEN_SHARE * sum)
        table_warn(
            table,
            "%.0f %% of the sample is finer than %.4g mm, and is taken to reach down to %.4g mm",
            100 * grading->open_fine / sum, fine->upper, fine->lower);
    if (grading->open_coarse > NOTABLE_OPEN_SHARE * sum)
        table_warn(
            table,
            "%.0f %% of the sample is coarser than %.4g mm, and is taken to reach up to %.4g mm",
            100 * grading->open_coarse / sum, coarse->lower, coarse->upper);
}

static void note_columns(const Sample *sample, const Stack *stack, const SieveChoices *settled)
{
    static const char *const EDGES[] = {[CLASS_EDGE_LOWER] = "retained",
                                        [CLASS_EDGE_UPPER] = "in the class below each size",
                                        [CLASS_MIDDLE] = "in the class around each size"};
    const char *values = !sieve_is_curve(settled->values)   ? EDGES[settled->edge]
                         : settled->values == SIEVE_PASSING ? "passing"
                                                            : "coarser than each size";
    const char *per = settled->values == SIEVE_DENSITY       ? ", per unit of size,"
                      : settled->values == SIEVE_LOG_DENSITY ? ", per unit of ln d,"
                                                             : "";
    const bool tared = settled->tare && text_choice("none", settled->tare) < 0;
    table_note(sample->table, "sizes from %s, %s; %s %s%s from %s%s%s", sample->sizes.text,
               stack->unit.text, settled->basis == BASIS_NUMBER ? "number of grains" : "mass",
               values, per, sample->amounts.text, tared ? ", less the tare" : "",
               phrase_after("; not used: ", sample->unused).text);
}

static void note_sizes(const Table *table, const SizeClasses *masses)
{
    const double median = sizes_mass_quantile(masses, 0.5);
    table_note(table, "grains of %.4g to %.4g mm; by mass d10 = %.4g, d50 = %.4g, d90 = %.4g mm",
               masses->items[0].lower, masses->items[masses->count - 1].upper,
               sizes_mass_quantile(masses, 0.1), median, sizes_mass_quantile(masses, 0.9));
    if (median < FINEST_MEDIAN || median > COARSEST_MEDIAN)
        table_warn(table,
                   "a median of %.4g mm is no sediment's: check the unit, or give --sieve-unit",
                   median);
}

static bool read_sample(const Sample *sample, SizeClasses *masses, Error *error)
{
    const SieveChoices *choices = sample->choices;
    Stack stack;
    Grading grading;
    SieveChoices settled = *choices;
    if (!stack_read(sample, &stack, error))
        return false;
    if (stack.count < 2)
        return FAIL(error, "needs at least two sieves");
    if (!stack_grade(sample, &stack, &settled, &grading, error))
        return false;
    warn_of_open_ends(sample->table, &grading);
    settled.basis = choices->basis ? choices->basis : sieve_basis_named(sample->amount);
    if (!choices->basis && sieve_basis_is_doubtful(sample->amount))
        table_warn(sample->table,
                   "the values in %s are taken as shares by %s, which its name leaves in doubt; "
                   "--sieve-by settles it",
                   sample->amounts.text, settled.basis == BASIS_NUMBER ? "number" : "mass");
    *masses =
        settled.basis == BASIS_NUMBER ? sizes_weigh_numbers(&grading.classes) : grading.classes;
    note_columns(sample, &stack, &settled);
    return true;
}

/* Tells the layouts apart. */
static bool find_sample(Sample *sample, Error *error)
{
    const SieveValues values = sample->choices->values;
    if (values == SIEVE_PERCENTILES && percentiles_stand_in_row(sample->table))
        return percentiles_find_in_row(sample, error);
    if (sample->choices->sizes || values == SIEVE_PERCENTILES || values == SIEVE_GRAINS)
        return sample_find_in_column(sample, error);
    if (sample_stands_in_row(sample->table))
        return sample_find_in_row(sample, error);
    if (percentiles_stand_in_row(sample->table))
        return FAIL(error, "has percentiles in each row: give --sieve-values percentiles, or name "
                           "the sizes of a curve with --sieve-sizes");
    return sample_find_in_column(sample, error);
}

static bool read_table(const TableSource *source, const SieveChoices *choices, SizeClasses *masses,
                       Error *error)
{
    const TableKind kind = {sieve_knows, .numbered_rows = true,
                            .keeps_summaries = choices->values == SIEVE_PERCENTILES};
    Table table;
    Sample sample = {&table, choices, .total = ""};
    const bool ok = table_parse(source, &kind, &table, error) && find_sample(&sample, error) &&
                    (choices->values == SIEVE_GRAINS ? grains_read(&sample, masses, error)
                                                     : read_sample(&sample, masses, error));
    if (ok)
        note_sizes(&table, masses);
    free(sample.cells.items);
    table_free(&table);
    return ok;
}

bool sieve_parse(const TableSource *source, const SieveChoices *choices, SizeClasses *masses,
                 Error *error)
{
    if (!choices->values && !source->lines && percentiles_start_lines(source->text))
        return FAIL(error, "most of its lines are percentiles: give --sieve-values percentiles");
    if (!ags_recognise(source->text))
        return read_table(source, choices, masses, error);
    TableSource plain = *source;
    SieveChoices of_ags = *choices;
    char *text = ags_as_table(source->text, error);
    plain.text = text;
    of_ags.values = choices->values ? choices->values : SIEVE_PASSING;
    const bool ok =
        text && (read_table(&plain, &of_ags, masses, error) || FAIL_IN(error, "AGS group GRAT"));
    free(text);
    return ok;
}

bool sieve_load(const Settings *settings, SizeClasses *masses, Error *error)
{
    const char *path = settings_text(settings, "sieve");
    const SieveChoices choices = {.column = settings_text(settings, "sieve-column"),
                                  .sizes = settings_text(settings, "sieve-sizes"),
                                  .sample = settings_text(settings, "sieve-sample"),
                                  .unit = settings_choice(settings, "sieve-unit")
                                              ? settings_text(settings, "sieve-unit")
                                              : NULL,
                                  .tare = settings_text(settings, "sieve-tare"),
                                  .total = fmax(0, settings_number(settings, "sieve-total")),
                                  .values = (SieveValues)settings_choice(settings, "sieve-values"),
                                  .basis = (SieveBasis)settings_choice(settings, "sieve-by"),
                                  .edge = (ClassEdge)settings_choice(settings, "sieve-edge")};
    char *text = text_load(path, error);
    const TableSource source = table_source(settings, text, input_name(path));
    const bool ok = text && sieve_parse(&source, &choices, masses, error);
    free(text);
    return ok || FAIL_IN(error, "%s", source.name);
}
