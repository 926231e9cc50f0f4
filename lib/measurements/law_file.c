#include "measurements/law_file.h"

#include "base/input.h"
#include "report/caveats.h"
#include "rheology/least_squares.h"
#include "store/file.h"
#include "store/fit_file.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <stdlib.h>
#include <unistd.h>

static void add_caveat(PublishedLaw *law, const char *sentence)
{
    char *earlier = law->caveat;
    if (!sentence)
        return;
    law->caveat = memory_text("%s%s%s", earlier ? earlier : "", earlier ? " " : "", sentence);
    free(earlier);
}

/* Points can fix a curve and leave its single coefficients open. It then holds only among them. */
static void take_curve(const BedFit *bed, PublishedLaw *law)
{
    char *names = memory_text("%s", "");
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        if (!isnan(law->intercept.value[c]) || isnan(bed->curve.value[c]) ||
            model_owns(&MODELS[MODEL_CREEP], c))
            continue;
        law->intercept.value[c] = bed->curve.value[c];
        memory_append_text(&names, "%s%s", *names ? ", " : "", COEFFICIENTS[c].name);
    }
    char *sentence =
        memory_text("It holds only for J from %.2g to %.2g.", law->J_range.low, law->J_range.high);
    if (*names)
        memory_append_text(&sentence, " Its points fix the curve, but not %s.", names);
    add_caveat(law, sentence);
    law->is_bounded = true;
    free(sentence);
    free(names);
}

static bool take_fit(const FitSet *fits, PublishedLaw *law, Error *error)
{
    if (fits->beds.count != 1)
        return FAIL(error, "holds %zu fits, and a law is one: give one bed's, or a pool's",
                    fits->beds.count);
    const BedFit *bed = fits->beds.items;
    Curve flow = curve_select(&bed->points, &MODELS[MODEL_FLOW], fit_set_flow_range(fits), false);
    law->J_range = flow.J_reached;
    curve_free(&flow);
    if (!isnan(bed->findings.J_low))
        law->J_range = (Range){bed->findings.J_low, bed->findings.J_high};
    law->intercept = bed_law(bed);
    law->is_bounded = !isnan(bed->findings.J_low);
    add_caveat(law, bed->caveat);
    if (bed_is_rheometer(bed) || (isnan(law_mu(&law->intercept, 1)) && bed_has_mean_curve(bed)))
        take_curve(bed, law);
    add_caveat(law, caveat_first(bed, WHOLE_BED, AS_COMMENT));
    if (bed->findings.creep_resolved == 0) /* then they describe noise */
        law->intercept.value[MU_0] = law->intercept.value[J_C] = NAN;
    return !isnan(law_mu(&law->intercept, 1)) || !isnan(law->intercept.value[K_N]) ||
           FAIL(error, "determines neither mu(J) nor K_n, so it is no law");
}

static bool add_fit(PublishedLaws *laws, int descriptor, const char *path, Error *error)
{
    StoreFile *file = store_adopt(descriptor, path, KIND_FIT, error);
    FitSet fits = {0};
    const bool ok = file && fit_set_read(file, &fits, error) &&
                    (take_fit(&fits, published_append(laws, path), error) ||
                     FAIL_IN(error, "%s", input_name(path)));
    fit_set_free(&fits);
    store_close(file);
    return ok;
}

/* The file is opened once, since it may be a pipe. */
bool law_file_add_any(PublishedLaws *laws, const char *name_or_path, Error *error)
{
    char *path = shipped_find("law", name_or_path, error);
    const int descriptor = path ? input_open(path, error) : -1;
    bool ok = descriptor >= 0;
    if (ok && input_is_hdf5(descriptor)) {
        ok = add_fit(laws, descriptor, path, error);
    } else if (ok) {
        char *text = text_read(descriptor, error);
        close(descriptor);
        ok = (text && published_parse(text, published_append(laws, path), error)) ||
             FAIL_IN(error, "%s", path);
        free(text);
    }
    free(path);
    return ok;
}

bool law_file_add(PublishedLaws *laws, const char *name_or_path, Error *error)
{
    return law_file_add_any(laws, name_or_path, error) &&
           (!published_needs_sizes(&laws->items[laws->count - 1]) ||
            FAIL_USAGE(error,
                       "%s follows from a size distribution: write the law of yours with "
                       "rheofit --predict -o, and name that file",
                       name_or_path));
}
