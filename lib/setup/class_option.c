#include "setup/class_option.h"

#include <string.h>

static const Option PARTS = {.type = OPTION_INTEGER, .bounds = {1, MOST_CLASSES, false}};
static const Option LIMIT = {.type = OPTION_LENGTH, .bounds = NOT_NEGATIVE};

static bool add_limit(const char *text, double si_diameter, double d, ClassChoice *choice,
                      Error *error)
{
    OptionValue value;
    if (!option_parse(&LIMIT, text, &value, error))
        return false;
    if (value.in_si && isnan(si_diameter))
        return FAIL_USAGE(error, "%s needs a laboratory case: give it in cells or d", text);
    if (choice->limit_count == LENGTH(choice->limits))
        return FAIL_USAGE(error, "there can be at most %d classes", MOST_CLASSES);
    const double cells = value.number * (value.in_si          ? d / si_diameter
                                         : value.in_diameters ? d
                                                              : 1);
    if (choice->limit_count > 0 && cells < choice->limits[choice->limit_count - 1])
        return FAIL_USAGE(error, "the limits must rise, and %s does not", text);
    choice->limits[choice->limit_count++] = cells;
    return true;
}

static bool parse(const char *text, double si_diameter, double d, ClassChoice *choice, Error *error)
{
    OptionValue value;
    if (text[strspn(text, "+-0123456789")] == '\0') {
        if (!option_parse(&PARTS, text, &value, error))
            return false;
        choice->parts = (size_t)value.number;
        return true;
    }
    for (; *text; text += *text == ',') {
        text += strspn(text, " ");
        char *limit = memory_text("%.*s", (int)strcspn(text, ","), text);
        text += strlen(limit);
        const bool ok = add_limit(limit, si_diameter, d, choice, error);
        free(limit);
        if (!ok)
            return false;
    }
    return true;
}

bool class_option_read(const Settings *settings, double mean_diameter, ClassChoice *choice,
                       Error *error)
{
    const char *text = settings_text(settings, "classes");
    *choice = (ClassChoice){0};
    return strcmp(text, "auto") == 0 ||
           parse(text, case_si_diameter(&settings->entries), mean_diameter, choice, error) ||
           FAIL_IN(error, "--classes");
}

void class_option_report(const ClassChoice *choice, size_t filled)
{
    if (choice->limit_count > 0 && filled == 1)
        message_warn("all grains lie in one class: the limits of --classes are in cells, unless "
                     "they end in d or a unit");
    else if (filled < choice->parts)
        message_warn("equal grains stay together, so they fill only %zu of the %zu classes", filled,
                     choice->parts);
    else if (filled <= choice->limit_count && choice->limit_count > 0)
        message_note("the grains fill %zu classes; the empty ones are left out", filled);
}
