#include "rheology/predict.h"

#include <math.h>

void predict_warn_if_outside(const PublishedLaw *law, double phi_m, const char *bed_name)
{
    const Range range = law->phi_m_range;
    if (!(phi_m < range.low || phi_m > range.high))
        return;
    const Law at = published_at(law, phi_m);
    const char *fault = law_fault(&at);
    message_warn("%s: phi_m = %.4g lies outside %g to %g, for which %s was made%s%s%s", bed_name,
                 phi_m, range.low, range.high, law->name, fault ? "; there " : "",
                 fault ? fault : "", fault ? ", so that law is left out" : "");
}

bool predict_bed(const PublishedLaw *law, const Law *fixed, BedFit *bed, Error *error)
{
    const double phi_m = fixed->value[PHI_M];
    if (published_is_correlation(law) && isnan(phi_m))
        return FAIL_USAGE(error, "a prediction needs --phi-m or a size distribution");
    bed->curve = published_at(law, phi_m);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        const bool is_fixed = !isnan(fixed->value[c]);
        if (is_fixed)
            bed->curve.value[c] = fixed->value[c];
        bed->estimates[c] =
            estimate_without_error(bed->curve.value[c], is_fixed ? ORIGIN_FIXED : ORIGIN_PREDICTED);
    }
    const char *fault = law_fault(&bed->curve);
    if (fault && !isnan(law->phi_m_range.low))
        return FAIL(error, "no prediction for phi_m = %.4g, where %s; %s was made for %g to %g",
                    phi_m, fault, law->name, law->phi_m_range.low, law->phi_m_range.high);
    if (fault)
        return FAIL(error, "no prediction from %s: %s", law->name, fault);
    const Law unchanged = published_at(law, phi_m);
    if (!law_fault(&unchanged))
        predict_warn_if_outside(law, phi_m, "prediction");
    if (law->is_bounded) {
        bed->findings.J_low = law->J_range.low;
        bed->findings.J_high = law->J_range.high;
    }
    if (law->caveat) {
        bed->caveat = memory_text("%s", law->caveat);
        message_warn("%s: %s", law->name, law->caveat);
    }
    return true;
}
