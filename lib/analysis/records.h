/* What the parts of reduce() share. */
#ifndef SHEARBED_ANALYSIS_RECORDS_H
#define SHEARBED_ANALYSIS_RECORDS_H

#include "analysis/core.h"
#include "analysis/profiles.h"
#include "analysis/sample_source.h"

/* The smoothed planes of every sample, [time][z]. */
typedef enum {
    RECORD_PHI,
    RECORD_FLUX,
    RECORD_NUMBER,
    RECORD_NUMBER_SIZE,
    RECORD_WEIGHT,
    RECORD_U,
    RECORD_DRIFT_PHI,  /* phi and flux from this sample to the next in the window, by the */
    RECORD_DRIFT_FLUX, /* displacements of the grains that are not loose */
    RECORD_TAU_FLUID,  /* these are NaN in a sample without stresses */
    RECORD_TAU_CONTACT,
    RECORD_TAU_LUBRICATION,
    RECORD_TAU_KINETIC,
    RECORD_TAU_TOTAL,
    RECORD_P_CONTACT,
    RECORD_P_TOTAL,
    RECORD_CENTRES, /* of free grains, their contacts, and those that slide */
    RECORD_CONTACTS,
    RECORD_SLIDING,
    RECORD_COUNT
} Record;

typedef struct {
    double *values[RECORD_COUNT];
    double *under_lid;   /* of each sample: the fluid's normal stress in the top plane, */
    double *on_lid;      /* and all that the lid feels; both less the mean pore pressure */
    size_t first, count; /* the samples in the window */
    size_t periods;      /* whole ones in the window, if the forcing oscillates */
    size_t *phase_bins;  /* then, for each sample */
    CoreSample *core;    /* for each sample of a rheometer */
} Records;

typedef struct {
    size_t from, to; /* samples */
} Span;

static inline Span block_span(const Records *records, size_t block, size_t blocks)
{
    return (Span){records->first + block * records->count / blocks,
                  records->first + (block + 1) * records->count / blocks};
}

/* Which samples a mean is over. */
typedef struct {
    Span span, left_out;
    const size_t *bins; /* if not NULL, only those with bins[t] == bin */
    size_t bin;
} Selection;

/* Of rows of `width` columns, one for each sample. A row that is all NaN does not count. */
void records_mean(const double *rows, size_t width, Selection selection, double *mean);

/* Sets the window, from its ends in t_ref. Where one is NaN, this chooses it. */
bool choose_window(const RunParameters *parameters, double from, double to, Records *records,
                   Profiles *profiles, Error *error);

/* Sets tau_t, and the direction of the flow. */
void read_gauge(Records *records, Profiles *profiles);

/* Sets the records of the stresses in sample t. */
void record_stresses(const SimulationSample *sample, size_t t, const Profiles *profiles,
                     Records *records);

/* For grains that reach the lid: counts p_total from the mean pore pressure, and sets lid_load. */
void load_lid(Records *records, Profiles *profiles);

/* Sets the measured stresses, contacts and sliding. */
void estimate_stresses(const Records *records, Selection selection, Profiles *profiles);

/* How many phases the samples of a run are sorted into; 1 for steady forcing. */
size_t phases_count(const RunParameters *parameters);

/* Shortens the window to whole periods, and sorts its samples by phase. */
bool phases_sort(const RunParameters *parameters, Records *records, Profiles *profiles,
                 Error *error);

/* Sets the means by phase, and tau as the peak among them. */
void estimate_phases(const Records *records, Selection selection, Profiles *profiles);

/* Reads the window again, and sets the two records of the drift. */
bool record_drift(const SampleSource *source, const Profiles *profiles, Records *records,
                  Error *error);

/* Sets the means over the window, their blocks and errors, and J over time. */
void reduce_average(const Records *records, bool finds_seepage, Profiles *profiles);

/* Sets what sample t of a rheometer shows of its core. */
void cell_record(const SampleSource *source, const SimulationSample *sample, size_t t,
                 Records *records, Profiles *profiles);

/* Sets a rheometer's point and verdicts, after reduce_average(). */
void cell_average(const SampleSource *source, const Records *records, bool aims_at_phi,
                  Profiles *profiles);

#endif
