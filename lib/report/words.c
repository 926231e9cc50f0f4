#include "report/words.h"

#include "analysis/rheometry.h"
#include "base/number.h"
#include "base/print.h"
#include "report/caveats.h"
#include "rheology/transport.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void print_paragraph(FILE *out, const char *format, ...)
{
    enum { WIDTH = 76 };
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const bool made = vasprintf(&text, format, arguments) >= 0;
    va_end(arguments);
    if (!made)
        return;
    char *printable = printable_text(text);
    free(text);
    for (const char *line = printable; *line;) {
        const char *blank = strlen(line) > WIDTH ? memrchr(line, ' ', WIDTH + 1) : NULL;
        const size_t length = blank ? (size_t)(blank - line) : strlen(line);
        fprintf(out, "  %.*s\n", (int)length, line);
        line += length + (blank != NULL);
    }
    free(printable);
}

static void explain_intervals(FILE *out, const BedFit *bed)
{
    const Findings *f = &bed->findings;
    const char *at_least = "None is smaller than the runs' own errors make it.";
    if (f->runs > 1 && f->packings > 1)
        print_paragraph(out, "Errors are from the scatter between %.0f packings, in %.0f runs. %s",
                        f->packings, f->runs, at_least);
    else if (f->runs > 1)
        print_paragraph(out, "Errors are from the scatter between %.0f runs. %s", f->runs,
                        at_least);
    else if (bed->block_count > 0)
        print_paragraph(out, "Errors are from a bootstrap over %zu blocks of time.",
                        bed->block_count);
    else if (f->weighted == 1)
        print_paragraph(out, "The points are weighted by their errors, and taken as independent. "
                             "Where they scatter more than those allow, the intervals are wider.");
    else
        print_paragraph(out, "Errors are from the residuals, and take the points as independent.%s",
                        f->packings == 1 ? " The depths of a bed are not, so these are too small."
                                         : "");
    if (f->packings == 1)
        print_paragraph(out, "The intervals are those of this one packing. Another seed can give "
                             "values far outside them: run several, and give rheofit --pool.");
}

static void explain_rheometer(FILE *out, const BedFit *bed)
{
    const Findings *f = &bed->findings;
    print_paragraph(
        out,
        "The law is given from J = %.2g to %.2g. Its intervals allow for scatter beyond the "
        "points' errors, and for a truth that leaves the law's form.",
        f->J_low, f->J_high);
    if (!isnan(f->mu_scatter + f->phi_scatter))
        print_paragraph(out,
                        "The points scatter about it by %.2g times their errors in mu, and by "
                        "%.2g times in phi.",
                        f->mu_scatter, f->phi_scatter);
    if (f->distrusted_fitted > 0)
        print_paragraph(out, "Distrusted points were fitted, and the intervals miss their bias.");
}

static void explain_collapse(FILE *out, const Findings *f)
{
    if (isnan(f->collapse_spread))
        return;
    print_paragraph(
        out,
        "The runs at Shields numbers from %.2g to %.2g %s. Their mu(J) differ by up to %.0f %%%s.",
        f->shields_low, f->shields_high,
        f->collapse == 1   ? "collapse on one curve"
        : f->collapse == 0 ? "do not collapse on one curve"
                           : "may or may not collapse on one curve",
        100 * expm1(f->collapse_spread),
        f->collapse == 1   ? ""
        : f->collapse == 0 ? ", so no one law holds for all"
                           : ", which the seeds could cause: run more of them");
}

static void explain_creep(FILE *out, const BedFit *bed)
{
    const Findings *f = &bed->findings;
    const bool has_mu_0 = bed->estimates[MU_0].origin == ORIGIN_FITTED;
    if (f->creep_depths > 0)
        print_paragraph(out,
                        "Creep is %sresolved%s: %.0f of the %.0f depths below the flow range show "
                        "only noise%s.%s",
                        f->creep_resolved == 1 ? "" : "not ", f->runs > 1 ? " in every run" : "",
                        f->false_creep_points, f->creep_depths,
                        f->false_creep_points > f->noisy_points ? " or shear backwards" : "",
                        f->creep_resolved == 0 && has_mu_0
                            ? " mu_0 and J_c describe that noise, not the grains."
                            : "");
    else if (isnan(f->creep_resolved) && has_mu_0)
        print_paragraph(out, "The input does not tell whether the creep is more than noise.");
    if (!isnan(bed->estimates[MU_1].joint))
        print_paragraph(
            out,
            "The values are the stages', which leave creep out of the flow range. Fitted together "
            "with creep, mu_1 is %.4g. The intervals are those of that joint fit, stretched to "
            "hold the values, and each error includes the distance between the two fits.",
            bed->estimates[MU_1].joint);
    if (f->mu_0_is_bound == 1)
        print_paragraph(
            out,
            "mu_0 is only an upper bound: mu is %.3g at the deepest fitted point, and has not been "
            "seen to level off. A deeper bed may give less.",
            f->mu_cut);
    else if (bed->creep_count > 0)
        print_paragraph(out, "mu is %.3g at the deepest fitted point.", f->mu_cut);
}

/* Takes over the sentence, which may be empty. */
static void explain(FILE *out, char *sentence, const char *sequel)
{
    if (*sentence)
        print_paragraph(out, "%s%s", sentence, sequel);
    free(sentence);
}

void print_findings(FILE *out, const BedFit *bed)
{
    (bed_is_rheometer(bed) ? explain_rheometer : explain_intervals)(out, bed);
    for (const Model *model = MODELS; model < MODELS + MODEL_COUNT; model++)
        explain(
            out, misfit_sentence(bed, model),
            bed_is_rheometer(bed)
                ? ". The law's intervals hold that, but its coefficients depend on the range of J."
                : ". The intervals miss that.");
    explain(out, steadiness_sentence(&bed->findings), "");
    explain_collapse(out, &bed->findings);
    explain_creep(out, bed);
    if (bed->findings.stress_source > STRESS_INFERRED)
        print_paragraph(out, "mu and J are from measured stresses, with the %s pressure.",
                        bed->findings.stress_source == STRESS_CONTACT ? "contacts'" : "total");
    print_bed_transport(out, bed);
}

/* Under this depth, in d, single grains decide the flux. */
#define THINNEST_CONTINUUM 2.0

static NumberText with_error(double value, double error)
{
    NumberText text;
    const int length = snprintf(text.text, sizeof text.text, "%.3g", value);
    if (!isnan(error))
        snprintf(text.text + length, sizeof text.text - (size_t)length, " +- %.2g", error);
    return text;
}

static NumberText depth_in_words(double depth, int digits)
{
    NumberText text = {"an unknown depth"};
    if (!isnan(depth))
        snprintf(text.text, sizeof text.text, "a depth of %.*g d", digits, depth);
    return text;
}

static void explain_unknown_depth(FILE *out, const Findings *f)
{
    if (isnan(f->continuum_depth))
        print_paragraph(out, "Since mu_1 is undetermined, that flux leaves out the shear at lower "
                             "J than the points have.");
}

void print_bed_transport(FILE *out, const BedFit *bed)
{
    const Findings *f = &bed->findings;
    const bool measured = !bed_is_prediction(bed) && isfinite(f->flux_viscous);
    char *drive = !(fabs(f->slope) > 0)
                      ? memory_text("At a Shields number of %.3g", f->shields)
                      : memory_text("On a slope of %g degrees, at a Shields number of %.2f,",
                                    f->slope, fabs(f->shields));
    if (measured)
        print_paragraph(out,
                        "%s the bed carries a flux of %s in viscous "
                        "units, and flows to a depth of %s d.",
                        drive, with_error(f->flux_viscous, f->flux_viscous_error).text,
                        with_error(f->mobile_depth, f->mobile_depth_error).text);
    free(drive);
    if (isnan(f->continuum_flux))
        return;
    if (measured && f->continuum_shields == f->shields) {
        print_paragraph(out,
                        "A continuum with this law would carry %.3g, to %s: the bed carries %.2f "
                        "times that flux.",
                        f->continuum_flux, depth_in_words(f->continuum_depth, 3).text,
                        f->flux_viscous / f->continuum_flux);
        explain_unknown_depth(out, f);
        return;
    }
    print_paragraph(
        out,
        "At a Shields number of %.3g, a deep continuum with this law carries a flux of "
        "%.5g in viscous units, and flows to %s. Trust that flux to a factor of 3 or 4: at "
        "a Shields number of 0.5, small simulated beds carry 0.35 to 1 times what the "
        "paper's laws give, and 0.9 to 3.2 times what a rheometer's give.",
        f->continuum_shields, f->continuum_flux, depth_in_words(f->continuum_depth, 5).text);
    explain_unknown_depth(out, f);
    explain(out, extrapolation_sentence(bed), ".");
    if (f->continuum_depth < THINNEST_CONTINUUM)
        print_paragraph(out, "A layer this thin is no continuum, so trust it less. Real beds stop "
                             "near a Shields number of 0.12, and a continuum never does.");
}

void print_transport_law(FILE *out, const FitSet *fits)
{
    const TransportLaw law = transport_fit(fits);
    fprintf(out, "\nTransport\n  %10s %12s %10s %12s\n", "shields", "flux_viscous", "error",
            "mobile_depth");
    for (const TransportRun *run = fits->runs.items; run < fits->runs.items + fits->runs.count;
         run++)
        fprintf(out, "  %10.3g %12.3g %10.2g %12.3g%s\n", run->shields, run->flux, run->flux_error,
                run->depth, run->moving == 0 ? "   at rest" : "");
    fputc('\n', out);
    if (law.why_not) {
        print_paragraph(out, "There is no law of transport: %s.", law.why_not);
        return;
    }
    fprintf(out, "  flux = prefactor (shields - threshold)^exponent, with %g %% intervals\n",
            100 * fits->confidence);
    for (Coefficient term = 0; term < TRANSPORT_COUNT; term++)
        fprintf(out, "  %-10s %10.3g   %.3g to %.3g\n", TRANSPORT_COEFFICIENTS[term].name,
                law.value[term], law.interval[term].low, law.interval[term].high);
    fputc('\n', out);
    print_paragraph(out,
                    "The intervals are from the scatter of the %zu runs that move. They hold the "
                    "scatter between seeds only if those have several.",
                    law.moving_runs);
    if (law.interval[TRANSPORT_THRESHOLD].low == 0)
        print_paragraph(out, "The threshold could as well be 0, so this fit does not resolve it.");
    if (!isnan(law.resting))
        print_paragraph(out, "The bed was seen at rest up to a Shields number of %.3g.",
                        law.resting);
}
