/* Profiles of several runs. Each is divided by its own scales here, so that grids and paces may
 * differ. */
#include "base/print.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "plot/overlays.h"

#include <math.h>
#include <string.h>

/* The columns of overlay-profiles.gp: z, and then each of these with its error. */
enum { OF_PHI, OF_U, OF_RATE, OF_P, OF_MU, OF_J, PANELS };
static const char *const DRAWN[PANELS] = {"phi", "u", "shear_rate", "p", "mu", "J"};

/* A table leaves some scales unknown, and the axes that all share must do without them. */
typedef struct {
    bool si, by_diameter, by_lid;
} Axes;

/* A table holds no d. This is within 0.6 % of it for the beds of examples/campaign. */
static double estimate_diameter(const Profiles *p)
{
    double grains = 0, diameters = 0;
    for (size_t k = 0; k < p->length[AXIS_Z]; k++)
        if (p->d_mean[k] > 0) {
            grains += p->phi[k] / pow(p->d_mean[k], 3);
            diameters += p->phi[k] / pow(p->d_mean[k], 2);
        }
    return diameters / grains;
}

static bool read_table(const Subject *subject, Profiles *p, Error *error)
{
    const Table *table = &subject->table;
    for (Axis axis = AXIS_Z; axis < AXIS_COUNT; axis++)
        p->length[axis] = axis == AXIS_Z ? table->rows.count : 1;
    profiles_allocate(p);
    for (const Variable *v = VARIABLES; v->name; v++) {
        const size_t rows =
            v->in_every_row || variable_is_column(v, AXIS_Z) ? variable_count(p, v) : 0;
        const int column = subject_column(subject, v->name);
        for (size_t k = 0; k < rows; k++)
            if (!table_number(table, k, column, &variable_values(p, v)[k], error))
                return FAIL_IN(error, "%s", subject->name);
    }
    for (size_t k = 0; k < table->rows.count; k++)
        if (!isfinite(p->z[k]) || !(p->z[k] > (k > 0 ? p->z[k - 1] : 0)))
            return FAIL(error, "%s: line %zu: z must rise, as in one run's profile", subject->name,
                        table_line(table, k));
    p->si = subject_column(subject, "si_units") != NO_COLUMN ||
            strcmp(table_heading(table, subject_column(subject, "z"))->unit, "m") == 0;
    /* A part of a profile tells neither. */
    if (table->rows.count > 1 && fabs(p->z[1] / p->z[0] - 3) < 0.01) {
        p->diameter = estimate_diameter(p);
        p->total_weight = p->p[0] + (p->p[0] - p->p[1]) * p->phi[0] / (p->phi[0] + p->phi[1]);
    }
    return true;
}

static double fastest(const Profiles *p)
{
    double u = 0;
    for (size_t k = 0; k < p->length[AXIS_Z]; k++)
        u = fabs(p->u[k]) > fabs(u) ? p->u[k] : u;
    return u;
}

static const Variable *variable_named(const char *name)
{
    const Variable *variable = VARIABLES;
    while (strcmp(variable->name, name) != 0)
        variable++;
    return variable;
}

static double finite_or_nan(double value)
{
    return isfinite(value) ? value : NAN;
}

static void put_depths(FILE *out, const Profiles *p, Axes axes, double length)
{
    const double speed = axes.by_lid ? p->direction * p->diameter / p->t_ref : fastest(p);
    const double scales[PANELS] = {1,
                                   axes.si ? copysign(1e-3, speed) : speed,
                                   axes.si ? 1 : fabs(speed) / p->diameter,
                                   axes.si ? 1 : p->total_weight,
                                   1,
                                   1};
    for (size_t k = 0; k < p->length[AXIS_Z]; k++) {
        double row[1 + 2 * PANELS] = {p->z[k] / length};
        for (size_t i = 0; i < PANELS; i++) {
            const Variable *variable = variable_named(DRAWN[i]);
            row[1 + 2 * i] = finite_or_nan(variable_values(p, variable)[k] / scales[i]);
            row[2 + 2 * i] =
                finite_or_nan(variable_values(p, variable_error(variable))[k] / fabs(scales[i]));
        }
        print_row(out, row, LENGTH(row), '\t');
    }
    gnuplot_end(out);
}

static void put_subject(FILE *out, const Subject *subject, size_t index, const Profiles *p,
                        Axes axes)
{
    const double length = axes.si ? 1e-3 : axes.by_diameter ? p->diameter : p->si ? 1e-3 : 1;
    const bool failed = subject->file ? subject->file->run_failure != NULL : p->run_failed == 1;
    char *legend = memory_text("%s%s", subject->label,
                               failed           ? ", from a failed run"
                               : p->steady == 0 ? ", not steady"
                                                : "");
    gnuplot_item_text(out, "bed_legend", index, legend);
    free(legend);
    const double plane = p->length[AXIS_Z] > 1 ? p->z[1] - p->z[0] : 0;
    fprintf(out, "half_plane[%zu] = %.17e\n", index + 1, plane / (2 * length));
    gnuplot_begin_item(out, "depth", index);
    put_depths(out, p, axes, length);
    gnuplot_begin_item(out, "times", index);
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++)
        PRINT_ROW(out, p->time[t] * (axes.si ? p->t_ref : 1), p->height_t[t] / length);
    gnuplot_end(out);
}

bool overlay_profiles(FILE *out, const Subjects *subjects, const Settings *settings, Error *error)
{
    Profiles *all = memory_new(subjects->count, sizeof *all);
    Axes axes = {settings_switch(settings, "si"), true, true};
    bool ok = true, mixed = false;
    for (size_t i = 0; ok && i < subjects->count; i++) {
        const Subject *subject = &subjects->items[i];
        ok = subject->file
                 ? plot_read_profiles(subject->file, axes.si, &all[i], error)
                 : read_table(subject, &all[i], error) &&
                       (all[i].si || !axes.si ||
                        FAIL_USAGE(error, "%s: is not in SI, as --si needs", subject->name));
        if (!ok && error->status == STATUS_USAGE && subject->file)
            error_add_context(error, "%s", subject->name);
        axes.by_diameter &= all[i].diameter > 0;
        axes.by_lid &= subject->file != NULL;
        mixed |= all[i].si != all[0].si;
    }
    ok = ok && (axes.by_diameter || !mixed ||
                FAIL(error, "only some of these are in SI, and a table lacks the column d_mean "
                            "that would give them one scale"));
    if (ok) {
        fprintf(out, "si = %d\nby_diameter = %d\nby_lid = %d\nin_mm = %d\n", axes.si,
                axes.by_diameter, axes.by_lid, all[0].si);
        fprintf(out, "beds = %zu\narray bed_legend[beds]\narray half_plane[beds]\n",
                subjects->count);
    }
    for (size_t i = 0; i < subjects->count; i++) {
        if (ok)
            put_subject(out, &subjects->items[i], i, &all[i], axes);
        profiles_free(&all[i]);
    }
    free(all);
    return ok;
}
