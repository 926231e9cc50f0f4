/* A row is made of the lines that the file's summary prints, so whatever a summary gains appears
 * here under the same name. */
#include "export/overview.h"

#include "base/number.h"
#include "base/print.h"
#include "export/export.h"
#include "report/caveats.h"
#include "report/record.h"
#include "store/fit_file.h"
#include "store/profiles_file.h"
#include "text/text.h"

#include <fnmatch.h>
#include <string.h>

#define UNKNOWN "nan"

static OverviewCell *find_cell(const OverviewRow *row, const char *name)
{
    for (size_t i = 0; i < row->count; i++)
        if (strcmp(row->items[i].name, name) == 0)
            return &row->items[i];
    return NULL;
}

const char *overview_text(const OverviewRow *row, const char *name)
{
    const OverviewCell *cell = find_cell(row, name);
    return cell ? cell->text : UNKNOWN;
}

/* A result takes its name from a parameter, such as the Shields number that was asked for. */
static void put_text(OverviewRow *row, Topic topic, const char *name, const char *text)
{
    OverviewCell *cell = find_cell(row, name);
    if (cell && cell->topic != ABOUT_PHYSICS) {
        free(cell->text);
        cell->text = memory_text("%s", text);
        return;
    }
    if (cell) {
        free(cell->name);
        cell->name = memory_text("parameter_%s", name);
        cell->is_echo = strcmp(cell->text, text) == 0;
    }
    *LIST_APPEND(*row) =
        (OverviewCell){memory_text("%s", name), memory_text("%s", text), topic, false};
}

static void put_number(OverviewRow *row, Topic topic, const char *name, double value)
{
    put_text(row, topic, name, summary_digits(value).text);
}

/* Catches what is printed to `out`. */
typedef struct {
    FILE *out;
    char *text;
    size_t size;
} Summary;

static bool summary_begin(Summary *summary, Error *error)
{
    summary->out = open_memstream(&summary->text, &summary->size);
    return summary->out || FAIL(error, "out of memory");
}

static void summary_end(Summary *summary, OverviewRow *row, Topic topic)
{
    fclose(summary->out);
    char *rest = summary->text;
    for (char *line; (line = text_next_line(&rest));) {
        const char *name = strsep(&line, " ");
        if (line && strcmp(name, "tables") != 0)
            put_text(row, topic, name, text_trim(line));
    }
    free(summary->text);
}

static OverviewRow *begin_row(Overview *overview, const char *path)
{
    static const char *const ALWAYS[] = {"kind",     "state", "progress", "step",
                                         "end_step", "time",  "seed"};
    OverviewRow *row = LIST_APPEND(*overview);
    *row = (OverviewRow){0};
    put_text(row, ABOUT_FILE, "file", input_name(path));
    for (size_t i = 0; i < LENGTH(ALWAYS); i++)
        put_text(row, ABOUT_FILE, ALWAYS[i], UNKNOWN);
    return row;
}

static OverviewRow *begin_file(Overview *overview, const StoreFile *file, RunState state)
{
    static const char *const STATES[] = {[RUN_RUNNING] = "running",
                                         [RUN_STOPPED] = "stopped",
                                         [RUN_FAILED] = "failed",
                                         [RUN_FINISHED] = "finished"};
    OverviewRow *row = begin_row(overview, file->name);
    put_text(row, ABOUT_FILE, "kind", kind_name(file->kind));
    put_text(row, ABOUT_FILE, "state", STATES[state]);
    double recipe, seed;
    case_recipe(file->provenance.case_text, &recipe, &seed);
    put_number(row, ABOUT_FILE, "seed", seed);
    put_text(row, ABOUT_ORIGIN, "version", file->version);
    put_text(row, ABOUT_ORIGIN, "commit", file->commit);
    if (file->run_failure)
        put_text(row, ABOUT_ORIGIN, "failure", file->run_failure);
    return row;
}

/* A checkpoint or a field file is in the state of its run. */
static RunState state_of_owner(StoreFile *file)
{
    StoreFile *owner = store_peek_owner(file);
    Trajectory run = {0};
    Error ignored;
    const RunState state = owner && trajectory_open(&run, owner, &ignored) ? trajectory_state(&run)
                           : file->run_failure                             ? RUN_FAILED
                                                                           : RUN_STOPPED;
    trajectory_free(&run);
    store_close(owner);
    return state;
}

static bool add_trajectory(Overview *overview, StoreFile *file, Error *error)
{
    Trajectory run;
    Summary summary;
    bool ok = trajectory_open(&run, file, error) && summary_begin(&summary, error);
    if (ok) {
        const RunState state = file->kind == KIND_RUN   ? trajectory_state(&run)
                               : file->kind == KIND_BED ? RUN_FINISHED
                                                        : state_of_owner(file);
        OverviewRow *row = begin_file(overview, file, state);
        ok = export_trajectory_summary(summary.out, (Excerpt){&run, 0, run.sample_count, NULL},
                                       error);
        summary_end(&summary, row, ABOUT_PHYSICS);
        const double step = strtod(overview_text(row, "step"), NULL);
        if (file->kind != KIND_BED)
            put_number(row, ABOUT_FILE, "time", step / parameters_t_ref(&run.parameters));
        if (file->kind == KIND_RUN)
            put_number(row, ABOUT_FILE, "progress",
                       state == RUN_FINISHED ? 1 : step / (double)run.end_step);
    }
    trajectory_free(&run);
    return ok;
}

static void put_conditions(OverviewRow *row, const Conditions *conditions)
{
    if (!conditions->known)
        return;
    for (const Parameter *p = PARAMETERS + 1; p->name; p++) {
        const double value = conditions->value[p - PARAMETERS];
        if (p->of_rheometer && value == 0)
            continue;
        if (p->words && value >= p->range[0] && value <= p->range[1])
            put_text(row, ABOUT_PHYSICS, p->name, p->words[(int)value]);
        else if (!isnan(value) && (value != 0 || strncmp(p->name, "si_", strlen("si_")) != 0))
            put_number(row, ABOUT_PHYSICS, p->name, value);
    }
    put_number(row, ABOUT_PHYSICS, "shields", conditions->shields);
    put_number(row, ABOUT_PHYSICS, "reynolds", conditions->reynolds);
}

static bool put_physics_of_profiles(OverviewRow *row, StoreFile *file, Error *error)
{
    if (!data_exists(file, "parameters")) {
        const Conditions conditions = conditions_of_case(file->provenance.case_text);
        put_conditions(row, &conditions);
        return true;
    }
    const RunParameters parameters = parameters_read(file);
    Summary summary;
    if (!store_check(file, error) || !summary_begin(&summary, error))
        return false;
    parameters_print(summary.out, &parameters);
    summary_end(&summary, row, ABOUT_PHYSICS);
    return true;
}

static bool add_profiles(Overview *overview, StoreFile *file, Error *error)
{
    Profiles profiles;
    Summary summary;
    OverviewRow *row = begin_file(overview, file, file->run_failure ? RUN_FAILED : RUN_FINISHED);
    const bool ok = profiles_read(file, &profiles, error) &&
                    (isnan(profiles.viscosity) || put_physics_of_profiles(row, file, error)) &&
                    summary_begin(&summary, error);
    if (ok) {
        export_profiles_summary(summary.out, &profiles);
        summary_end(&summary, row, ABOUT_RESULTS);
        const size_t last = profiles.length[AXIS_TIME] - 1;
        put_number(row, ABOUT_FILE, "step", profiles.step[last]);
        put_number(row, ABOUT_FILE, "time", profiles.time[last]);
    }
    profiles_free(&profiles);
    return ok;
}

static void put_estimate(OverviewRow *row, const BedFit *bed, Coefficient c)
{
    const Estimate *estimate = &bed->estimates[c];
    const struct {
        const char *suffix;
        double value;
    } parts[] = {{"", estimate->value},
                 {"_error", estimate->error},
                 {"_low", estimate->interval.low},
                 {"_high", estimate->interval.high}};
    for (size_t i = 0; i < LENGTH(parts); i++) {
        char *name = memory_text("%s%s", COEFFICIENTS[c].name, parts[i].suffix);
        put_number(row, ABOUT_RESULTS, name, parts[i].value);
        free(name);
    }
    char *name = memory_text("%s_caveat", COEFFICIENTS[c].name), *words = caveat_words(bed, c);
    put_text(row, ABOUT_RESULTS, name, words);
    free(name);
    free(words);
}

void overview_describe_fit(OverviewRow *row, const BedFit *bed)
{
    put_text(row, ABOUT_FILE, "bed", bed->name);
    put_number(row, ABOUT_FILE, "seed", bed->findings.seed);
    put_conditions(row, &bed->conditions);
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        put_estimate(row, bed, c);
    Record record = {0};
    record_bed(&record, bed);
    for (const Field *field = record.items; field < record.items + record.count; field++)
        put_text(row, ABOUT_RESULTS, field->name,
                 field->text ? field->text : summary_digits(field->number).text);
    record_free(&record);
    put_number(row, ABOUT_RESULTS, "size_spread", bed->findings.size_spread);
    const char *caveat = caveat_first(bed, WHOLE_BED, AS_LABEL);
    put_text(row, ABOUT_RESULTS, "caveat", caveat ? caveat : "none");
}

static bool add_fits(Overview *overview, StoreFile *file, Error *error)
{
    FitSet fits;
    const bool ok = fit_set_read(file, &fits, error);
    for (const BedFit *bed = fits.beds.items; ok && bed < fits.beds.items + fits.beds.count;
         bed++) {
        const double failed = bed->findings.run_failed;
        OverviewRow *row = begin_file(
            overview, file,
            failed == 1 || (isnan(failed) && file->run_failure) ? RUN_FAILED : RUN_FINISHED);
        overview_describe_fit(row, bed);
        put_number(row, ABOUT_RESULTS, "confidence", fits.confidence);
    }
    fit_set_free(&fits);
    return ok;
}

static void keep_rows(Overview *overview, size_t count)
{
    while (overview->count > count) {
        const OverviewRow *row = &overview->items[--overview->count];
        for (size_t i = 0; i < row->count; i++) {
            free(row->items[i].name);
            free(row->items[i].text);
        }
        free(row->items);
    }
}

bool overview_add_file(Overview *overview, const char *path, Error *error)
{
    const size_t before = overview->count;
    StoreFile *file = store_open(path, KINDS_ALL, error);
    const bool ok = file && (file->kind == KIND_FIT        ? add_fits
                             : file->kind == KIND_PROFILES ? add_profiles
                                                           : add_trajectory)(overview, file, error);
    store_close(file);
    if (ok)
        return true;
    keep_rows(overview, before);
    OverviewRow *row = begin_row(overview, path);
    const Kind kind = store_kind_at(path);
    put_text(row, ABOUT_FILE, "kind", kind ? kind_name(kind) : UNKNOWN);
    put_text(row, ABOUT_FILE, "state", "unreadable");
    return false;
}

static void add_column(OverviewColumns *columns, const char *name)
{
    for (size_t i = 0; i < columns->count; i++)
        if (strcmp(columns->items[i], name) == 0)
            return;
    *LIST_APPEND(*columns) = name;
}

/* An echo is shown only if it is asked for. */
static bool add_matches(const Overview *overview, const char *pattern, OverviewColumns *columns,
                        Error *error)
{
    Suggestion suggestion = {.word = pattern};
    bool found = false;
    for (Topic topic = 0; topic < TOPIC_COUNT; topic++)
        for (size_t r = 0; r < overview->count; r++)
            for (size_t i = 0; i < overview->items[r].count; i++) {
                const OverviewCell *cell = &overview->items[r].items[i];
                if (cell->topic != topic)
                    continue;
                if (cell->is_echo ? strcmp(pattern, cell->name) != 0
                                  : fnmatch(pattern, cell->name, 0) != 0) {
                    suggestion_offer(&suggestion, cell->name);
                    continue;
                }
                add_column(columns, cell->name);
                found = true;
            }
    return found || FAIL_USAGE(error, "these files have no column '%s'; did you mean %s?", pattern,
                               suggestion.nearest);
}

bool overview_choose(const Overview *overview, const char *patterns, OverviewColumns *columns,
                     Error *error)
{
    char *copy = memory_text("%s", patterns ? patterns : "*"), *rest = copy;
    bool ok = true;
    for (char *pattern; (pattern = strsep(&rest, ","));)
        ok &= add_matches(overview, text_trim(pattern), columns, error);
    free(copy);
    return ok;
}

static bool is_doubt(const OverviewCell *cell)
{
    if (text_ends_with(cell->name, "caveat"))
        return strcmp(cell->text, "none") != 0;
    return text_choice("distrusted_for|failure", cell->name) >= 0 ||
           (text_choice("steady|moving", cell->name) >= 0 && strcmp(cell->text, "0") == 0);
}

static bool tells_something(const Overview *overview, const char *name)
{
    const OverviewCell *first = NULL;
    size_t holders = 0;
    for (const OverviewRow *row = overview->items; row < overview->items + overview->count; row++) {
        const OverviewCell *cell = find_cell(row, name);
        if (cell && (is_doubt(cell) || (first && strcmp(first->text, cell->text) != 0)))
            return true;
        first = first ? first : cell;
        holders += cell != NULL;
    }
    return text_choice("file|state", name) >= 0 ||
           (holders == 1 && strcmp(first->text, UNKNOWN) != 0);
}

void overview_keep_varying(const Overview *overview, OverviewColumns *columns)
{
    size_t kept = 0;
    for (size_t i = 0; i < columns->count; i++)
        if (tells_something(overview, columns->items[i]))
            columns->items[kept++] = columns->items[i];
    columns->count = kept;
}

void overview_print(FILE *out, const Overview *overview, const OverviewColumns *columns)
{
    for (size_t r = 0; r <= overview->count; r++)
        for (size_t i = 0; i < columns->count; i++) {
            const char *name = columns->items[i];
            const char *text = r == 0 ? name : overview_text(&overview->items[r - 1], name);
            if (number_parse(text, &(double){0}) || strcmp(text, "-inf") == 0)
                fputs(text, out);
            else
                print_cell(out, text);
            fputc(i + 1 < columns->count ? '\t' : '\n', out);
        }
}

void overview_free(Overview *overview)
{
    keep_rows(overview, 0);
    free(overview->items);
    *overview = (Overview){0};
}
