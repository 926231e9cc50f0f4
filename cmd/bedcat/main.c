/* bedcat: prints any of shearbed's files as text. */
#include "base/print.h"
#include "export/export.h"
#include "export/overview.h"
#include "export/pick.h"
#include "report/report.h"
#include "setup/laboratory.h"
#include "store/checkpoint.h"
#include "store/fit_file.h"
#include "store/profiles_file.h"
#include "text/text.h"

#include <string.h>

enum {
    FORMAT_SUMMARY,
    FORMAT_LAMMPS,
    FORMAT_XDMF,
    FORMAT_CASE,
    FORMAT_HISTORY,
    FORMAT_CHAINS,
    FORMAT_BONDS
};

typedef struct {
    const Settings *settings;
    StoreFile *file;
    const char *table; /* NULL for the format */
    int format;
} Request;

static void print_head(FILE *out, const StoreFile *file)
{
    summary_text(out, "kind", kind_name(file->kind));
    char *history = memory_text("%s", file->provenance.history), *rest = history;
    for (const char *line; (line = text_next_line(&rest));)
        if (*line != '#')
            summary_text(out, "command", line);
    summary_text(out, "version", file->version);
    summary_text(out, "commit", file->commit);
    if (file->run_failure)
        summary_text(out, "failure", file->run_failure);
    free(history);
}

static bool print_excerpt(FILE *out, const Request *request, Excerpt excerpt, Error *error)
{
    if (request->table)
        return export_trajectory_table(out, excerpt, request->table, error);
    if (request->format == FORMAT_LAMMPS)
        return export_lammps(out, excerpt, error);
    if (request->format == FORMAT_CHAINS || request->format == FORMAT_BONDS)
        return export_contacts(
            out, excerpt, request->format == FORMAT_CHAINS ? CONTACTS_VTK : CONTACTS_BONDS, error);
    if (request->format == FORMAT_XDMF)
        return export_xdmf(out, excerpt, settings_input(request->settings),
                           settings_output(request->settings), error);
    print_head(out, request->file);
    return export_trajectory_summary(out, excerpt, error);
}

static bool print_trajectory(FILE *out, const Request *request, Error *error)
{
    Trajectory trajectory;
    bool ok = trajectory_open(&trajectory, request->file, error);
    Excerpt excerpt = {&trajectory, 0, trajectory.sample_count, NULL};
    if (ok && settings_switch(request->settings, "si")) {
        excerpt.si = &trajectory.parameters.si;
        ok = (request->table || FAIL_USAGE(error, "--si is for the tables of %s: give --table",
                                           request->file->name)) &&
             laboratory_recall_scales(request->file->provenance.case_text,
                                      packing_mean_diameter(&trajectory.packing),
                                      &trajectory.parameters.si, error);
    }
    if (ok && settings_given(request->settings, "step")) {
        ok = trajectory_find(&trajectory, settings_number(request->settings, "step"),
                             &excerpt.first, error);
        excerpt.end = excerpt.first + 1;
    }
    ok = ok && print_excerpt(out, request, excerpt, error);
    trajectory_free(&trajectory);
    return ok;
}

static bool print_profiles(FILE *out, const Request *request, Error *error)
{
    Profiles profiles;
    const bool si = settings_switch(request->settings, "si");
    bool ok = profiles_read(request->file, &profiles, error) &&
              (!si || profiles_to_si(&profiles) || laboratory_refuse_si(error));
    double step = settings_number(request->settings, "step");
    if (ok && isnan(step) && settings_given(request->settings, "step"))
        step = profiles.step[profiles.length[AXIS_TIME] - 1];
    if (ok && request->table) {
        if (profiles.si && !si)
            message_note(
                "the table is in SI, with times in t_ref; --si names the units in its header");
        ok = export_profiles_table(out, &profiles, request->table, step, si, error);
    } else if (ok) {
        print_head(out, request->file);
        export_profiles_summary(out, &profiles);
    }
    profiles_free(&profiles);
    return ok;
}

static bool print_fit(FILE *out, const Request *request, Error *error)
{
    if (settings_given(request->settings, "step"))
        return FAIL_USAGE(error, "a fit has no steps for --step to pick");
    FitSet fits;
    bool ok = fit_set_read(request->file, &fits, error);
    if (ok && request->table) {
        ok = report_table(out, &fits, request->table, error);
    } else if (ok) {
        print_head(out, request->file);
        summary_text(out, "tables", REPORT_TABLES);
        fputc('\n', out);
        report_text(out, &fits);
    }
    fit_set_free(&fits);
    return ok;
}

static bool print(FILE *out, void *context, Error *error)
{
    const Request *request = context;
    const StoreFile *file = request->file;
    if (request->format == FORMAT_CASE && case_may_lack_sizes(&file->provenance, file->format))
        message_warn("%s: is from before version 1.3, so its case lacks its sieve curve or its "
                     "mixture's mean: see --format history",
                     file->name);
    if (request->format == FORMAT_CASE || request->format == FORMAT_HISTORY) {
        fputs(request->format == FORMAT_CASE ? file->provenance.case_text
                                             : file->provenance.history,
              out);
        return true;
    }
    if (file->kind & KINDS_WITH_GRAINS)
        return print_trajectory(out, request, error);
    if (request->format != FORMAT_SUMMARY)
        return FAIL(error, "%s: holds no grains to export: give a bed, a run or a field file",
                    file->name);
    return (file->kind == KIND_FIT ? print_fit : print_profiles)(out, request, error);
}

static bool print_picked(FILE *out, void *context, Error *error)
{
    const Request *request = context;
    return pick_columns(out, settings_text(request->settings, "columns"), print, context, error);
}

typedef struct {
    Overview overview;
    OverviewColumns columns;
} Glance;

static bool print_glance(FILE *out, void *context, Error *error)
{
    (void)error;
    const Glance *glance = context;
    overview_print(out, &glance->overview, &glance->columns);
    return true;
}

static bool check_overview(const Settings *settings, Error *error)
{
    const char *table = settings_text(settings, "table");
    const char *other = table && strcmp(table, "overview") != 0                 ? "table"
                        : settings_choice(settings, "format") != FORMAT_SUMMARY ? "format"
                        : settings_given(settings, "step")                      ? "step"
                        : settings_switch(settings, "si")                       ? "si"
                                                                                : NULL;
    return !other ||
           FAIL_USAGE(error, "--%s takes one file, and does not go with the overview", other);
}

static bool print_overview(const Settings *settings, Error *error)
{
    const size_t files = settings->operands.count > 0 ? settings->operands.count : 1;
    size_t unreadable = 0;
    Glance glance = {0};
    for (size_t i = 0; i < files; i++) {
        const char *path = i == 0 ? settings_input(settings) : settings->operands.items[i];
        const bool read = overview_add_file(&glance.overview, path, error);
        unreadable += !read;
        if (!read && files > 1)
            message_error(error);
    }
    /* A column may be missing only because its file could not be read. */
    Error unknown;
    bool ok = overview_choose(&glance.overview, settings_text(settings, "columns"), &glance.columns,
                              &unknown) ||
              unreadable > 0 || FAIL_USAGE(error, "--columns: %s", unknown.message);
    if (settings_switch(settings, "varying"))
        overview_keep_varying(&glance.overview, &glance.columns);
    ok = ok && (files > 1 || unreadable == 0) &&
         output_text(settings_output(settings), print_glance, &glance, error) &&
         (unreadable == 0 || FAIL(error, "%zu of %zu files could not be read", unreadable, files));
    free(glance.columns.items);
    overview_free(&glance.overview);
    return ok;
}

static bool work(Settings *settings, Error *error)
{
    const char *table = settings_text(settings, "table");
    const bool picks = settings_given(settings, "columns");
    if (settings->operands.count > 1 || (table ? strcmp(table, "overview") == 0 : picks) ||
        settings_switch(settings, "varying"))
        return check_overview(settings, error) && print_overview(settings, error);
    Request request = {settings, store_open(settings_input(settings), KINDS_ALL, error),
                       settings_text(settings, "table"), settings_choice(settings, "format")};
    const bool ok =
        request.file &&
        (request.file->kind != KIND_CHECKPOINT || checkpoint_verify(request.file, error)) &&
        output_text(settings_output(settings), picks ? print_picked : print, &request, error);
    store_close(request.file);
    return ok;
}

static void describe_tables(FILE *out)
{
    export_describe_samples(out);
    export_describe_profiles(out);
}

int main(int argc, char **argv)
{
    return tool_main(&BEDCAT, argc, argv, work, describe_tables);
}
