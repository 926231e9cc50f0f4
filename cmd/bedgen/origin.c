#include "origin.h"

#include "base/number.h"
#include "packing/densities.h"
#include "store/checksum.h"

#include <stdlib.h>

Origin origin_of_grains(const Packing *packing)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < packing->count; i++) {
        const Vec3 p = packing->grains[i].position;
        sum += checksum_mix(checksum_values((const double[]){p.x, p.y, p.z}, 3, sizeof(double), 0));
    }
    return (Origin){(double)(sum >> 16), .scale = 1, .lx = packing->lx, .ly = packing->ly};
}

static bool is_bedgens(const CaseEntry *entry, const void *context)
{
    (void)context;
    return entry->tool == &BEDGEN;
}

static bool is_of_pour(const CaseEntry *entry, const void *wanted)
{
    return case_is_of_pour(entry) == *(const bool *)wanted;
}

bool origin_inherit(Settings *settings, const StoreFile *file, double scale, Origin *origin,
                    Error *error)
{
    const Provenance *source = &file->provenance;
    Case entries = {0};
    bool ok = case_parse(source->case_text, &entries, error) ||
              FAIL_IN(error, "the case in the input is damaged");
    const double packing = case_packing(source->case_text);
    double recipe, seed;
    case_recipe(source->case_text, &recipe, &seed);
    origin->poured = !isnan(recipe) && !case_may_lack_sizes(source, file->format);
    origin->packing = isnan(packing) ? origin->packing : packing;
    origin->scale = scale;
    case_merge(&origin->pour, &entries);
    case_remove(&origin->pour, is_of_pour, &(bool){false});

    case_remove(&entries, is_bedgens, NULL);
    case_refine(&entries, scale);
    const Provenance inherited = {source->history, case_text(&entries)};
    ok = ok && settings_inherit(settings, &inherited, error);
    free(inherited.case_text);
    case_free(&entries);
    return ok;
}

static int material_compare(const void *a, const void *b)
{
    const Grain *p = a, *q = b;
    if (p->density != q->density)
        return p->density < q->density ? -1 : 1;
    return (p->diameter > q->diameter) - (p->diameter < q->diameter);
}

/* By density, and then by size. If the densities are too many, all become their mean. The caller
 * frees the grains. */
static Grain *sorted_by_material(const Packing *packing, size_t *materials)
{
    enum { MOST_MATERIALS = 16 };
    Grain *grains = memory_copy(packing->grains, packing->count, sizeof *grains);
    qsort(grains, packing->count, sizeof *grains, material_compare);
    *materials = 1;
    for (size_t i = 1; i < packing->count; i++)
        *materials += grains[i].density != grains[i - 1].density;
    if (*materials <= MOST_MATERIALS)
        return grains;
    const double mean = packing_densities(packing).mean;
    for (size_t i = 0; i < packing->count; i++)
        grains[i].density = mean;
    qsort(grains, packing->count, sizeof *grains, material_compare);
    *materials = 1;
    return grains;
}

/* The grains' own sizes and densities. If there are too many, a material's grains in each of as
 * many equal steps of ln d become one size, with their number and mass. */
static void hand_on_sizes(const Packing *packing, Settings *settings)
{
    size_t materials, kinds = 1;
    Grain *g = sorted_by_material(packing, &materials);
    double smallest = g->diameter;
    for (size_t i = 1; i < packing->count; i++) {
        kinds += material_compare(&g[i], &g[i - 1]) != 0;
        smallest = fmin(smallest, g[i].diameter);
    }
    const size_t steps = SIZES_MOST_CLASSES / materials - 1;
    const double ratio =
        kinds > SIZES_MOST_CLASSES
            ? pow(packing_largest_diameter(packing) / smallest, 1.0 / (double)steps)
            : 1;
    char *text = memory_text("%s", "");
    for (size_t first = 0, end = 0; first < packing->count; first = end) {
        const double d = g[first].diameter, density = g[first].density;
        double cubes = 0;
        for (; end < packing->count && g[end].density == density && g[end].diameter <= ratio * d;
             end++)
            cubes += pow(g[end].diameter, 3);
        const double size = g[end - 1].diameter == d ? d : cbrt(cubes / (double)(end - first));
        memory_append_text(&text, "%s%s:%.9g", *text ? "," : "", number_exact(size).text,
                           density > 0 ? density * cubes : cubes);
        if (density > 0)
            memory_append_text(&text, ":%s", number_exact(density).text);
    }
    settings_derive_text(settings, "mixture", text);
    free(text);
    free(g);
}

/* Defaults are in cells too, so on another grid they must be spelt out. */
static void refine_pour(const Origin *origin, Settings *settings)
{
    const bool mixture = settings_given(settings, "mixture");
    const bool log_normal = !mixture && !settings_given(settings, "sieve-curve");
    const double scale = origin->scale;
    if (log_normal && !settings_given(settings, "variance"))
        settings_derive(settings, "variance",
                        settings_number(settings, "variance") * scale * scale);
    if (mixture && !settings_given(settings, "scale"))
        settings_derive(settings, "scale", scale);
    else if (!settings_given(settings, "scale") && !settings_given(settings, "mean"))
        settings_derive(settings, "mean", settings_number(settings, "mean") * scale);
}

void origin_hand_on(Origin *origin, const Packing *packing, Settings *settings)
{
    settings_forget(settings, "from");
    case_remove(&settings->entries, is_of_pour, &(bool){true});
    if (origin->poured) {
        case_refine(&origin->pour, origin->scale);
        case_merge(&settings->entries, &origin->pour);
        if (origin->scale != 1)
            refine_pour(origin, settings);
    } else if (packing->count > 0) {
        hand_on_sizes(packing, settings);
        const CaseEntry *layers = case_find(&origin->pour, &BEDGEN, option_find(&BEDGEN, "layers"));
        if (layers)
            settings_derive_text(settings, "layers", layers->text);
    }
    if (!origin->poured || origin->scale != 1 || packing->lx != origin->lx ||
        packing->ly != origin->ly) {
        settings_derive(settings, "lx", packing->lx);
        settings_derive(settings, "ly", packing->ly);
        settings_derive(settings, "count", (double)packing->count);
    }
    char *text =
        memory_text("%s%.0f", origin->poured ? ORIGIN_POURED : ORIGIN_IMPORTED, origin->packing);
    settings_derive_text(settings, "origin", text);
    free(text);
}
