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

/* All variables along one axis. */
static void print_columns(FILE *out, const Profiles *profiles, Axis axis, double step)
{
    enum { MOST_COLUMNS = 32 };
    const double *columns[MOST_COLUMNS];
    size_t count = 0;
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (variable->axes[0] == axis && !variable->axes[1]) {
            fprintf(out, "%s%s", count ? "\t" : "", variable->name);
            columns[count++] = variable_values(profiles, variable);
        }
    fputs(axis == AXIS_Z ? "\tabove_cut\n" : "\n", out);
    for (size_t i = 0; i < profiles->length[axis]; i++) {
        double row[MOST_COLUMNS + 1];
        for (size_t k = 0; k < count; k++)
            row[k] = columns[k][i];
        row[count] = axis == AXIS_Z && profiles->z[i] >= profiles->cut;
        if (axis != AXIS_TIME || is_chosen(profiles, i, step))
            print_row(out, row, count + (axis == AXIS_Z), '\t');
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
