/* Which inputs can be pooled, and what the result is called. */
#include "inputs.h"
#include "rheology/comparison.h"
#include "rheology/pool.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What the names share, in whole words: mono for mono-1 and mono-2, or for mono_seed-10 and
 * mono_seed-11. */
static char *shared_name(const BedFit *runs, size_t count)
{
    const char *name = runs[0].name;
    size_t length = strlen(name);
    for (size_t r = 1; r < count; r++)
        while (strncmp(name, runs[r].name, length) != 0 ||
               (length > 0 && isdigit((unsigned char)name[length - 1]) &&
                (isdigit((unsigned char)name[length]) ||
                 isdigit((unsigned char)runs[r].name[length]))))
            length--;
    for (int round = 0; round < 2; round++) {
        while (length > 0 && strchr("-_. =/", name[length - 1]))
            length--;
        if (round == 0 && length >= 4 && strncasecmp(name + length - 4, "seed", 4) == 0)
            length -= 4;
    }
    return length > 0 ? memory_text("%.*s", (int)length, name) : memory_text("pool");
}

/* Points that are named after their J share only a stump, such as "1e". */
static char *name_of_points(const FitSet *fits)
{
    char *name = shared_name(fits->beds.items, fits->beds.count);
    size_t letters = 0;
    for (const char *c = name; *c; c++)
        letters += !strchr("0123456789.-+_=eJ", *c);
    if (letters > 0 || fits->beds.count == 1)
        return name;
    free(name);
    return memory_text("rheometer");
}

/* From the first run that tells its conditions. */
static void warn_of_differences(const BedFit *runs, size_t count)
{
    enum { MOST_WARNINGS = 3 };
    size_t reference = 0, warnings = 0;
    while (reference + 1 < count && !runs[reference].conditions.known)
        reference++;
    reference = runs[reference].conditions.known ? reference : 0;
    for (size_t r = 0; r < count && warnings < MOST_WARNINGS; r++) {
        char *differences = bed_differences(&runs[reference], &runs[r]);
        if (*differences)
            message_warn(
                "%s and %s differ in more than their seed, but are pooled as one bed: in %s",
                runs[reference].name, runs[r].name, differences);
        warnings += *differences != '\0';
        free(differences);
    }
}

static void warn_of_shared_bed(const BedFit *runs, size_t count)
{
    for (size_t r = 1; r < count; r++)
        for (size_t s = 0; s < r; s++) {
            const Findings *a = &runs[s].findings, *b = &runs[r].findings;
            if (a->layers > 0 && a->packing != b->packing && a->seed == b->seed &&
                findings_same_recipe(a, b)) {
                message_warn("%s and %s share the bed under their layers, so the intervals miss "
                             "its scatter between seeds",
                             runs[s].name, runs[r].name);
                return;
            }
        }
}

static bool check_runs(const BedFit *runs, size_t count, Error *error)
{
    for (size_t r = 0; r < count; r++) {
        if (runs[r].findings.runs != 1)
            return FAIL_USAGE(error, "%s is %s: --pool needs single runs", runs[r].name,
                              runs[r].findings.runs > 1 ? "pooled already" : "a prediction");
        if (runs[r].first_alike != r)
            return FAIL_USAGE(error,
                              "%s and %s are the same run, and would pass for two that agree",
                              runs[runs[r].first_alike].name, runs[r].name);
    }
    for (size_t r = 1; r < count; r++)
        if (fabs(runs[r].findings.stress_source - runs[0].findings.stress_source) > 0)
            return FAIL_USAGE(error,
                              "%s and %s were made with different --stress, and cannot be pooled",
                              runs[0].name, runs[r].name);
    warn_of_differences(runs, count);
    warn_of_shared_bed(runs, count);
    return true;
}

/* Unless none moves. */
static void leave_out_resting(FitSet *fits)
{
    BedFit *beds = fits->beds.items;
    size_t moving = 0;
    for (size_t b = 0; b < fits->beds.count; b++)
        moving += beds[b].findings.moving != 0;
    size_t kept = 0;
    for (size_t b = 0; moving > 0 && b < fits->beds.count; b++) {
        if (beds[b].findings.moving != 0) {
            beds[kept++] = beds[b];
            continue;
        }
        message_warn("%s is left out of the pool", beds[b].name);
        bed_free(&beds[b]);
    }
    fits->beds.count = moving > 0 ? kept : fits->beds.count;
}

bool pool_beds(const Settings *settings, FitSet *fits, Error *error)
{
    for (size_t b = 0; b < fits->beds.count; b++)
        if (fits->beds.items[b].findings.rheometer == 1)
            return pool_points(settings, fits, name_of_points(fits), error);
    leave_out_resting(fits);
    fit_set_find_repeats(fits);
    BedFit *runs = fits->beds.items;
    const size_t count = fits->beds.count;
    if (count == 1) {
        message_warn("there is only one run to pool, so its intervals are its own");
        return true;
    }
    if (!check_runs(runs, count, error))
        return false;
    BedFit pooled;
    const Doubts doubts = pool_runs(runs, count, fits, &pooled);
    pooled.name = shared_name(runs, count);
    warn_of_law(&pooled, doubts);
    if (pooled.findings.packings == 1)
        message_warn(
            "all runs have the same seed, so the intervals miss the scatter between seeds");
    if (pooled.findings.collapse == 0)
        message_warn("the runs at different Shields numbers do not collapse on one curve");
    for (size_t r = 0; r < count; r++)
        bed_free(&runs[r]);
    runs[0] = pooled;
    fits->beds.count = 1;
    return true;
}
