#include "report/record.h"

#include "report/caveats.h"

#include <stdlib.h>

Field *record_number(Record *record, const char *name, double number)
{
    Field *field = LIST_APPEND(*record);
    *field = (Field){.name = name, .since = 1, .number = number};
    return field;
}

void record_text(Record *record, const char *name, const char *text)
{
    record_number(record, name, NAN)->text = memory_text("%s", text);
}

void record_free(Record *record)
{
    for (size_t i = 0; i < record->count; i++)
        free(record->items[i].text);
    free(record->items);
    *record = (Record){0};
}

static void record_range(Record *record, const char *low, const char *high, Range range)
{
    record_number(record, low, range.low);
    record_number(record, high, range.high);
}

void record_law(Record *record, const Law *law)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        record_number(record, COEFFICIENTS[c].name, law->value[c])->since = COEFFICIENTS[c].since;
}

void record_scores(Record *record, const Scores *scores)
{
    for (size_t s = 0; s < SCORE_COUNT; s++)
        record_number(record, SCORES[s].name, scores->r2[s]);
    record_number(record, "rms_flow", scores->rms_flow)->since = 2;
    record_number(record, "rms_creep", scores->rms_creep)->since = 2;
}

void record_counts(Record *record, const BedFit *bed)
{
    record_number(record, "flow_points", (double)bed->flow_count);
    record_number(record, "creep_points", (double)bed->creep_count);
}

void record_bed(Record *record, const BedFit *bed)
{
    const Law law = bed_law(bed);
    record_text(record, "bed", bed->name);
    record_law(record, &law);
    record_scores(record, &bed->own);
    record_counts(record, bed);
    record_number(record, "blocks", (double)bed->block_count);
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        if (finding->kind != FINDING_HIDDEN)
            *LIST_APPEND(*record) =
                (Field){finding->name, finding->since, *finding_in(&bed->findings, finding),
                        .is_verdict = finding->kind == FINDING_VERDICT};
}

void record_window(Record *record, const BedFit *bed)
{
    static const struct {
        Coefficient coefficient;
        const char *error;
    } SHOWN[] = {{MU_1, "mu_1_error"}, {MU_2, "mu_2_error"}, {K_N, "K_n_error"},
                 {MU_0, "mu_0_error"}, {J_F, "J_f_error"},   {J_C, "J_c_error"}};
    const Findings *f = &bed->findings;
    record_range(record, "from", "to", (Range){f->window_from, f->window_to});
    record_number(record, "d", f->window_d);
    record_number(record, "wall_speed", f->window_wall_speed);
    record_number(record, "depth", f->window_depth);
    record_number(record, "shields", f->shields);
    record_range(record, "shields_low", "shields_high",
                 (Range){f->window_shields_low, f->window_shields_high});
    record_number(record, "top_diameter", f->window_top_diameter);
    record_number(record, "surface_diameter", f->window_surface_diameter);
    record_number(record, "failed_tests", f->failed_tests);
    record_number(record, "phi_m", bed->estimates[PHI_M].value);
    for (size_t k = 0; k < LENGTH(SHOWN); k++) {
        const Coefficient c = SHOWN[k].coefficient;
        record_number(record, COEFFICIENTS[c].name, bed->estimates[c].value);
        record_number(record, SHOWN[k].error, bed->estimates[c].error);
    }
    record_number(record, "flux_viscous", f->flux_viscous);
    record_number(record, "flux_viscous_error", f->flux_viscous_error);
    record_number(record, "top_layer", f->window_top_layer);
}

void record_estimate(Record *record, const BedFit *bed, Coefficient coefficient)
{
    const Estimate *estimate = &bed->estimates[coefficient];
    record_number(record, "value", estimate->value);
    record_number(record, "error", estimate->error);
    record_range(record, "low", "high", estimate->interval);
    record_text(record, "origin", origin_names[estimate->origin]);
    record_number(record, "caveat", NAN)->text = caveat_words(bed, coefficient);
    record_number(record, "joint", estimate->joint);
    record_range(record, "misfit_J_low", "misfit_J_high", estimate->misfit.J);
    record_number(record, "misfit_excess", estimate->misfit.excess);
    record_number(record, "without_misfit", estimate->misfit.without);
}

void record_trend(Record *record, const Trend *trend)
{
    record_number(record, "beds", (double)trend->count);
    record_number(record, "mean", trend->mean);
    record_number(record, "deviation", trend->deviation);
    record_number(record, "slope", trend->slope);
    record_number(record, "intercept", trend->intercept);
    record_number(record, "r2", trend->r2);
    record_range(record, "mean_low", "mean_high", trend->mean_interval);
    record_range(record, "slope_low", "slope_high", trend->slope_interval);
    record_range(record, "intercept_low", "intercept_high", trend->intercept_interval);
}

void record_point(Record *record, const Point *point, const BedFit *bed)
{
    const Law *fit = &bed->curve;
    record_number(record, "z", point->z);
    record_number(record, "J", point->J);
    record_number(record, "mu", point->mu);
    record_number(record, "phi", point->phi);
    record_number(record, "noisy", point->noisy);
    record_number(record, "mu_fit", law_best_mu(fit, point->J));
    record_number(record, "phi_fit", law_phi(fit, point->J));
    record_number(record, "J_error", point->J_error);
    record_number(record, "mu_error", point->mu_error);
    record_number(record, "reversed", point->reversed);
    record_number(record, "phi_error", point->phi_error);
    const bool has_own_run = bed_is_rheometer(bed);
    record_number(record, "correlation", has_own_run ? point->correlation : NAN);
    record_number(record, "seed", has_own_run ? point->seed : NAN);
    record_number(record, "distrust", has_own_run ? point->distrust : NAN);
    record_number(record, "left_out", point->left_out);
}

void record_run(Record *record, const TransportRun *run)
{
    record_number(record, "shields", run->shields);
    record_number(record, "flux_viscous", run->flux);
    record_number(record, "flux_viscous_error", run->flux_error);
    record_number(record, "mobile_depth", run->depth);
    record_number(record, "mobile_depth_error", run->depth_error);
    record_number(record, "moving", run->moving);
}

void record_transport(Record *record, const TransportLaw *law, Coefficient coefficient)
{
    record_number(record, "value", law->value[coefficient]);
    record_range(record, "low", "high", law->interval[coefficient]);
}

/* The shear and normal viscosities are over that of the fluid. */
void record_curve(Record *record, const FitSet *fits, const BedFit *bed, double J)
{
    const double mu = bed_mu(fits, bed, J);
    record_number(record, "J", J);
    record_number(record, "mu", mu);
    record_number(record, "phi", bed_phi(bed, J));
    record_number(record, "eta_s", mu / J);
    record_number(record, "eta_n", 1 / J);
}

void record_band(Record *record, const BedFit *bed, double J)
{
    const Estimate mu = bed_estimate_at(bed, &MODELS[MODEL_FLOW], J);
    const Estimate phi = bed_estimate_at(bed, &MODELS[MODEL_DILATANCY], J);
    record_number(record, "mu_error", mu.error);
    record_range(record, "mu_low", "mu_high", mu.interval);
    record_number(record, "phi_error", phi.error);
    record_range(record, "phi_low", "phi_high", phi.interval);
}

CurveRows curve_rows(const FitSet *fits, const BedFit *bed, int rows_per_decade)
{
    CurveRows rows = {0};
    for (size_t i = 0; i < fits->at.count; i++)
        *LIST_APPEND(rows) = fits->at.items[i];
    if (rows.count > 0 || (bed_is_rheometer(bed) && isnan(bed->findings.J_low)))
        return rows;
    const Range widest = {1e-12, 1e6}; /* where a curve ends if the range of J does not */
    const bool creeps = !isnan(bed->estimates[MU_0].value) && !isnan(bed->estimates[J_C].value);
    const double low =
        fmax(fmax(creeps ? fits->J_creep_min : fits->J_min, widest.low), bed->findings.J_low);
    const double high = fmin(fmin(fits->J_max, widest.high), bed->findings.J_high);
    const double slack = 1e-9;
    const long last = lround(floor(rows_per_decade * log10(high) + slack));
    for (long i = lround(ceil(rows_per_decade * log10(low) - slack)); i <= last; i++)
        *LIST_APPEND(rows) = pow(10, (double)i / rows_per_decade);
    return rows;
}
