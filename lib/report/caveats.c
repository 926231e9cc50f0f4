#include "report/caveats.h"

#include "analysis/steadiness.h"
#include "rheology/transport.h"

#include <stdlib.h>

static bool has_failed(const BedFit *bed, Coefficient c)
{
    (void)c;
    return bed->findings.run_failed == 1;
}

static bool is_noise(const BedFit *bed, Coefficient c)
{
    return bed->findings.creep_resolved == 0 &&
           (c == WHOLE_BED ? bed->estimates[MU_0].origin == ORIGIN_FITTED
                           : model_owns(&MODELS[MODEL_CREEP], c));
}

static bool is_upper_bound(const BedFit *bed, Coefficient c)
{
    return c == MU_0 && bed->findings.mu_0_is_bound == 1;
}

/* Of a bed at rest, that is all there is to say. */
static bool lacks_steadiness(const BedFit *bed, Coefficient c)
{
    return bed->findings.steady == 0 && (c != WHOLE_BED || bed->findings.moving != 0);
}

static bool is_unsteady(const BedFit *bed, Coefficient c)
{
    return lacks_steadiness(bed, c) && bed->findings.failed_tests != STEADINESS_NOISY;
}

static bool is_too_noisy(const BedFit *bed, Coefficient c)
{
    return lacks_steadiness(bed, c) && !is_unsteady(bed, c);
}

static bool has_one_packing(const BedFit *bed, Coefficient c)
{
    (void)c;
    return bed->findings.packings == 1;
}

/* Of a rheometer's law; NaN for others. */
static double misfit_of_form(const BedFit *bed, const Model *model)
{
    return model == &MODELS[MODEL_FLOW]        ? bed->findings.mu_misfit
           : model == &MODELS[MODEL_DILATANCY] ? bed->findings.phi_misfit
                                               : NAN;
}

static bool has_misfit(const BedFit *bed, Coefficient c)
{
    for (const Model *model = MODELS; model < MODELS + MODEL_COUNT; model++)
        if (model_owns(model, c) && misfit_of_form(bed, model) > 0)
            return true;
    return c != WHOLE_BED && !isnan(bed->estimates[c].misfit.excess);
}

static bool has_distrusted_points(const BedFit *bed, Coefficient c)
{
    (void)c;
    return bed->findings.distrusted_fitted > 0;
}

static bool is_at_rest(const BedFit *bed, Coefficient c)
{
    (void)c;
    return bed->findings.moving == 0;
}

typedef struct {
    bool (*holds)(const BedFit *bed, Coefficient c);
    const char *text[WORDING_COUNT];
    bool tells_failed_tests; /* after its warning */
} Caveat;

/* Warnings come in the opposite order, those of the run before those of its fit. */
/* clang-format off */
static const Caveat CAVEATS[] = {
    {has_failed, .text = {
        [AS_WORD] = "failed",
        [AS_LABEL] = "from a failed run",
        [AS_COMMENT] = "A run behind it failed, so its last samples may be wrong."}},
    {is_noise, .text = {
        [AS_WORD] = "noise",
        [AS_REMARK] = "fitted to noise",
        [AS_WARNING] = "creep is not resolved, so mu_0 and J_c are fitted to noise"}},
    {is_upper_bound, .text = {[AS_WORD] = "upper-bound", [AS_REMARK] = "an upper bound"}},
    {is_unsteady, .tells_failed_tests = true, .text = {
        [AS_WORD] = "unsteady",
        [AS_LABEL] = "not steady",
        [AS_COMMENT] = "The run behind it was not steady.",
        [AS_WARNING] = "the run is not steady, so the intervals are too narrow"}},
    {is_too_noisy, .tells_failed_tests = true, .text = {
        [AS_WORD] = "unsteady",
        [AS_LABEL] = "not known to be steady",
        [AS_COMMENT] = "The run behind it was too noisy to tell whether it was steady.",
        [AS_WARNING] = "the run is not known to be steady, so the intervals may be too narrow"}},
    {has_distrusted_points, .text = {
        [AS_WORD] = "distrusted",
        [AS_LABEL] = "with distrusted points",
        [AS_COMMENT] = "Some points behind it are distrusted."}},
    {has_one_packing, .text = {[AS_WORD] = "one-packing"}},
    {has_misfit, .text = {[AS_WORD] = "misfit", [AS_REMARK] = "depends on the range of J"}},
    {is_at_rest, .text = {
        [AS_LABEL] = "at rest",
        [AS_WARNING] = "the bed does not move, so it gets no friction law"}},
};
/* clang-format on */

static bool applies(const Caveat *caveat, const BedFit *bed, Coefficient c, Wording wording)
{
    return caveat->text[wording] && caveat->holds(bed, c);
}

const char *caveat_first(const BedFit *bed, Coefficient coefficient, Wording wording)
{
    for (size_t i = 0; i < LENGTH(CAVEATS); i++)
        if (applies(&CAVEATS[i], bed, coefficient, wording))
            return CAVEATS[i].text[wording];
    return NULL;
}

char *caveat_words(const BedFit *bed, Coefficient coefficient)
{
    const Origin origin = bed->estimates[coefficient].origin;
    const bool found = origin == ORIGIN_FITTED || origin == ORIGIN_MEASURED;
    char *text = memory_text("%s", "");
    for (size_t i = 0; found && i < LENGTH(CAVEATS); i++)
        if (applies(&CAVEATS[i], bed, coefficient, AS_WORD))
            memory_append_text(&text, "%s%s", *text ? "+" : "", CAVEATS[i].text[AS_WORD]);
    if (!*text)
        memory_append_text(&text, "none");
    return text;
}

void caveats_warn(const BedFit *bed)
{
    char *failures = steadiness_explain(bed->findings.failed_tests);
    for (size_t i = LENGTH(CAVEATS); i-- > 0;) {
        const char *cause = CAVEATS[i].tells_failed_tests ? failures : "";
        if (applies(&CAVEATS[i], bed, WHOLE_BED, AS_WARNING))
            message_warn("%s: %s%s%s", bed->name, CAVEATS[i].text[AS_WARNING], *cause ? ": " : "",
                         cause);
    }
    free(failures);
}

char *steadiness_sentence(const Findings *findings)
{
    const bool several = findings->runs > 1;
    char *text = memory_text("%s", ""), *failures = steadiness_explain(findings->failed_tests);
    if (findings->steady == 0)
        memory_append_text(&text, "%s %s%s%s. The intervals miss that.",
                           several ? "Some or all runs are" : "The run is",
                           steadiness_verdict(findings->failed_tests), *failures ? ": " : "",
                           failures);
    else if (findings->steady == 1)
        memory_append_text(&text, "%s steady.", several ? "All runs are" : "The run is");
    free(failures);
    return text;
}

char *misfit_sentence(const BedFit *bed, const Model *model)
{
    if (misfit_of_form(bed, model) > 0)
        return memory_text("%s(J) leaves the law's form by up to %.2g %%", model->observable->name,
                           100 * misfit_of_form(bed, model));
    char *text = memory_text("%s", "");
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const Estimate *estimate = &bed->estimates[c];
        const Misfit *misfit = &estimate->misfit;
        if (isnan(misfit->excess) || !model_owns(model, c))
            continue;
        const char *law = model->observable->name;
        if (*text)
            memory_append_text(&text, ";");
        else
            memory_append_text(&text,
                               "%s(J) does not fit from J = %.3g to %.3g, where %s lies %.0f %% %s "
                               "the law of the other points. Without that range,",
                               law, misfit->J.low, misfit->J.high, law, 100 * fabs(misfit->excess),
                               misfit->excess > 0 ? "above" : "below");
        if (isnan(misfit->without))
            memory_append_text(&text, " %s is undetermined", COEFFICIENTS[c].name);
        else
            memory_append_text(&text, " %s is %.3g", COEFFICIENTS[c].name, misfit->without);
        if (!isnan(estimate->value + misfit->without))
            memory_append_text(&text, ", not %.3g", estimate->value);
    }
    return text;
}

char *extrapolation_sentence(const BedFit *bed)
{
    const double share = transport_share_beyond(bed);
    if (isnan(share))
        return memory_text("%s", "");
    return memory_text("%.0f %% of the flux comes from J above %.2g, where the law is extrapolated",
                       100 * share, bed->findings.J_high);
}
