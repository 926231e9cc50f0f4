#include "analysis/distrust.h"
#include "base/print.h"
#include "export/export.h"

#include <string.h>

static const char *tables_of(const Profiles *profiles)
{
    if (profiles_kind(profiles)->is_rheometer)
        return "rheometer, profile, time, classes, composition";
    return profiles_kind(profiles)->by_phase
               ? "profile, time, J, sizes, top, classes, composition, cycle, phase"
               : "profile, time, J, sizes, top, classes, composition";
}

/* The name that tables and summaries give to a number of a rheometer's core; NULL for others. */
static const char *name_in_core(const Variable *variable)
{
    static const char PREFIX[] = "core_";
    return strncmp(variable->name, PREFIX, strlen(PREFIX)) == 0 ? variable->name + strlen(PREFIX)
                                                                : NULL;
}

static bool is_of_point(const Variable *variable)
{
    return !variable->axes[0] && name_in_core(variable);
}

/* A rheometer's summary has no lines for what only a bed has, and its tau is the core's. */
static const char *name_in_summary(const Profiles *p, const Variable *variable)
{
    if (variable->axes[0] || !profiles_kind(p)->is_rheometer)
        return variable->axes[0] || is_of_point(variable) ? NULL : variable->name;
    if (is_of_point(variable))
        return name_in_core(variable);
    const double *value = variable_values(p, variable);
    return isnan(*value) || value == &p->tau || value == &p->tau_error ? NULL : variable->name;
}

void export_profiles_summary(FILE *out, const Profiles *profiles)
{
    summary_text(out, "units", profiles->si ? "SI" : "lattice");
    summary_number(out, "planes", (double)profiles->length[AXIS_Z]);
    summary_number(out, "blocks", (double)profiles->length[AXIS_BLOCK]);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (name_in_summary(profiles, variable))
            summary_number(out, name_in_summary(profiles, variable),
                           *variable_values(profiles, variable));
    if (profiles->core_distrust > 0) {
        char *reasons = distrust_explain(profiles->core_distrust);
        summary_text(out, "distrusted_for", reasons);
        free(reasons);
    }
    summary_text(out, "tables", tables_of(profiles));
}

static bool is_chosen(const Profiles *profiles, size_t t, double step)
{
    return isnan(step) || profiles->step[t] == step;
}

static bool is_in_table(const Variable *variable, Axis axis)
{
    return variable_is_column(variable, axis) || (variable->in_every_row && axis == AXIS_Z);
}

static bool is_printed(const Profiles *profiles, const Variable *variable, Axis axis)
{
    return is_in_table(variable, axis) &&
           (profiles_kind(profiles)->is_rheometer || !name_in_core(variable));
}

static void print_point(Columns *columns, const Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_of_point(variable))
            columns_add(columns, name_in_core(variable), variable->unit);
    columns_add(columns, "run_failed", UNIT_ONE);
    columns_end_header(columns);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_of_point(variable))
            COLUMNS_PUT(columns, *variable_values(profiles, variable));
    COLUMNS_PUT(columns, profiles->run_failed);
}

/* All variables along one axis. */
static void print_columns(Columns *columns, const Profiles *profiles, Axis axis, double step)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_printed(profiles, variable, axis))
            columns_add(columns, variable->name, variable->unit);
    columns_end_header(columns);
    for (size_t i = 0; i < profiles->length[axis]; i++)
        for (const Variable *variable = VARIABLES; variable->name; variable++)
            if (is_printed(profiles, variable, axis) &&
                (axis != AXIS_TIME || is_chosen(profiles, i, step)))
                COLUMNS_PUT(columns,
                            variable_values(profiles, variable)[variable->in_every_row ? 0 : i]);
}

static bool is_of_classes(const Variable *variable)
{
    return variable_is_column(variable, AXIS_CLASS) ||
           (variable->axes[0] == AXIS_TIME && variable->axes[1] == AXIS_CLASS);
}

/* Without the prefix, but for the coordinate, which is the class. */
static const char *class_column(const Variable *variable)
{
    return variable->offset == offsetof(Profiles, class_number) ? "class"
                                                                : variable->name + strlen("class_");
}

static void print_classes(Columns *columns, const Profiles *p, double step)
{
    const size_t classes = p->length[AXIS_CLASS];
    columns_add(columns, "time", "t_ref");
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_of_classes(variable))
            columns_add(columns, class_column(variable), variable->unit);
    columns_add(columns, "step", UNIT_ONE);
    columns_end_header(columns);
    for (size_t i = 0; i < p->length[AXIS_TIME] * classes; i++) {
        if (!is_chosen(p, i / classes, step))
            continue;
        COLUMNS_PUT(columns, p->time[i / classes]);
        for (const Variable *variable = VARIABLES; variable->name; variable++)
            if (is_of_classes(variable))
                COLUMNS_PUT(columns,
                            variable_values(p, variable)[variable->axes[1] ? i : i % classes]);
        COLUMNS_PUT(columns, p->step[i / classes]);
    }
}

static void print_composition(Columns *columns, const Profiles *p)
{
    const size_t planes = p->length[AXIS_Z], size = p->length[AXIS_CLASS] * planes;
    columns_add(columns, "time", "t_ref");
    columns_add(columns, "class", UNIT_ONE);
    columns_add(columns, "z", UNIT_DISTANCE);
    columns_add(columns, "phi samples", UNIT_ONE);
    columns_end_header(columns);
    for (size_t i = 0; i < p->length[AXIS_SPAN] * size; i++)
        COLUMNS_PUT(columns, p->span[i / size], p->class_number[i % size / planes],
                    p->z[i % planes], p->class_phi[i], p->span_samples[i / size]);
}

void export_describe_profiles(FILE *out)
{
    static const char *const HEADS[AXIS_COUNT] = {
        [AXIS_NONE] = "The summary of profiles",
        [AXIS_Z] = "Columns of their table profile",
        [AXIS_TIME] = "Columns of their table time",
        [AXIS_SIZE] = "Columns of their table sizes",
        [AXIS_PHASE] = "Columns of their table cycle, if the forcing oscillates"};
    for (Axis axis = AXIS_NONE; axis < AXIS_COUNT; axis++) {
        if (!HEADS[axis])
            continue;
        fprintf(out, "\n%s:\n", HEADS[axis]);
        for (const Variable *variable = VARIABLES; variable->name; variable++)
            if (is_in_table(variable, axis) && !is_of_point(variable))
                print_quantity(out, variable->name, variable->description, variable->unit);
    }
    fputs("\nColumns of their table rheometer, which are in its summary too:\n", out);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_of_point(variable))
            print_quantity(out, name_in_core(variable), variable->description, variable->unit);
    fputs("\nColumns of their table classes, beside time and step:\n", out);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_of_classes(variable))
            print_quantity(out, class_column(variable), variable->description, variable->unit);
}

static bool is_by_phase_and_z(const Variable *variable)
{
    return variable->axes[0] == AXIS_PHASE && variable->axes[1] == AXIS_Z;
}

/* The columns go without their prefix. */
static void print_phases(Columns *columns, const Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    columns_add(columns, "phase", "degree");
    columns_add(columns, "z", UNIT_DISTANCE);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_by_phase_and_z(variable))
            columns_add(columns, variable->name + strlen("phase_"), variable->unit);
    columns_end_header(columns);
    for (size_t i = 0; i < profiles->length[AXIS_PHASE] * planes; i++) {
        COLUMNS_PUT(columns, profiles->phase[i / planes], profiles->z[i % planes]);
        for (const Variable *variable = VARIABLES; variable->name; variable++)
            if (is_by_phase_and_z(variable))
                COLUMNS_PUT(columns, variable_values(profiles, variable)[i]);
    }
}

/* J over time and z, or the top layer's grains over time and size. */
static void print_over_time(Columns *columns, const Profiles *p, Axis axis, double step)
{
    const size_t width = p->length[axis];
    const double *coordinate = axis == AXIS_Z ? p->z : p->size,
                 *values = axis == AXIS_Z ? p->J_t : p->top_sizes;
    columns_add(columns, "step", UNIT_ONE);
    columns_add(columns, "time", "t_ref");
    columns_add(columns, axis == AXIS_Z ? "z" : "size", UNIT_DISTANCE);
    columns_add(columns, axis == AXIS_Z ? "J" : "grains", UNIT_ONE);
    columns_end_header(columns);
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++)
        for (size_t k = 0; k < width && is_chosen(p, t, step); k++)
            COLUMNS_PUT(columns, p->step[t], p->time[t], coordinate[k], values[t * width + k]);
}

typedef enum {
    TABLE_TIME,
    TABLE_J,
    TABLE_CLASSES,
    TABLE_TOP,
    TABLE_PROFILE,
    TABLE_COMPOSITION,
    TABLE_SIZES,
    TABLE_CYCLE,
    TABLE_PHASE,
    TABLE_RHEOMETER,
    TABLE_COUNT
} ProfileTable;

static bool has_table(const Profiles *p, ProfileTable table)
{
    if (profiles_kind(p)->is_rheometer)
        return table == TABLE_RHEOMETER || table == TABLE_PROFILE || table == TABLE_TIME ||
               table == TABLE_CLASSES || table == TABLE_COMPOSITION;
    return table <= (profiles_kind(p)->by_phase ? TABLE_PHASE : TABLE_SIZES);
}

bool export_profiles_table(FILE *out, const Profiles *p, const char *name, double step,
                           bool names_units, Error *error)
{
    static const char *const NAMES[] = {"time",        "J",     "classes", "top",   "profile",
                                        "composition", "sizes", "cycle",   "phase", "rheometer"};
    static const Axis AXES[] = {AXIS_TIME, AXIS_Z, AXIS_CLASS, AXIS_SIZE,
                                AXIS_Z,    AXIS_Z, AXIS_SIZE,  AXIS_PHASE};
    bool found = false;
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++)
        found |= is_chosen(p, t, step);
    if (!found)
        return FAIL(error, "the profiles have no sample of step %.0f", step);
    ProfileTable table = 0;
    while (strcmp(name, NAMES[table]) != 0 || !has_table(p, table))
        if (++table == TABLE_COUNT)
            return FAIL_USAGE(error, "profiles have no table '%s', only %s", name, tables_of(p));
    if (table > TABLE_TOP && !isnan(step))
        return FAIL_USAGE(error, "the table %s has no steps for --step to pick", name);
    if ((table == TABLE_CLASSES || table == TABLE_COMPOSITION) && !profiles_have_classes(p))
        return FAIL(error,
                    "profiles from before version 1.4 have no classes: average the run again");
    Columns columns = {out, .names_units = names_units, .marks_si = p->si && !names_units};
    if (table == TABLE_RHEOMETER)
        print_point(&columns, p);
    else if (table == TABLE_PHASE)
        print_phases(&columns, p);
    else if (table == TABLE_CLASSES)
        print_classes(&columns, p, step);
    else if (table == TABLE_COMPOSITION)
        print_composition(&columns, p);
    else if (table == TABLE_J || table == TABLE_TOP)
        print_over_time(&columns, p, AXES[table], step);
    else
        print_columns(&columns, p, AXES[table], step);
    columns_free(&columns);
    return true;
}
