/* Means by phase, for a run whose forcing oscillates. */
#include "analysis/records.h"
#include "base/memory.h"

#include <stdlib.h>

enum { USUAL_PHASES = 24, MOST_PHASES = 200 };

/* Samples that repeat their phases keep them all. Others share bins, which blurs a little. */
size_t phases_count(const RunParameters *parameters)
{
    const double samples =
        parameters->setup.experiment.drive.period / parameters->setup.sample_every;
    if (!(samples >= 1))
        return 1;
    return (size_t)(samples == floor(samples) && samples <= MOST_PHASES
                        ? samples
                        : fmin(samples, USUAL_PHASES));
}

bool phases_sort(const RunParameters *parameters, Records *records, Profiles *p, Error *error)
{
    const Drive *drive = &parameters->setup.experiment.drive;
    const size_t end = records->first + records->count, phases = p->length[AXIS_PHASE];
    const double last = p->step[end - 1];
    const double span = last - fmax(0, p->step[records->first] - parameters->setup.sample_every);
    records->periods = (size_t)(span / drive->period);
    if (records->periods == 0)
        return FAIL(error,
                    "the window holds %.0f steps, less than a period of %.0f: run for longer, or "
                    "start it earlier with --from",
                    span, drive->period);
    while (p->step[records->first] <= last - (double)records->periods * drive->period)
        records->first++;
    records->count = end - records->first;

    const double offset = fmod(drive->start, parameters->setup.sample_every) / drive->period;
    double *degrees = memory_new(end, sizeof *degrees);
    records->phase_bins = memory_new(end, sizeof *records->phase_bins);
    for (size_t t = records->first; t < end; t++) {
        const double phase = drive_phase(drive, p->step[t]);
        const long nearest = lround((phase - offset) * (double)phases);
        const long bin = (nearest + (long)phases) % (long)phases;
        records->phase_bins[t] = (size_t)bin;
        degrees[t] = 360 * (phase + (double)(bin - nearest) / (double)phases);
    }
    for (size_t bin = 0; bin < phases; bin++) {
        records_mean(degrees, 1,
                     (Selection){block_span(records, 0, 1), .bins = records->phase_bins, bin},
                     &p->phase[bin]);
        if (isnan(p->phase[bin]))
            p->phase[bin] = 360 * (offset + (double)bin / (double)phases);
    }
    free(degrees);
    return true;
}

void estimate_phases(const Records *records, Selection selection, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    selection.bins = records->phase_bins;
    p->tau = 0;
    for (size_t bin = 0; bin < p->length[AXIS_PHASE]; bin++) {
        const size_t row = bin * planes;
        selection.bin = bin;
        records_mean(p->height_t, 1, selection, &p->cycle_height[bin]);
        records_mean(p->flux_t, 1, selection, &p->cycle_flux[bin]);
        records_mean(p->tau_t, 1, selection, &p->cycle_tau[bin]);
        records_mean(records->values[RECORD_PHI], planes, selection, p->phase_phi + row);
        records_mean(records->values[RECORD_U], planes, selection, p->phase_u + row);
        records_mean(records->values[RECORD_FLUX], planes, selection, p->phase_u_grain + row);
        records_mean(records->values[RECORD_TAU_TOTAL], planes, selection,
                     p->phase_tau_total + row);
        records_mean(records->values[RECORD_P_TOTAL], planes, selection, p->phase_p_total + row);
        for (size_t k = row; k < row + planes; k++)
            p->phase_u_grain[k] /= p->phase_phi[k];
        p->tau = fmax(p->tau, fabs(p->cycle_tau[bin]));
    }
}
