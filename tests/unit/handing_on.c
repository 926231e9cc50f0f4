/* Seeded property tests that walk the catalogue of options: what one tool accepts, in any unit and
 * spelling, is what the next one gets. A new option is covered as soon as it is in a catalogue. */
#include "base/number.h"
#include "near.h"
#include "setup/inheritance.h"
#include "text/ini_file.h"

#include <ctype.h>
#include <gsl/gsl_randist.h>
#include <string.h>

#define PICK(random, array) ((array)[gsl_rng_uniform_int(random, LENGTH(array))])

enum { SPELLINGS = 400 };

/* Pieces that mean something to an INI file, a shell or printf. The caller frees the text. */
static char *any_text(gsl_rng *random)
{
    static const char *const PIECES[] = {"a",   "B 1", " ", "\t",   ";",      " ;",    "#",
                                         " #",  "=",   ":", "\"",   "'",      "\\",    "%s",
                                         "[a]", ",",   "0", "\"\"", "\u00B5", "\u7802"};
    char *text = memory_text("%s", PICK(random, PIECES));
    for (unsigned long n = gsl_rng_uniform_int(random, gsl_rng_uniform(random) < 0.1 ? 400 : 6);
         n > 0; n--)
        memory_append_text(&text, "%s", PICK(random, PIECES));
    return text;
}

static char *any_case_of(const char *word, size_t length, gsl_rng *random)
{
    char *text = memory_text("%.*s", (int)length, word);
    for (char *c = text; *c; c++)
        *c = (char)(gsl_rng_uniform(random) < 0.3 ? toupper((unsigned char)*c) : *c);
    return text;
}

static char *any_choice(const char *list, gsl_rng *random)
{
    while (strchr(list, '|') && gsl_rng_uniform(random) < 0.6)
        list = strchr(list, '|') + 1;
    return any_case_of(list, strcspn(list, "|"), random);
}

/* With a unit of any dimension, so that most are refused. */
static char *any_number(const Option *option, gsl_rng *random)
{
    static const char *const UNITS[] = {
        "",     "",           "",     "d",   "mm",    "\u00B5m",   "\u03BCm",      "ms",
        "min",  "cm/s",       "Hz",   "%",   "m/s^2", "m/s\u00B2", "g/cm3",        "kg/m\u00B3",
        "Pa.s", "mPa\u00B7s", "Pa*s", "kPa", "Pa/m",  "N/m\u00B3", "s\u207B\u00B9"};
    const Bounds bounds = option->bounds;
    double value = gsl_ran_flat(random, bounds.low, fmin(bounds.high, bounds.low + 1000));
    value = option->type == OPTION_INTEGER ? ceil(value) : value;
    const char *sign = value > 0 && gsl_rng_uniform(random) < 0.2 ? "+" : "";
    const char *unit = PICK(random, UNITS), *blank = gsl_rng_uniform(random) < 0.5 ? " " : "";
    return gsl_rng_uniform(random) < 0.5
               ? memory_text("%s%s%s%s", sign, number_exact(value).text, blank, unit)
               : memory_text("%s%.*E%s%s", sign, gsl_rng_uniform(random) < 0.1 ? 250 : 4, value,
                             blank, unit);
}

static char *any_value(const Option *option, gsl_rng *random)
{
    if (option->word && gsl_rng_uniform(random) < 0.1)
        return any_choice(option->word, random);
    return option->type == OPTION_TEXT     ? any_text(random)
           : option->type == OPTION_CHOICE ? any_choice(option->argument, random)
                                           : any_number(option, random);
}

/* A tool with one option or none, which inherits `provenance` and replaces it by its own. */
static bool pass(const Tool *tool, const char *name, const char *text, Provenance *provenance,
                 Settings *settings)
{
    char *word = name ? memory_text("--%s=%s", name, text) : NULL;
    Error error;
    const bool accepted =
        settings_parse(settings, tool, name ? 2 : 1, (char *[]){NULL, word}, &error);
    free(word);
    if (!accepted)
        return false;
    if (!settings_inherit(settings, provenance, &error))
        fail_msg("%s cannot read\n%s%s", tool->name, provenance->case_text, error.message);
    provenance_free(provenance);
    *provenance = settings_provenance(settings);
    return true;
}

static Provenance provenance_of(const char *case_text)
{
    return (Provenance){memory_text("%s", ""), memory_text("%s", case_text)};
}

static bool is_same_value(OptionValue a, OptionValue b)
{
    return (a.number == b.number || (isnan(a.number) && isnan(b.number))) &&
           a.in_diameters == b.in_diameters && a.in_si == b.in_si;
}

/* Through this tool and all that follow it. Gives false if the value is refused. */
static bool follow(const Tool *const *first, const Option *option, const char *text)
{
    Provenance provenance = provenance_of("");
    OptionValue given;
    Error error;
    const bool accepted = option_parse(option, text, &given, &error);
    for (const Tool *const *tool = first; accepted && *tool; tool++) {
        Settings settings;
        assert_true(pass(*tool, tool == first ? option->name : NULL, text, &provenance, &settings));
        const CaseEntry *entry = case_find(&settings.entries, *first, option);
        if (!entry || entry->option != option || !is_same_value(entry->value, given) ||
            (option->type == OPTION_TEXT && strcmp(entry->text, text) != 0))
            fail_msg("%s --%s '%s' does not reach %s:\n%s", (*first)->name, option->name, text,
                     (*tool)->name, provenance.case_text);
        settings_free(&settings);
    }
    provenance_free(&provenance);
    return accepted;
}

static void every_option_reaches_the_later_tools(void **state)
{
    const Option *option;
    for (const Tool *const *tool = TOOLS; tool[1]; tool++)
        for (size_t i = 0; (option = option_at(*tool, i)); i++) {
            if (!option_is_inherited(option))
                continue;
            int accepted = 0, with_unit = 0;
            for (int k = 0; k < SPELLINGS; k++) {
                char *text = any_value(option, *state);
                double number;
                const char *unit;
                if (follow(tool, option, text)) {
                    accepted++;
                    with_unit += number_scan(text, &number, &unit) && unit[strspn(unit, " ")];
                }
                free(text);
            }
            if (accepted == 0 || (option->dimension && with_unit == 0))
                fail_msg("any_value() knows no spelling of --%s", option->name);
        }
}

/* A layer of a few options, each in [physics] or in a tool's own section. */
static Case any_layer(gsl_rng *random)
{
    Case layer = {0};
    while (layer.count < 12) {
        const Tool *tool = TOOLS[gsl_rng_uniform_int(random, 4)];
        const Option *option = option_at(tool, gsl_rng_uniform_int(random, 100));
        if (!option || !option_is_inherited(option))
            continue;
        char *text = any_value(option, random);
        const bool shared = option_is_physics(option) && gsl_rng_uniform(random) < 0.6;
        Error refused;
        case_set(&layer, shared ? NULL : tool, option, text, false, &refused);
        free(text);
    }
    return layer;
}

static void layers_read_back_as_each_tool_saw_them(void **state)
{
    for (int round = 0; round < 300; round++) {
        Case merged = {0}, written = {0}, read = {0};
        for (int k = 0; k < 3; k++) {
            Case layer = any_layer(*state);
            case_merge(&merged, &layer);
            case_free(&layer);
        }
        char *text = case_text(&merged);
        Error error;
        if (!case_parse(text, &written, &error))
            fail_msg("%s%s", text, error.message);
        case_merge(&read, &written);
        const Option *option;
        for (const Tool *const *tool = TOOLS; *tool; tool++)
            for (size_t i = 0; (option = option_at(*tool, i)); i++) {
                const CaseEntry *a = case_find(&merged, *tool, option),
                                *b = case_find(&read, *tool, option);
                assert_true(a && b ? a->option == b->option && strcmp(a->text, b->text) == 0
                                   : a == b);
            }
        free(text);
        case_free(&merged);
        case_free(&written);
        case_free(&read);
    }
}

/* These count steps too, but of the grains, or only between writes that change no result. */
static bool is_no_physical_time(const Option *option)
{
    return strcmp(option->name, "substeps") == 0 || strcmp(option->name, "checkpoint-every") == 0;
}

static void a_branch_keeps_every_duration_and_all_else(void **state)
{
    const Option *option;
    for (size_t i = 0; (option = option_at(&COUETTE, i)); i++) {
        if (!option_is_inherited(option) || option->type < OPTION_NUMBER ||
            strcmp(option->name, "pace") == 0)
            continue;
        const bool in_steps = option->type == OPTION_INTEGER && !is_no_physical_time(option) &&
                              (strstr(option->help, "step") || strstr(option->argument, "STEP"));
        const double value = in_steps ? 960 : fmin(option->bounds.high, option->bounds.low + 1);
        const RunParameters parent = {.pace = gsl_ran_flat(*state, 0.5, 8)};
        const double pace = gsl_ran_flat(*state, 0.5, 8);
        Provenance provenance = provenance_of("[couette]\n");
        ini_append(&provenance.case_text, option->name, number_exact(value).text);
        Settings branch;
        assert_true(pass(&COUETTE, "pace", number_exact(pace).text, &provenance, &branch));
        inherit_durations(&branch, &parent);
        assert_near(settings_number(&branch, option->name),
                    in_steps ? value * parent.pace / pace : value, in_steps ? 0.5 : 0);
        settings_free(&branch);
        provenance_free(&provenance);
    }
}

static bool collect(void *seen, const char *section, const char *key, const char *value,
                    Error *error)
{
    (void)error;
    memory_append_text(seen, "%s/%s/%s|", section, key, value);
    return true;
}

static void no_part_of_a_line_is_dropped(void **state)
{
    (void)state;
    static const char *const FILES[][2] = {
        {"[a] k = 1\nl: 2", "a/k/1|a/l/2|"},
        {"[ a ] ; k = 1\n  k=2 # two", "a/k/2|"},
        {"k = \"B ;1\" ; one\nl = 'B #2'", "/k/B ;1|/l/B #2|"},
        {"k = 5\" pipe # inches\nl = Shields' ; his", "/k/5\" pipe|/l/Shields'|"},
        {"k = \"a\" or \"b ;c\"\nl = \"say \"\"a\"\"\"", "/k/\"a\" or \"b ;c\"|/l/say \"a\"|"},
        {"k = C:\\a;b#c\nl =", "/k/C:\\a;b#c|/l/|"},
        {"[a] k", NULL},
        {"[a] [b]", NULL},
        {"[a\nk = 1", NULL},
        {"k # = 1", NULL}};
    for (size_t i = 0; i < LENGTH(FILES); i++) {
        char *seen = memory_text("%s", "");
        Error error;
        assert_int_equal(ini_visit(FILES[i][0], collect, &seen, &error), FILES[i][1] != NULL);
        assert_string_equal(seen, FILES[i][1] ? FILES[i][1] : "");
        free(seen);
    }
}

int main(void)
{
    message_set_verbosity(VERBOSITY_SILENT);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(every_option_reaches_the_later_tools, random),
        cmocka_unit_test_prestate(layers_read_back_as_each_tool_saw_them, random),
        cmocka_unit_test_prestate(a_branch_keeps_every_duration_and_all_else, random),
        cmocka_unit_test(no_part_of_a_line_is_dropped)};
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    gsl_rng_free(random);
    return failed;
}
