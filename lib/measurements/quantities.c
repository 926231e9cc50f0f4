/* The names that the columns of measurements go by. */
#include "measurements/internal.h"
#include "text/text.h"

#include <string.h>

#define MU_SIGNS "\u03BC|\u00B5|\u039C"
#define PHI_SIGNS "\u03C6|\u03D5|\u03A6"
#define ERROR_WORDS                                                                                \
    "error|errors|err|stderr|stderror|standarderror|se|sem|sd|std|stdev|stddev|"                   \
    "standarddeviation|uncertainty|unc|sigma|\u03C3"

enum { LONGEST_NAME = 32 };

const QuantityNames QUANTITY[QUANTITIES] = {
    [J] = {"J", "j|iv|viscousnumber", DIMENSION_NONE},
    [MU] = {"mu",
            "mu|friction|frictioncoefficient|effectivefriction|stressratio|"
            "frictionangle|" MU_SIGNS,
            DIMENSION_NONE},
    [PHI] = {"phi",
             "phi|volumefraction|packingfraction|solidfraction|solidvolumefraction|" PHI_SIGNS,
             DIMENSION_NONE},
    [Z] = {"z", "z", DIMENSION_LENGTH},
    [RATE] = {"shear rate", "shearrate|gammadot|\u03B3\u0307|\u03B3dot", DIMENSION_RATE},
    [STRESS] = {"tau", "tau|stress|shearstress|\u03C4", DIMENSION_STRESS},
    [PRESSURE] = {"p", "p|pp|pressure|particlepressure|normalstress", DIMENSION_STRESS},
    [VISCOSITY] = {"eta", "eta|etaf|viscosity|fluidviscosity|\u03B7|\u03B7f", DIMENSION_VISCOSITY},
    [NOISY] = {"noisy", "noisy", DIMENSION_NONE},
    [ABOVE_CUT] = {"above_cut", "abovecut", DIMENSION_NONE},
    [REVERSED] = {"reversed", "reversed", DIMENSION_NONE},
    [J_ERROR] = {"J_error", "", DIMENSION_NONE},
    [MU_ERROR] = {"mu_error", "", DIMENSION_NONE},
    [PHI_ERROR] = {"phi_error", "", DIMENSION_NONE},
};

/* True if the name is one of the `firsts`, then the `link`, and then another word of the `seconds`.
 */
static bool joins(const char *name, const char *firsts, const char *link, const char *seconds)
{
    for (size_t cut = 1; cut < strlen(name) && cut < LONGEST_NAME; cut++) {
        char first[LONGEST_NAME] = "";
        memcpy(first, name, cut);
        if (text_choice(firsts, first) >= 0 && strncmp(name + cut, link, strlen(link)) == 0 &&
            text_choice(seconds, name + cut + strlen(link)) >= 0 && strcmp(first, name + cut) != 0)
            return true;
    }
    return false;
}

bool quantity_goes_by(Quantity q, const char *name)
{
    const char *names = QUANTITY[q].names;
    return text_choice(names, name) >= 0 || joins(name, names, "", names);
}

Quantity quantity_named(const Heading *heading)
{
    double factor;
    Quantity q = 0;
    while (q < QUANTITIES && !quantity_goes_by(q, heading->name))
        q++;
    /* Many write mu for a viscosity, which its unit then gives away. */
    return q == MU && *heading->unit && unit_in_si(heading->unit, DIMENSION_VISCOSITY, &factor)
               ? VISCOSITY
               : q;
}

bool is_error_of(const char *names, const char *name)
{
    return joins(name, names, "", ERROR_WORDS) || joins(name, ERROR_WORDS, "", names) ||
           joins(name, ERROR_WORDS, "of", names) || joins(name, ERROR_WORDS, "in", names);
}

bool names_an_error(const Heading *heading)
{
    return is_error_of(QUANTITY[J].names, heading->name) ||
           is_error_of(QUANTITY[MU].names, heading->name) ||
           is_error_of(QUANTITY[PHI].names, heading->name);
}

bool columns_take(const int at[], int column)
{
    bool taken = false;
    for (Quantity q = 0; q < QUANTITIES; q++)
        taken |= at[q] == column;
    return taken;
}
