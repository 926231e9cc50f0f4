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
                            &law->phi_m_range.high, &law->widest};
    const int end = text_choice("J_min|J_max|phi_m_min|phi_m_max|s_max", key);
    if (end >= 0)
        return ends[end];
    const bool slope = text_ends_with(key, "_slope"), width = text_ends_with(key, "_width");
    Law *term = slope ? &law->slope : width ? &law->width : &law->intercept;
    const size_t length = slope || width ? (size_t)(strrchr(key, '_') - key) : strlen(key);
    char *name = memory_text("%.*s", (int)length, key);
    Coefficient coefficient;
    const bool found = coefficient_find(name, &coefficient);
    free(name);
    return found ? &term->value[coefficient] : NULL;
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
                          .widest = NAN,
                          .J_range = {NAN, NAN},
                          .phi_m_range = {NAN, NAN}};
    return law;
}

bool published_parse(char *text, PublishedLaw *law, Error *error)
{
    if (!ini_visit(text, visit, law, error))
        return false;
    if (published_needs_sizes(law) && published_is_correlation(law))
        return FAIL(error, "has both a _slope and a _width, but a law follows phi_m or the sizes");
    return !isnan(law->intercept.value[MU_1]) || !isnan(law->intercept.value[K_N]) ||
           FAIL(error, "gives neither mu_1 nor K_n");
}

static void free_law(PublishedLaw *law)
{
    free(law->name);
    free(law->label);
    free(law->citation);
    free(law->caveat);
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
    for (size_t i = 0; ok && i < names.count; i++) {
        ok = published_add(laws, names.items[i], error);
        if (ok && published_needs_sizes(&laws->items[laws->count - 1]))
            free_law(&laws->items[--laws->count]);
    }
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

static bool has_any(const Law *terms)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (terms->value[c] != 0)
            return true;
    return false;
}

bool published_is_correlation(const PublishedLaw *law)
{
    return has_any(&law->slope);
}

bool published_needs_sizes(const PublishedLaw *law)
{
    return has_any(&law->width);
}

void published_take_sizes(PublishedLaw *law, double s)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        law->intercept.value[c] += law->width.value[c] * s * s;
    law->width = (Law){0};
    law->is_bounded = !isnan(law->J_range.low) && !isnan(law->J_range.high);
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
    for (size_t i = 0; i < laws->count; i++)
        free_law(&laws->items[i]);
    free(laws->items);
    *laws = (PublishedLaws){0};
}
