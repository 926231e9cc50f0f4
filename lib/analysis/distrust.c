#include "analysis/distrust.h"

#include "base/memory.h"

static const char *const PHRASES[DISTRUST_COUNT] = {
    [DISTRUST_SLIP] = "slip at a wall",      [DISTRUST_BAND] = "a shear band",
    [DISTRUST_ORDER] = "layers or crystals", [DISTRUST_SORTED] = "sorted sizes",
    [DISTRUST_SHORT] = "too little strain",  [DISTRUST_UNSTEADY] = "not steady",
    [DISTRUST_MISSED] = "J missed",          [DISTRUST_INERTIA] = "too much inertia",
    [DISTRUST_SOFT] = "grains too soft",     [DISTRUST_UNLOADED] = "no pressure",
};

bool distrust_has(double distrust, Distrust reason)
{
    return distrust >= 0 && distrust < 1 << DISTRUST_COUNT && (unsigned)distrust >> reason & 1;
}

char *distrust_explain(double distrust)
{
    char *text = memory_text("%s", "");
    for (Distrust reason = 0; reason < DISTRUST_COUNT; reason++)
        if (distrust_has(distrust, reason))
            memory_append_text(&text, "%s%s", *text ? ", " : "", PHRASES[reason]);
    return text;
}

char *distrust_advise(const Profiles *p, Distrust reason)
{
    const char *phrase = PHRASES[reason];
    switch (reason) {
    case DISTRUST_SLIP:
        return memory_text("%s, by %.0f %% of the walls' speed: use a higher cell", phrase,
                           100 * p->core_slip);
    case DISTRUST_BAND:
        return memory_text("%s: in a third of the core the shear rate is %.0f %% off its mean",
                           phrase, 100 * p->core_band);
    case DISTRUST_ORDER:
        return memory_text("%s (layering %.2f, Q6 %.2f): a wider spread of sizes prevents them",
                           phrase, p->core_layering, p->core_crystal);
    case DISTRUST_SORTED:
        return memory_text("%s: in a part of the core they are %.0f %% off the sand's mean", phrase,
                           100 * p->core_sorting);
    case DISTRUST_SHORT:
        return memory_text("%s, %.2g in the window, so the errors may be too small: run it longer",
                           phrase, p->core_strain);
    case DISTRUST_UNSTEADY:
        return memory_text("%s: J, mu, phi or eta_s drifts, so run it longer", phrase);
    case DISTRUST_MISSED:
        return memory_text("%s: it is %.3g, where %.3g was aimed at. The point holds for its own J",
                           phrase, p->core_J, p->core_J_aimed);
    case DISTRUST_INERTIA:
        return memory_text("%s, at a Stokes number of %.2g: shear more slowly", phrase,
                           p->core_stokes);
    case DISTRUST_SOFT:
        return memory_text("%s: they overlap by %.2g %% in the mean, and by up to %.2g %%, so "
                           "lower --softness",
                           phrase, 100 * p->core_overlap, 100 * p->core_largest_overlap);
    default:
        return memory_text("%s: P is not clearly above 0, so there is no mu or J", phrase);
    }
}
