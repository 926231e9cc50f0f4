#include "rheology/published.h"

#include "base/number.h"
#include "text/ini_file.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* NULL for an unknown key. */
static double *find_number(PublishedLaw *law, const char *key)
{
    double *const ends[] = {&law->J_range.low, &law->J_range.high, &law->phi_m_range.low,
                            &law->phi_m_range.high};
    const int end = text_choice("J_min|J_max|phi_m_min|phi_m_max", key);
    if (end >= 0)
        return ends[end];
    const bool slope = text_ends_with(key, "_slope");
    char *name = memory_text("%.*s", (int)(strlen(key) - (slope ? strlen("_slope") : 0)), key);
    Coefficient coefficient;
    const bool found = coefficient_find(name, &coefficient);
    free(name);
    return found ? &(slope ? &law->slope : &law->intercept)->value[coefficient] : NULL;
}

static bool visit(void *context, const char *section, const char *key, const char *value,
                  Error *error)
{
    (void)section;
    PublishedLaw *law = context;
    char **const texts[] = {&law->label, &law->citation, &law->caveat};
    const int text = text_choice("label|citation|caveat", key);
    if (text >= 0) {
        free(*texts[text]);
        *texts[text] = memory_text("%s", value);
        return true;
    }
    double *number = find_number(law, key);
    DecimalMark mark;
    if (!number)
        return FAIL(error, "unknown key '%s'; see rheofit(1)", key);
    return number_parse_loosely(value, number, &mark) ||
           FAIL(error, "%s: '%s' is not a number", key, value);
}

PublishedLaw *published_append(PublishedLaws *laws, const char *path)
{
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const int length = (int)(strlen(base) - (text_ends_with(base, ".ini") ? strlen(".ini") : 0));
    PublishedLaw *law = LIST_APPEND(*laws);
    *law = (PublishedLaw){.name = memory_text("%.*s", length, base),
                          .label = memory_text("%.*s", length, base),
                          .citation = memory_text("%s", ""),
                          .intercept = law_unknown(),
                          .J_range = {NAN, NAN},
                          .phi_m_range = {NAN, NAN}};
    return law;
}

bool published_parse(char *text, PublishedLaw *law, Error *error)
{
    return ini_visit(text, visit, law, error) &&
           (!isnan(law->intercept.value[MU_1]) || !isnan(law->intercept.value[K_N]) ||
            FAIL(error, "gives neither mu_1 nor K_n"));
}

bool published_add(PublishedLaws *laws, const char *name_or_path, Error *error)
{
    char *path = shipped_find("law", name_or_path, error);
    if (!path)
        return false;
    char *text = text_load(path, error);
    const bool ok = (text && published_parse(text, published_append(laws, path), error)) ||
                    FAIL_IN(error, "%s", path);
    free(text);
    free(path);
    return ok;
}

bool published_add_shipped(PublishedLaws *laws, Error *error)
{
    Names names = shipped_list("laws");
    bool ok = names.count > 0 || published_add(laws, PUBLISHED_CORRELATION, error);
    for (size_t i = 0; ok && i < names.count; i++)
        ok = published_add(laws, names.items[i], error);
    names_free(&names);
    return ok;
}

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
    const Law plain = at;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        if (law->slope.value[c] != 0)
            at.value[c] += law->slope.value[c] * phi_m;
        if (COEFFICIENTS[c].dilute && isnan(at.value[c]) && !isnan(law->intercept.value[MU_1]))
            at.value[c] = COEFFICIENTS[c].dilute(&plain);
    }
    return at;
}

void published_free(PublishedLaws *laws)
{
    for (size_t i = 0; i < laws->count; i++) {
        free(laws->items[i].name);
        free(laws->items[i].label);
        free(laws->items[i].citation);
        free(laws->items[i].caveat);
    }
    free(laws->items);
    *laws = (PublishedLaws){0};
}
