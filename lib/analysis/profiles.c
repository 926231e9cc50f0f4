#include "analysis/profiles.h"

#include "base/memory.h"
#include "packing/planes.h"

#include <stdlib.h>
#include <string.h>

#define UNIT_T_REF "t_ref"
#define UNIT_DIAMETERS "d"
#define UNIT_DEGREES "degree"
#define UNIT_METRES "m"
#define UNIT_SECONDS "s"
#define UNIT_KG_PER_M3 "kg m-3"

/* clang-format off */
#define AXES_NUMBER {AXIS_NONE}, false
#define AXES_IN_EVERY_ROW {AXIS_NONE}, true
#define AXES_BY_Z {AXIS_Z}, false
#define AXES_BY_TIME {AXIS_TIME}, false
#define AXES_BY_BLOCK {AXIS_BLOCK}, false
#define AXES_BY_SIZE {AXIS_SIZE}, false
#define AXES_BY_TIME_Z {AXIS_TIME, AXIS_Z}, false
#define AXES_BY_BLOCK_Z {AXIS_BLOCK, AXIS_Z}, false
#define AXES_BY_TIME_SIZE {AXIS_TIME, AXIS_SIZE}, false
#define AXES_BY_PHASE {AXIS_PHASE}, false
#define AXES_BY_PHASE_Z {AXIS_PHASE, AXIS_Z}, false
#define AXES_BY_CLASS {AXIS_CLASS}, false
#define AXES_BY_SPAN {AXIS_SPAN}, false
#define AXES_BY_TIME_CLASS {AXIS_TIME, AXIS_CLASS}, false
#define AXES_BY_SPAN_CLASS_Z {AXIS_SPAN, AXIS_CLASS, AXIS_Z}, false
#define DESCRIBE(shape, name, unit, since, description) \
    {#name, offsetof(Profiles, name), AXES_##shape, since, UNIT_##unit, description},

const Variable VARIABLES[] = {PROFILE_QUANTITIES(DESCRIBE) {0}};
/* clang-format on */

const Variable *variable_error(const Variable *variable)
{
    const size_t length = strlen(variable->name);
    for (const Variable *other = VARIABLES; other->name; other++)
        if (strncmp(other->name, variable->name, length) == 0 &&
            strcmp(other->name + length, "_error") == 0)
            return other;
    return NULL;
}

size_t variable_count(const Profiles *profiles, const Variable *variable)
{
    size_t count = 1;
    for (int k = 0; k < MOST_VARIABLE_AXES && variable->axes[k]; k++)
        count *= profiles->length[variable->axes[k]];
    return count;
}

double *variable_values(const Profiles *profiles, const Variable *variable)
{
    void *member = (char *)profiles + variable->offset;
    return variable->axes[0] ? *(double **)member : member;
}

void variable_allocate(Profiles *profiles, const Variable *variable)
{
    const size_t count = variable_count(profiles, variable);
    if (variable->axes[0])
        *(double **)((char *)profiles + variable->offset) = memory_new(count, sizeof(double));
    double *values = variable_values(profiles, variable);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
}

void profiles_allocate(Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        variable_allocate(profiles, variable);
}

void profiles_free(Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (variable->axes[0])
            free(variable_values(profiles, variable));
    *profiles = (Profiles){0};
}

bool profiles_to_si(Profiles *profiles)
{
    const Scales scales = {profiles->si_length, profiles->si_time, profiles->si_density};
    if (profiles->si || !(scales.length > 0))
        return profiles->si;
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        const double factor = scales_to_si(scales, variable->unit, 1);
        double *values = variable_values(profiles, variable);
        for (size_t i = 0; i < variable_count(profiles, variable); i++)
            values[i] *= values[i] != 0 ? factor : 1;
    }
    return profiles->si = true;
}

double profiles_phi_m(const Profiles *profiles, const double *phi)
{
    if (profiles_kind(profiles)->is_rheometer)
        return NAN;
    return planes_mean(phi, profiles->length[AXIS_Z], profiles->phi_m_from / profiles->cell,
                       profiles->phi_m_to / profiles->cell);
}
