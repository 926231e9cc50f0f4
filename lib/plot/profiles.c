#include "analysis/reduce.h"
#include "base/number.h"
#include "base/print.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "setup/laboratory.h"
#include "store/profiles_file.h"
#include "store/trajectory.h"

/* More columns than a figure has pixels, or more curves than colours, would show nothing more. */
enum { MOST_TIMES = 800, SORTING_TIMES = 5, BLOCKS = 10 };

static void put_number(FILE *out, const char *prefix, const Variable *variable, double value)
{
    char *name = memory_text("%s_%s", prefix, variable->name);
    gnuplot_number(out, name, value);
    free(name);
}

/* Each number, and the extremes of each array's finite values. */
static void put_numbers(FILE *out, const Profiles *profiles)
{
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        const double *values = variable_values(profiles, variable);
        if (!variable->axes[0]) {
            put_number(out, "the", variable, *values);
            continue;
        }
        double least = NAN, most = NAN;
        for (size_t i = 0; i < variable_count(profiles, variable); i++)
            if (isfinite(values[i]))
                least = fmin(least, values[i]), most = fmax(most, values[i]);
        put_number(out, "least", variable, least);
        put_number(out, "most", variable, most);
    }
}

/* Each curve is the mean over a share of the run, since one sample has few grains on top. */
static void put_sorting(FILE *out, const Profiles *p)
{
    const size_t times = p->length[AXIS_TIME], classes = p->length[AXIS_SIZE];
    const size_t curves = times < SORTING_TIMES ? times : SORTING_TIMES;
    const double clock = p->si && p->t_ref > 0 ? p->t_ref : 1;
    fprintf(out, "curves = %zu\narray from[curves]\narray to[curves]\n", curves);
    for (size_t k = 0; k < curves; k++)
        fprintf(out, "from[%zu] = %.3g\nto[%zu] = %.3g\n", k + 1,
                clock * p->time[k * times / curves], k + 1,
                clock * p->time[(k + 1) * times / curves - 1]);
    gnuplot_begin(out, "sorting");
    for (size_t c = 0; c < classes; c++) {
        double row[1 + SORTING_TIMES] = {p->size[c]};
        for (size_t k = 0; k < curves; k++) {
            const size_t first = k * times / curves, end = (k + 1) * times / curves;
            for (size_t t = first; t < end; t++)
                row[1 + k] += p->top_sizes[t * classes + c] / (double)(end - first);
        }
        print_row(out, row, 1 + curves, '\t');
    }
    gnuplot_end(out);
}

/* With a header, so that scripts can ask for columns by name. */
static void put_depths(FILE *out, const Profiles *profiles)
{
    gnuplot_begin(out, "depth");
    for (const Variable *variable = VARIABLES; variable->name; variable++)
        if (variable_is_column(variable, AXIS_Z))
            fprintf(out, "%s ", variable->name);
    for (size_t k = 0; k < profiles->length[AXIS_Z]; k++) {
        fputc('\n', out);
        for (const Variable *variable = VARIABLES; variable->name; variable++) {
            if (!variable_is_column(variable, AXIS_Z))
                continue;
            const double value = variable_values(profiles, variable)[k];
            fprintf(out, "%s ", number_exact(isfinite(value) ? value : NAN).text);
        }
    }
    fputc('\n', out);
    gnuplot_end(out);
}

static void put_phases(FILE *out, const Profiles *p)
{
    const size_t planes = p->length[AXIS_Z];
    gnuplot_begin(out, "cycle");
    for (size_t k = 0; k < p->length[AXIS_PHASE]; k++)
        PRINT_ROW(out, p->phase[k], p->cycle_tau[k], p->cycle_tau_error[k], p->cycle_flux[k],
                  p->cycle_flux_error[k]);
    gnuplot_end(out);
    gnuplot_begin(out, "phase");
    for (size_t i = 0; i < p->length[AXIS_PHASE] * planes; i++) {
        PRINT_ROW(out, p->phase[i / planes], p->z[i % planes], p->phase_u[i]);
        fputs((i + 1) % planes == 0 ? "\n" : "", out);
    }
    gnuplot_end(out);
}

/* Class c has the columns 2c and 2c + 1 of both blocks: its phi in the first and the last span, and
 * its centre and its share of the surface. */
static void put_classes(FILE *out, const Profiles *p)
{
    const size_t planes = p->length[AXIS_Z], classes = p->length[AXIS_CLASS];
    fprintf(out, "classes = %zu\n", classes);
    for (const Variable *variable = VARIABLES; variable->name; variable++) {
        if (!variable_is_column(variable, AXIS_CLASS))
            continue;
        fprintf(out, "array %s[classes]\n", variable->name);
        for (size_t c = 0; c < classes; c++) {
            char *name = memory_text("%s[%zu]", variable->name, c + 1);
            gnuplot_number(out, name, variable_values(p, variable)[c]);
            free(name);
        }
    }
    double *row = memory_new(1 + 2 * classes, sizeof *row);
    const double *last = p->class_phi + (p->length[AXIS_SPAN] - 1) * classes * planes;
    gnuplot_begin(out, "composition");
    for (size_t k = 0; k < planes; k++) {
        row[0] = p->z[k];
        for (size_t c = 0; c < classes; c++) {
            row[1 + 2 * c] = p->class_phi[c * planes + k];
            row[2 + 2 * c] = last[c * planes + k];
        }
        print_row(out, row, 1 + 2 * classes, '\t');
    }
    gnuplot_end(out);
    gnuplot_begin(out, "classes");
    for (size_t t = 0; t < p->length[AXIS_TIME]; t++) {
        row[0] = p->time[t];
        for (size_t c = 0; c < classes; c++) {
            row[1 + 2 * c] = p->class_centre[t * classes + c];
            row[2 + 2 * c] = p->class_surface_share[t * classes + c];
        }
        print_row(out, row, 1 + 2 * classes, '\t');
    }
    gnuplot_end(out);
    free(row);
}

static void put_profiles(FILE *out, const Profiles *p)
{
    const size_t planes = p->length[AXIS_Z], times = p->length[AXIS_TIME];
    fprintf(out, "si = %d\n", p->si);
    put_numbers(out, p);
    put_depths(out, p);
    put_classes(out, p);
    if (isnan(p->t_ref))
        return;
    gnuplot_begin(out, "times");
    for (size_t t = 0; t < times; t++)
        PRINT_ROW(out, p->time[t], p->height_t[t], p->top_diameter[t]);
    gnuplot_end(out);
    gnuplot_begin(out, "core");
    for (size_t t = 0; profiles_kind(p)->is_rheometer && t < times; t++)
        PRINT_ROW(out, p->core_strain_t[t], p->tau_t[t], p->core_P_t[t], p->core_phi_t[t]);
    gnuplot_end(out);

    const size_t stride = (times - 1) / MOST_TIMES + 1;
    gnuplot_number(out, "first_time", p->time[0]);
    gnuplot_number(out, "time_step", times > stride ? p->time[stride] - p->time[0] : NAN);
    gnuplot_begin(out, "log_J");
    for (size_t k = 0; k < planes; k++)
        for (size_t t = 0; t < times; t += stride)
            fprintf(out, "%.2f%c", fmax(-99, fmin(log10(p->J_t[t * planes + k]), 99)),
                    t + stride < times ? ' ' : '\n');
    gnuplot_end(out);
    put_sorting(out, p);
    put_phases(out, p);
}

bool plot_read_profiles(StoreFile *file, bool in_si, Profiles *profiles, Error *error)
{
    *profiles = (Profiles){0};
    Trajectory trajectory = {0};
    bool ok = file->kind == KIND_PROFILES
                  ? profiles_read(file, profiles, error)
                  : trajectory_open(&trajectory, file, error) &&
                        reduce(trajectory_source(&trajectory),
                               &(Reduction){NAN, NAN, NAN, NAN, .blocks = BLOCKS}, profiles, error);
    if (ok && in_si) {
        Scales si = {.length = profiles->si ? 1 : profiles->si_length};
        ok = isnan(profiles->viscosity) ? laboratory_recall_scales(file->provenance.case_text,
                                                                   profiles->diameter, &si, error)
                                        : true;
        profiles->si_length = si.length;
        ok = ok && (profiles_to_si(profiles) || laboratory_refuse_si(error));
    }
    trajectory_free(&trajectory);
    return ok;
}

bool plot_profiles(FILE *out, StoreFile *file, const Settings *settings, Error *error)
{
    Profiles profiles;
    const bool ok = plot_read_profiles(file, settings_switch(settings, "si"), &profiles, error);
    if (ok)
        put_profiles(out, &profiles);
    profiles_free(&profiles);
    return ok;
}
