#include "base/print.h"
#include "formats/export.h"

#include <string.h>

#define TABLES "profile, time, J, sizes, top"

void export_profiles_summary(FILE *out, const Profiles *profiles)
{
    summary_text(out, "units", profiles->si ? "SI" : "lattice");
    summary_number(out, "planes", (double)profiles->length[AXIS_Z]);
    summary_number(out, "blocks", (double)profiles->length[AXIS_BLOCK]);
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (!variable->axes[0])
            summary_number(out, variable->name, *variable_values(profiles, variable));
    summary_text(out, "tables", TABLES);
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
    static const char *const HEADS[AXIS_COUNT] = {[AXIS_NONE] = "The summary of profiles",
                                                  [AXIS_Z] = "Columns of their table profile",
                                                  [AXIS_TIME] = "Columns of their table time",
                                                  [AXIS_SIZE] = "Columns of their table sizes"};
    for (Axis axis = AXIS_NONE; axis < AXIS_COUNT; axis++) {
        if (!HEADS[axis])
            continue;
        fprintf(out, "\n%s:\n", HEADS[axis]);
        for (const Variable *variable = VARIABLES; variable->name; variable++)
            if (is_in_table(variable, axis))
                print_quantity(out, variable->name, variable->description, variable->unit->lattice);
    }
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
    if (strcmp(name, "time") == 0)
        print_columns(out, p, AXIS_TIME, step);
    else if (strcmp(name, "J") == 0)
        print_over_time(out, p, "z\tJ", p->z, p->length[AXIS_Z], p->J_t, step);
    else if (strcmp(name, "top") == 0)
        print_over_time(out, p, "size\tgrains", p->size, p->length[AXIS_SIZE], p->top_sizes, step);
    else if (strcmp(name, "profile") != 0 && strcmp(name, "sizes") != 0)
        return FAIL_USAGE(error, "profiles have no table '%s', only " TABLES, name);
    else if (!isnan(step))
        return FAIL_USAGE(error, "the table %s has no steps for --step to pick", name);
    else
        print_columns(out, p, strcmp(name, "sizes") == 0 ? AXIS_SIZE : AXIS_Z, NAN);
    return true;
}
