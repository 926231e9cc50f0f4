/* The words that head the columns of a sieve curve. They combine too freely for a list of names. */
#include "sieve/internal.h"
#include "text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SIZE_WORDS                                                                                 \
    "size*|opening*|apert*|diam*|dia|d|dp|radius|grainsize*|particlesize*|sievesize*|meshsize*|"   \
    "psd"
#define SIEVE_WORDS "sieve*|screen*|mesh*|class*|channel*|bin|bins"
#define NUMBER_WORDS "no|nr|num|number|#|designation"
#define PASSING_WORDS                                                                              \
    "pass*|percentpass*|finer|percentfiner|under|undersize*|smaller|less|below|through|<"
#define COARSER_WORDS "coarser|over|oversize*|larger|greater|above|>"
#define RETAINED_WORDS                                                                             \
    "retain*|ret|percentretain*|massretain*|weightretain*|diff*|freq*|individual|incremental"
#define MASS_WORDS "mass*|weight*|wt|vol|volume*"
#define COUNT_WORDS "number|count*|n|particles|grains"
#define CONTAINER_WORDS "sieve|pan|dish|container|beaker|boat|tin|cup"
#define SHARE_WORDS "%|percent*|pct|share|proportion|amount|fraction"
#define CUMULATIVE_WORDS "cum*|accum*|cdf|sum"

bool sieve_is_weighed(const Heading *heading)
{
    return text_choice(MASS_UNITS, heading->unit) >= 0;
}

bool sieve_is_per_cent(const Heading *heading)
{
    return heading_has(heading, "%|percent*|pct");
}

/* "(1/mm)", "%/um", "per mm" or "mm^-1"; but "Size / mm" is in mm. */
static bool is_per_length(const Heading *heading)
{
    static const char *const LENGTHS[] = {"mm", "cm", "um", "\u00B5m", "\u03BCm", "micron", "m"};
    const char *text = heading->text, *slash = strchr(heading->unit, '/');
    bool found = slash && unit_metres(slash + 1 + (slash[1] == ' ')) > 0;
    for (size_t i = 0; i < LENGTH(LENGTHS); i++)
        for (const char *at = text; (at = strstr(at, LENGTHS[i])); at++) {
            const char *after = at + strlen(LENGTHS[i]);
            if (isalpha((unsigned char)*after) || (at > text && isalpha((unsigned char)at[-1])))
                continue;
            char *before = memory_text(" %.*s", (int)(at - text), text);
            found |= text_ends_with(before, " 1/") || text_ends_with(before, "%/") ||
                     text_ends_with(before, " per ") || text_ends_with(before, "_per_");
            free(before);
            after += strspn(after, "^{");
            found |= (strncmp(after, "-1", 2) == 0 && (!after[2] || strchr(")]}", after[2]))) ||
                     strstr(after, "\u207B\u00B9") == after;
        }
    return found;
}

/* "dV/dlogD" */
static bool is_derivative(const Heading *heading)
{
    const char *slash = strchr(heading->text, '/');
    return *heading->text == 'd' && isupper((unsigned char)heading->text[1]) && slash &&
           slash[1 + (slash[1] == ' ')] == 'd';
}

SieveValues sieve_density_named(const Heading *heading)
{
    if (is_per_length(heading))
        return SIEVE_DENSITY;
    return is_derivative(heading) || strstr(heading->unit, "/phi") ||
                   heading_has(heading,
                               "densit*|densid*|dichte|verteilungsdichte|pdf|log|ln|lg|dlog*|dln*")
               ? SIEVE_LOG_DENSITY
               : SIEVE_AUTO;
}

static bool is_sieve_number(const Heading *heading)
{
    return text_choice("no|mesh|astm|usmesh|astmmesh|ussieve|astmsieve|sieveno|sievenumber",
                       heading->name) >= 0 ||
           text_choice("mesh|astm|no|no.|#|us mesh", heading->unit) >= 0 ||
           (heading_has(heading, "sieve*|mesh*|screen*|astm") &&
            heading_has(heading, NUMBER_WORDS));
}

SizeUnit sieve_unit_named(const Heading *heading)
{
    if (is_per_length(heading))
        return (SizeUnit){0};
    double metres = unit_metres(heading->unit);
    if (metres == 0 && strlen(heading->name) > 1)
        metres = unit_metres(heading->name);
    /* "Size (mm), lower"; but "Size (10^-3 mm)" is not in mm. */
    const bool has_factor = strpbrk(heading->unit, "0123456789") && strchr(heading->unit, 'm');
    static const char *const WITHIN[] = {"mm",      "um",     "\u00B5m", "\u03BCm",
                                         "microns", "micron", "cm"};
    for (size_t i = 0; metres == 0 && !has_factor && i < LENGTH(WITHIN); i++)
        metres = heading_has(heading, WITHIN[i]) ? unit_metres(WITHIN[i]) : 0;
    const SizeScale scale = metres > 0                        ? SCALE_LENGTH
                            : heading_has(heading, PHI_WORDS) ? SCALE_PHI
                            : is_sieve_number(heading)        ? SCALE_SIEVE_NUMBER
                                                              : SCALE_UNSAID;
    return (SizeUnit){scale, metres};
}

ClassEdge sieve_edge_named(const Heading *heading)
{
    return heading_has(heading, "mid*|cent*|mean|average")                  ? CLASS_MIDDLE
           : heading_has(heading, "lower|low|min|minimum|from|dmin|bottom") ? CLASS_EDGE_LOWER
           : heading_has(heading, "upper|high|max|maximum|to|dmax|top")     ? CLASS_EDGE_UPPER
                                                                            : CLASS_EDGE_AUTO;
}

static bool has_amount_words(const Heading *heading)
{
    return sieve_is_weighed(heading) || is_per_length(heading) || is_derivative(heading) ||
           heading_has(heading, PASSING_WORDS "|" COARSER_WORDS "|" RETAINED_WORDS "|" MASS_WORDS
                                              "|" CUMULATIVE_WORDS "|%|percent*");
}

int sieve_size_rank(const Heading *heading)
{
    const SizeScale scale = sieve_unit_named(heading).scale;
    const bool says_size = heading_has(heading, SIZE_WORDS);
    const bool says_sieve = heading_has(heading, SIEVE_WORDS);
    if ((scale != SCALE_LENGTH && has_amount_words(heading)) ||
        heading_has(heading, "depth*|elev*|height|east*|north*|dist*|median") ||
        (heading->name[0] == 'd' && isdigit((unsigned char)heading->name[1])))
        return 0;
    if (scale == SCALE_SIEVE_NUMBER)
        return strcmp(heading->name, "no") == 0 ? SIZES_BY_NO : SIZES_BY_NUMBER;
    const int rank = scale == SCALE_LENGTH
                         ? (says_size || says_sieve ? SIZES_IN_LENGTH : SIZES_BY_LENGTH)
                     : scale == SCALE_PHI ? (says_size ? SIZES_IN_PHI : SIZES_BY_PHI)
                     : says_size          ? SIZES_BY_NAME
                     : says_sieve || sieve_edge_named(heading) ? SIZES_BY_HINT
                                                               : 0;
    return rank > 0 && sieve_edge_named(heading) == CLASS_MIDDLE ? rank - 1 : rank;
}

bool sieve_is_bookkeeping(const Heading *heading)
{
    const bool of_sieve = heading_has(heading, "sieve|pan|dish") &&
                          heading_has(heading, MASS_WORDS) &&
                          (heading_has(heading, "+|&|and|with|plus") ||
                           !heading_has(heading, "on|per|" PASSING_WORDS "|" RETAINED_WORDS));
    return of_sieve || heading_has(heading, "empty|tare|gross|error*|std*|sd") ||
           text_choice("id|index|row", heading->name) >= 0;
}

bool sieve_is_limit(const Heading *heading)
{
    return heading_has(heading, "spec|specs|specification*|specified|limit*|envelope|target|"
                                "bound*|tolerance|required|min|minimum|max|maximum");
}

bool sieve_says_gross(const Heading *heading)
{
    return !sieve_says_net(heading) && (heading_has(heading, "gross|full|brut*|incl|including") ||
                                        (heading_has(heading, CONTAINER_WORDS "|tare") &&
                                         heading_has(heading, "+|&|and|with|plus")));
}

bool sieve_says_tare(const Heading *heading)
{
    return !sieve_says_gross(heading) && !sieve_says_net(heading) &&
           (heading_has(heading, "empty|tare|tara") ||
            (heading_has(heading, CONTAINER_WORDS) && sieve_basis_named(heading) == BASIS_MASS &&
             !heading_has(heading, "on|per|in") && !sieve_values_named(heading)));
}

bool sieve_says_net(const Heading *heading)
{
    return heading_has(heading, "net|nett*|neto|minus|without");
}

bool sieve_names_samples(const Heading *heading)
{
    return heading_has(
               heading,
               "sample*|specimen*|site*|station*|location*|core*|name|id|run|test|replicate*") &&
           !has_amount_words(heading);
}

bool sieve_is_cumulative(const Heading *heading)
{
    return heading_has(heading, CUMULATIVE_WORDS);
}

SieveValues sieve_values_named(const Heading *heading)
{
    /* ISO 9276 writes Q3 for the mass that passes, and Q0 for the number. */
    const bool capital = strstr(heading->text, "Q3") || strstr(heading->text, "Q0");
    if (capital && text_choice("q3|q0|1q3|1q0", heading->name) >= 0 && *heading->unit)
        return *heading->text == 'Q' ? SIEVE_PASSING : SIEVE_COARSER;
    if (heading_has(heading, PASSING_WORDS))
        return SIEVE_PASSING;
    if (heading_has(heading, COARSER_WORDS) ||
        (sieve_is_cumulative(heading) && heading_has(heading, "retain*|ret|cumret*")))
        return SIEVE_COARSER;
    return heading_has(heading, RETAINED_WORDS) && !sieve_is_cumulative(heading) ? SIEVE_RETAINED
                                                                                 : SIEVE_AUTO;
}

SieveBasis sieve_basis_named(const Heading *heading)
{
    if (sieve_is_weighed(heading) || heading_has(heading, MASS_WORDS))
        return BASIS_MASS;
    if (text_choice("q0|1q0|p0", heading->name) >= 0 && *heading->unit)
        return BASIS_NUMBER;
    /* N2 is the name of a sample. */
    const bool numbered = heading_has(heading, "n") && isdigit((unsigned char)heading->name[1]);
    return heading_has(heading, COUNT_WORDS) && !numbered ? BASIS_NUMBER : BASIS_AUTO;
}

bool sieve_basis_is_doubtful(const Heading *heading)
{
    return heading_has(heading, "area|surface|length|intensity|log|ln|dlog*|dln*") ||
           (heading_has(heading, "freq*") && sieve_basis_named(heading) == BASIS_AUTO);
}

bool sieve_names_amounts(const Heading *heading)
{
    return sieve_basis_named(heading) ||
           (sieve_amount_rank(heading) > 0 &&
            (!*heading->name ||
             heading_has(heading, "percent*|pct|share|proportion|amount|fraction")));
}

int sieve_amount_rank(const Heading *heading)
{
    const SieveBasis basis = sieve_basis_named(heading);
    if (sieve_size_rank(heading) > 0)
        return 0;
    if (basis == BASIS_NUMBER)
        return AMOUNTS_BY_NUMBER;
    if (sieve_values_named(heading) || sieve_is_cumulative(heading))
        return AMOUNTS_BY_KIND;
    return basis == BASIS_MASS || heading_has(heading, SHARE_WORDS) ? AMOUNTS_BY_MASS : 0;
}

bool sieve_knows(const Heading *heading)
{
    const bool mixed = heading_has(heading, SIZE_WORDS "|sieve") && has_amount_words(heading);
    const bool only_unit = unit_is_known(heading->text) || strchr("([", *heading->text);
    return !mixed && !only_unit &&
           (sieve_size_rank(heading) > 0 || sieve_amount_rank(heading) > 0 ||
            text_choice("sample|sampleid|samplename|site|id", heading->name) >= 0);
}
