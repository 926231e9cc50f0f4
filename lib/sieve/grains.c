/* A list of single grains, as an image analysis or a pebble count gives it. */
#include "sieve/internal.h"

#include <math.h>
#include <stdlib.h>

static bool read_diameters(const Sample *sample, Scale scale, double mm[], Error *error)
{
    for (size_t i = 0; i < sample->cells.count; i++) {
        const SieveCells *cells = &sample->cells.items[i];
        Label label;
        const bool parsed = label_parse(cells->size, &label) && label.relation == LABEL_AT;
        mm[i] = parsed ? scale_to_mm(label.value, scale_of_label(&label, scale)) : NAN;
        if (!(mm[i] > 0))
            return FAIL(error,
                        "line %zu: '%.40s' is not the size of a grain; --table-lines leaves lines "
                        "out",
                        cells->line, cells->size);
    }
    return true;
}

/* Into slices of ln d, each of which reaches from its smallest grain to its largest. */
static void gather(const double mm[], size_t count, SieveBasis basis, SizeClasses *masses)
{
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < count; i++) {
        least = fmin(least, mm[i]);
        most = fmax(most, mm[i]);
    }
    SizeClass slices[SIZES_MOST_CLASSES] = {0};
    for (size_t i = 0; i < count; i++) {
        const double place = most > least ? log(mm[i] / least) / log(most / least) : 0;
        SizeClass *slice = &slices[lround(place * (SIZES_MOST_CLASSES - 1))];
        slice->lower = slice->share > 0 ? fmin(slice->lower, mm[i]) : mm[i];
        slice->upper = fmax(slice->upper, mm[i]);
        slice->share += basis == BASIS_MASS ? 1 : pow(mm[i], 3);
    }
    masses->count = 0;
    for (size_t k = 0; k < LENGTH(slices); k++)
        if (slices[k].share > 0)
            masses->items[masses->count++] = slices[k];
}

bool grains_read(const Sample *sample, SizeClasses *masses, Error *error)
{
    const SieveBasis basis = sample->choices->basis;
    Scale scale;
    double *mm = memory_new(sample->cells.count, sizeof *mm);
    const bool ok = scale_find(sample, &scale, error) && read_diameters(sample, scale, mm, error);
    if (ok) {
        gather(mm, sample->cells.count, basis, masses);
        table_note(sample->table, "the sizes of %zu grains from %s, %s; each %s%s",
                   sample->cells.count, sample->sizes.text, scale_name(sample, scale).text,
                   basis == BASIS_MASS ? "stands for the same mass" : "counts once",
                   phrase_after("; not used: ", sample->unused).text);
    }
    free(mm);
    return ok;
}
