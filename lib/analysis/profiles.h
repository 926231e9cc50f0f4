/* What profile finds: the paper's section 3.3, the fluctuations of J, and the sorting of the top
 * layer. quantities.h says what each member is. */
#ifndef SHEARBED_ANALYSIS_PROFILES_H
#define SHEARBED_ANALYSIS_PROFILES_H

#include "analysis/quantities.h"
#include "base/scales.h"
#include "experiment/kinds.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    AXIS_NONE,
    AXIS_Z,
    AXIS_TIME,
    AXIS_BLOCK,
    AXIS_SIZE,
    AXIS_PHASE,
    AXIS_CLASS,
    AXIS_SPAN,
    AXIS_COUNT
} Axis;
enum { MOST_VARIABLE_AXES = 3 };

/* clang-format off */
#define PROFILE_TYPE_NUMBER double
#define PROFILE_TYPE_IN_EVERY_ROW double
#define PROFILE_TYPE_BY_Z double *
#define PROFILE_TYPE_BY_TIME double *
#define PROFILE_TYPE_BY_BLOCK double *
#define PROFILE_TYPE_BY_SIZE double *
#define PROFILE_TYPE_BY_TIME_Z double *
#define PROFILE_TYPE_BY_BLOCK_Z double *
#define PROFILE_TYPE_BY_TIME_SIZE double *
#define PROFILE_TYPE_BY_PHASE double *
#define PROFILE_TYPE_BY_PHASE_Z double *
#define PROFILE_TYPE_BY_CLASS double *
#define PROFILE_TYPE_BY_SPAN double *
#define PROFILE_TYPE_BY_TIME_CLASS double *
#define PROFILE_TYPE_BY_SPAN_CLASS_Z double *
#define PROFILE_MEMBER(shape, name, ...) PROFILE_TYPE_##shape name;
/* clang-format on */

typedef struct {
    size_t length[AXIS_COUNT];
    bool si;
    Experiment experiment; /* that they come from; it stays in lattice units */
    PROFILE_QUANTITIES(PROFILE_MEMBER)
} Profiles;

typedef struct {
    const char *name;
    size_t offset;
    Axis axes[MOST_VARIABLE_AXES]; /* a number has none; an axis's first variable is its coordinate
                                    */
    bool in_every_row;
    int since;        /* the first format that has it */
    const char *unit; /* in the lattice */
    const char *description;
} Variable;

extern const Variable VARIABLES[]; /* ends with an entry without a name */

static inline const ExperimentKind *profiles_kind(const Profiles *p)
{
    return experiment_kind(&p->experiment);
}

/* Older files have none. */
static inline bool profiles_have_classes(const Profiles *p)
{
    return p->class_number[0] == 1;
}

/* True if it varies along that axis alone. */
static inline bool variable_is_column(const Variable *variable, Axis axis)
{
    return variable->axes[0] == axis && !variable->axes[1];
}

size_t variable_count(const Profiles *profiles, const Variable *variable);
double *variable_values(const Profiles *profiles, const Variable *variable);

/* The variable that holds its standard error, or NULL. */
const Variable *variable_error(const Variable *variable);

/* Make the arrays for the lengths, and set all values to NaN. */
void variable_allocate(Profiles *profiles, const Variable *variable);
void profiles_allocate(Profiles *profiles);
void profiles_free(Profiles *profiles);

/* By their own scales; profiles in SI stay as they are. False unless they are of a laboratory
 * case. */
bool profiles_to_si(Profiles *profiles);

/* Flow lies above this J, and creep below, as in the paper. */
#define CREEP_J 1e-5

/* The mean of phi over the profiles' window for phi_m. */
double profiles_phi_m(const Profiles *profiles, const double *phi);

#endif
