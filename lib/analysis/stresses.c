/* The stresses that couette has measured, as profiles. */
#include "analysis/records.h"
#include "base/memory.h"
#include "packing/planes.h"

#include <stdlib.h>

void record_stresses(const SimulationSample *sample, size_t t, const Profiles *profiles,
                     Records *records)
{
    const size_t planes = profiles->length[AXIS_Z];
    double *row[RECORD_COUNT];
    for (Record r = RECORD_TAU_FLUID; r < RECORD_COUNT; r++) {
        row[r] = records->values[r] + t * planes;
        for (size_t k = 0; k < planes; k++)
            row[r][k] = NAN;
    }
    if (isnan(profiles->viscosity) || sample->step == 0)
        return;
    /* In clear fluid, this is the pore pressure. load_lid() mends the other case. */
    const double under_lid = sample->normal_fluid[planes - 1];
    for (size_t k = 0; k < planes; k++) {
        row[RECORD_TAU_FLUID][k] = sample->shear_fluid[k];
        row[RECORD_TAU_CONTACT][k] = sample->shear_contact[k];
        row[RECORD_TAU_LUBRICATION][k] = sample->shear_lubrication[k];
        row[RECORD_TAU_KINETIC][k] = sample->shear_kinetic[k];
        row[RECORD_TAU_TOTAL][k] = sample->shear_fluid[k] + sample->shear_contact[k] +
                                   sample->shear_lubrication[k] + sample->shear_kinetic[k];
        row[RECORD_P_CONTACT][k] = sample->normal_contact[k];
        row[RECORD_P_TOTAL][k] = sample->normal_fluid[k] - under_lid + sample->normal_contact[k] +
                                 sample->normal_lubrication[k] + sample->normal_kinetic[k];
        row[RECORD_CENTRES][k] = sample->centres[k];
        row[RECORD_CONTACTS][k] = sample->centres[k] * sample->contacts[k];
        row[RECORD_SLIDING][k] = row[RECORD_CONTACTS][k] * sample->sliding[k];
    }
    for (Record r = RECORD_TAU_FLUID; r < RECORD_COUNT; r++)
        planes_smooth(row[r], planes, (int)profiles->smoothing,
                      r >= RECORD_CENTRES ? EDGE_MIRROR : EDGE_NARROW);
}

/* The fluid under the lid then carries the lubrication of the grains next to it, which is a part
 * of their load. The force on the lid is that of one step, and holds what alternates from step to
 * step, so it stands in only where no stresses were measured. */
void load_lid(Records *records, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++) {
        double *p_total = records->values[RECORD_P_TOTAL] + t * planes;
        for (size_t k = 0; k < planes; k++)
            p_total[k] += records->under_lid[t];
        if (!isnan(p_total[planes - 1]))
            records->on_lid[t] = p_total[planes - 1];
    }
    records_mean(records->on_lid, 1, (Selection){.span = block_span(records, 0, 1)}, &p->lid_load);
}

void estimate_stresses(const Records *records, Selection selection, Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    double *centres = memory_new(planes, sizeof *centres);
    double *const means[RECORD_COUNT] = {[RECORD_TAU_FLUID] = p->tau_fluid,
                                         [RECORD_TAU_CONTACT] = p->tau_contact,
                                         [RECORD_TAU_LUBRICATION] = p->tau_lubrication,
                                         [RECORD_TAU_KINETIC] = p->tau_kinetic,
                                         [RECORD_TAU_TOTAL] = p->tau_total,
                                         [RECORD_P_CONTACT] = p->p_contact,
                                         [RECORD_P_TOTAL] = p->p_total,
                                         [RECORD_CENTRES] = centres,
                                         [RECORD_CONTACTS] = p->contacts,
                                         [RECORD_SLIDING] = p->sliding};
    for (Record r = RECORD_TAU_FLUID; r < RECORD_COUNT; r++)
        records_mean(records->values[r], planes, selection, means[r]);
    for (size_t k = 0; k < planes; k++) {
        p->sliding[k] /= p->contacts[k];
        p->contacts[k] /= centres[k];
    }
    free(centres);
}
