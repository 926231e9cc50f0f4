/* All that decides what a run computes and samples. */
#ifndef SHEARBED_EXPERIMENT_PARAMETERS_H
#define SHEARBED_EXPERIMENT_PARAMETERS_H

#include "base/error.h"
#include "base/scales.h"
#include "experiment/setup.h"

#include <stdio.h>

typedef struct {
    SimulationSetup setup; /* in steps as they are taken, so with the pace applied */
    double pace;
    double diameter;          /* the bed's mean; 0 without grains */
    double density_deviation; /* of the grains' density ratios, by volume; 0 for one material */
    double bed_checksum;      /* of box, diameters and first positions; a whole number */
    Scales si;
} RunParameters;

/* A member of RunParameters, as files and summaries name it. */
typedef struct {
    const char *name;
    size_t offset;
    double range[2];
    const char *const *words; /* for an enum */
    double before;            /* its value in files too old to have it */
    const char *formerly;     /* or the parameter, earlier in the list, whose value it had */
    int since;                /* the format that added it; 0 for the first */
    int pace_power;           /* steps that are k times as long multiply it by this power of k */
    bool is_int;
    bool of_rheometer; /* 0 for a bed, whose summary leaves it out */
} Parameter;

extern const Parameter PARAMETERS[]; /* ends with an entry without a name */

double parameter_get(const RunParameters *parameters, const Parameter *parameter);
void parameter_set(RunParameters *parameters, const Parameter *parameter, double value);

/* The one whose value it had in files too old to have it; NULL if that was a constant. */
const Parameter *parameter_formerly(const Parameter *parameter);

/* The same physics in steps that are `pace` times as long. Counts of steps stay as they are. */
RunParameters parameters_at_pace(const RunParameters *parameters, double pace);

/* d/U in steps, with the U of FlowScales; where a slope alone drives, the time η/(Δρ g d) of a
 * viscous fall. NaN without grains or forcing. */
double parameters_t_ref(const RunParameters *parameters);

/* The numbers of the paper's section 3.2, for steady flow in the initial gap. Only the shear rate
 * tells whether it flows towards -x. */
typedef struct {
    double shear_rate, shields, reynolds, bulk_reynolds, stokes;
    double peak_shields; /* what of an oscillating flow reaches the bed */
} FlowNumbers;

FlowNumbers parameters_numbers(const RunParameters *parameters);

/* Fails with the first difference, as "has friction 0.15, not 0.2". */
bool parameters_match(const RunParameters *stored, const RunParameters *wanted, Error *error);

/* Lines of name and value. */
void parameters_print(FILE *out, const RunParameters *parameters);

#endif
