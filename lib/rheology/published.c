#include "rheology/published.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const PublishedLaw *published_find(const PublishedLaws *laws, const char *name)
{
    for (size_t i = 0; i < laws->count; i++)
        if (strcmp(laws->items[i].name, name) == 0)
            return &laws->items[i];
    return NULL;
}

bool published_is_correlation(const PublishedLaw *law)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (law->slope.value[c] != 0)
            return true;
    return false;
}

Law published_at(const PublishedLaw *law, double phi_m)
{
    Law at = law->intercept;
    if (isnan(at.value[PHI_M]) && published_is_correlation(law))
        at.value[PHI_M] = phi_m;
    Law dilute = at;
    law_set_dilute_limit(&dilute);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        if (law->slope.value[c] != 0)
            at.value[c] += law->slope.value[c] * phi_m;
        if ((c == A_MU || c == B_MU) && isnan(at.value[c]) && !isnan(law->intercept.value[MU_1]))
            at.value[c] = dilute.value[c];
    }
    return at;
}

void published_free(PublishedLaws *laws)
{
    for (size_t i = 0; i < laws->count; i++) {
        free(laws->items[i].name);
        free(laws->items[i].label);
        free(laws->items[i].citation);
    }
    free(laws->items);
    *laws = (PublishedLaws){0};
}
