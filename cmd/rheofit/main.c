/* rheofit: fits or predicts the friction law. */
#include "inputs.h"
#include "report/report.h"
#include "store/fit_file.h"
#include "text/text.h"

#include <string.h>

enum { FORMAT_TEXT, FORMAT_TSV, FORMAT_JSON, FORMAT_SEDFOAM };

/* Above it a suspension is dilute and carries few grains, so it should not bend a closure. */
#define DENSE_J 1.0

typedef struct {
    const Settings *settings;
    const FitSet *fits;
    int format;
} Report;

static bool print_report(FILE *out, void *context, Error *error)
{
    const Report *report = context;
    const char *table = settings_text(report->settings, "table");
    const int format = report->format;
    if (!table && format <= FORMAT_TSV && settings_given(report->settings, "window") &&
        report->fits->at.count == 0)
        table = "windows";
    if (!table && format == FORMAT_TSV)
        table = report->fits->at.count > 0 || (bed_is_prediction(&report->fits->beds.items[0]) &&
                                               !settings_given(report->settings, "shields"))
                    ? "curve"
                    : "fits";
    if (table)
        return report_table(out, report->fits, table, error);
    if (format == FORMAT_SEDFOAM)
        return report_sedfoam(
            out, report->fits,
            settings_given(report->settings, "j-max") ? report->fits->J_max : DENSE_J, error);
    (format == FORMAT_JSON ? report_json : report_text)(out, report->fits);
    return true;
}

static bool write_file(const Settings *settings, const FitSet *fits, Error *error)
{
    StoreFile *file = store_create_output(settings, KIND_FIT, error);
    if (file)
        fit_set_write(file, fits);
    return file && store_finish(file, error);
}

/* -o is for HDF5, unless its name promises text, or it is to be a dictionary. Gives the report's
 * format. */
static bool choose_format(const Settings *settings, int *format, bool *text_to_file, Error *error)
{
    const char *output = settings_output(settings), *dot = strrchr(output, '.');
    const int named = dot ? text_choice("txt|tsv|json|csv", dot + 1) : -1;
    const bool chosen = settings_given(settings, "format") || settings_given(settings, "table");
    *format = settings_given(settings, "table") ? FORMAT_TSV : settings_choice(settings, "format");
    *text_to_file = named >= 0 || (*format == FORMAT_SEDFOAM && !text_ends_with(output, ".h5") &&
                                   !text_ends_with(output, ".fit"));
    if (settings_given(settings, "table") && settings_typed(settings, "format") &&
        settings_choice(settings, "format") != FORMAT_TSV)
        return FAIL_USAGE(error, "--table and --format %s contradict each other",
                          settings_text(settings, "format"));
    if (named > FORMAT_JSON || (chosen && named > FORMAT_TEXT && named != *format))
        return FAIL_USAGE(
            error,
            "%s would not hold what its name says: name it .txt, .tsv or .json as --format is, or "
            ".h5 for HDF5",
            output);
    if (!chosen && named >= 0)
        *format = named;
    return true;
}

static bool work(Settings *settings, Error *error)
{
    FitSet fits = {0};
    Report report = {settings, &fits, FORMAT_TEXT};
    bool text_to_file = false;
    bool ok = choose_format(settings, &report.format, &text_to_file, error) &&
              fit_set_make(settings, &fits, error);
    const char *output = settings_output(settings);
    const bool hdf5 = settings_given(settings, "output") && !text_to_file;
    if (ok && !(hdf5 && path_is_standard(output)))
        ok = output_text(text_to_file ? output : "-", print_report, &report, error);
    ok = ok && (!hdf5 || write_file(settings, &fits, error));
    fit_set_free(&fits);
    return ok;
}

int main(int argc, char **argv)
{
    return tool_main(&RHEOFIT, argc, argv, work, NULL);
}
