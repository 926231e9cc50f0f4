#include "sieve/lists.h"

#include "base/memory.h"
#include "base/number.h"
#include "grains/grain.h"

#include <string.h>

static bool overlaps_a_class(const SizeClasses *classes, SizeClass grade)
{
    const double rounding = 1 + 1e-9;
    for (size_t c = 0; c < classes->count; c++)
        if (grade.lower * rounding < classes->items[c].upper &&
            classes->items[c].lower * rounding < grade.upper)
            return true;
    return false;
}

/* Reads a number, and moves past the sign that must follow it. */
static bool scan_until(const char **text, char sign, double *value)
{
    return number_scan(*text, value, text) && *(*text)++ == sign;
}

/* A mixture's class may end in one. */
static bool scan_density(const char **text, double *density)
{
    return **text != ':' || (number_scan(*text + 1, density, text) && *density > 0 &&
                             *density <= MOST_DENSITY_RATIO);
}

static bool parse_classes(const char *text, bool ranges, SizeClasses *masses)
{
    *masses = (SizeClasses){0};
    for (; *text; text += strspn(text, ", ")) {
        SizeClass grade = {0};
        if ((ranges && !scan_until(&text, '-', &grade.lower)) ||
            !scan_until(&text, ':', &grade.upper) || !number_scan(text, &grade.share, &text) ||
            !(ranges || scan_density(&text, &grade.density)) || !strchr(", ", *text))
            return false;
        grade.lower = ranges ? grade.lower : grade.upper;
        if (masses->count == SIZES_MOST_CLASSES || grade.lower <= 0 || grade.upper < grade.lower ||
            (ranges ? grade.share < 0 || overlaps_a_class(masses, grade) : grade.share <= 0))
            return false;
        masses->items[masses->count++] = grade;
    }
    return true;
}

bool mixture_parse(const char *text, SizeClasses *masses, Error *error)
{
    return parse_classes(text, false, masses) ||
           FAIL_USAGE(error,
                      "--mixture: expected positive diameters and masses such as "
                      "10:0.3,20:0.7, or with density ratios 10:0.3:2.65,20:0.7:1.2, not '%s'",
                      text);
}

bool curve_parse(const char *text, SizeClasses *masses, Error *error)
{
    return parse_classes(text, true, masses) ||
           FAIL_USAGE(error,
                      "--sieve-curve: expected separate classes in mm and their masses, "
                      "such as 0.5-0.71:20,0.71-1:50 (a file goes to --sieve), not '%s'",
                      text);
}

char *curve_text(const SizeClasses *masses)
{
    char *text = memory_text("%s", "");
    for (const SizeClass *grade = masses->items; grade < masses->items + masses->count; grade++)
        memory_append_text(&text, "%s%s-%s:%s", *text ? "," : "", number_exact(grade->lower).text,
                           number_exact(grade->upper).text, number_exact(grade->share).text);
    return text;
}
