#include "base/print.h"
#include "formats/export.h"

#include <string.h>

static const char *tables_of(const Profiles *profiles)
{
    return profiles->period > 0 ? "profile, time, J, sizes, top, cycle, phase"
                                : "profile, time, J, sizes, top";
}

void export_profiles_summary(FILE *out, const Profiles *profiles)
{
    summary_text(out, "units", profiles->si ? "SI" : "lattice");
    summary_number(out, "planes", (double)profiles->length[AXIS_Z]);
    summary_number(out, "blocks", (double)profiles->length[AXIS_BLOCK]);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (!variable->axes[0])
            summary_number(out, variable->name, *variable_values(profiles, variable));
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

/* All variables along one axis. */
static void print_columns(FILE *out, const Profiles *profiles, Axis axis, double step)
{
    LIST(Variable) columns = {0};
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (is_in_table(variable, axis)) {
            fprintf(out, "%s%s", columns.count ? "\t" : "", variable->name);
            *LIST_APPEND(columns) = *variable;
        }
    fputc('\n', out);
    double *row = memory_new(columns.count, sizeof *row);
    for (size_t i = 0; i < profiles->length[axis]; i++) {
        for (size_t k = 0; k < columns.count; k++)
            row[k] =
                variable_values(profiles, &columns.items[k])[columns.items[k].in_every_row ? 0 : i];
        if (axis != AXIS_TIME || is_chosen(profiles, i, step))
            print_row(out, row, columns.count, '\t');
    }
    free(row);
    free(columns.items);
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
            if (is_in_table(variable, axis))
                print_quantity(out, variable->name, variable->description, variable->unit->lattice);
    }
}

/* The variables over phase and z, without their prefix. */
static void print_phases(FILE *out, const Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    LIST(Variable) columns = {0};
    fputs("phase\tz", out);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (variable->axes[0] == AXIS_PHASE && variable->axes[1]) {
            fprintf(out, "\t%s", variable->name + strlen("phase_"));
            *LIST_APPEND(columns) = *variable;
        }
    fputc('\n', out);
    double *row = memory_new(2 + columns.count, sizeof *row);
    for (size_t i = 0; i < profiles->length[AXIS_PHASE] * planes; i++) {
        row[0] = profiles->phase[i / planes];
        row[1] = profiles->z[i % planes];
        for (size_t k = 0; k < columns.count; k++)
            row[2 + k] = variable_values(profiles, &columns.items[k])[i];
        print_row(out, row, 2 + columns.count, '\t');
    }
    free(row);
    free(columns.items);
}

static void print_over_time(FILE *out, const Profiles *profiles, const char *header,
                            const double *coordinate, size_t width, const double *values,
                            double step)
{
    fprintf(out, "step\ttime\t%s\n", header);
    for (size_t t = 0; t < profiles->length[AXIS_TIME]; t++)
        for (size_t k = 0; k < width && is_chosen(profiles, t, step); k++)
            PRINT_ROW(out, profiles->step[t], profiles->time[t], coordinate[k],
                      values[t * width + k]);
}

bool export_profiles_table(FILE *out, const Profiles *p, const char *name, double step,
                           Error *error)
{
    bool found = false;
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++)
        found |= is_chosen(p, t, step);
    if (!found)
        return FAIL(error, "the profiles have no sample of step %.0f", step);
    const bool by_phase = p->period > 0 && strcmp(name, "phase") == 0;
    const Axis axis = strcmp(name, "profile") == 0                  ? AXIS_Z
                      : strcmp(name, "sizes") == 0                  ? AXIS_SIZE
                      : p->period > 0 && strcmp(name, "cycle") == 0 ? AXIS_PHASE
                                                                    : AXIS_NONE;
    if (strcmp(name, "time") == 0)
        print_columns(out, p, AXIS_TIME, step);
    else if (strcmp(name, "J") == 0)
        print_over_time(out, p, "z\tJ", p->z, p->length[AXIS_Z], p->J_t, step);
    else if (strcmp(name, "top") == 0)
        print_over_time(out, p, "size\tgrains", p->size, p->length[AXIS_SIZE], p->top_sizes, step);
    else if (axis == AXIS_NONE && !by_phase)
        return FAIL_USAGE(error, "profiles have no table '%s', only %s", name, tables_of(p));
    else if (!isnan(step))
        return FAIL_USAGE(error, "the table %s has no steps for --step to pick", name);
    else if (by_phase)
        print_phases(out, p);
    else
        print_columns(out, p, axis, NAN);
    return true;
}
