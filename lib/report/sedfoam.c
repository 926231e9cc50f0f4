/* sedFoam's MuIv closure with the viscosity of Boyer et al. gives
 *
 *     mu = mus + (mu2 − mus)/(1 + I0/J) + 2.5 alphaMaxG √J/Bphi + J,     phi = alphaMaxG/(1 + Bphi
 * √J)
 *
 * So its a_mu is tied to K_n = Bphi². phi is kept exact, and the other three are fitted anew. */
#include "base/print.h"
#include "report/caveats.h"
#include "report/report.h"
#include "rheology/fit_stage.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 400 };

#define USUAL_MIN_FRICTION 0.57 /* sedFoam's alphaMinFriction */

/* That of the points, if the bed has any. */
static Range trusted_range(const BedFit *bed, Range flow)
{
    Curve curve = curve_select(&bed->points, &MODELS[MODEL_FLOW], flow, false);
    const Range bounds = {fmax(flow.low, bed->findings.J_low),
                          fmin(flow.high, bed->findings.J_high)};
    const Range range = curve.count > 1 ? curve.J_reached : bounds;
    curve_free(&curve);
    return range;
}

static double sample_of(Range range, int k)
{
    return range.low * pow(range.high / range.low, (double)k / SAMPLES);
}

/* Relative errors of mu. */
typedef struct {
    double largest, at; /* and its J */
    double rms;
} Departure;

static Departure departure_of(const Law *closure, const Law *law, Range range)
{
    Departure departure = {0, range.low, 0};
    for (int k = 0; k <= SAMPLES; k++) {
        const double J = sample_of(range, k), error = law_mu(closure, J) / law_mu(law, J) - 1;
        if (fabs(error) > fabs(departure.largest))
            departure = (Departure){error, J, departure.rms};
        departure.rms = hypot(departure.rms, error / sqrt(SAMPLES + 1));
    }
    return departure;
}

static Law refit(const Law *law, Range range)
{
    Points points = {0};
    for (int k = 0; k <= SAMPLES; k++)
        *LIST_APPEND(points) =
            (Point){.J = sample_of(range, k), .mu = law_mu(law, sample_of(range, k))};
    Law closure = *law;
    closure.value[A_MU] = 2.5 * law->value[PHI_M] / sqrt(law->value[K_N]);
    closure.value[B_MU] = 1;
    closure.value[MU_1] = closure.value[MU_2] = closure.value[J_F] = NAN;
    Curve curve = curve_select(&points, &MODELS[MODEL_FLOW], (Range){0, INFINITY}, false);
    stage_fit(&curve, &(Unknowns){{MU_1, MU_2, J_F}, 3}, 0.95, &closure, NULL);
    curve_free(&curve);
    free(points.items);
    return closure;
}

static void put_departure(FILE *out, const char *where, Departure departure)
{
    fprintf(out, "// Error of mu %s: at most %.2f %% (too %s at J = %.2g), and %.2f %% rms\n",
            where, ceil(1e4 * fabs(departure.largest)) / 100,
            departure.largest < 0 ? "low" : "high", departure.at, 100 * departure.rms);
}

/* A user's text must neither end the comment nor continue it. */
static void put_comment(FILE *out, const char *label, const char *text)
{
    fprintf(out, "// %s: ", label);
    char *printable = printable_text(text);
    for (const char *c = printable; *c; c++)
        fputc(*c == '\\' ? ' ' : *c, out);
    fputc('\n', out);
    free(printable);
}

static void put_remarks(FILE *out, const FitSet *fits, const Law *closure, Range range)
{
    const BedFit *bed = &fits->beds.items[0];
    put_comment(out, "constant/granularRheologyProperties for sedFoam, from the law of", bed->name);
    if (bed->caveat)
        put_comment(out, "Caveat", bed->caveat);
    fprintf(
        out,
        "//\n// sedFoam ties the term in sqrt(J) to Bphi, so mus, mu2 and I0 were fitted anew in "
        "its form.\n"
        "// They are not the law's mu_1, mu_2 and J_f. Creep is left out.\n"
        "// Range of J: %.3g to %.3g\n",
        range.low, range.high);
    put_departure(out, "there", departure_of(closure, &bed->curve, range));
    put_departure(
        out, "at higher J",
        departure_of(closure, &bed->curve, (Range){range.high, 1e4 * fmax(range.high, 1)}));
    const Law determined = bed_law(bed);
    if (bed_is_rheometer(bed) || isnan(law_mu(&determined, 1) + law_phi(&determined, 1)))
        fputs("// The data do not determine all of the law: do not use it outside that range.\n",
              out);
    const char *comment = caveat_first(bed, WHOLE_BED, AS_COMMENT);
    if (comment)
        fprintf(out, "// %s\n", comment);
    const Model *const used[] = {&MODELS[MODEL_FLOW], &MODELS[MODEL_DILATANCY]};
    for (size_t m = 0; m < LENGTH(used); m++) {
        char *sentence = misfit_sentence(bed, used[m]);
        if (*sentence)
            put_comment(out, "Caveat", sentence);
        free(sentence);
    }
}

/* Johnson and Jackson's pressure goes as (phi − alphaMinFriction)³/(alphaMax − phi)⁵. */
static void put_advice(FILE *out, const Law *closure, Range range)
{
    const double densest = law_phi(closure, range.low);
    fprintf(out,
            "//\n// Other files of the case must agree:\n"
            "// - sedFoam adds Johnson and Jackson's pressure to this law's, so phi(J) holds only "
            "below\n"
            "//   alphaMinFriction, and mu is too low above it. With the usual 0.57, that is ");
    if (closure->value[PHI_M] > USUAL_MIN_FRICTION)
        fprintf(out, "at J under %.2g.\n",
                pow(closure->value[PHI_M] / USUAL_MIN_FRICTION - 1, 2) / closure->value[K_N]);
    else
        fputs("at no J.\n", out);
    fprintf(out,
            "//   In constant/ppProperties, alphaMinFriction %.4f keeps the law in all its range.\n"
            "//   alphaMax (usually 0.635) has to lie above that, and above %.4f.\n"
            "// - sedFoam adds the grain phase's own nu. In constant/transportProperties, make nu "
            "of phasea\n"
            "//   far smaller than that of phaseb: if they are equal, mu is about 10 %% too high "
            "at J = 0.1,\n"
            "//   and 25 %% at J = 1.\n\n",
            ceil(1e4 * densest) / 1e4, closure->value[PHI_M]);
}

bool report_sedfoam(FILE *out, const FitSet *fits, double highest_J, Error *error)
{
    if (fits->beds.count != 1)
        return FAIL_USAGE(error, "--format sedfoam is for one bed: give one input, or --pool");
    const BedFit *bed = &fits->beds.items[0];
    if (bed->findings.moving == 0 || isnan(law_mu(&bed->curve, 1) + law_phi(&bed->curve, 1)))
        return FAIL(
            error,
            "%s: sedFoam needs both mu(J) and phi(J); --fix can give what is missing, such as K_n",
            bed->name);
    const Range range = trusted_range(bed, (Range){fmax(fits->J_min, 1e-12), highest_J});
    const Law closure = refit(&bed->curve, range);
    const double *c = closure.value;
    if (!(range.low < range.high) || isnan(law_mu(&closure, 1)))
        return FAIL(error, "%s: its law cannot be put in sedFoam's form", bed->name);
    put_remarks(out, fits, &closure, range);
    put_advice(out, &closure, range);
    fputs("FoamFile\n{\n    version     2.0;\n    format      ascii;\n    class       dictionary;\n"
          "    location    \"constant\";\n    object      granularRheologyProperties;\n}\n\n"
          "granularRheology    on;\ngranularDilatancy   off;\ngranularCohesion    "
          "off;\nFrictionModel       MuIv;\n"
          "PPressureModel      MuIv;\nFluidViscosityModel BoyerEtAl;\n\n",
          out);
    const struct {
        const char *key;
        double value;
    } entries[] = {{"alphaMaxG", c[PHI_M]},
                   {"mus", c[MU_1]},
                   {"mu2", c[MU_2]},
                   {"I0", c[J_F]},
                   {"Bphi", sqrt(c[K_N])}};
    for (size_t i = 0; i < LENGTH(entries); i++)
        fprintf(out, "%-9s %-9s [0 0 0 0 0 0 0] %.8g;\n", entries[i].key, entries[i].key,
                entries[i].value);
    return true;
}
