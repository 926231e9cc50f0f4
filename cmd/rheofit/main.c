/* rheofit: fits or predicts the friction law. */
#include "inputs.h"
#include "rheology/report.h"
#include "store/fit_file.h"

enum { FORMAT_TEXT, FORMAT_TSV, FORMAT_JSON };

typedef struct {
    const Settings *settings;
    const FitSet *fits;
} Report;

static bool print_report(FILE *out, void *context, Error *error)
{
    const Report *report = context;
    const char *table = settings_text(report->settings, "table");
    const int format = settings_choice(report->settings, "format");
    if (!table && format == FORMAT_TSV)
        table = bed_is_prediction(&report->fits->beds.items[0]) ? "curve" : "fits";
    if (table)
        return report_table(out, report->fits, table, error);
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

static bool work(Settings *settings, Error *error)
{
    if (settings_given(settings, "table") && settings_typed(settings, "format") &&
        settings_choice(settings, "format") != FORMAT_TSV)
        return FAIL_USAGE(error, "--table and --format %s contradict each other",
                          settings_text(settings, "format"));
    const bool to_file = settings_given(settings, "output");
    FitSet fits;
    const bool ok = fit_set_make(settings, &fits, error) &&
                    ((to_file && path_is_standard(settings_output(settings))) ||
                     output_text("-", print_report, &(Report){settings, &fits}, error)) &&
                    (!to_file || write_file(settings, &fits, error));
    fit_set_free(&fits);
    return ok;
}

int main(int argc, char **argv)
{
    return tool_main(&RHEOFIT, argc, argv, work, NULL);
}
