/* Which options belong to a rheometer, and which to a bed. */
#include "base/number.h"
#include "setup/cell.h"

#include <math.h>
#include <string.h>

/* Each list has a blank before and after every name. */

/* These need weight, a surface, or grains that are already in place. So do all that begin si-. */
static const char OF_BEDS[] =
    " lz gap bed-height shields gravity reynolds density-ratio drive "
    "pressure-gradient top period fix-below slope grading onto from count "
    "damp-below no-settle tile step columns vertical size-column ";

static const char OF_CELLS[] = " hold stokes softness preshear strain max-cost ";

static const char OF_SIZES[] = " mean variance min-diameter max-diameter scale mixture ";

/* What a bed's case says of its sand besides. So do all that begin sieve. */
static const char OF_SANDS[] = " seed friction static-friction poisson min-gap narrow-gaps ";

static bool is_among(const CaseEntry *entry, const char *names)
{
    char name[64];
    snprintf(name, sizeof name, " %s ", entry->option->name);
    return strstr(names, name) != NULL;
}

static bool begins(const CaseEntry *entry, const char *start)
{
    return strncmp(entry->option->name, start, strlen(start)) == 0;
}

static bool sets_up_run(const CaseEntry *entry)
{
    return !entry->tool || entry->tool == &BEDGEN || entry->tool == &COUETTE;
}

/* A rheometer has these values anyway. */
static bool is_harmless(const CaseEntry *entry)
{
    if (is_among(entry, " top drive "))
        return entry->value.number == 0;
    if (is_among(entry, " gravity slope pressure-gradient fix-below "))
        return entry->value.number == 0;
    return is_among(entry, " density-ratio ") && entry->value.number == 1;
}

static bool is_of_bed(const CaseEntry *entry)
{
    return sets_up_run(entry) && (is_among(entry, OF_BEDS) || begins(entry, "si-")) &&
           !is_harmless(entry);
}

static const char *cell_option(const Settings *settings)
{
    return settings_given(settings, "phi") ? "phi" : "viscous-number";
}

bool cell_is_asked(const Settings *settings)
{
    return settings_given(settings, cell_option(settings));
}

static bool sets_up_bed(const CaseEntry *entry, const void *highest_layer)
{
    return entry->layer >= LAYER_FIRST_FILE && entry->layer <= *(const int *)highest_layer &&
           !is_among(entry, OF_SIZES) && !is_among(entry, OF_SANDS) && !begins(entry, "sieve");
}

/* A rheometer needs a coarser grid than the paper's beds, and than the default. A bed's sizes are
 * divided by a whole number, unless other options have changed them. */
static void choose_grid(Settings *settings, int bed_layer)
{
    if (settings_given(settings, "scale") || settings_given(settings, "mixture"))
        return;
    const double coarser = round(settings_number(settings, "mean") / CELL_MEAN_DIAMETER);
    if (!settings_given(settings, "mean")) {
        if (!settings_have_sieve(settings) && !settings_given(settings, "variance"))
            settings_derive(settings, "variance",
                            settings_number(settings, "variance") / (coarser * coarser));
        settings_derive(settings, "mean", CELL_MEAN_DIAMETER);
        return;
    }
    Case *entries = &settings->entries;
    CaseEntry *const end = entries->items + entries->count;
    for (const CaseEntry *entry = entries->items; entry < end; entry++)
        if (is_among(entry, OF_SIZES) && entry->layer > bed_layer && !entry->value.in_diameters)
            return;
    for (CaseEntry *entry = entries->items; entry < end && coarser > 1; entry++)
        if (is_among(entry, OF_SIZES))
            case_refine(&(Case){.items = entry, .count = 1}, 1 / coarser);
}

static bool refuse_in_bed(const Settings *settings, Error *error)
{
    const Case *entries = &settings->entries;
    for (const CaseEntry *entry = entries->items; entry < entries->items + entries->count; entry++)
        if (sets_up_run(entry) && is_among(entry, OF_CELLS))
            return FAIL_USAGE(error, "--%s is for a rheometer: give --viscous-number or --phi",
                              entry->option->name);
    return true;
}

bool cell_check_options(Settings *settings, Error *error)
{
    if (!cell_is_asked(settings))
        return refuse_in_bed(settings, error);
    Case *entries = &settings->entries;
    const char *option = cell_option(settings);
    int bed_layer = -1;
    for (const CaseEntry *entry = entries->items; entry < entries->items + entries->count;
         entry++) {
        if (!is_of_bed(entry))
            continue;
        if (entry->layer >= settings_layer(settings, option))
            return FAIL_USAGE(error,
                              "--%s is for a bed, and --%s makes a rheometer, which has no weight, "
                              "surface or units, and packs its own grains: give only one",
                              entry->option->name, option);
        /* The cases that build on a bed's are beds' too. */
        bed_layer =
            entry->layer >= LAYER_FIRST_FILE ? settings_layer(settings, option) - 1 : bed_layer;
    }
    if (bed_layer >= LAYER_FIRST_FILE) {
        message_note("taking only the sand from the bed's case");
        case_remove(entries, sets_up_bed, &bed_layer);
    }
    if (settings->tool == &BEDGEN)
        choose_grid(settings, bed_layer);
    return !settings_given(settings, "phi") || !settings_given(settings, "hold") ||
           strcmp(settings_text(settings, "hold"), "pressure") != 0 ||
           FAIL_USAGE(error, "--phi holds the volume, and contradicts --hold pressure");
}
