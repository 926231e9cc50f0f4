#include "packing/densities.h"

/* Sums of the differences from the first density, so that one material has exactly its own. */
typedef struct {
    double first, volume, sum, squares;
} Moments;

static void add_material(Moments *moments, double density, double volume)
{
    if (density == 0)
        return;
    moments->first = moments->volume > 0 ? moments->first : density;
    const double excess = density - moments->first;
    moments->volume += volume;
    moments->sum += volume * excess;
    moments->squares += volume * excess * excess;
}

static Densities densities_of(Moments moments)
{
    if (moments.volume == 0)
        return (Densities){0};
    const double excess = moments.sum / moments.volume;
    return (Densities){moments.first + excess,
                       sqrt(fmax(0, moments.squares / moments.volume - excess * excess))};
}

Densities packing_densities(const Packing *packing)
{
    Moments all = {0}, first_pour = {0};
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        add_material(&all, grain->density, sphere_volume(grain->diameter));
        if (grain->layer == 0)
            add_material(&first_pour, grain->density, sphere_volume(grain->diameter));
    }
    return (Densities){densities_of(first_pour.volume > 0 ? first_pour : all).mean,
                       densities_of(all).deviation};
}

/* Only a mixture has densities, and each of its classes has one size. */
Densities sizes_densities(const Sizes *sizes)
{
    Moments moments = {0};
    for (size_t c = 0; c < sizes->classes.count; c++) {
        const SizeClass *grade = &sizes->classes.items[c];
        add_material(&moments, grade->density, grade->share * sphere_volume(grade->lower));
    }
    return densities_of(moments);
}

void packing_fill_densities(Packing *packing, double density)
{
    for (Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++)
        grain->density = grain->density > 0 ? grain->density : density;
}
